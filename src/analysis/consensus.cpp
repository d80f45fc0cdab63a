#include "analysis/consensus.h"

#include <algorithm>

#include "base/simd.h"

namespace wranktest {
namespace {

// The ratings, with each judge so many times over.
class CopiedRatings {
 public:
  CopiedRatings(const Ratings& ratings, View<Group> copies)
      : counts(ratings.items), totals(ratings.items), ratings_(ratings), copies_(copies) {
    for_each_judge([&](size_t j, View<Group> items, double weight) {
      const View<double> scores = ratings.scores_of(j);
      squares += weight * sum_of_squares(scores);
      for (size_t k = 0; k < items.size(); ++k) {
        counts[items[k]] += weight;
        totals[items[k]] += weight * scores[k];
      }
    });
  }

  // The totals that there would be if every judge gave these scores, centred.
  void totals_of(View<double> scores, Doubles& out) const {
    for (size_t i = 0; i < out.size(); ++i) out[i] = counts[i] * scores[i];
    for_each_judge([&](size_t, View<Group> items, double weight) {
      const double sum = sum_of(items.size(), [&](size_t k) { return scores[items[k]]; });
      const double shift = weight * sum / static_cast<double>(items.size());
      for (const Group item : items) out[item] -= shift;
    });
  }

  // The mean of the squared residuals of independent judges. A rating can differ only from those of
  // other judges, and not from its own copies. The sum over ratings is then scaled to the degrees
  // of freedom that the fit leaves.
  double residual_by_chance() const {
    Doubles distinct(ratings_.items);
    double degrees = -static_cast<double>(LinkedItems(ratings_, copies_).links);
    for_each_judge([&](size_t, View<Group> items, double) {
      for (const Group item : items) ++distinct[item];
      degrees += static_cast<double>(items.size() - 1);
    });
    if (degrees == 0) return 0;
    double with_copies = 0;
    double without = 0;
    for_each_judge([&](size_t j, View<Group> items, double weight) {
      const double centred = 1 - 1 / static_cast<double>(items.size());
      with_copies += centred * weight * ratings_.variance(j) *
                     sum_of(items.size(), [&](size_t k) { return 1 - weight / counts[items[k]]; });
      without +=
          centred * sum_of(items.size(), [&](size_t k) { return 1 - 1 / distinct[items[k]]; });
    });
    return with_copies * degrees / without;
  }

  Doubles counts;  // of each item's ratings
  Doubles totals;
  double squares = 0;

 private:
  template <typename Visit>
  void for_each_judge(const Visit& visit) const {
    for (size_t j = 0; j < ratings_.judges(); ++j) {
      if (copies_[j] > 0) visit(j, ratings_.items_of(j), static_cast<double>(copies_[j]));
    }
  }

  const Ratings& ratings_;
  View<Group> copies_;
};

}  // namespace

Consensus fit_consensus(const Ratings& ratings, View<Group> copies, Doubles start, double tolerance,
                        Job& job) {
  const CopiedRatings copied(ratings, copies);
  const size_t n = ratings.items;
  Consensus fit{std::move(start), 0, 1 - copied.residual_by_chance() / copied.squares, 0};
  Doubles change(n);
  copied.totals_of(fit.scores, change);
  Doubles residuals = copied.totals;
  add_scaled<double>(residuals.data(), change, -1);

  // Without rounding it would end within the smaller of the two sizes.
  const size_t most = 100 + 10 * std::min(n, ratings.judges());
  Doubles means(n);
  Doubles direction(n);
  for (double last_gain = kInfinity; fit.iterations < most; ++fit.iterations) {
    job.checkpoint();
    for (size_t i = 0; i < n; ++i) means[i] = residuals[i] / std::max(copied.counts[i], 1.0);
    const double gain = dot(residuals, means);
    if (gain <= tolerance * copied.squares) break;
    const double kept = gain / std::exchange(last_gain, gain);
    for (size_t i = 0; i < n; ++i) direction[i] = means[i] + kept * direction[i];
    copied.totals_of(direction, change);
    const double step = gain / dot(direction, change);
    add_scaled<double>(fit.scores.data(), direction, step);
    add_scaled<double>(residuals.data(), change, -step);
  }
  const double explained = dot(fit.scores, copied.totals) + dot(fit.scores, residuals);
  fit.explained = std::clamp(explained / copied.squares, 0.0, 1.0);
  return fit;
}

}  // namespace wranktest
