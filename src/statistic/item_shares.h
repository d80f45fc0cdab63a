// An estimate split among the items, for wtest_items() and for studentising resamples.
#pragma once

#include "statistic/concordant_pairs.h"

namespace wranktest {

// Both are in the order of the arrangement, and in the units of the estimate.
struct ItemShares {
  Doubles contributions;  // they sum to the estimate
  Doubles disagreements;  // what the item loses by having unlike ranks

  void reset(size_t items) {
    contributions.assign(items, 0);
    disagreements.assign(items, 0);
  }
};

// For a sum over pairs, in which a pair weighs upper[its higher item in x] * lower[the other]. Adds
// half of each pair's term to each of its items.
void add_pair_shares(Arrangement arrangement, const Ties& x, const Ties& y, View<double> upper,
                     View<double> lower, Scratch& scratch, ItemShares& shares);

// Each item's influence on the estimate, by the delta method for a ratio: the sum of the
// contributions over what it would be without disagreement. They sum to 0. They leave out how an
// item moves the ranks of the others, so they serve to studentise a resample, and are no standard
// error by themselves. Returns the estimate.
double influences(const ItemShares& shares, Doubles& result);

}  // namespace wranktest
