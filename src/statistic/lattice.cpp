#include "statistic/lattice.h"

#include <cmath>
#include <utility>

namespace wranktest {
namespace {

constexpr double kMostSteps = 1e6;
constexpr double kSlack = 64 * kEpsilon;

// The least q that makes q * ratio whole, from the continued fraction. Huge if there is none.
double denominator_of(double ratio, double slack) {
  double previous = 0;
  double current = 1;
  double rest = ratio;
  while (current <= kMostSteps &&
         std::abs(current * ratio - std::round(current * ratio)) > current * slack) {
    rest = 1 / (rest - std::floor(rest));
    previous = std::exchange(current, std::floor(rest) * current + previous);
  }
  return current;
}

}  // namespace

double lattice_step(View<double> scores) {
  const auto [low, high] = std::minmax_element(scores.begin(), scores.end());
  const double range = *high - *low;
  if (!(range > 0)) return 0;
  double steps = 1;
  for (const double score : scores) {
    steps *= denominator_of(steps * (score - *low) / range, steps * kSlack);
    if (!(steps <= kMostSteps)) return 0;
  }
  return range / steps;
}

double lattice_step(const ScoreTable& table) {
  if (table.is_product()) return lattice_step(table.a()) * lattice_step(table.b());
  constexpr size_t kMostCells = 100000;
  if (table.rows().groups() * table.columns().groups() > kMostCells) return 0;
  // The values of the statistic differ by sums of these, which come from swapping two items.
  Doubles swaps{0};
  for (size_t h = 1; h < table.columns().groups(); ++h) {
    for (size_t g = 1; g < table.rows().groups(); ++g) {
      swaps.push_back(table(g, h) - table(g, 0) - table(0, h) + table(0, 0));
    }
  }
  return lattice_step(swaps);
}

}  // namespace wranktest
