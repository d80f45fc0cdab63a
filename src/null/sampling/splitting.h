// Multilevel splitting. A far tail is a product of chances that are not small: that of passing each
// level, given the one below. A chain that is kept above one level measures that chance by the
// share of its time above the next, and goes on from one of those states, picked at random. With
// the levels fixed beforehand, by a scout, each chain's product is an unbiased estimate however
// slowly it mixes. So the spread among independent chains gives the standard error.
#pragma once

#include "null/sampling/chain.h"

namespace wranktest {

struct LogEstimate {
  double value = kNaN;
  double se = kInfinity;
};

// The standard error to aim for, given the log of the tail.
using Precision = std::function<double(double log_tail)>;

class Splitting {
 public:
  // Heights are values times `side`. It refers to `walks`.
  Splitting(const Walks& walks, double side, double tolerance, Word key, Steps budget, Job& job);

  // False if the budget cannot take even a scout to about this depth.
  static bool can_afford(const Walks& walks, double log_tail, Steps budget);

  // Sets levels up to the height, or until their tail is well below `log_tail`. Returns the highest
  // that it reached, which is less if the budget or the support ran out.
  double scout(double height, double log_tail = -kInfinity);

  // Heights that the scout saw while its tail was near `log_tail`, in order.
  const Doubles& landmarks() const { return landmarks_; }

  // The tail at each height. They must rise, and be within the scout's reach.
  std::vector<LogEstimate> measure(View<double> heights, const Precision& precision);

  // A chain at or above the height, or null if it did not get there.
  std::unique_ptr<Chain> climb(double height, Word number) const;

 private:
  struct Stage {
    double level;  // just below an attained height, lest rounding decide
    double next;
    size_t steps;  // in which the scout passed `next` often enough
  };
  struct Round;

  double pass(Chain& chain, const Stage& stage, double scale, View<double> heights,
              double* shares) const;
  Round run(View<double> heights, size_t chains, double scale);

  const Walks& walks_;
  double side_;
  double tolerance_;
  Word key_;
  Steps budget_;
  Job& job_;
  std::vector<Stage> stages_;
  Doubles landmarks_;
  Steps scouted_ = 0;
  Word streams_used_ = 1;
};

}  // namespace wranktest
