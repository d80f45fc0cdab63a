// Tail probabilities in logs, so that they hold at any depth.
#pragma once

#include "base/types.h"

namespace wranktest {

// log(exp(a) + exp(b))
double log_add(double a, double b);

inline double log_normal_density(double z) { return -z * z / 2 - 0.9189385332046728; }

// log P(Z > z) for a standard normal Z, and its inverse.
double log_normal_upper(double z);
double normal_upper_quantile(double log_probability);

// log P(X > x) for X chi-squared on a whole number of degrees of freedom.
double log_chi_squared_upper(double x, double degrees);

// The chance that random sets of a and b among n items share x + 1 items, over that of x.
inline double hypergeometric_ratio(double a, double b, double n, Count shared) {
  const auto x = static_cast<double>(shared);
  return (a - x) * (b - x) / ((x + 1) * (n - a - b + x + 1));
}

// The law of the number of items that a random set of a shares with one of b, among n. Numbers less
// than 1e-20 times as likely as the likeliest are left out.
struct HypergeometricBulk {
  HypergeometricBulk(double a, double b, double n);

  Count least;
  Doubles masses;  // of `least` and each number after it
};

}  // namespace wranktest
