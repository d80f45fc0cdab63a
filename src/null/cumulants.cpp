#include "null/cumulants.h"

#include <cmath>

#include "base/distributions.h"
#include "null/shape.h"

namespace wranktest {
namespace {

// Sums over the items of the powers of their scores, when the squares add up to 1.
struct PowerSums {
  PowerSums(const Doubles& scores, const Ties& ties) {
    const double length = std::sqrt(inner_product(scores, scores, ties));
    for (size_t g = 0; g < scores.size(); ++g) {
      const double score = scores[g] / length;
      third += ties.mass(g) * score * score * score;
      fourth += ties.mass(g) * square(score * score);
      largest = std::max(largest, std::abs(score));
    }
    gap = typical_gap(scores, ties) / length;
  }

  double third = 0;
  double fourth = 0;
  double largest = 0;
  double gap;
};

// The fourth moment has a term for each way in which four items can coincide.
Cumulants product_cumulants(const ScoreTable& table) {
  const PowerSums a(table.a(), table.rows());
  const PowerSums b(table.b(), table.columns());
  const double n = table.rows().n();
  const double fourth =
      a.fourth * b.fourth / n +
      (4 * a.fourth * b.fourth + 3 * (1 - a.fourth) * (1 - b.fourth)) / (n * (n - 1)) +
      6 * (1 - 2 * a.fourth) * (1 - 2 * b.fourth) / (n * (n - 1) * (n - 2)) +
      9 * (1 - 2 * a.fourth) * (1 - 2 * b.fourth) / (n * (n - 1) * (n - 2) * (n - 3));
  const double root = std::sqrt(n - 1);
  return {std::sqrt(table.variance()), n * root * a.third * b.third / (n - 2),
          fourth * square(n - 1) - 3, a.gap * b.gap * root, a.largest * b.largest * root};
}

// The kurtosis is that without the ties of the columns, and the rest is the projection's.
Cumulants kendall_cumulants(const PairWeights& weights, double variance) {
  const auto second = [](double m) { return m * (m - 1) * (2 * m + 5) / 18; };
  const auto fourth = [](double m) {
    return -m * ((m + 1) * (2 * m + 1) * (3 * m * m + 3 * m - 1) - 30) / 225;
  };
  const Ties& rows = weights.rows();
  double seconds = second(rows.n());
  double fourths = fourth(rows.n());
  for (size_t g = 0; rows.any() && g < rows.groups(); ++g) {
    seconds -= second(rows.mass(g));
    fourths -= fourth(rows.mass(g));
  }
  Cumulants result = product_cumulants(weights.projection());
  result.sd = std::sqrt(variance);
  result.kurtosis = fourths / square(seconds);
  result.grain = std::max(result.grain, 2 / result.sd);
  return result;
}

}  // namespace

// Wilson and Hilferty's cube root suits a gamma law of this skewness. The next term of Cornish and
// Fisher's series then allows for the kurtosis that such a law lacks.
std::optional<Tails> Cumulants::tails(double value) const {
  const double z = value / sd;
  if (skewness * z < -1) return std::nullopt;
  const double root = std::cbrt(1 + skewness * z / 2);
  const double w = 3 * z / (root * root + root + 1) + skewness / 6;
  const double excess = kurtosis - 1.5 * square(skewness);
  const double deviate = w - excess * w * (w * w - 3) / 24;

  const double reach = std::max({std::abs(z), std::abs(w), 1.5});
  const double correction = std::abs(excess) * square(reach * reach) / 24;
  const double next_terms =
      correction * (std::abs(skewness) * reach + std::abs(excess) * reach * reach) +
      std::abs(skewness * skewness * skewness) * reach * square(reach * reach) / 100;
  if (next_terms + grain * reach / 2 > 0.04) return std::nullopt;
  const double log_tail = log_normal_upper(std::abs(deviate));
  const double log_rest = std::log1p(-std::exp(log_tail));
  return deviate > 0 ? Tails{log_rest, log_tail} : Tails{log_tail, log_rest};
}

std::optional<Cumulants> cumulants_of(const Structure& structure) {
  if (structure.items < 20) return std::nullopt;
  std::optional<Cumulants> result;
  if (structure.linear) {
    if (structure.linear->is_product()) result = product_cumulants(*structure.linear);
  } else if (structure.pairwise && structure.pairwise->is_kendall()) {
    const Ties& columns = structure.pairwise->columns();
    if (sign_sums(columns).row_totals > 0.98 * sign_sums(Ties(columns.items())).row_totals) {
      result = kendall_cumulants(*structure.pairwise, structure.variance);
    }
  }
  return result && result->jump <= 2.2 ? result : std::nullopt;
}

}  // namespace wranktest
