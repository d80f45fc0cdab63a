// The coefficients of a block's pairs in a resample of its items.
#pragma once

#include "analysis/resample.h"

namespace wranktest {

class ResampleEstimator {
 public:
  virtual ~ResampleEstimator() = default;

  virtual void set_references(const ItemBlock& block, const ResampleSide& side) = 0;
  virtual void set_ranker(const RankedItems& ranker, const ResampleSide& side) = 0;

  // For the ranker that was set last. NaN if there is no coefficient.
  virtual double estimate(size_t reference) = 0;
};

// For the panel's blocks of this one's size. It refers to the scores.
std::unique_ptr<ResampleEstimator> estimator_for(const ItemBlock& block, bool ties_copies);

// The cost of all the block's pairs in one resample.
Steps estimating_steps(const ItemBlock& block, size_t pairs);

}  // namespace wranktest
