// The one resampler. It draws the clusters of a panel or, without any, the items of each item block
// and the whole blocks. All the pairs share each resample. A concordance's judges, or its items,
// are drawn as clusters are.
#pragma once

#include "analysis/panel.h"
#include "base/random.h"

namespace wranktest {

struct BootstrapRule {
  bool ties_copies;     // as the plain bootstrap does; otherwise they are put in a random order
  double prior_weight;  // of n draws, each is from the prior with chance weight / (n + weight)
};

// Each has a row for every resample and a column for every pair.
struct BootstrapDraws {
  double* plain;  // without prior items
  double* lower;  // these two are the extremes over the ways to place them, and are sorted
  double* upper;
  double* consensus = nullptr;  // of a panel's judges, if wanted: a column for every resample
};

// A block that has no coefficient in a resample keeps its observed one, or gives NaN if it is the
// only block. NaN is sorted last.
void bootstrap(const Panel& panel, BootstrapRule rule, Replicates replicates, BootstrapDraws out,
               Job& job);

}  // namespace wranktest
