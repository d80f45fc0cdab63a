// Expected values of functions of uniform order statistics.
#pragma once

#include "base/linear_algebra.h"

namespace wranktest {

// A rule for integrating over (0, 1). The distance to each end is kept, so neither loses digits.
struct Nodes {
  View<double> below;  // increasing
  View<double> above;
  View<double> weight;
};

// Each column of `values` is a function at the nodes. Row i of the result, which has n rows and is
// stored column by column, holds their means at the i-th smallest of n uniforms.
Doubles order_statistic_means(const Nodes& nodes, MatrixView values, size_t n, Job& job);

}  // namespace wranktest
