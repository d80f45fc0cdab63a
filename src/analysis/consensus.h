// The consensus of judges: the item scores that fit theirs best by least squares, once they are
// centred over the items of each judge. With complete ratings it is the mean score.
#pragma once

#include "base/job.h"
#include "statistic/ratings.h"

namespace wranktest {

struct Consensus {
  Doubles scores;
  double explained = 0;  // its share of the squared scores, which is the coefficient
  // The mean of that share if the judges are independent, but for their copies. It is exact unless
  // there are missing ratings, and ties or copies too.
  double chance = 0;
  size_t iterations = 0;  // each of which is a pass over the ratings
};

// Each judge counts as so many `copies`. The search is by conjugate gradients, so it needs no
// matrix. It goes from the scores in `start`, which an item without a rating keeps, and ends when a
// step would gain about the share `tolerance` of the squares.
Consensus fit_consensus(const Ratings& ratings, View<Group> copies, Doubles start, double tolerance,
                        Job& job);

}  // namespace wranktest
