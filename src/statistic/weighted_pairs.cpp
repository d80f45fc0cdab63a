// Sums over pairs of weighted items: Kendall's tau, its top-weighted relatives, and Vigna's. A pair
// counts for the product of its two items' weights.

#include <optional>

#include "base/simd.h"
#include "statistic/pairwise.h"
#include "statistic/vigna.h"
#include "statistic/weighted.h"

namespace wranktest {
namespace {

// The items of two rankings, listed from the top of the first.
class ListedPairs {
 public:
  ListedPairs(const WeightedColumn& first, const WeightedColumn& second, Scratch& scratch,
              ItemShares* shares)
      : first_(*first.ranking),
        second_(second.ranking->ties),
        arrangement_(listed(second.groups())),
        scratch_(scratch),
        shares_(shares) {
    if (shares != nullptr) shares->reset(arrangement_.size());
  }

  template <typename T>
  std::vector<T> listed(View<T> by_item) const {
    std::vector<T> result = large_vector<T>(by_item.size());
    for (size_t r = 0; r < result.size(); ++r) result[r] = by_item[first_.order[r]];
    return result;
  }

  // The sum over pairs of upper[the higher item] * lower[the other] * their concordance, for values
  // that are listed(). Each item's share of that over `scale` is added to the shares.
  double sum(View<double> upper, View<double> lower, double scale) {
    if (shares_ != nullptr) return share_out(upper, lower, scale);
    double total = 0;
    sweep_pairs(
        arrangement_, first_.ties, {0, first_.ties.groups()}, second_, scratch_,
        [upper](size_t, size_t r) { return upper[r]; },
        [&](size_t, size_t r, double above) { total += lower[r] * above; });
    return total;
  }

 private:
  double share_out(View<double> upper, View<double> lower, double scale) {
    ItemShares own;
    own.reset(arrangement_.size());
    add_pair_shares(arrangement_, first_.ties, second_, upper, lower, scratch_, own);
    for (size_t r = 0; r < arrangement_.size(); ++r) {
      shares_->contributions[first_.order[r]] += own.contributions[r] / scale;
      shares_->disagreements[first_.order[r]] += own.disagreements[r] / scale;
    }
    return sum_of(own.contributions);
  }

  const Ranking& first_;
  const Ties& second_;
  std::vector<Group> arrangement_;
  Scratch& scratch_;
  ItemShares* shares_;
};

// The weights of ranks, which are all 1 if none are given.
class RankWeights {
 public:
  explicit RankWeights(const std::vector<View<double>>& weights) {
    if (!weights.empty()) curve_.emplace(weights[0]);
  }

  // The line within the last rank could fall below 0.
  double mean(double start, double end) const {
    return curve_ ? std::max(curve_->mean(start, end), 0.0) : 1;
  }

 private:
  std::optional<ScoreCurve> curve_;
};

class WeightedPairwise final : public WeightedStatistic {
 public:
  explicit WeightedPairwise(const Scores& scores)
      : scores_(scores), upper_(scores.a), lower_(scores.b) {}

  double estimate(const WeightedColumn& x, const WeightedColumn& y, Scratch& scratch,
                  ItemShares* shares) const override {
    const WeightedColumn& rows = scores_.along_y ? y : x;
    const WeightedColumn& columns = scores_.along_y ? x : y;
    if (x.stretches.groups() == 1 || y.stretches.groups() == 1) return kNaN;
    ListedPairs pairs(rows, columns, scratch, shares);
    Doubles upper = pairs.listed(x.weights());
    Doubles lower = upper;
    const Ties& ties = rows.ranking->ties;
    const Doubles& edges = rows.stretches.edges;
    double untied = 0;  // the weight of the pairs in different rows
    double tied = 0;
    double above = 0;
    for (size_t g = 0; g < ties.groups(); ++g) {
      const double as_upper = upper_.mean(edges[g], edges[g + 1]);
      const double as_lower = lower_.mean(edges[g], edges[g + 1]);
      double in_row = 0;
      for (Count r = ties.start(g); r < ties.start(g + 1); ++r) {
        untied += above * (lower[r] *= as_lower);
        tied += in_row * lower[r];
        in_row += upper[r] *= as_upper;
      }
      above += in_row;
    }
    if (untied < kNoWeight) return kNaN;
    const double divisor = scores_.scaling == Scaling::kPairWeight ? untied + tied : scale(x, y);
    return ratio(pairs.sum(upper, lower, divisor), divisor);
  }

