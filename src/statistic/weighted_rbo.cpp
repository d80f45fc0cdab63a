// Rank-biased overlap of weighted items. An item is present at a depth by the part of its stretch
// that lies above it, and a list is as long as the stretches of its items.

#include "base/simd.h"
#include "statistic/rbo.h"
#include "statistic/weighted.h"

namespace wranktest {
namespace {

// The listed groups of a ranking.
class WeightedList {
 public:
  // An edge that rounding has moved off a whole depth is put back, as presence jumps there.
  WeightedList(const WeightedColumn& column, TieVariant variant)
      : group_of(column.groups()), edges(column.stretches.edges), variant_(variant) {
    if (column.ranking->ties.has_unlisted()) edges.pop_back();
    for (double& edge : edges) {
      if (std::abs(edge - std::round(edge)) < 1e-12 * column.stretches.n()) edge = std::round(edge);
    }
  }

  size_t groups() const { return edges.size() - 1; }
  double length() const { return edges.back(); }
  double size(size_t g) const { return edges[g + 1] - edges[g]; }

  // The last group that starts above this depth.
  size_t group_at(double depth) const {
    return std::lower_bound(edges.begin() + 1, edges.end() - 1, depth) - edges.begin() - 1;
  }

  double presence(size_t g, double depth) const {
    if (depth <= edges[g]) return 0;
    return variant_ == TieVariant::kW || depth >= edges[g + 1] ? 1 : (depth - edges[g]) / size(g);
  }

  // The weight of the items down to this depth, each times its presence to this power.
  double present(double depth, int power) const {
    const size_t g = group_at(depth);
    return edges[g] + size(g) * std::pow(presence(g, depth), power);
  }

  View<Group> group_of;
  Doubles edges;

 private:
  TieVariant variant_;
};

// The terms of Rbo, for two lists whose groups may end between depths.
class WeightedOverlap {
 public:
  WeightedOverlap(const WeightedList& shorter, const WeightedList& longer, double p,
                  TieVariant variant)
      : rows_(shorter), columns_(longer), variant_(variant) {
    const double depths = std::max(std::floor(longer.length()), 1.0);
    double power = 1;
    while (static_cast<double>(weights_.size()) < depths && power > 1e-100) {
      const auto depth = static_cast<double>(weights_.size() + 1);
      weights_.push_back((p == 1 ? 1 / depths : 1 - p) * power / divisor(depth));
      power *= p;
    }
    rest_ = p == 1 ? 0 : power / longer.length();
    score_groups();
  }

  // What an item of weight 1 adds that is in these two groups, before any extrapolation.
  double score(size_t g, size_t h) const {
    if (rows_.edges[g] >= columns_.edges[h + 1]) return row_scores[g];
    return columns_.edges[h] >= rows_.edges[g + 1] ? column_scores[h] : pair_scores_[g + h];
  }

  // What it adds by extrapolation if it is wholly within the shorter length. `shared` has the
  // weight of the shared items in each column.
  double bonus(View<double> shared) const {
    const double s = rows_.length();
    double gain = (columns_.length() - s) * rest_;
    double unshared_above = 0;
    auto depth = static_cast<size_t>(s) + 1;
    for (size_t h = 0; h < columns_.groups(); ++h) {
      const double unshared = std::max(columns_.size(h) - shared[h], 0.0);
      unshared_above += unshared;
      const double part = unshared > 0 ? unshared / unshared_above : 0;
      for (; depth <= weights_.size() && static_cast<double>(depth) <= columns_.edges[h + 1];
           ++depth) {
        const auto d = static_cast<double>(depth);
        gain += weights_[depth - 1] * (d - s) * (1 - part * (1 - columns_.presence(h, d)));
      }
    }
    return gain / divisor(s);
  }

  double chance(double n) const {
    const double s = rows_.length();
    Doubles shared(columns_.groups());
    for (size_t h = 0; h < shared.size(); ++h) shared[h] = columns_.size(h) * s / n;
    const double seen = sum_of(weights_.size(), [&](size_t k) {
      const auto depth = static_cast<double>(k + 1);
      return weights_[k] * rows_.present(depth, 1) * columns_.present(depth, 1);
    });
    return (seen + s * (rest_ * columns_.length() + bonus(shared) * columns_.present(s, 1))) / n;
  }

  Doubles row_scores;  // for an item that is higher in the other list
  Doubles column_scores;

