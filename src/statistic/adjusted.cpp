#include "statistic/adjusted.h"

#include "base/distributions.h"
#include "base/simd.h"
#include "statistic/weighted_linear.h"

namespace wranktest {
namespace {

using Interval = CumulativeProbit::Interval;

Regressors regressors_of(const WeightedItems& items) {
  return {items.covariates.terms, items.weights, items.covariates.ridge};
}

// An item's stretch of its own conditional law, from F(x-) to F(x), on the scale of n ranks.
Interval conditional_stretch(const CumulativeProbit& model, size_t item, double n) {
  const auto position = [n](double z) { return n * std::erfc(-z / std::sqrt(2)) / 2; };
  const auto [lower, upper] = model.interval(item);
  return {position(lower), position(upper)};
}

class AdjustedProduct final : public WeightedProducts {
 public:
  using WeightedProducts::WeightedProducts;

  void score(WeightedColumn& column, Roles roles, Job& job) const override;
  double estimate(const WeightedColumn& x, const WeightedColumn& y, Scratch& scratch,
                  ItemShares* shares) const override;
  double test_variance(const WeightedColumn& x, const WeightedColumn& y) const override;
  Doubles influences(const WeightedColumn& x, const WeightedColumn& y) const override;
  Doubles ranks(const WeightedColumn& column, Role role) const override;

