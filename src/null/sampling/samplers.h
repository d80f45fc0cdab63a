// The cheapest way to draw a statistic under independence.
#pragma once

#include "null/sampling/montecarlo.h"
#include "statistic/structure.h"

namespace wranktest {

// The sampler may refer to the statistic.
Sampler null_sampler(const Structure& structure);
inline Sampler null_sampler(const Statistic& statistic) {
  return null_sampler(statistic.structure());
}

// All the statistics on the same permutations. They must share their tie patterns.
Sampler shared_sampler(const std::vector<const Statistic*>& statistics);

}  // namespace wranktest
