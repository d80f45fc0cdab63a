// Counting concordant less discordant pairs, in one sweep down the x ranking.
#pragma once

#include <type_traits>

#include "statistic/prefix_sums.h"
#include "statistic/ties.h"

namespace wranktest {

// Working memory for computing a statistic. Each thread has its own.
struct Scratch {
  PrefixSums<Group> counts;
  DistinctCounts distinct_counts;
  PrefixSums<double> weights;
  std::vector<Group> transposed;
  std::vector<Group> ranks;
  Doubles concordances;
  Doubles group_weights;
};

// Calls visit(g, i, net) for each item i in the first `groups` groups of x. `net` is the weight
// of the items above it in x that y also puts above it, less those that y puts below it. Item i
// in group g weighs weight(g, i).
template <typename Sums, typename Weight, typename Visit>
void sweep_pairs(Arrangement arrangement, const Ties& x, size_t groups, const Ties& y, Sums& seen,
                 const Weight& weight, const Visit& visit) {
  using T = decltype(seen.above(0));
  using Signed = std::conditional_t<std::is_integral_v<T>, Count, double>;
  constexpr size_t kLookAhead = 24;
  const bool y_is_tied = y.any();
  seen.reset(y.groups());
  Signed total = 0;
  for (size_t g = 0, first = 0; g < groups; ++g) {
    const auto last = static_cast<size_t>(x.start(g + 1));
    for (size_t i = first; i < last; ++i) {
      if (i + kLookAhead < arrangement.size()) seen.prefetch(arrangement[i + kLookAhead]);
      const Signed above = seen.above(arrangement[i]);
      const Signed not_below = y_is_tied ? seen.above(arrangement[i] + 1) : above;
      visit(g, i, above + not_below - total);
    }
    for (; first < last; ++first) {
      const T amount = weight(g, first);
      seen.add(arrangement[first], amount);
      total += amount;
    }
  }
}

template <typename Visit>
void sweep_pairs(Arrangement arrangement, const Ties& x, size_t groups, const Ties& y,
                 Scratch& scratch, const Visit& visit) {
  const auto one = [](size_t, size_t) { return Group{1}; };
  if (y.any()) {
    sweep_pairs(arrangement, x, groups, y, scratch.counts, one, visit);
  } else {
    sweep_pairs(arrangement, x, groups, y, scratch.distinct_counts, one, visit);
  }
}

// For each item, the others that are concordant with it less those that are discordant. The
// arrangement must be sorted within the ties of x, and `ranks` is from break_ties(). The result
// lives in `scratch`.
View<double> item_concordances(Arrangement sorted, Arrangement ranks, const Ties& x, const Ties& y,
                               Scratch& scratch);

// Calls run(first, last) for each run of items that are tied in both rankings.
template <typename Visit>
void for_each_joint_tie(Arrangement sorted, const Ties& x, size_t g, const Visit& run) {
  const auto end = static_cast<size_t>(x.start(g + 1));
  for (auto first = static_cast<size_t>(x.start(g)), last = first; first < end; first = last) {
    while (last < end && sorted[last] == sorted[first]) ++last;
    run(first, last);
  }
}

}  // namespace wranktest
