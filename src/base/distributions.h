// Tail probabilities in logs, so that they hold at any depth.
#pragma once

namespace wranktest {

// log(exp(a) + exp(b))
double log_add(double a, double b);

// log P(Z > z) for a standard normal Z, and its inverse.
double log_normal_upper(double z);
double normal_upper_quantile(double log_probability);

// log P(X > x) for X chi-squared on a whole number of degrees of freedom.
double log_chi_squared_upper(double x, double degrees);

}  // namespace wranktest
