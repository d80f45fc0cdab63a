// A concordance as it is resampled, by its judges or by its items.
#pragma once

#include "analysis/consensus.h"
#include "base/random.h"
#include "statistic/stretches.h"

namespace wranktest {

// What it takes to score a judge's items anew.
struct JudgeRanking {
  Ranking ranking;  // of the judge's own ratings
  std::shared_ptr<const ScoreCurve> curve;
};

struct ResampledJudges {
  Doubles consensus;
  double coefficient = kNaN;  // NaN if no two ratings can be compared
  double with_priors = kNaN;  // with the prior's items at every judge's top, if items are drawn
};

struct Judges {
  Ratings ratings;
  Consensus observed;
  std::vector<JudgeRanking> rankings{};  // none unless it is the items that are resampled

  size_t units() const { return rankings.empty() ? ratings.judges() : ratings.items; }
  Steps steps() const;  // of one resample

  // Of so many copies of each unit, with so many draws of the prior.
  ResampledJudges resampled(View<Group> copies, size_t priors, Stream& stream) const;

 private:
  double without_copies(const Consensus& fit) const;
};

}  // namespace wranktest
