#include "statistic/weighted_linear.h"

#include "base/simd.h"
#include "statistic/influence.h"
#include "statistic/linear.h"

namespace wranktest {
namespace {

void centre_over(Doubles& scores, const Stretches& stretches) {
  const double mean = stretches.mean(scores);
  for (double& score : scores) score -= mean;
}

// cell(g, h) is the centred score of a row and a column, and `squares` its weighted sum of squares
// over all pairs of an x item and a y item.
template <typename Cell>
double scale_of_cells(const Scores& scores, const Stretches& x, const Stretches& y,
                      const Cell& cell, double squares) {
  if (scores.scaling == Scaling::kFixed) return scores.divisor;
  if (scores.scaling == Scaling::kCorrelation) return std::sqrt(squares);
  double agreement = 0;
  for_each_overlap(x, y, [&](size_t g, size_t h, double mass) { agreement += mass * cell(g, h); });
  if (square(agreement) <= 1e-24 * squares) return kNaN;
  return scores.scaling == Scaling::kMagnitude ? std::abs(agreement) : agreement;
}

// The sum over the items, and their shares of it over `scale`.
template <typename Cell>
double sum_of_cells(const WeightedColumn& x, const WeightedColumn& y, const Cell& cell,
                    double scale, ItemShares* shares) {
  const View<double> w = x.weights();
  const View<Group> g = x.groups();
  const View<Group> h = y.groups();
  if (shares != nullptr) {
    const auto [by_row, by_column] = potentials_along(
        cell, x.stretches.groups(), y.stretches.groups(),
        [&](const auto& visit) { for_each_overlap(x.stretches, y.stretches, visit); });
    shares->reset(w.size());
    for (size_t i = 0; i < w.size(); ++i) {
      shares->contributions[i] = w[i] * cell(g[i], h[i]) / scale;
      shares->disagreements[i] =
          w[i] * loss_of(cell(g[i], h[i]), by_row[g[i]], by_column[h[i]]) / scale;
    }
  }
  return sum_of(w.size(), [&](size_t i) { return w[i] * cell(g[i], h[i]); });
}

auto product_cells(const WeightedColumn& x, const WeightedColumn& y) {
  return [&a = x.scores[kAsX], &b = y.scores[kAsY]](size_t g, size_t h) {
    double cell = 0;
    for (size_t k = 0; k < a.size(); ++k) cell += a[k][g] * b[k][h];
    return cell;
  };
}

// For scores that are given in full, as a matrix.
class WeightedMatrix final : public WeightedStatistic {
 public:
  explicit WeightedMatrix(const Scores& scores) : scores_(scores) {}

  double estimate(const WeightedColumn& x, const WeightedColumn& y, Scratch& /*scratch*/,
                  ItemShares* shares) const override {
    const auto n = static_cast<size_t>(std::lround(x.stretches.n()));
    const auto shared = [](View<double> by_rank, const Stretches& stretches) {
      Doubles means = ScoreCurve(by_rank).means(stretches.edges);
      centre_over(means, stretches);
      return means;
    };
    std::vector<Doubles> rows(x.stretches.groups(), Doubles(n));
    for (size_t rank = 0; rank < n; ++rank) {
      const Doubles column = shared(scores_.matrix.slice(rank * n, n), x.stretches);
      for (size_t g = 0; g < rows.size(); ++g) rows[g][rank] = column[g];
    }
    for (Doubles& row : rows) row = shared(row, y.stretches);
    // The curves are not linear in the scores, so the second pass moves the columns' means a
    // little.
    Doubles means(y.stretches.groups());
    for (size_t g = 0; g < rows.size(); ++g)
      add_scaled<double>(means.data(), rows[g], x.stretches.masses[g] / x.stretches.n());
    const auto cell = [&](size_t g, size_t h) { return rows[g][h] - means[h]; };
    const double squares = sum_of(rows.size(), [&](size_t g) {
      return x.stretches.masses[g] * sum_of(means.size(), [&](size_t h) {
               return y.stretches.masses[h] * square(cell(g, h));
             });
    });
    if (!(squares > 1e-22 * sum_of_squares(scores_.matrix))) return kNaN;
    const double scale = scale_of_cells(scores_, x.stretches, y.stretches, cell, squares);
    return ratio(sum_of_cells(x, y, cell, scale, shares), scale);
  }

