// The one way to a p-value or a null distribution. It chooses among the engines, has no R in it
// and may run in any thread.
#pragma once

#include "null/engine.h"

namespace wranktest {

struct PValue {
  double p = kNaN;
  double log_p = kNaN;
  double se = kNaN;      // of p, if it is simulated
  double log_se = kNaN;  // of log_p, likewise
  double draws = kNaN;   // if it is a count of permutations
  Method method = Method::kExact;
  bool is_bound = false;
  bool is_unsafe = false;  // the user asked for an approximation that does not hold
};

// The statistic must not be constant.
std::vector<PValue> p_values(const Structure& structure, View<double> values, const Policy& policy,
                             Job& job);

PValue p_value_of(const Tails& tails, const Policy& policy, Method method);

// Whether a count of permutations has too few hits to stand, though its user set no `nsim`.
bool is_too_rare(const Tails& tails, const Policy& policy);

// A value whose tails did not stand.
struct Doubtful {
  size_t index;
  Tails tails;
};

// Replaces their p-values in `result`, where splitting or a bound does better.
void look_further(Problem& problem, View<double> values, std::vector<Doubtful> doubtful,
                  std::vector<PValue>& result, Job& job);

struct ChosenLaw {
  SharedLaw law;  // null for an exact law with too many values to list
  Method method;
  bool is_unsafe;
};

// The law from `low` to `high` at least, for about `count` questions.
ChosenLaw null_law(const Structure& structure, double low, double high, size_t count,
                   const Policy& policy, Job& job);

// The cheapest engine for the tails at `count` values or, if that is 0, for listing every atom.
struct Bid {
  Bid(const Engines& engines, size_t count);
  const Engine* engine = nullptr;
  Steps steps = kInfinity;
};

}  // namespace wranktest
