// The normal law, through R's own functions. Keep these on the main thread.
#pragma once

#include "base/job.h"

namespace wranktest {

// The z at which the upper tail has this log probability.
double normal_upper_quantile(double log_probability);

// The expected order statistics of n standard normals, largest first, to 1e-9.
Doubles expected_normal_scores(size_t n, Job& job);

}  // namespace wranktest
