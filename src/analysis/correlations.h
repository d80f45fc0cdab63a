// The estimate for every pair of columns.
#pragma once

#include "analysis/tiles.h"

namespace wranktest {

struct CorrelationRequest {
  bool with_holes;  // whether a pair with holes uses the rows that it has
  double missing;   // what to write where there is no estimate
};

// Writes the whole matrix, column by column. Without y, both sides must have the same top. Returns
// whether some pair had enough items, but a constant statistic.
bool correlations(const Pairs& pairs, const ScoreSource& source, CorrelationRequest request,
                  double* out, Job& job);

}  // namespace wranktest
