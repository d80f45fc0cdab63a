// The proposal for a concordance with missing ratings. The judges are drawn in turn, each tilted
// towards the totals of those before. A judge's few items have other totals in every draw, so each
// draw scales a table of its own.

#include <algorithm>
#include <cmath>
#include <tuple>

#include "base/simd.h"
#include "null/importance/proposal.h"
#include "null/importance/rating_tilts.h"

namespace wranktest {
namespace {

// A steeper tilt forces choices that the normal law gets wrong, and misses much of the tail. A
// value that needs one gets a bound instead.
constexpr double kSteepestTilt = 10;

// A run of one judge's scores that are drawn alike.
struct ScoreBin {
  size_t first;  // its first rating
  Group size;
  double mean;
};

// A bin for each distinct score or, if those are too many, `most` bins. They are halfway between
// equal ranges of scores and equal numbers of them.
std::vector<ScoreBin> score_bins(const Ratings& ratings, size_t j, double most) {
  const View<double> scores = ratings.scores_of(j);
  const double distinct = 1 + sum_of(scores.size() - 1, [&](size_t k) {
                            return static_cast<double>(scores[k] != scores[k + 1]);
                          });
  const double range = scores[0] - scores[scores.size() - 1];
  const auto label = [&](size_t k) {
    const double place = static_cast<double>(k) / static_cast<double>(scores.size());
    return distinct <= most ? scores[k]
                            : std::floor(most * (place + (scores[0] - scores[k]) / range) / 2);
  };
  std::vector<ScoreBin> bins;
  for (size_t k = 0; k < scores.size(); ++k) {
    if (k == 0 || label(k) != label(k - 1)) bins.push_back({ratings.starts[j] + k, 0, 0});
    bins.back().mean += (scores[k] - bins.back().mean) / ++bins.back().size;
  }
  return bins;
}

using JudgeBins = std::vector<std::vector<ScoreBin>>;

class IncompleteSampler {
 public:
  IncompleteSampler(const SkillingsMack& statistic, std::shared_ptr<const JudgeBins> bins,
                    double tilt)
      : statistic_(&statistic),
        bins_(std::move(bins)),
        tilts_(share(RatingTilts(statistic.ratings(), tilt))) {}

  void operator()(Stream& stream, size_t count, double* out) {
    const Ratings& ratings = statistic_->ratings();
    pool_ = ratings.scores;
    for (size_t i = 0; i < count; ++i) {
      totals_.assign(ratings.items, 0);
      double log_weight = 0;
      for (size_t j = 0; j < ratings.judges(); ++j) {
        sort_items(j);
        fill_table((*bins_)[j]);
        scale_table((*bins_)[j]);
        log_weight += draw_scores((*bins_)[j], stream);
      }
      out[2 * i] = statistic_->value(totals_, scratch_);
      out[2 * i + 1] = log_weight;
    }
  }

 private:
  struct Item {
    double pull;
    double gain;
    Group item;
  };

  void sort_items(size_t j) {
    const Ratings& ratings = statistic_->ratings();
    items_.clear();
    for (size_t r = ratings.starts[j]; r < ratings.starts[j + 1]; ++r) {
      const Group item = ratings.rated[r];
      items_.push_back({tilts_->pull(r, item, totals_), tilts_->gain(r), item});
    }
    std::sort(items_.begin(), items_.end(), [](const Item& u, const Item& v) {
      return std::tie(v.pull, u.item) < std::tie(u.pull, v.item);
    });
  }

  // A row for each item and a column for each bin. The columns start from the offsets that a very
  // steep tilt needs, as scaling is slowest there.
  void fill_table(View<ScoreBin> bins) {
    constexpr double kLeastLog = -200;  // so that every order can be drawn
    const double mean_gain = sum_of(items_.size(), [&](size_t i) { return items_[i].gain; }) /
                             static_cast<double>(items_.size());
    columns_.assign(bins.size(), 0);
    for (size_t g = 1; g < bins.size(); ++g) {
      const size_t edge = bins[g].first - bins[0].first;
      const double pull = (items_[edge - 1].pull + items_[edge].pull) / 2;
      columns_[g] = columns_[g - 1] + pull * (bins[g - 1].mean - bins[g].mean);
    }
    cells_.resize(items_.size() * bins.size());
    double* row = cells_.data();
    for (const Item& item : items_) {
      for (size_t g = 0; g < bins.size(); ++g) {
        const double score = bins[g].mean;
        row[g] = columns_[g] + score * (item.pull + (item.gain - mean_gain) * score / 2);
      }
      const double most = *std::max_element(row, row + bins.size());
      for (size_t g = 0; g < bins.size(); ++g, ++row)
        *row = std::exp(std::max(*row - most, kLeastLog));
    }
  }

