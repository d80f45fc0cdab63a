#include "analysis/intervals.h"

#include <cmath>

#include "statistic/ranking.h"

namespace wranktest {
namespace {

// Drops the empty groups, and notes the new number of each group that is left.
Ties renumber(const std::vector<Count>& sizes, std::vector<Group>& numbers) {
  std::vector<Count> kept(sizes.size());
  numbers.resize(sizes.size());
  Group count = 0;
  for (size_t g = 0; g < sizes.size(); ++g) {
    numbers[g] = count;
    kept[count] = sizes[g];
    count += static_cast<Group>(sizes[g] > 0);
  }
  kept.resize(count);
  return Ties(kept);
}

// A resample needs no sorting, as its items keep the order of their originals.
class Resampler {
 public:
  Resampler(const Scores& scores, const Statistic& statistic, Arrangement arrangement)
      : scores_(&scores),
        original_(&statistic),
        rows_(share(statistic.x().labels())),
        columns_(arrangement) {}

  void operator()(Stream& stream, size_t count, double* out) {
    for (size_t i = 0; i < count; ++i) out[i] = estimate(stream);
  }

 private:
  double estimate(Stream& stream) {
    const auto n = static_cast<Group>(columns_.size());
    copies_.assign(n, 0);
    for (Group i = 0; i < n; ++i) ++copies_[stream.below(n)];
    row_sizes_.assign(original_->x().groups(), 0);
    column_sizes_.assign(original_->y().groups(), 0);
    for (Group i = 0; i < n; ++i) {
      row_sizes_[(*rows_)[i]] += copies_[i];
      column_sizes_[columns_[i]] += copies_[i];
    }
    const Ties x = renumber(row_sizes_, numbers_);
    const Ties y = renumber(column_sizes_, numbers_);
    arrangement_.clear();
    for (Group i = 0; i < n; ++i)
      arrangement_.insert(arrangement_.end(), copies_[i], numbers_[columns_[i]]);
    return bind_scores(*scores_, x, y)->estimate(arrangement_, scratch_);
  }

  const Scores* scores_;
  const Statistic* original_;
  std::shared_ptr<const std::vector<Group>> rows_;
  Arrangement columns_;
  std::vector<Group> copies_;
  std::vector<Count> row_sizes_;
  std::vector<Count> column_sizes_;
  std::vector<Group> numbers_;
  std::vector<Group> arrangement_;
  Scratch scratch_;
};

}  // namespace

// Tau is a mean over pairs, and its variance that of a U-statistic. For tau-b the delta method
// makes the kernel: concordance - x_slope * (untied in x) - y_slope * (untied in y).
double tau_standard_error(const Statistic& statistic, Scaling scaling, Arrangement arrangement) {
  const Ties& x = statistic.x();
  const Ties& y = statistic.y();
  const double n = x.n();
  const double pairs = pairs_among(n);
  Scratch scratch;
  const Arrangement ranks = break_ties(arrangement, y, scratch.ranks);
  const View<double> concordances = item_concordances(arrangement, ranks, x, y, scratch);
  const double tau =
      sum_of(concordances.size(), [&](size_t i) { return concordances[i]; }) / (2 * pairs);
  const double x_untied = x.untied_pairs() / pairs;
  const double y_untied = y.untied_pairs() / pairs;
  const double x_slope = scaling == Scaling::kCorrelation ? tau / (2 * x_untied) : 0;
  const double y_slope = scaling == Scaling::kCorrelation ? tau / (2 * y_untied) : 0;
  const double mean = tau - x_slope * x_untied - y_slope * y_untied;

  double both_untied = x_untied + y_untied - 1;
  double among_items = 0;
  for (size_t g = 0; g < x.groups(); ++g) {
    for_each_joint_tie(arrangement, x, g, [&](size_t first, size_t last) {
      const auto size = static_cast<double>(last - first);
      const double total = concordances[first] - x_slope * (n - x.mass(g)) -
                           y_slope * (n - y.mass(arrangement[first]));
      among_items += size * square(total / (n - 1) - mean) / n;
      both_untied += pairs_among(size) / pairs;
    });
  }
  const double among_pairs = both_untied * (1 + 2 * x_slope * y_slope) -
                             2 * tau * (x_slope + y_slope) + square(x_slope) * x_untied +
                             square(y_slope) * y_untied - square(mean);
  return std::sqrt(std::max(2 * (n - 2) * among_items + among_pairs, 0.0) * pairs) /
         statistic.scale();
}

Sampler bootstrap_sampler(const Scores& scores, const Statistic& statistic,
                          Arrangement arrangement) {
  const Steps steps = 300 + 30 * statistic.x().n() + static_cast<Steps>(scores.matrix.size()) * 3;
  return {steps + statistic.steps(), 1, Resampler(scores, statistic, arrangement)};
}

}  // namespace wranktest
