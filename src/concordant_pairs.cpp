#include "concordant_pairs.h"

namespace wranktest {

// An item's balance in y against all the others is known from its rank. Taking away the items
// above it in x and those tied with it leaves the items below, so one sweep is enough.
View<double> item_concordances(Arrangement arrangement, const Ties& x, const Ties& y,
                               Scratch& scratch) {
  Doubles& concordances = scratch.item_values;
  reserve_large(concordances, arrangement.size());
  concordances.resize(arrangement.size());
  sweep_pairs(arrangement, x, x.groups(), y, scratch, [&](size_t, size_t i, Count net) {
    concordances[i] = 2 * static_cast<double>(net) + y.lead(arrangement[i]);
  });
  for (size_t g = 0; x.any() && g < x.groups(); ++g) {
    for_each_joint_tie(arrangement, x, g, [&](size_t first, size_t last) {
      const Count balance = static_cast<Count>(first + last) - x.start(g) - x.start(g + 1);
      for (size_t i = first; i < last; ++i) concordances[i] += static_cast<double>(balance);
    });
  }
  return concordances;
}

}  // namespace wranktest