  // For Kendall's tau only.
  Doubles influences(const WeightedColumn& x, const WeightedColumn& y) const override {
    if (!is_kendall(scores_)) return {};
    Scratch scratch;
    ItemShares shares;
    const double tau = estimate(x, y, scratch, &shares);
    const View<double> w = x.weights();
    const double n = x.stretches.n();
    const double x_untied = x.stretches.untied_pairs();
    const double y_untied = y.stretches.untied_pairs();
    const double all_pairs = (square(n) - sum_of_squares(w)) / 2;
    const auto scale_slope = [&](size_t i) {
      if (scores_.scaling == Scaling::kStuart) return 2 / n;
      if (scores_.scaling == Scaling::kPairWeight) return (n - w[i]) / all_pairs;
      return (n - x.stretches.masses[x.groups()[i]]) / (2 * x_untied) +
             (n - y.stretches.masses[y.groups()[i]]) / (2 * y_untied);
    };
    Doubles result(w.size());
    for (size_t i = 0; i < w.size(); ++i)
      result[i] = 2 * shares.contributions[i] - tau * w[i] * scale_slope(i);
    return result;
  }

 private:
  double scale(const WeightedColumn& x, const WeightedColumn& y) const {
    if (scores_.scaling == Scaling::kFixed) return weight_without_ties(scores_.along_y ? y : x);
    const auto summary = [](const Stretches& own) {
      return TieSummary{own.n(), static_cast<double>(own.groups()), own.untied_pairs()};
    };
    return kendall_scale(scores_.scaling, summary(x.stretches), summary(y.stretches));
  }

  // This is what a fixed divisor stands for. Tied items split their stretch equally.
  double weight_without_ties(const WeightedColumn& rows) const {
    const Ties& ties = rows.ranking->ties;
    double total = 0;
    double above = 0;
    for (size_t g = 0; g < ties.groups(); ++g) {
      const double mass = rows.stretches.masses[g] / ties.mass(g);
      for (Count k = 0; k < ties.size(g); ++k) {
        const double start = rows.stretches.edges[g] + static_cast<double>(k) * mass;
        total += above * mass * lower_.mean(start, start + mass);
        above += mass * upper_.mean(start, start + mass);
      }
    }
    return total;
  }

  const Scores& scores_;
  RankWeights upper_;
  RankWeights lower_;
};

class WeightedVigna final : public WeightedStatistic {
 public:
  explicit WeightedVigna(const Scores& scores)
      : by_rank_(scores.a), additive_(scores.settings[0] != 0) {}

  double estimate(const WeightedColumn& x, const WeightedColumn& y, Scratch& scratch,
                  ItemShares* shares) const override {
    if (x.stretches.groups() == 1 || y.stretches.groups() == 1) return kNaN;
    ListedPairs pairs(x, y, scratch, shares);
    Doubles first = pairs.listed<double>(item_weights(x, y));
    const Doubles second = pairs.listed<double>(item_weights(y, x));
    if (!additive_) return ratio(pairs.sum(first, first, 1) + pairs.sum(second, second, 1), 1);
    const Doubles plain = pairs.listed(x.weights());
    add<double>(first.data(), second);
    return ratio(pairs.sum(first, plain, 1) + pairs.sum(plain, first, 1), 1);
  }

 private:
  // Each item's weight times that of its stretch, down the first ranking and within its ties down
  // the second. They are scaled so that the pairs sum to half of that tau.
  Doubles item_weights(const WeightedColumn& first, const WeightedColumn& second) const {
    const View<double> w = first.weights();
    const View<Group> g = first.groups();
    const View<Group> h = second.groups();
    std::vector<Group> order(w.size());
    std::vector<Group> filled(first.stretches.groups());
    for (const Group i : second.ranking->order)
      order[first.ranking->ties.start(g[i]) + filled[g[i]]++] = i;

    Doubles result(w.size());
    double start = 0;
    for (size_t from = 0, to = 0; from < order.size(); from = to) {
      const Group lead = order[from];
      double end = start;
      for (; to < order.size() && g[order[to]] == g[lead] && h[order[to]] == h[lead]; ++to)
        end += w[order[to]];
      const double mean = by_rank_.mean(std::exchange(start, end), end);
      for (size_t k = from; k < to; ++k) result[order[k]] = w[order[k]] * mean;
    }
    const double scale = std::sqrt(untied_weight(result, first) * untied_weight(result, second));
    const double divisor = additive_ ? 2 * scale : std::sqrt(2 * scale);
    for (double& weight : result) weight = scale > 0 ? weight / divisor : 0;
    return result;
  }

  double untied_weight(View<double> item_weights, const WeightedColumn& column) const {
    const Doubles& masses = column.stretches.masses;
    const Stretches own(*column.ranking, item_weights);
    if (!additive_) return own.untied_pairs();
    return sum_of(masses.size(),
                  [&](size_t g) { return own.masses[g] * (column.stretches.n() - masses[g]); });
  }

  RankWeights by_rank_;
  bool additive_;
};

}  // namespace

std::unique_ptr<WeightedStatistic> weigh_pairwise(const Scores& scores) {
  return std::make_unique<WeightedPairwise>(scores);
}

std::unique_ptr<WeightedStatistic> weigh_vigna(const Scores& scores) {
  return std::make_unique<WeightedVigna>(scores);
}

}  // namespace wranktest
