#include "base/normal.h"

#include <cmath>

#include "base/buffer.h"

// Rmath.h defines short macro names, so it comes last.
#include <Rmath.h>

namespace wranktest {
namespace {

// The rank from which the series is within 1e-10.
constexpr size_t kSeriesFrom = 2000;

// The expansion of David and Johnson (1954), whose error falls as the cube of the rank.
double by_series(double rank, double n) {
  const double p = rank / (n + 1);
  const double q = 1 - p;
  const double x = qnorm(p, 0, 1, 1, 0);
  const double slope = 1 / dnorm(x, 0, 1, 0);
  const double second = x * square(slope);
  const double third = (1 + 2 * x * x) * slope * square(slope);
  const double fourth = x * (7 + 6 * x * x) * square(square(slope));
  return -(x + p * q / (2 * (n + 2)) * second +
           p * q / square(n + 2) * ((q - p) / 3 * third + p * q / 8 * fourth));
}

// The trapezoid rule, which converges geometrically for a smooth density that dies away.
double by_quadrature(double rank, double n) {
  const double p = (rank - 0.375) / (n + 0.25);
  const double centre = qnorm(p, 0, 1, 0, 0);
  const double sd = std::sqrt(p * (1 - p) / (n + 2)) / dnorm(centre, 0, 1, 0);
  const double step = sd * (rank < 20 ? 0.15 : 0.5);
  const auto log_density = [&](double x) {
    double log_below = 0;
    double log_above = 0;
    pnorm_both(x, &log_below, &log_above, 2, 1);
    return (n - rank) * log_below + (rank - 1) * log_above - x * x / 2;
  };
  const double at_centre = log_density(centre);
  double mass = 1;
  double moment = 0;
  for (const double direction : {-step, step}) {
    double density = 1;
    for (int k = 1; density > 1e-14; ++k) {
      density = std::exp(log_density(centre + k * direction) - at_centre);
      mass += density;
      moment += k * direction * density;
    }
  }
  return centre + moment / mass;
}

}  // namespace

// R before 4.3 loses digits for tiny probabilities, which two Newton steps restore.
double normal_upper_quantile(double log_probability) {
  double z = qnorm(log_probability, 0, 1, 0, 1);
  for (int i = 0; i < 2 && z > 25 && z < kInfinity; ++i) {
    z += (pnorm(z, 0, 1, 0, 1) - log_probability) / (z + 1 / z);
  }
  return z;
}

Doubles expected_normal_scores(size_t n, Job& job) {
  Doubles scores = large_vector<double>(n);
  for (size_t rank = 1; rank <= n / 2; ++rank) {
    if (rank % 65536 == 0) job.checkpoint();
    const auto method = rank < kSeriesFrom ? by_quadrature : by_series;
    scores[rank - 1] = method(static_cast<double>(rank), static_cast<double>(n));
    scores[n - rank] = -scores[rank - 1];
  }
  return scores;
}

}  // namespace wranktest
