// The normal law, corrected by the third and fourth cumulants. It takes one pass over the groups,
// so a table can afford it for every pair, but it holds only while the corrections are small.
#pragma once

#include "null/law.h"
#include "statistic/structure.h"

namespace wranktest {

struct Cumulants {
  double sd;
  double skewness;
  double kurtosis;  // excess
  double grain;     // the typical gap between values, in standard deviations
  double jump;      // the most that one item can add, likewise

  // Nothing if they may be off by more than a few percent.
  std::optional<Tails> tails(double value) const;
};

// For a product of scores, and for Kendall's statistic if one variable has few ties.
std::optional<Cumulants> cumulants_of(const Structure& structure);

}  // namespace wranktest
