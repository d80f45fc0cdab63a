// Linear rank statistics of weighted items.
#pragma once

#include "statistic/weighted.h"

namespace wranktest {

// The sum over items of their weight times a sum of products, of a score in x and one in y.
class WeightedProducts : public WeightedStatistic {
 public:
  explicit WeightedProducts(const Scores& scores);

  void score(WeightedColumn& column, Roles roles, Job& job) const override;
  double estimate(const WeightedColumn& x, const WeightedColumn& y, Scratch& scratch,
                  ItemShares* shares) const override;
  Doubles influences(const WeightedColumn& x, const WeightedColumn& y) const override;

 protected:
  const std::vector<ScoreCurve>& curves(Role role) const { return curves_[is_one_ ? kAsX : role]; }

  // Of the estimate. NaN if there is none.
  double scale(const WeightedColumn& x, const WeightedColumn& y) const;

 private:
  const Scores& scores_;
  bool is_one_;  // the two roles have the same scores
  std::array<std::vector<ScoreCurve>, 2> curves_;
};

}  // namespace wranktest