 private:
  const Scores& scores_;
};

}  // namespace

std::unique_ptr<WeightedStatistic> weigh_linear(const Scores& scores) {
  if (scores.matrix.empty()) return std::make_unique<WeightedProducts>(scores);
  return std::make_unique<WeightedMatrix>(scores);
}

WeightedProducts::WeightedProducts(const Scores& scores)
    : scores_(scores), is_one_(is_product(scores) && scores.symmetric) {
  for (const View<double> term : scores.a) curves_[kAsX].emplace_back(term);
  if (is_one_) return;
  for (const View<double> term : scores.b) curves_[kAsY].emplace_back(term);
}

void WeightedProducts::score(WeightedColumn& column, Roles roles, Job& /*job*/) const {
  const Stretches& stretches = column.stretches;
  for (const Role role : {kAsX, kAsY}) {
    if (!roles[role]) continue;
    double least = 0;
    for (const ScoreCurve& curve : curves(role)) {
      centre_over(column.scores[role].emplace_back(curve.means(stretches.edges)), stretches);
      least += curve.least_squares();
    }
    Doubles& products = column.products[role] =
        term_products(stretches.masses, column.scores[role]);
    if (!(*std::max_element(products.begin(), products.end()) > least)) products[0] = kNaN;
  }
}

double WeightedProducts::scale(const WeightedColumn& x, const WeightedColumn& y) const {
  const Doubles& a = x.products[kAsX];
  const Doubles& b = y.products[kAsY];
  const double squares = dot(a, b);
  if (!(squares > 0)) return kNaN;
  return scale_of_cells(scores_, x.stretches, y.stretches, product_cells(x, y), squares);
}

double WeightedProducts::estimate(const WeightedColumn& x, const WeightedColumn& y,
                                  Scratch& /*scratch*/, ItemShares* shares) const {
  const double divisor = scale(x, y);
  if (std::isnan(divisor)) return kNaN;
  if (!is_product(scores_))
    return ratio(sum_of_cells(x, y, product_cells(x, y), divisor, shares), divisor);
  const auto cell = [a = x.scores[kAsX][0].data(), b = y.scores[kAsY][0].data()](
                        size_t g, size_t h) { return a[g] * b[h]; };
  return ratio(sum_of_cells(x, y, cell, divisor, shares), divisor);
}

Doubles WeightedProducts::influences(const WeightedColumn& x, const WeightedColumn& y) const {
  const auto margin = [&](const WeightedColumn& column, Role role) {
    const Doubles& edges = column.stretches.edges;
    ScoredMargin scored{column.stretches.masses, column.scores[role], {}};
    for (size_t k = 0; k < scored.scores.size(); ++k) {
      const ScoreCurve& curve = curves(role)[k];
      const double mean = curve.mean(edges[0], edges[1]) - scored.scores[k][0];
      Doubles& at_edges = scored.edges.emplace_back();
      for (size_t g = 1; g + 1 < edges.size(); ++g) at_edges.push_back(curve.at(edges[g]) - mean);
    }
    return scored;
  };
  const View<double> w = x.weights();
  std::vector<FilledCell> cells(w.size());
  for (size_t i = 0; i < w.size(); ++i) cells[i] = {x.groups()[i], y.groups()[i], w[i]};
  Doubles result = product_influences(margin(x, kAsX), margin(y, kAsY), cells, scale(x, y),
                                      scores_.scaling == Scaling::kFixed);
  for (size_t i = 0; i < w.size(); ++i) result[i] *= w[i];
  return result;
}

}  // namespace wranktest
