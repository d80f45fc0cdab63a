// Features of a null distribution that tell, from the scores alone, which approximations hold.
#pragma once

#include "statistic/structure.h"

namespace wranktest {

// For a pairwise statistic these describe its closest linear statistic.
struct Shape {
  double skewness;
  double kurtosis;  // excess
  double jump;      // the most that one item can add, in standard deviations
  double items;     // the effective number of items that carry the variance
  double grain;     // the typical gap between values that no continuity correction covers, in sd
  double loss;      // the share of the variance that the saddlepoint's stand-in leaves out
  bool is_linear;
  bool is_even = false;  // pairwise, and every pair has the same weight

  // About the relative error of the normal tail beyond z, from Edgeworth's series.
  double normal_error(double z) const {
    return std::abs(skewness) * z * z * z / 6 + std::abs(kurtosis) * square(z * z) / 24;
  }
};

// Unless `refine_grain` is set, the grain is only an upper bound, which takes far less work.
Shape shape_of(const Structure& structure, bool refine_grain);

// The mean gap between neighbouring scores, each gap weighted by the variance that it makes.
double typical_gap(const Doubles& scores, const Ties& ties);

// The stand-in for a collapsed table, small enough for dense linear algebra.
ScoreTable binned_for_saddlepoint(const ScoreTable& table);

}  // namespace wranktest
