// The cheapest way to draw a statistic under independence.
#pragma once

#include "null/sampling/montecarlo.h"
#include "statistic/statistic.h"

namespace wranktest {

// The sampler may refer to `statistic`.
Sampler null_sampler(const Statistic& statistic);

// All the statistics on the same permutations. They must share their tie patterns.
Sampler shared_sampler(const std::vector<const Statistic*>& statistics);

}  // namespace wranktest
