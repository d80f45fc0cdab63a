#include "null/saddlepoint/saddlepoint.h"

#include <cmath>

#include "base/normal.h"
#include "statistic/linear.h"
#include "statistic/pairwise.h"

namespace wranktest {
namespace {

struct Point {
  double value;
  double deviate;
};

// One side of the curve, from the centre outwards and reflected to be positive.
std::vector<Point> trace(const SaddleFamily& family, double side, double reach, Job& job) {
  constexpr int kMostPoints = 200;
  const std::optional<Edge>& edge = side > 0 ? family.highest : family.lowest;
  Point end{kInfinity, kInfinity};
  if (edge)
    end = {side * edge->value - family.step / 2, normal_upper_quantile(edge->log_probability)};

  const auto solve = family.path();
  std::vector<Point> points;
  double z = 0.25;  // the tilt, in units that make it a normal deviate while it is small
  for (int i = 0, past_reach = 0; i < kMostPoints; ++i, z = std::max(z + 0.5, 1.2 * z)) {
    job.checkpoint();
    const double t = z / family.sd;
    const std::optional<Saddle> saddle = solve(side * t);
    if (!saddle) break;
    // On a lattice, t becomes 2 sinh(t / 2) in units of the step (Skovgaard 1987).
    const double half_step = t * family.step / (2 * family.stretch);
    const double u = t * saddle->curvature * (half_step > 0 ? std::sinh(half_step) / half_step : 1);
    const double w = std::sqrt(2 * saddle->divergence);
    const Point point{side * saddle->mean * family.stretch, w + std::log(u / w) / w};
    // Close to the edge the formula turns back or overshoots, and the exact edge takes over.
    const Point last = points.empty() ? Point{0, -kInfinity} : points.back();
    if (!(point.value > last.value * (1 + 1e-9) && point.deviate > last.deviate &&
          point.value < end.value && point.deviate < end.deviate)) {
      break;
    }
    points.push_back(point);
    if (point.value > reach && ++past_reach == 2) return points;
  }
  if (edge) points.push_back(end);
  return points;
}

SaddleFamily family_of(const Statistic& statistic, Job& job) {
  if (const auto* linear = dynamic_cast<const Linear*>(&statistic)) {
    return linear_family(linear->table(), job);
  }
  const PairWeights weights = dynamic_cast<const Pairwise&>(statistic).weights().simplified();
  return weights.is_linear() ? linear_family(weights.projection(), job)
                             : pairwise_family(weights, job);
}

}  // namespace

bool has_saddlepoint(const Statistic& statistic) {
  if (const auto* pairwise = dynamic_cast<const Pairwise*>(&statistic)) {
    return pairwise->weights().upper_is_flat() || pairwise->weights().is_linear();
  }
  return dynamic_cast<const Linear*>(&statistic) != nullptr;
}

SaddleCurve saddlepoint_curve(const Statistic& statistic, double low, double high, Job& job) {
  const SaddleFamily family = family_of(statistic, job);
  std::vector<Point> points = trace(family, -1, family.step - low, job);
  std::reverse(points.begin(), points.end());
  for (Point& point : points) point = {-point.value, -point.deviate};
  const std::vector<Point> upper = trace(family, 1, family.step + high, job);
  points.insert(points.end(), upper.begin(), upper.end());

  SaddleCurve curve{{}, {}, family.step};
  for (const Point& point : points) {
    const bool rises = curve.value.empty() ||
                       (point.value > curve.value.back() && point.deviate > curve.deviate.back());
    if (!rises) continue;
    curve.value.push_back(point.value);
    curve.deviate.push_back(point.deviate);
  }
  return curve;
}

}  // namespace wranktest
