#include "statistic/stretches.h"

#include <numeric>

#include "base/buffer.h"
#include "base/simd.h"

namespace wranktest {

ScoreCurve::ScoreCurve(View<double> scores)
    : scores_(scores),
      slopes_(large_vector<double>(scores.size())),
      totals_(large_vector<double>(scores.size() + 1)),
      least_squares_(1e-22 * sum_of_squares(scores)) {
  const size_t count = scores.size();
  std::partial_sum(scores.begin(), scores.end(), totals_.begin() + 1);
  for (size_t r = 1; r + 1 < count; ++r) {
    const double before = scores[r] - scores[r - 1];
    const double after = scores[r + 1] - scores[r];
    if (before * after > 0) slopes_[r] = 2 * before * after / (before + after);
  }
  slopes_[0] = count > 2 ? slopes_[1] : scores[count - 1] - scores[0];
  slopes_[count - 1] = slopes_[count > 2 ? count - 2 : 0];
}

// The ends are taken apart, as a difference of running sums would lose a short stretch's digits.
double ScoreCurve::mean(double start, double end) const {
  const size_t first = rank_at(start);
  const size_t last = rank_at(end);
  if (first == last) return within(first, (start + end) / 2);
  const double head = static_cast<double>(first + 1) - start;
  const double tail = end - static_cast<double>(last);
  const double total = head * within(first, start + head / 2) +
                       (totals_[last] - totals_[first + 1]) + tail * within(last, end - tail / 2);
  return total / (end - start);
}

std::pair<double, double> ScoreCurve::mean_slopes(double start, double end) const {
  const size_t rank = rank_at(start);
  if (end - start < 1) return {slopes_[rank] / 2, slopes_[rank_at(end)] / 2};
  const double middle = mean(start, end);
  return {(middle - at(start)) / (end - start), (at(end) - middle) / (end - start)};
}

Doubles ScoreCurve::means(View<double> edges) const {
  Doubles result = large_vector<double>(edges.size() - 1);
  for (size_t g = 0; g < result.size(); ++g) result[g] = mean(edges[g], edges[g + 1]);
  return result;
}

Stretches::Stretches(const Ranking& ranking, View<double> weights)
    : masses(large_vector<double>(ranking.ties.groups())),
      edges(large_vector<double>(masses.size() + 1)) {
  scatter(masses, ranking.group, [weights](double& mass, size_t i) { mass += weights[i]; });
  std::partial_sum(masses.begin(), masses.end(), edges.begin() + 1);
}

double Stretches::mean(View<double> values) const {
  return sum_of(groups(), [&](size_t g) { return masses[g] * values[g]; }) / n();
}

double Stretches::untied_pairs() const {
  return sum_of(groups(), [&](size_t g) { return masses[g] * edges[g]; });
}

}  // namespace wranktest
