#include "null/saddlepoint/saddlepoint.h"

#include <cmath>

#include "base/distributions.h"
#include "null/shape.h"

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

Curve trace_curve(const SaddleFamily& family, double low, double high, Job& job) {
  std::vector<Point> points = trace(family, -1, family.step - low, job);
  std::reverse(points.begin(), points.end());
  for (Point& point : points) point = {-point.value, -point.deviate};
  const std::vector<Point> upper = trace(family, 1, family.step + high, job);
  points.insert(points.end(), upper.begin(), upper.end());

  Curve curve{{}, {}, family.step};
  for (const Point& point : points) {
    const bool rises = curve.value.empty() ||
                       (point.value > curve.value.back() && point.deviate > curve.deviate.back());
    if (!rises) continue;
    curve.value.push_back(point.value);
    curve.deviate.push_back(point.deviate);
  }
  return curve;
}

class Saddlepoint final : public Engine {
 public:
  explicit Saddlepoint(const Problem& problem) : problem_(problem) {}

  const char* name() const override { return "saddlepoint"; }
  Steps tails_steps(size_t /*count*/) const override { return 0; }

  // The bounds come from inst/bench/calibration.R.
  bool is_safe() const override {
    const Shape& shape = problem_.shape();
    if (shape.is_linear) {
      return shape.jump <= 2.2 && shape.items >= 3.5 && shape.grain <= 0.04 && shape.loss <= 0.02;
    }
    // The stand-in ignores the ties of one variable, which matters more the less normal the law
    // is, and most if a few heavy pairs may be tied.
    const double error = shape.normal_error(3.72);
    const double bound = shape.is_even ? 0.015 : 0.0025;
    return shape.grain <= 0.04 && (error < 0.1 || shape.loss * error <= bound);
  }

  std::vector<Tails> tails(View<double> values, Job& job) const override {
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    return whole(*low, *high, job)->tails(values);
  }

  // A design that has come before is likely to come again, so it is then traced further.
  SharedLaw whole(double low, double high, Job& job) const override {
    const Structure& structure = problem_.structure;
    const auto known = problem_.recall<Traced>();
    if (known && known->low <= low && high <= known->high) return known->law;
    if (known) {
      const double margin = 2 * std::sqrt(structure.variance);
      low = std::min(known->low, low - margin);
      high = std::max(known->high, high + margin);
    }
    const SaddleFamily family = structure.linear ? linear_family(*structure.linear, job)
                                                 : pairwise_family(*structure.pairwise, job);
    Curve curve = trace_curve(family, low, high, job);
    if (curve.value.size() < 2) throw Refusal("too_few_values");
    const SharedLaw law = share(Law{{}, std::move(curve)});
    problem_.remember(share(Traced{low, high, law}), law->bytes());
    return law;
  }

 private:
  struct Traced {
    double low;
    double high;
    SharedLaw law;
  };

  const Problem& problem_;
};

}  // namespace

void offer_saddlepoint(const Problem& problem, Engines& engines) {
  const Structure& structure = problem.structure;
  if (structure.linear || (structure.pairwise && structure.pairwise->upper_is_flat())) {
    engines.push_back(std::make_unique<Saddlepoint>(problem));
  }
}

}  // namespace wranktest
