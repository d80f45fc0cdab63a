// The null distribution of agreement among several rankings. The statistic is the sum over items
// of the square of their total score.
#pragma once

#include "base/linear_algebra.h"
#include "null/sampling/montecarlo.h"

namespace wranktest {

// `scores` has a column of centred scores for each ranking. The sampler refers to it.
Sampler concordance_sampler(MatrixView scores);

// Infinite if the exact tail is past the limits.
Steps exact_concordance_steps(MatrixView scores);

// log P(statistic >= threshold)
double exact_concordance_tail(MatrixView scores, double threshold, Job& job);

}  // namespace wranktest