  // Sinkhorn's iteration, until each row sums to 1 and each column to about the size of its bin.
  void scale_table(View<ScoreBin> bins) {
    constexpr int kMostRounds = 30;
    constexpr double kTolerance = 0.03;
    const size_t width = bins.size();
    for (size_t g = 0; g < width; ++g) columns_[g] = bins[g].size;
    double error = kInfinity;
    for (int round = 0; round < kMostRounds && error > kTolerance; ++round) {
      sums_.assign(width, 0);
      for (double* row = cells_.data(); row < cells_.data() + cells_.size(); row += width) {
        const double factor = 1 / sum_of(width, [&](size_t g) { return row[g] *= columns_[g]; });
        for (size_t g = 0; g < width; ++g) sums_[g] += row[g] *= factor;
      }
      error = 0;
      for (size_t g = 0; g < width; ++g) {
        columns_[g] = bins[g].size / sums_[g];
        error = std::max(error, std::abs(columns_[g] - 1));
      }
    }
  }

  // Each item picks a bin by the rule of ItemSampler, and a score in it. Returns the log weight.
  double draw_scores(View<ScoreBin> bins, Stream& stream) {
    constexpr double kLeastCell = 1e-100;
    const size_t width = bins.size();
    sums_.assign(width, kLeastCell);
    for (size_t i = items_.size(); i-- > 0;) {
      for (size_t g = 0; g < width; ++g) {
        const double own = std::max(cells_[i * width + g], kLeastCell);
        cells_[i * width + g] = own / sums_[g];
        sums_[g] += own;
      }
    }
    left_.clear();
    for (const ScoreBin& bin : bins) left_.push_back(bin.size);
    double log_weight = 0;
    for (size_t i = 0; i < items_.size(); ++i) {
      const double* const odds = &cells_[i * width];
      double total = 0;
      for (size_t g = 0; g < width; ++g) sums_[g] = total += odds[g] * left_[g];
      const auto g = static_cast<size_t>(
          std::lower_bound(sums_.begin(), sums_.end(), stream.uniform() * total) - sums_.begin());
      log_weight += std::log(total / (odds[g] * static_cast<double>(items_.size() - i)));
      double* const scores = &pool_[bins[g].first];
      if (left_[g] > 1) std::swap(scores[stream.below(left_[g])], scores[left_[g] - 1]);
      totals_[items_[i].item] += scores[--left_[g]];
    }
    return log_weight;
  }

  const SkillingsMack* statistic_;
  std::shared_ptr<const JudgeBins> bins_;
  std::shared_ptr<const RatingTilts> tilts_;
  Doubles pool_;  // the scores, with those that a bin has left first
  Doubles totals_;
  Doubles scratch_;
  std::vector<Item> items_;  // of one judge, from the strongest pull
  Doubles cells_;
  Doubles columns_;  // their offsets, and then their factors
  Doubles sums_;
  std::vector<Group> left_;
};

Proposal proposal_with(const SkillingsMack& statistic,
                       const std::shared_ptr<const JudgeBins>& bins) {
  const Ratings& ratings = statistic.ratings();
  Steps steps = statistic.steps() + RatingTilts::pull_steps(ratings);
  for (size_t j = 0; j < ratings.judges(); ++j)
    steps += static_cast<Steps>(ratings.size(j) * (30 + 20 * (*bins)[j].size()));
  return {cost_only(steps), RatingTilts::setup_steps(ratings),
          [&statistic, bins](double tilt, Job& /*job*/) {
            Proposal proposal = proposal_with(statistic, bins);
            if (tilt <= kSteepestTilt)
              proposal.sampler.draw = IncompleteSampler(statistic, bins, tilt);
            return proposal;
          }};
}

}  // namespace

// The more ratings, the fewer bins a draw can afford.
Proposal incomplete_proposal(const SkillingsMack& statistic) {
  const Ratings& ratings = statistic.ratings();
  const double most =
      std::clamp(std::ceil(6e5 / static_cast<double>(ratings.rated.size())), 4.0, 64.0);
  JudgeBins bins;
  for (size_t j = 0; j < ratings.judges(); ++j) bins.push_back(score_bins(ratings, j, most));
  return proposal_with(statistic, share(std::move(bins)));
}

}  // namespace wranktest
