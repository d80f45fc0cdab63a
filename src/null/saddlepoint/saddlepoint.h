// Saddlepoint approximations. Each is traced as a curve from the value of the statistic to a
// normal deviate, at a fixed ladder of tilts. Interpolating the curve avoids the singular centre
// and serves any number of p-values and quantiles.
#pragma once

#include <functional>
#include <optional>

#include "base/job.h"
#include "statistic/statistic.h"

namespace wranktest {

// The law of the statistic when each permutation is weighted by exp(t * value).
struct Saddle {
  double mean;
  double divergence;  // w^2 / 2, the Kullback-Leibler divergence from the null
  double curvature;   // u / t
};

// The most extreme value on one side.
struct Edge {
  double value;
  double log_probability;
};

struct SaddleFamily {
  // Makes a function that is called with ever larger tilts of one sign. That returns nothing
  // once it cannot solve.
  std::function<std::function<std::optional<Saddle>(double t)>()> path;
  double sd;       // of the statistic that the path describes
  double stretch;  // turns its values into those of the real one
  double step;     // the spacing of the real values, or 0
  std::optional<Edge> lowest;
  std::optional<Edge> highest;
};

class ScoreTable;
class PairWeights;

SaddleFamily linear_family(const ScoreTable& scores, Job& job);
SaddleFamily pairwise_family(const PairWeights& weights, Job& job);

bool has_saddlepoint(const Statistic& statistic);

struct SaddleCurve {
  // P(T >= value + step / 2) = 1 - pnorm(deviate), both increasing. Each end is an edge of the
  // support, the last point that could be solved, or past what was asked for.
  Doubles value;
  Doubles deviate;
  double step;
};

// Traces the curve at least from `low` to `high`.
SaddleCurve saddlepoint_curve(const Statistic& statistic, double low, double high, Job& job);

}  // namespace wranktest
