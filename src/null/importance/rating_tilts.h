// How each rating of an incomplete concordance is tilted, given the totals of the judges before.
// The tilt exp(tilt * statistic / 2) is a mixture over normal item effects, of which those judges
// are noisy observations. A rating then has the log odds score * (pull + gain * score / 2), where
// the pull is the mean of its item's effect and the gain is its variance.
#pragma once

#include "base/job.h"
#include "statistic/ratings.h"

namespace wranktest {

class RatingTilts {
 public:
  RatingTilts(const Ratings& ratings, double tilt);

  double gain(size_t rating) const { return gains_[rating]; }
  double pull(size_t rating, Group item, View<double> totals) const;

  static Steps setup_steps(const Ratings& ratings);
  static Steps pull_steps(const Ratings& ratings);  // for all the ratings

 private:
  // `prior` and `seen` weight a judge's covariance, in the precision of the effects before and
  // after that judge is drawn.
  void take_items_jointly(const Ratings& ratings, double prior, double seen);
  void take_items_alone(const Ratings& ratings, double prior, double seen);

  Doubles gains_;
  Doubles slopes_;  // of each rating's pull on every total, if the items are taken jointly
};

}  // namespace wranktest
