// The permutation test of independent groups, in which the pooled items are assigned to them at
// random.
#pragma once

#include "analysis/panel.h"
#include "null/sampling/montecarlo.h"
#include "statistic/ranking.h"

namespace wranktest {

// For each group in turn: its estimate, and the sum of the squares of the influences on it. The
// groups are the item blocks of a panel with one pair.
Doubles observed_groups(const Panel& groups);

// Gives the same for random groups of those sizes from the `pooled` items. A group without a
// coefficient gives NaN. It refers to its arguments.
Sampler regrouping_sampler(const Panel& groups, const Pairing& pooled);

}  // namespace wranktest
