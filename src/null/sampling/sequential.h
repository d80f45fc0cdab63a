// Drawing permutations until each value has been reached often enough (Besag and Clifford 1991).
#pragma once

#include "null/engine.h"
#include "null/sampling/montecarlo.h"

namespace wranktest {

struct StoppingRule {
  double rarest;       // a value is given up once its tail is clearly below this
  double rough_above;  // a tail that is clearly above this needs few hits
  double most_draws;
};

// Hits for a relative standard error of 5%.
inline constexpr double kWantedHits = 400;

struct SequentialCount {
  Tails tails;
  enum { kPrecise, kRough, kTooRare, kOutOfDraws } outcome;
};

// No count depends on the other values, or on the threads.
std::vector<SequentialCount> count_sequentially(const Problem& problem, const Sampler& sampler,
                                                View<double> values, StoppingRule rule, Word key,
                                                Job& job);

}  // namespace wranktest