 private:
  // Past its end, a list is taken to go on without ties.
  double divisor(double depth) const {
    const int power = variant_ == TieVariant::kB ? 2 : 1;
    const auto present = [&](const WeightedList& list) {
      return depth > list.length() ? depth : list.present(depth, power);
    };
    if (variant_ == TieVariant::kB) return std::sqrt(present(rows_) * present(columns_));
    return (present(rows_) + present(columns_)) / 2;
  }

  // From the bottom up, each sum is what a shared item in the present groups adds from here down.
  void score_groups() {
    size_t g = rows_.groups() - 1;
    size_t h = columns_.groups() - 1;
    row_scores.resize(g + 1);
    column_scores.resize(h + 1);
    pair_scores_.resize(g + h + 1);
    double whole = rest_;
    double row = rest_;
    double column = rest_;
    double pair = rest_;
    for (size_t depth = weights_.size();;) {
      for (; static_cast<double>(depth) > std::max(rows_.edges[g], columns_.edges[h]); --depth) {
        const double in_row = rows_.presence(g, static_cast<double>(depth));
        const double in_column = columns_.presence(h, static_cast<double>(depth));
        whole += weights_[depth - 1];
        row += weights_[depth - 1] * in_row;
        column += weights_[depth - 1] * in_column;
        pair += weights_[depth - 1] * in_row * in_column;
      }
      row_scores[g] = row;
      column_scores[h] = column;
      pair_scores_[g + h] = pair;
      if (g + h == 0) return;
      if (h == 0 || (g > 0 && rows_.edges[g] >= columns_.edges[h])) {
        --g;
        row = whole;
        pair = column;
      } else {
        --h;
        column = whole;
        pair = row;
      }
    }
  }

  const WeightedList& rows_;
  const WeightedList& columns_;
  TieVariant variant_;
  Doubles weights_;  // of one shared item at each depth, from depth 1
  double rest_;      // what each shared item adds past the end of the longer list
  Doubles pair_scores_;
};

class WeightedRbo final : public WeightedStatistic {
 public:
  explicit WeightedRbo(const Scores& scores)
      : p_(scores.settings[0]),
        variant_(static_cast<TieVariant>(static_cast<int>(scores.settings[1]))) {}

  double estimate(const WeightedColumn& x, const WeightedColumn& y, Scratch& /*scratch*/,
                  ItemShares* shares) const override {
    if (x.stretches.groups() == 1 || y.stretches.groups() == 1) return kNaN;
    const auto [rows, columns] = lists(x, y);
    const WeightedOverlap overlap(rows, columns, p_, variant_);
    const View<double> w = x.weights();
    Doubles shared(columns.groups() + 1);
    for (size_t i = 0; i < w.size(); ++i) {
      if (rows.group_of[i] < rows.groups()) shared[columns.group_of[i]] += w[i];
    }
    const double bonus = overlap.bonus(shared);
    if (shares != nullptr) shares->reset(w.size());
    double total = 0;
    for (size_t i = 0; i < w.size(); ++i) {
      const Group g = rows.group_of[i];
      const Group h = columns.group_of[i];
      const bool in_rows = g < rows.groups();
      const bool in_columns = h < columns.groups();
      const double extra = in_columns ? bonus * columns.presence(h, rows.length()) : 0;
      const double own = in_rows && in_columns ? w[i] * (overlap.score(g, h) + extra) : 0;
      total += own;
      if (shares == nullptr) continue;
      const double row_score = in_rows ? overlap.row_scores[g] + bonus : 0;
      const double column_score = in_columns ? overlap.column_scores[h] + extra : 0;
      shares->contributions[i] = own;
      shares->disagreements[i] = w[i] * std::abs(row_score - column_score) / 2;
    }
    return ratio(total, 1);
  }

  double chance(const WeightedColumn& x, const WeightedColumn& y) const override {
    const auto [rows, columns] = lists(x, y);
    return WeightedOverlap(rows, columns, p_, variant_).chance(x.stretches.n());
  }

 private:
  // The shorter comes first.
  std::pair<WeightedList, WeightedList> lists(const WeightedColumn& x,
                                              const WeightedColumn& y) const {
    std::pair both{WeightedList(x, variant_), WeightedList(y, variant_)};
    if (both.first.length() > both.second.length()) std::swap(both.first, both.second);
    return both;
  }

  double p_;
  TieVariant variant_;
};

}  // namespace

std::unique_ptr<WeightedStatistic> weigh_rbo(const Scores& scores) {
  return std::make_unique<WeightedRbo>(scores);
}

}  // namespace wranktest
