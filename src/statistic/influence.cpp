#include "statistic/influence.h"

#include "statistic/linear.h"
#include "statistic/ranking.h"

namespace wranktest {
namespace {

// Tau is a mean over pairs, and its variance that of a U-statistic. For tau-b the delta method
// makes the kernel: concordance - x_slope * (untied in x) - y_slope * (untied in y).
InfluenceMoments tau_moments(const Statistic& statistic, Scaling scaling, Arrangement arrangement) {
  const Ties& x = statistic.x();
  const Ties& y = statistic.y();
  const double n = x.n();
  const double pairs = pairs_among(n);
  Scratch scratch;
  const Arrangement ranks = break_ties(arrangement, y, scratch.ranks);
  const View<double> concordances = item_concordances(arrangement, ranks, x, y, scratch);
  const double tau = sum_of(concordances) / (2 * pairs);
  const double x_untied = x.untied_pairs() / pairs;
  const double y_untied = y.untied_pairs() / pairs;
  const double x_slope = scaling == Scaling::kCorrelation ? tau / (2 * x_untied) : 0;
  const double y_slope = scaling == Scaling::kCorrelation ? tau / (2 * y_untied) : 0;
  const double mean = tau - x_slope * x_untied - y_slope * y_untied;

  double both_untied = x_untied + y_untied - 1;
  double among_items = 0;
  double fourth_powers = 0;
  for (size_t g = 0; g < x.groups(); ++g) {
    for_each_joint_tie(arrangement, x, g, [&](size_t first, size_t last) {
      const auto size = static_cast<double>(last - first);
      const double total = concordances[first] - x_slope * (n - x.mass(g)) -
                           y_slope * (n - y.mass(arrangement[first]));
      const double deviation = total / (n - 1) - mean;
      among_items += size * square(deviation) / n;
      fourth_powers += size * square(square(deviation * (n - 1) / statistic.scale()));
      both_untied += pairs_among(size) / pairs;
    });
  }
  const double among_pairs = both_untied * (1 + 2 * x_slope * y_slope) -
                             2 * tau * (x_slope + y_slope) + square(x_slope) * x_untied +
                             square(y_slope) * y_untied - square(mean);
  const double variance = std::max(2 * (n - 2) * among_items + among_pairs, 0.0) * pairs;
  return {variance / square(statistic.scale()), fourth_powers};
}

ScoredMargin scored_margin(const std::vector<View<double>>& terms, const Ties& ties) {
  ScoredMargin margin{ties.masses(), {}, {}};
  for (const View<double> term : terms) {
    const double mean = centre(margin.scores.emplace_back(ties.means(term)), ties);
    Doubles& edges = margin.edges.emplace_back(ties.groups() - 1);
    for (size_t g = 0; g < edges.size(); ++g)
      edges[g] = (term[ties.start(g + 1) - 1] + term[ties.start(g + 1)]) / 2 - mean;
  }
  return margin;
}

// For an item of each group, its influence through shifting the scores of its own variable.
// `totals` has the other variable's scores in each group. Their part along this variable's own
// scores, with the `slopes`, is cancelled by the change in the denominator.
Doubles through_margin(const ScoredMargin& margin, const std::vector<Doubles>& totals,
                       View<double> slopes) {
  const size_t terms = margin.scores.size();
  Doubles influences(margin.sizes.size());
  for (size_t t = 0; t < terms; ++t) {
    const Doubles& scores = margin.scores[t];
    double from_below = 0;
    double next_residual = 0;
    for (size_t g = influences.size(); g-- > 0;) {
      double fitted = 0;
      for (size_t s = 0; s < terms; ++s) fitted += margin.scores[s][g] * slopes[s * terms + t];
      const double residual = totals[t][g] / margin.sizes[g] - fitted;
      if (g + 1 < influences.size()) {
        const double edge = margin.edges[t][g];
        from_below += next_residual * (scores[g + 1] - edge) - residual * (scores[g] - edge);
      }
      influences[g] += from_below - fitted * scores[g] / 2;
      next_residual = residual;
    }
  }
  return influences;
}

}  // namespace

InfluenceMoments influence_moments(const Statistic& statistic, const Scores& scores,
                                   Arrangement arrangement) {
  if (!is_linear(scores)) return tau_moments(statistic, scores.scaling, arrangement);
  const std::vector<Group> rows = statistic.x().labels();
  std::vector<FilledCell> cells(rows.size());
  for (size_t i = 0; i < rows.size(); ++i) cells[i] = {rows[i], arrangement[i], 1};
  return product_moments(scored_margin(scores.a, statistic.x()),
                         scored_margin(scores.b, statistic.y()), cells, statistic.scale(),
                         scores.scaling == Scaling::kFixed);
}

Doubles term_products(View<double> sizes, const std::vector<Doubles>& scores) {
  Doubles products;
  for (const Doubles& s : scores) {
    for (const Doubles& t : scores)
      products.push_back(sum_of(s.size(), [&](size_t g) { return sizes[g] * s[g] * t[g]; }));
  }
  return products;
}

// An item moves the estimate directly, and also through the scores, which follow the margins.
Doubles product_influences(const ScoredMargin& x, const ScoredMargin& y, View<FilledCell> cells,
                           double scale, bool is_fixed) {
  const size_t terms = x.scores.size();
  std::vector<Doubles> by_row(terms, Doubles(x.sizes.size()));
  std::vector<Doubles> by_column(terms, Doubles(y.sizes.size()));
  Doubles influences(cells.size());
  for (size_t t = 0; t < terms; ++t) {
    for (size_t c = 0; c < cells.size(); ++c) {
      const auto [g, h, count] = cells[c];
      by_row[t][g] += count * y.scores[t][h];
      by_column[t][h] += count * x.scores[t][g];
      influences[c] += x.scores[t][g] * y.scores[t][h];
    }
  }
  const auto total = [&] {
    return sum_of(cells.size(), [&](size_t c) { return cells[c].count * influences[c]; });
  };
  Doubles x_slopes = term_products(y.sizes, y.scores);
  Doubles y_slopes = term_products(x.sizes, x.scores);
  const double squares = sum_of(terms * terms, [&](size_t k) { return x_slopes[k] * y_slopes[k]; });
  const double slope = is_fixed ? 0 : total() / squares;
  for (size_t k = 0; k < terms * terms; ++k) {
    x_slopes[k] *= slope;
    y_slopes[k] *= slope;
  }
  const Doubles through_x = through_margin(x, by_row, x_slopes);
  const Doubles through_y = through_margin(y, by_column, y_slopes);
  for (size_t c = 0; c < cells.size(); ++c)
    influences[c] = (influences[c] + through_x[cells[c].row] + through_y[cells[c].column]) / scale;
  const double mean = total() / sum_of(x.sizes);
  for (double& influence : influences) influence -= mean;
  return influences;
}

InfluenceMoments product_moments(const ScoredMargin& x, const ScoredMargin& y,
                                 View<FilledCell> cells, double scale, bool is_fixed) {
  const Doubles influences = product_influences(x, y, cells, scale, is_fixed);
  const auto total = [&](const auto& of) {
    return sum_of(cells.size(), [&](size_t c) { return cells[c].count * of(influences[c]); });
  };
  const double n = sum_of(x.sizes);
  return {total(square) * n / (n - 1),
          total([](double influence) { return square(square(influence)); })};
}

}  // namespace wranktest
