// The smallest p-value among several statistics, as a statistic of its own.
#pragma once

#include "null/choice.h"

namespace wranktest {

struct Search {
  PValue p;
  Doubles log_own;           // each statistic's own p-value; NaN if it is constant
  bool is_too_rare = false;  // to be counted
};

// The statistics must share their tie patterns.
Search smallest_p_search(const std::vector<const Statistic*>& statistics, View<double> values,
                         const Policy& policy, Job& job);

}  // namespace wranktest
