#include "statistic/item_shares.h"

namespace wranktest {
namespace {

// Visits the groups of x from one end. The pairs of item i with those already seen weigh
// own[i] * others[j].
void sweep_shares(Arrangement arrangement, const Ties& x, const Ties& y, bool downwards,
                  View<double> own, View<double> others, Scratch& scratch, ItemShares& shares) {
  // The discordant items come first, so that their sum is exactly 0 if there are none.
  const size_t columns = y.groups();
  const auto column = [&](size_t i) {
    return downwards ? columns - 1 - arrangement[i] : size_t{arrangement[i]};
  };
  PrefixSums<double> seen(columns, scratch.weights);
  double total = 0;
  for (size_t k = 0; k < x.groups(); ++k) {
    const size_t g = downwards ? k : x.groups() - 1 - k;
    const auto first = static_cast<size_t>(x.start(g));
    const auto last = static_cast<size_t>(x.start(g + 1));
    for (size_t i = first; i < last; ++i) {
      const double discordant = seen.above(column(i));
      const double concordant = total - (y.any() ? seen.above(column(i) + 1) : discordant);
      shares.contributions[i] += own[i] * (concordant - discordant) / 2;
      shares.disagreements[i] += own[i] * discordant;
    }
    for (size_t i = first; i < last; ++i) {
      seen.add(column(i), others[i]);
      total += others[i];
    }
  }
}

}  // namespace

void add_pair_shares(Arrangement arrangement, const Ties& x, const Ties& y, View<double> upper,
                     View<double> lower, Scratch& scratch, ItemShares& shares) {
  sweep_shares(arrangement, x, y, true, lower, upper, scratch, shares);
  sweep_shares(arrangement, x, y, false, upper, lower, scratch, shares);
}

double influences(const ItemShares& shares, Doubles& result) {
  const auto& [contributions, disagreements] = shares;
  const double estimate = sum_of(contributions);
  const double possible = estimate + sum_of(disagreements);
  const double ratio = possible > 0 ? estimate / possible : 0;
  result.resize(contributions.size());
  for (size_t i = 0; i < result.size(); ++i)
    result[i] = (1 - ratio) * contributions[i] - ratio * disagreements[i];
  return estimate;
}

}  // namespace wranktest
