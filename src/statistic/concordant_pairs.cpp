#include "statistic/concordant_pairs.h"

namespace wranktest {

// With the ties broken, an item's balance in y against all the others is known from its rank, so
// one sweep over the items above it is enough. Every tied pair then counts as concordant, and is
// taken away again.
View<double> item_concordances(Arrangement sorted, Arrangement ranks, const Ties& x, const Ties& y,
                               Scratch& scratch) {
  Doubles& concordances = scratch.concordances;
  resize_large(concordances, sorted.size());
  const Ties untied(x.items());
  sweep_pairs(ranks, untied, untied.groups(), untied, scratch, [&](size_t, size_t i, Count net) {
    concordances[i] = 2 * static_cast<double>(net) + untied.lead(ranks[i]);
  });
  for (size_t i = 0; y.any() && i < sorted.size(); ++i) concordances[i] -= y.mass(sorted[i]) - 1;
  for (size_t g = 0; x.any() && g < x.groups(); ++g) {
    for_each_joint_tie(sorted, x, g, [&](size_t first, size_t last) {
      const double in_x_alone = x.mass(g) - static_cast<double>(last - first);
      for (size_t i = first; i < last; ++i) concordances[i] -= in_x_alone;
    });
  }
  return concordances;
}

}  // namespace wranktest
