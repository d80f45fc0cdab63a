#include "base/distributions.h"

#include <algorithm>
#include <cmath>

#include "base/simd.h"
#include "base/types.h"

namespace wranktest {

double log_add(double a, double b) {
  if (a == -kInfinity) return b;
  return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

double log_normal_upper(double z) {
  if (z < 0) return std::log1p(-std::erfc(-z / std::sqrt(2)) / 2);
  if (z < 35) return std::log(std::erfc(z / std::sqrt(2)) / 2);
  const double y = 1 / (z * z);
  return log_normal_density(z) + std::log((1 - y * (1 - 3 * y * (1 - 5 * y * (1 - 7 * y)))) / z);
}

// The log tail is concave, so Newton's method closes in from above.
double normal_upper_quantile(double log_probability) {
  if (log_probability >= 0) return -kInfinity;
  double z = std::sqrt(-2 * log_probability);
  for (double step = 1; z < kInfinity && step > 1e-12 * (1 + std::abs(z)); z -= step) {
    const double log_tail = log_normal_upper(z);
    step = (log_probability - log_tail) *
           (z > 1e3 ? 1 / z : std::exp(log_tail - log_normal_density(z)));
  }
  return z;
}

// Two more degrees of freedom add one term.
double log_chi_squared_upper(double x, double degrees) {
  if (x <= 0) return 0;
  const bool is_odd = std::fmod(degrees, 2) == 1;
  long double log_term = is_odd ? log_normal_density(std::sqrt(x)) + std::log(4 * x) / 2 : -x / 2;
  double total = is_odd ? std::log(2) + log_normal_upper(std::sqrt(x)) : -kInfinity;
  for (Count k = is_odd ? 3 : 2; static_cast<double>(k) <= degrees; k += 2) {
    total = log_add(total, static_cast<double>(log_term));
    log_term += std::log(x / static_cast<double>(k));
  }
  return std::min(total, 0.0);
}

HypergeometricBulk::HypergeometricBulk(double a, double b, double n) {
  constexpr double kNegligible = 1e-20;
  const auto growth = [=](Count shared) { return hypergeometric_ratio(a, b, n, shared); };
  const auto fewest = static_cast<Count>(std::max(a + b - n, 0.0));
  least = static_cast<Count>(std::min({(a + 1) * (b + 1) / (n + 2), a, b}));
  double mass = 1;
  while (least > fewest && mass > kNegligible) mass /= growth(--least);
  for (Count shared = least; mass > 0 && (mass > kNegligible || masses.empty());
       mass *= growth(shared++)) {
    masses.push_back(mass);
  }
  const double total = sum_of(masses);
  for (double& each : masses) each /= total;
}

}  // namespace wranktest
