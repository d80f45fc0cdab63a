// The statistic of Skillings and Mack (1981), for any scores: the items' total scores, as a
// quadratic form in the inverse of their covariance when each judge's scores are permuted. That
// covariance allows for ties, so with complete ratings this is Friedman's statistic.
#pragma once

#include "base/band.h"
#include "statistic/ratings.h"

namespace wranktest {

class SkillingsMack {
 public:
  // Every judge's scores must vary. Without ties they should have one variance, whatever their
  // number.
  SkillingsMack(Ratings ratings, Job& job);

  // With each judge's scores weighted by the root of their number, as the totals take them.
  const Ratings& ratings() const { return ratings_; }

  double degrees() const { return degrees_; }  // of freedom, and the statistic's mean

  double statistic(View<double> totals, Doubles& scratch) const;

  // Half the statistic less its mean, which like the value of a concordance is a sum of products.
  double value(View<double> totals, Doubles& scratch) const {
    return (statistic(totals, scratch) - degrees_) / 2;
  }

  Steps steps() const;  // of one value

 private:
  Band by_items(Job& job) const;
  Band by_judges(Job& job) const;

  Ratings ratings_;
  Doubles variances_;       // of each judge's scores
  Doubles item_variances_;  // the sum of those over an item's judges
  // The covariance is what is left of a system in items and judges, once the judges are eliminated.
  // If the items are more they are eliminated instead, which leaves a smaller matrix.
  bool is_by_judges_;
  Cholesky factor_;
  double degrees_;
};

}  // namespace wranktest
