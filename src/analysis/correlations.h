// A statistic for every pair of columns, each of which is ranked once.
#pragma once

#include "statistic/ranking.h"
#include "statistic/statistic.h"

namespace wranktest {

using Rankings = std::vector<Ranking>;

// The estimate for every x column with every y column, as a matrix stored column by column. If
// `x` and `y` are the same object and the statistic is symmetric, half the work is saved.
Doubles correlations(const Scores& scores, const Rankings& x, const Rankings& y, Job& job);

// The centred statistic for x[first[k]] with y[second[k]].
Doubles pair_values(const Scores& scores, const Rankings& x, const Rankings& y, View<int> first,
                    View<int> second, Job& job);

}  // namespace wranktest
