#include "base/regression.h"

#include <RcppArmadillo.h>

#include <cmath>

#include "base/distributions.h"
#include "base/simd.h"

namespace wranktest {
namespace {

// These two borrow the memory, and only read it.
arma::mat dense(MatrixView matrix) {
  return {const_cast<double*>(matrix.data), static_cast<arma::uword>(matrix.rows),
          static_cast<arma::uword>(matrix.columns), false, true};
}
arma::mat dense(View<double> values) { return dense({values.begin(), values.size(), 1}); }

Doubles plain(const arma::mat& values) { return {values.begin(), values.end()}; }

// Without BLAS, Armadillo's own loops would take most of a fit's time on these two products.

// The sum of weights[i] times column i.
Doubles weighted_sum(const arma::mat& columns, View<double> weights) {
  Doubles total(columns.n_rows);
  for (size_t i = 0; i < columns.n_cols; ++i)
    add_scaled<double>(total.data(), {columns.colptr(i), columns.n_rows}, weights[i]);
  return total;
}

// The sum of weights[i] times the outer product of column i, in pieces that fit the cache.
arma::mat weighted_gram(const arma::mat& columns, View<double> weights) {
  constexpr size_t kPiece = 512;
  Job alone;
  arma::mat total(columns.n_rows, columns.n_rows, arma::fill::zeros);
  arma::mat own(arma::size(total));
  for (size_t first = 0; first < columns.n_cols; first += kPiece) {
    const arma::mat roots =
        arma::sqrt(dense(weights.slice(first, std::min<size_t>(kPiece, columns.n_cols - first))));
    const Strips<double> piece(roots.n_elem, columns.n_rows, 0, alone,
                               [&](Strips<double>& strips, size_t j, size_t) {
                                 for (size_t i = 0; i < roots.n_elem; ++i)
                                   strips(i, j) = roots[i] * columns.at(j, first + i);
                               });
    cross_product(piece, piece, {own.memptr(), own.n_rows}, alone);
    total += own;
  }
  return total;
}

Band upper_triangle(const arma::mat& symmetric) {
  Band upper = Band::triangle(symmetric.n_cols);
  for (size_t j = 0; j < symmetric.n_cols; ++j)
    std::copy_n(symmetric.colptr(j) + j, upper.width(j), upper.data(j));
  return upper;
}

// A standard normal variable, given that it lies in an interval.
struct TruncatedNormal {
  TruncatedNormal(double lower, double upper) {
    const double middle = (lower + upper) / 2;
    const double half = (upper - lower) / 2;
    if (half * (1 + std::abs(middle)) < 0.02) {
      // A difference of two tails would lose its digits here, and a short series has them all.
      const double c = square(middle);
      const double h = square(half);
      const double mass = 2 * half * (1 + h * ((c - 1) / 6 + h * (c * (c - 6) + 3) / 120));
      log_mass = std::log(mass) + log_normal_density(middle);
      at_lower = std::exp(middle * half - h / 2) / mass;
      at_upper = std::exp(-middle * half - h / 2) / mass;
      mean = middle * (1 - h / 3 + h * h * (c + 2) / 45);
      return;
    }
    const double near = log_normal_upper(middle > 0 ? lower : -upper);
    const double far = log_normal_upper(middle > 0 ? upper : -lower);
    log_mass = near + std::log1p(-std::exp(far - near));
    at_lower = std::exp(log_normal_density(lower) - log_mass);
    at_upper = std::exp(log_normal_density(upper) - log_mass);
    mean = at_lower - at_upper;
  }

