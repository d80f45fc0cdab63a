// Which rankers beat which, with one error rate for a family of comparisons. Each studentised
// difference is compared with the largest in each shuffle, among those of the family that are no
// more significant than it. This is the step-down method of Romano and Wolf (2005).
#pragma once

#include "analysis/panel.h"
#include "base/random.h"

namespace wranktest {

struct StepDown {
  // These have entry k + l * rankers for ranker k being better than ranker l.
  Doubles t;
  Doubles errors;  // on the scale of the estimates, so that t is the difference over its error
  // The shuffles that reach t, where the family is all the pairs, those of k, and those of l.
  Doubles reached;
  Doubles reached_for_better;
  Doubles reached_for_worse;

  // The absolute t in each shuffle: the largest of all, and that of the first two rankers.
  Doubles largest;
  Doubles single;
};

// The panel has one reference.
StepDown step_down(const Panel& panel, Replicates replicates, Job& job);

// The same with resamples in the place of shuffles. `z` has the estimates, on any scale, and
// `deviations` a row of their errors for each resample. `errors` is as above, but on that scale.
StepDown step_down(View<double> z, View<double> errors, MatrixView deviations, Job& job);

}  // namespace wranktest
