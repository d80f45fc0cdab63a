// Shapiro and Francia's (1972) W': the squared correlation of a sorted sample with normal scores.
#pragma once

#include "null/sampling/montecarlo.h"

namespace wranktest {

// The scores are largest first and add up to zero.
double shapiro_francia(View<double> sample, View<double> scores, Job& job);

// Draws W' for normal samples. The sampler refers to `scores`.
Sampler shapiro_francia_sampler(View<double> scores);

}  // namespace wranktest
