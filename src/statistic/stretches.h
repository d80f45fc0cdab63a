// Ranks of items with weights. The weights are scaled to sum to n, and each item occupies a stretch
// of the n ranks as long as its weight. Its score is the mean score there, as for a tie.
#pragma once

#include "statistic/ranking.h"

namespace wranktest {

// The score at any position from 0, the top, to n. Within each rank it is a straight line whose
// mean is that rank's score. The slope is the harmonic mean of the gaps to the two neighbours, or 0
// at a step or a peak (van Leer 1974). So evenly spaced scores make one line, and a cut stays
// sharp.
class ScoreCurve {
 public:
  // It refers to the scores.
  explicit ScoreCurve(View<double> scores);

  double n() const { return static_cast<double>(scores_.size()); }
  double at(double position) const { return within(rank_at(position), position); }
  double mean(double start, double end) const;

  // The derivatives of that mean in its start and in its end.
  std::pair<double, double> mean_slopes(double start, double end) const;

  // Over the stretch between each two edges.
  Doubles means(View<double> edges) const;

  // A sum of squares of centred scores that is below this is only rounding error.
  double least_squares() const { return least_squares_; }

 private:
  size_t rank_at(double position) const {
    return std::min(static_cast<size_t>(static_cast<Count>(position)), scores_.size() - 1);
  }
  double within(size_t rank, double position) const {
    return scores_[rank] + slopes_[rank] * (position - static_cast<double>(rank) - 0.5);
  }

  View<double> scores_;
  Doubles slopes_;
  Doubles totals_;  // of the scores above each rank
  double least_squares_;
};

// The stretches of a ranking's groups.
struct Stretches {
  Stretches() = default;
  Stretches(const Ranking& ranking, View<double> weights);

  size_t groups() const { return masses.size(); }
  double n() const { return edges.back(); }

  // The weighted mean over the items, of a value for each group.
  double mean(View<double> values) const;

  // The weight of all pairs of items from different groups, where a pair weighs the product of the
  // two.
  double untied_pairs() const;

  Doubles masses;  // the total weight of each group
  Doubles edges;   // the weight above each group, and then n
};

// Calls cell(g, h, mass) for each two groups whose stretches meet, from the top. They make the
// table of perfect agreement.
template <typename Visit>
void for_each_overlap(const Stretches& x, const Stretches& y, const Visit& cell) {
  const double rounding = 1e-12 * x.n();
  for (size_t g = 0, h = 0;;) {
    const double x_end = x.edges[g + 1];
    const double y_end = y.edges[h + 1];
    cell(g, h, std::max(std::min(x_end, y_end) - std::max(x.edges[g], y.edges[h]), 0.0));
    const bool is_last_row = g + 1 == x.groups();
    const bool is_last_column = h + 1 == y.groups();
    if (is_last_row && is_last_column) return;
    if (!is_last_row && (is_last_column || x_end <= y_end + rounding)) ++g;
    if (!is_last_column && (is_last_row || y_end <= x_end + rounding)) ++h;
  }
}

}  // namespace wranktest
