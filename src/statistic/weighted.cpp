#include "statistic/weighted.h"

#include "base/simd.h"
#include "statistic/adjusted.h"

namespace wranktest {
namespace {

void scale_to_total(Doubles& weights, size_t n) {
  const double mean = sum_of(weights) / static_cast<double>(n);
  for (double& weight : weights) weight /= mean;
}

}  // namespace

void WeightedItems::draw(View<Group> items, size_t n, View<double> all, const Covariates& of_all) {
  weights.resize(items.size());
  for (size_t d = 0; d < items.size(); ++d) weights[d] = all.empty() ? 1 : all[items[d]];
  scale_to_total(weights, n);
  covariates = of_all;
  if (!covariates.any()) return;
  terms_.clear();
  for (const Group item : items) {
    const View<double> own = of_all.terms.column(item);
    terms_.insert(terms_.end(), own.begin(), own.end());
  }
  covariates.terms = {terms_.data(), of_all.terms.rows, items.size()};
}

void WeightedItems::take_all(size_t n, View<double> all, const Covariates& of_all) {
  weights = all.empty() ? Doubles(n, 1) : Doubles(all.begin(), all.end());
  scale_to_total(weights, n);
  covariates = of_all;
}

Doubles WeightedStatistic::ranks(const WeightedColumn& column, Role /*role*/) const {
  const Doubles& edges = column.stretches.edges;
  Doubles result;
  for (const Group g : column.groups()) result.push_back((edges[g] + edges[g + 1] + 1) / 2);
  return result;
}

double WeightedStatistic::ratio(double value, double scale) {
  const double r = value / scale;
  return std::abs(std::abs(r) - 1) < 1e-13 ? std::copysign(1.0, r) : r;
}

std::unique_ptr<WeightedStatistic> weigh_scores(const Scores& scores, bool is_adjusted) {
  return is_adjusted ? adjust_product(scores) : scores.form->weigh(scores);
}

}  // namespace wranktest
