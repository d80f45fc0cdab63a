// The correlation of two rankings given covariates. Each is regressed on them, and what is left of
// the two sets of scores is correlated.
#pragma once

#include "statistic/weighted.h"

namespace wranktest {

// The scores must be a product, and the items must have covariates.
std::unique_ptr<WeightedStatistic> adjust_product(const Scores& scores);

}  // namespace wranktest
