// Weighted regressions of one variable on covariates. Armadillo does their dense algebra without
// R's BLAS, so they may run in any thread.
#pragma once

#include "base/band.h"
#include "base/job.h"
#include "base/linear_algebra.h"

namespace wranktest {

struct Regressors {
  MatrixView terms;      // a column for each item, without an intercept
  View<double> weights;  // of the items
  MatrixView ridge;      // the slopes b are penalised by b' ridge b / 2
};

// The residuals of least squares with an intercept. The values must have a weighted mean of 0.
Doubles linear_residuals(View<double> values, const Regressors& regressors);

// P(level <= k) = Phi(cut[k] - slopes . terms), with a cut between each two levels. So each item
// has an interval of a standard normal variable, between the cuts of its level.
class CumulativeProbit {
 public:
  struct Interval {
    double lower;
    double upper;
  };

  // Fits it by Newton's method. There are two levels or more, and each has an item. It refers to
  // its arguments.
  CumulativeProbit(View<Group> levels, size_t count, const Regressors& regressors, int most_steps,
                   Job& job);

  bool has_converged() const { return has_converged_; }

  // Whether the covariates put all the levels in order, so that only the ridge bounds the slopes.
  bool is_separated() const;

  Interval interval(size_t item) const;

  // Given the gradient of some function in each item's interval, how that function moves through
  // the fit with the logarithm of each item's weight.
  Doubles influences(View<Interval> gradient) const;

 private:
  struct Parameters {
    Doubles cuts;
    Doubles slopes;
  };

  // The derivatives of an item's log likelihood, times its weight.
  struct Derivatives {
    Interval first;
    Interval shifted;  // minus their derivatives as both ends move up together
    double link;       // the mixed second derivative
  };

  double evaluate();
  Parameters gather(View<Interval> by_item) const;
  bool factor_information(Job& job);
  Doubles solve_cuts(Doubles right) const;
  Parameters solve(Parameters right) const;
  Doubles predicted(View<double> slopes) const;
  Interval at_cuts(View<double> cuts, size_t item, double outside) const;

  View<Group> levels_;
  Regressors regressors_;
  Doubles weights_;
  Parameters fit_;
  Doubles predictions_;
  std::vector<Derivatives> derivatives_;
  // The cuts' block of the information is tridiagonal, and these two are its L D L' factors.
  Doubles pivots_;
  Doubles multipliers_;
  Cholesky slopes_block_;  // what is left for the slopes once the cuts are eliminated
  bool has_converged_ = false;
};

}  // namespace wranktest
