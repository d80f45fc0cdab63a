// The sampling variation of an estimate, for confidence intervals.
#pragma once

#include "null/sampling/montecarlo.h"
#include "statistic/statistic.h"

namespace wranktest {

// The standard error of Kendall's tau, in the variant that `scaling` makes of `statistic`. The
// arrangement must be sorted within the ties of x.
double tau_standard_error(const Statistic& statistic, Scaling scaling, Arrangement arrangement);

// Draws the estimate from items taken with replacement. The sampler refers to its arguments.
Sampler bootstrap_sampler(const Scores& scores, const Statistic& statistic,
                          Arrangement arrangement);

}  // namespace wranktest
