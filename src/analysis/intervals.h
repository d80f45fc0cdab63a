// Standard errors in closed form.
#pragma once

#include "statistic/statistic.h"

namespace wranktest {

// The standard error of Kendall's tau, in the variant that `scaling` makes of `statistic`. The
// arrangement must be sorted within the ties of x.
double tau_standard_error(const Statistic& statistic, Scaling scaling, Arrangement arrangement);

}  // namespace wranktest
