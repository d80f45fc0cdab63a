// A weighted mean of the coefficients of independent blocks, each of which is permuted on its own.
#pragma once

#include "statistic/structure.h"

namespace wranktest {

// The blocks that have one law and one weight.
struct Part {
  Structure structure;
  double factor;  // of their values in the sum
  double reach;   // about the most that one of them can add
  size_t count;
};

// The sum over blocks of factor * value. It refers to the statistics.
Structure blocks_structure(const std::vector<const Statistic*>& blocks, View<double> factors);

}  // namespace wranktest