  double log_mass;
  double at_lower;  // its density at the two ends
  double at_upper;
  double mean;
};

// Tukey's approximation, which is close enough to start from.
double rough_normal_quantile(double below, double above) {
  return 4.91 * (std::pow(below, 0.14) - std::pow(above, 0.14));
}

}  // namespace

Doubles linear_residuals(View<double> values, const Regressors& regressors) {
  const arma::mat weights = dense(regressors.weights);
  arma::mat terms(regressors.terms.data, regressors.terms.rows, regressors.terms.columns);
  terms.each_col() -= dense(weighted_sum(terms, regressors.weights)) / arma::accu(weights);
  const arma::mat gram = weighted_gram(terms, regressors.weights) + dense(regressors.ridge);
  Cholesky normal;
  if (!normal.factor(upper_triangle(gram))) return plain(dense(values) * kNaN);
  const Doubles slopes = normal.solve(weighted_sum(terms, plain(weights % dense(values))));
  return plain(dense(values) - terms.t() * dense(slopes));
}

CumulativeProbit::CumulativeProbit(View<Group> levels, size_t count, const Regressors& regressors,
                                   int most_steps, Job& job)
    : levels_(levels), regressors_(regressors), derivatives_(levels.size()) {
  constexpr double kLeastWeight = 1e-6;  // or rounding could close the gap between two cuts
  constexpr double kSmallGain = 1e-7;    // in log likelihood, which the last step then squares
  constexpr int kMostHalvings = 40;
  Doubles totals(count);
  for (size_t i = 0; i < levels.size(); ++i)
    totals[levels[i]] += weights_.emplace_back(std::max(regressors.weights[i], kLeastWeight));
  const double total = sum_of(totals);
  double below = 0;
  for (size_t k = 0; k + 1 < count; ++k) {
    below += totals[k] / total;
    fit_.cuts.push_back(rough_normal_quantile(below, 1 - below));
  }
  fit_.slopes.resize(regressors.terms.rows);

  double objective = evaluate();
  std::vector<Interval> scores(levels.size());
  for (int step = 0; step < most_steps && !has_converged_ && factor_information(job); ++step) {
    for (size_t i = 0; i < scores.size(); ++i) scores[i] = derivatives_[i].first;
    Parameters gradient = gather(scores);
    gradient.slopes = plain(dense(gradient.slopes) - dense(regressors.ridge) * dense(fit_.slopes));
    const Parameters change = solve(gradient);
    const double gain = arma::dot(dense(gradient.cuts), dense(change.cuts)) +
                        arma::dot(dense(gradient.slopes), dense(change.slopes));
    const Parameters start = fit_;
    const double least = objective - 1e-10 * (1 + std::abs(objective));
    objective = -kInfinity;
    for (int halvings = 0; halvings < kMostHalvings && !(objective >= least); ++halvings) {
      fit_ = start;
      add_scaled<double>(fit_.cuts.data(), change.cuts, std::ldexp(1.0, -halvings));
      add_scaled<double>(fit_.slopes.data(), change.slopes, std::ldexp(1.0, -halvings));
      objective = evaluate();
    }
    if (!(objective >= least)) {
      fit_ = start;
      evaluate();
      return;
    }
    has_converged_ = gain < kSmallGain;
  }
}

CumulativeProbit::Interval CumulativeProbit::at_cuts(View<double> cuts, size_t item,
                                                     double outside) const {
  const Group k = levels_[item];
  return {k > 0 ? cuts[k - 1] : -outside, k < cuts.size() ? cuts[k] : outside};
}

CumulativeProbit::Interval CumulativeProbit::interval(size_t item) const {
  const auto [lower, upper] = at_cuts(fit_.cuts, item, kInfinity);
  return {lower - predictions_[item], upper - predictions_[item]};
}

Doubles CumulativeProbit::predicted(View<double> slopes) const {
  return plain(dense(regressors_.terms).t() * dense(slopes));
}

// Sets the derivatives, and returns the penalised log likelihood. NaN if the cuts are out of order.
double CumulativeProbit::evaluate() {
  if (!std::is_sorted(fit_.cuts.begin(), fit_.cuts.end())) return kNaN;
  predictions_ = predicted(fit_.slopes);
  const double log_likelihood = sum_of(levels_.size(), [&](size_t i) {
    const auto [lower, upper] = interval(i);
    const TruncatedNormal law(lower, upper);
    const double at_lower = weights_[i] * law.at_lower;
    const double at_upper = weights_[i] * law.at_upper;
    derivatives_[i] = {{-at_lower, at_upper},
                       {at_lower > 0 ? at_lower * std::max(law.mean - lower, 0.0) : 0,
                        at_upper > 0 ? at_upper * std::max(upper - law.mean, 0.0) : 0},
                       at_lower * law.at_upper};
    return weights_[i] * law.log_mass;
  });
  const arma::mat slopes = dense(fit_.slopes);
  return log_likelihood - arma::dot(slopes, dense(regressors_.ridge) * slopes) / 2;
}

// Turns a gradient in the items' intervals into one in the parameters.
CumulativeProbit::Parameters CumulativeProbit::gather(View<Interval> by_item) const {
  Doubles cuts(fit_.cuts.size());
  Doubles shifts(by_item.size());
  for (size_t i = 0; i < by_item.size(); ++i) {
    if (levels_[i] > 0) cuts[levels_[i] - 1] += by_item[i].lower;
    if (levels_[i] < cuts.size()) cuts[levels_[i]] += by_item[i].upper;
    shifts[i] = -(by_item[i].lower + by_item[i].upper);
  }
  return {std::move(cuts), weighted_sum(dense(regressors_.terms), shifts)};
}

// The pivots are built from the rows' sums, which are small beside the links between close cuts
// and would be lost in a subtraction.
bool CumulativeProbit::factor_information(Job& job) {
  constexpr double kLeastPivot = 1e-12;  // for a cut that is far from every item
  const size_t cuts = fit_.cuts.size();
  const MatrixView terms = regressors_.terms;
  Doubles links(cuts + 1);
  Doubles curvatures(levels_.size());
  arma::mat crossed(terms.rows, cuts, arma::fill::zeros);
  pivots_.assign(cuts, kLeastPivot);
  for (size_t i = 0; i < levels_.size(); ++i) {
    const auto add_to = [&](size_t cut, double amount) {
      pivots_[cut] += amount;
      curvatures[i] += amount;
      add_scaled(crossed.colptr(cut), terms.column(i), amount);
    };
    if (levels_[i] > 0) add_to(levels_[i] - 1, derivatives_[i].shifted.lower);
    if (levels_[i] < cuts) add_to(levels_[i], derivatives_[i].shifted.upper);
    links[levels_[i]] += derivatives_[i].link;
  }
  multipliers_.resize(cuts);
  Doubles inverses(cuts);
  for (size_t k = 0; k < cuts; ++k) {
    const double row_sum = std::exchange(pivots_[k], pivots_[k] + links[k + 1]);
    inverses[k] = 1 / pivots_[k];
    multipliers_[k] = links[k + 1] * inverses[k];
    if (k + 1 == cuts) break;
    pivots_[k + 1] += multipliers_[k] * row_sum;
    add_scaled<double>(crossed.colptr(k + 1), {crossed.colptr(k), terms.rows}, multipliers_[k]);
  }
  job.checkpoint();
  return slopes_block_.factor(upper_triangle(weighted_gram(dense(terms), curvatures) -
                                             weighted_gram(crossed, inverses) +
                                             dense(regressors_.ridge)));
}

Doubles CumulativeProbit::solve_cuts(Doubles right) const {
  for (size_t k = 1; k < right.size(); ++k) right[k] += multipliers_[k - 1] * right[k - 1];
  double next = 0;
  for (size_t k = right.size(); k-- > 0;)
    next = right[k] = right[k] / pivots_[k] + multipliers_[k] * next;
  return right;
}

// Multiplies by the inverse of the information, in time linear in the items.
CumulativeProbit::Parameters CumulativeProbit::solve(Parameters right) const {
  std::vector<Interval> pulls(levels_.size());
  const Doubles alone = solve_cuts(right.cuts);
  for (size_t i = 0; i < pulls.size(); ++i) {
    const auto [lower, upper] = at_cuts(alone, i, 0);
    pulls[i] = {-derivatives_[i].shifted.lower * lower, -derivatives_[i].shifted.upper * upper};
  }
  add<double>(right.slopes.data(), gather(pulls).slopes);
  Doubles slopes = slopes_block_.solve(std::move(right.slopes));
  const Doubles shifts = predicted(slopes);
  for (size_t i = 0; i < pulls.size(); ++i)
    pulls[i] = {derivatives_[i].shifted.lower * shifts[i],
                derivatives_[i].shifted.upper * shifts[i]};
  add<double>(right.cuts.data(), gather(pulls).cuts);
  return {solve_cuts(std::move(right.cuts)), std::move(slopes)};
}

Doubles CumulativeProbit::influences(View<Interval> gradient) const {
  const Parameters direction = solve(gather(gradient));
  Doubles result = predicted(direction.slopes);
  for (size_t i = 0; i < result.size(); ++i) {
    const auto [lower, upper] = at_cuts(direction.cuts, i, 0);
    const Interval first = derivatives_[i].first;
    result[i] = first.lower * (lower - result[i]) + first.upper * (upper - result[i]);
  }
  return result;
}

bool CumulativeProbit::is_separated() const {
  std::vector<Interval> spans(fit_.cuts.size() + 1, {kInfinity, -kInfinity});
  for (size_t i = 0; i < levels_.size(); ++i) {
    Interval& span = spans[levels_[i]];
    span = {std::min(span.lower, predictions_[i]), std::max(span.upper, predictions_[i])};
  }
  const auto overlap = [](Interval first, Interval next) { return first.upper >= next.lower; };
  return std::adjacent_find(spans.begin(), spans.end(), overlap) == spans.end();
}

}  // namespace wranktest
