// The expected order statistics of the normal law, from R's own distribution functions.

#include <cmath>

#include "r_bridge.h"

using namespace wranktest;

namespace {

// The rank from which the series is within 1e-10.
constexpr int kSeriesFrom = 2000;

// The expansion of David and Johnson (1954), whose error falls as the cube of the rank.
double by_series(double rank, double n) {
  const double p = rank / (n + 1);
  const double q = 1 - p;
  const double x = R::qnorm(p, 0, 1, 1, 0);
  const double slope = 1 / R::dnorm(x, 0, 1, 0);
  const double second = x * square(slope);
  const double third = (1 + 2 * x * x) * slope * square(slope);
  const double fourth = x * (7 + 6 * x * x) * square(square(slope));
  return -(x + p * q / (2 * (n + 2)) * second +
           p * q / square(n + 2) * ((q - p) / 3 * third + p * q / 8 * fourth));
}

// The trapezoid rule, which converges geometrically for a smooth density that dies away.
double by_quadrature(double rank, double n) {
  const double p = (rank - 0.375) / (n + 0.25);
  const double centre = R::qnorm(p, 0, 1, 0, 0);
  const double sd = std::sqrt(p * (1 - p) / (n + 2)) / R::dnorm(centre, 0, 1, 0);
  const double step = sd * (rank < 20 ? 0.15 : 0.5);
  const auto log_density = [&](double x) {
    double log_below = 0;
    double log_above = 0;
    R::pnorm_both(x, &log_below, &log_above, 2, 1);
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

// Largest first, to 1e-9.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_normal_scores(int n) {
  return with_job(1, [n](Job& job) {
    Rcpp::NumericVector result = new_doubles(n);
    double* const scores = result.begin();
    scores[n / 2] = 0;
    for (int rank = 1; rank <= n / 2; ++rank) {
      if (rank % 65536 == 0) job.checkpoint();
      scores[rank - 1] = (rank < kSeriesFrom ? by_quadrature : by_series)(rank, n);
      scores[n - rank] = -scores[rank - 1];
    }
    return result;
  });
}
