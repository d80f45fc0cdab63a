// The sampling variation of an estimate, by simulation. Each sampler refers to its arguments.
#pragma once

#include "null/sampling/montecarlo.h"
#include "statistic/statistic.h"

namespace wranktest {

// A statistic with the data that it was bound to.
struct Observed {
  const Statistic* statistic;
  Arrangement arrangement;
};

// Takes items with replacement, and gives the estimate for each of `pairings`. They must share x
// and list the items in one order.
Sampler bootstrap_sampler(const Scores& scores, const std::vector<Observed>& pairings);

// The same for one pairing, but the copies of an untied item are moved apart.
Sampler smoothed_sampler(const Scores& scores, Observed observed);

// The estimate when y is normal, with these means down the ranks of x, and smallest at its top.
// The ties are those of the statistic.
Sampler normal_model_sampler(const Statistic& statistic, View<double> means, double noise);

// The two estimates after each item's two ranks have changed places with probability 1/2. Each
// ranking keeps its pattern of ties.
Sampler exchange_sampler(Observed first, Observed second);

}  // namespace wranktest
