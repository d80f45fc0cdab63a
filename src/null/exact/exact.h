// What the exact engines share.
#pragma once

#include "null/engine.h"

namespace wranktest {

// The limits that the help pages state.
inline constexpr Steps kExactStepLimit = 1e11;
inline constexpr double kExactByteLimit = 3.8e9;

// The steps that a computation takes if it is within the limits, and infinity otherwise.
inline Steps within_limits(Steps steps, double bytes) {
  return steps <= kExactStepLimit && bytes <= kExactByteLimit ? steps : kInfinity;
}

// Calls offer(table) for each way round that a linear statistic has few enough rows for an engine
// that keeps track of their subsets.
template <typename Offer>
void for_each_orientation(const Structure& structure, const Offer& offer) {
  constexpr size_t kMostRows = 32;
  const std::optional<ScoreTable>& table =
      structure.linear ? structure.linear : structure.two_rankings;
  if (!table) return;
  if (table->rows().groups() <= kMostRows) offer(*table);
  if (table->columns().groups() <= kMostRows) offer(table->transposed());
}

}  // namespace wranktest
