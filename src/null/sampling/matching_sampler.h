// Random pairs of lists, at a cost that follows the items that they share.
#pragma once

#include "null/sampling/montecarlo.h"
#include "statistic/matching.h"

namespace wranktest {

Sampler matching_sampler(const Matching& matching);

}  // namespace wranktest
