// A statistic of items with weights, and perhaps covariates. With equal weights and no covariates
// it is the Statistic of the same scores. It has estimates, but no null distribution.
#pragma once

#include "base/regression.h"
#include "statistic/statistic.h"
#include "statistic/stretches.h"

namespace wranktest {

// What a block's rankings are adjusted for.
struct Covariates {
  MatrixView terms{};  // a column for each item; none if there are no covariates
  MatrixView ridge{};
  bool is_linear = false;  // the model is least squares on the scores, and not a probit
  int most_steps = 0;      // of a probit's fit

  bool any() const { return terms.columns > 0; }
};

struct WeightedItems {
  // Takes these items of a block of n, perhaps more than once. The weights of `all` are equal if
  // none are given.
  void draw(View<Group> items, size_t n, View<double> all, const Covariates& of_all);
  void take_all(size_t n, View<double> all, const Covariates& of_all);

  size_t size() const { return weights.size(); }

  Doubles weights;  // they sum to n
  Covariates covariates;

 private:
  Doubles terms_;
};

// The two places that a ranking can have in a statistic.
enum Role : size_t { kAsX, kAsY };
using Roles = std::array<bool, 2>;

// How a model of the covariates ended, from the best.
enum class Fit { kGood, kSeparated, kUnconverged };

// A ranking of weighted items, with what a statistic needs of it for all its pairs.
struct WeightedColumn {
  // It refers to both.
  WeightedColumn(const Ranking& of, const WeightedItems& among)
      : ranking(&of), items(&among), stretches(of, among.weights) {}

  View<Group> groups() const { return ranking->group; }
  View<double> weights() const { return items->weights; }

  const Ranking* ranking;
  const WeightedItems* items;
  Stretches stretches;
  std::array<std::vector<Doubles>, 2> scores;  // by role, term and group
  std::array<Doubles, 2> products;  // by role, their term_products(); NaN if they are constant

  // The rest are for covariates.
  std::array<Doubles, 2> adjusted;  // by role and item: the scores given them, standardised
  std::array<double, 2> spreads{};  // what those were divided by
  std::unique_ptr<const CumulativeProbit> model;  // only influences() and ranks() need it
  Fit fit = Fit::kGood;
};

class WeightedStatistic {
 public:
  virtual ~WeightedStatistic() = default;

  // Every column that is passed to the others must have been scored for its role.
  virtual void score(WeightedColumn& /*column*/, Roles /*roles*/, Job& /*job*/) const {}

  // NaN if there is none. Otherwise any `shares` are set, in the order of the items.
  virtual double estimate(const WeightedColumn& x, const WeightedColumn& y, Scratch& scratch,
                          ItemShares* shares) const = 0;

  // The mean of the estimate for independent rankings.
  virtual double chance(const WeightedColumn& /*x*/, const WeightedColumn& /*y*/) const {
    return 0;
  }

  // The variance for a t test of independence given the covariates, if the items are independent.
  virtual double test_variance(const WeightedColumn& /*x*/, const WeightedColumn& /*y*/) const {
    return kNaN;
  }

  // The derivative of the estimate, which must exist, in the logarithm of each item's weight. Empty
  // if there is no formula for it.
  virtual Doubles influences(const WeightedColumn& /*x*/, const WeightedColumn& /*y*/) const {
    return {};
  }

  // Each item's rank, from 1 at the top: the middle of its stretch, plus a half.
  virtual Doubles ranks(const WeightedColumn& column, Role role) const;

 protected:
  // As Statistic::estimate_of(), it keeps rounding from moving a perfect correlation.
  static double ratio(double value, double scale);
};

// For rankings with covariates if `is_adjusted`. It refers to the scores.
std::unique_ptr<WeightedStatistic> weigh_scores(const Scores& scores, bool is_adjusted);

}  // namespace wranktest