 private:
  Doubles adjusted_scores(const WeightedColumn& column, Role role) const;
  double correlation(const WeightedColumn& x, const WeightedColumn& y) const;
  double unit(const WeightedColumn& x, const WeightedColumn& y) const;
};

void AdjustedProduct::score(WeightedColumn& column, Roles roles, Job& job) const {
  WeightedProducts::score(column, roles, job);
  const Covariates& covariates = column.items->covariates;
  if (column.stretches.groups() == 1) return;
  if (!covariates.is_linear) {
    column.model = std::make_unique<CumulativeProbit>(column.groups(), column.stretches.groups(),
                                                      regressors_of(*column.items),
                                                      covariates.most_steps, job);
    if (!column.model->has_converged()) column.fit = Fit::kUnconverged;
    if (column.model->has_converged() && column.model->is_separated()) column.fit = Fit::kSeparated;
  }
  const View<double> w = column.weights();
  for (const Role role : {kAsX, kAsY}) {
    if (!roles[role]) continue;
    Doubles& scores = column.adjusted[role] = adjusted_scores(column, role);
    const double mean = dot(w, scores) / column.stretches.n();
    const double squares =
        sum_of(w.size(), [&](size_t i) { return w[i] * square(scores[i] - mean); });
    const bool is_left = squares > 1e-14 * column.products[role][0];
    const double spread = column.spreads[role] = is_left ? std::sqrt(squares) : kNaN;
    for (double& score : scores) score = (score - mean) / spread;
  }
}

Doubles AdjustedProduct::adjusted_scores(const WeightedColumn& column, Role role) const {
  const ScoreCurve& curve = curves(role)[0];
  Doubles scores(column.items->size());
  if (!column.model) {
    for (size_t i = 0; i < scores.size(); ++i)
      scores[i] = column.scores[role][0][column.groups()[i]];
    return linear_residuals(scores, regressors_of(*column.items));
  }
  for (size_t i = 0; i < scores.size(); ++i) {
    const auto [start, end] = conditional_stretch(*column.model, i, curve.n());
    scores[i] = curve.mean(start, end);
  }
  return scores;
}

double AdjustedProduct::correlation(const WeightedColumn& x, const WeightedColumn& y) const {
  const View<double> w = x.weights();
  const Doubles& a = x.adjusted[kAsX];
  const Doubles& b = y.adjusted[kAsY];
  return ratio(sum_of(w.size(), [&](size_t i) { return w[i] * a[i] * b[i]; }), 1);
}

// What a correlation of the plain scores is worth on the statistic's own scale.
double AdjustedProduct::unit(const WeightedColumn& x, const WeightedColumn& y) const {
  return std::sqrt(x.products[kAsX][0] * y.products[kAsY][0]) / scale(x, y);
}

double AdjustedProduct::estimate(const WeightedColumn& x, const WeightedColumn& y,
                                 Scratch& /*scratch*/, ItemShares* shares) const {
  const double worth = unit(x, y);
  if (std::isnan(worth)) return kNaN;
  if (shares != nullptr) {
    const View<double> w = x.weights();
    shares->reset(w.size());
    for (size_t i = 0; i < w.size(); ++i) {
      const double a = x.adjusted[kAsX][i];
      const double b = y.adjusted[kAsY][i];
      shares->contributions[i] = worth * w[i] * a * b;
      shares->disagreements[i] = worth * w[i] * square(a - b) / 2;
    }
  }
  return worth * correlation(x, y);
}

// The linear model has the textbook's variance. The probit has that of the products, since the
// scores of graded data have unlike spreads. Both allow for the degrees of freedom of the fit.
double AdjustedProduct::test_variance(const WeightedColumn& x, const WeightedColumn& y) const {
  const double n = x.stretches.n();
  const double r = correlation(x, y);
  const Doubles& a = x.adjusted[kAsX];
  const Doubles& b = y.adjusted[kAsY];
  const Covariates& covariates = x.items->covariates;
  const double spread = covariates.is_linear ? 1 - square(r) : n * sum_of(a.size(), [&](size_t i) {
                                                                 return square(a[i] * b[i] - r / n);
                                                               });
  return square(unit(x, y)) * spread / (n - 2 - static_cast<double>(covariates.terms.rows));
}

// An item moves the correlation directly, and through the two fits.
Doubles AdjustedProduct::influences(const WeightedColumn& x, const WeightedColumn& y) const {
  if (!x.model) return {};
  const View<double> w = x.weights();
  const double r = correlation(x, y);
  const double worth = unit(x, y);
  Doubles result(w.size());
  std::vector<Interval> gradient(w.size());
  for (const Role role : {kAsX, kAsY}) {
    const WeightedColumn& column = role == kAsX ? x : y;
    const Doubles& own = column.adjusted[role];
    const Doubles& other = role == kAsX ? y.adjusted[kAsY] : x.adjusted[kAsX];
    const ScoreCurve& curve = curves(role)[0];
    for (size_t i = 0; i < w.size(); ++i) {
      const double pull = worth * w[i] * (other[i] - r * own[i]);
      result[i] += pull * own[i] / 2;
      const auto [lower, upper] = column.model->interval(i);
      const auto [start, end] = conditional_stretch(*column.model, i, curve.n());
      const auto [by_start, by_end] = curve.mean_slopes(start, end);
      const double factor = pull * curve.n() / column.spreads[role];
      gradient[i] = {factor * by_start * std::exp(log_normal_density(lower)),
                     factor * by_end * std::exp(log_normal_density(upper))};
    }
    add<double>(result.data(), column.model->influences(gradient));
  }
  return result;
}

// The linear model has no stretches, so its residuals are ranked, in the direction of the scores.
Doubles AdjustedProduct::ranks(const WeightedColumn& column, Role role) const {
  Doubles result(column.items->size());
  if (!column.model) {
    const Doubles& plain = column.scores[role][0];
    Job alone;
    const Ranking residuals = rank_one({column.adjusted[role], plain[0] >= plain.back()}, alone);
    return WeightedStatistic::ranks(WeightedColumn(residuals, *column.items), role);
  }
  for (size_t i = 0; i < result.size(); ++i) {
    const auto [start, end] = conditional_stretch(*column.model, i, column.stretches.n());
    result[i] = (start + end + 1) / 2;
  }
  return result;
}

}  // namespace

std::unique_ptr<WeightedStatistic> adjust_product(const Scores& scores) {
  return std::make_unique<AdjustedProduct>(scores);
}

}  // namespace wranktest
