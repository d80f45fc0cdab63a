// The choice among engines in a table of many tests, where effort goes to the small p-values.
#pragma once

#include "null/choice.h"

namespace wranktest {

struct TablePolicy {
  double tests;  // in the whole table
  // A simulated p-value clearly above this may be given as a rough figure that is too small, though
  // still above this. That changes no other p-value.
  double rough_above;
};

// For the tests that share one null. If the policy has a method or an `nsim`, it is followed.
std::vector<PValue> table_p_values(const Structure& structure, View<double> values, Policy policy,
                                   TablePolicy table, Job& job);

}  // namespace wranktest
