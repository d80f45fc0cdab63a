// Exact null distributions. Each engine says what it would cost, and the cheapest one is used.
#pragma once

#include <memory>

#include "base/job.h"
#include "statistic/statistic.h"

namespace wranktest {

// The limits that the help pages state.
inline constexpr Steps kExactStepLimit = 1e11;
inline constexpr double kExactByteLimit = 3.8e9;

// The steps that a computation takes if it is within the limits, and infinity otherwise.
inline Steps within_limits(Steps steps, double bytes) {
  return steps <= kExactStepLimit && bytes <= kExactByteLimit ? steps : kInfinity;
}

// What the null distribution says of one value.
struct Tails {
  double log_lower;  // log P(T <= value)
  double log_upper;  // log P(T >= value)
  double previous;   // the distribution function is flat from here, which is at most the value,
  double next;       // up to here, which is above it
};

struct Atom {
  double value;
  double log_probability;
};

using Distribution = std::vector<Atom>;

// Sorts atoms and merges those that are within `tolerance` of each other.
Distribution merge_atoms(const Distribution& atoms, double tolerance, Job& job);

class Engine {
 public:
  virtual ~Engine() = default;

  virtual const char* name() const = 0;

  // The cost of the whole distribution, and of the tails at `count` values. Infinite if the
  // engine cannot do it within the limits.
  virtual Steps distribution_steps() const = 0;
  virtual Steps tails_steps(size_t /*count*/) const { return kInfinity; }

  virtual Distribution distribution(Job& job) const = 0;
  virtual std::vector<Tails> tails(View<double> /*values*/, Job& /*job*/) const { return {}; }
};

using Engines = std::vector<std::unique_ptr<Engine>>;

// Every engine that applies. They may refer to `statistic`.
Engines exact_engines(const Statistic& statistic);

class ScoreTable;
class PairWeights;

// Each of these adds its engine to the list if it applies.
void offer_halves(const ScoreTable& table, double tolerance, Engines& engines);
void offer_lattice(const ScoreTable& table, double tolerance, Engines& engines);
void offer_fourier(const PairWeights& weights, double tolerance, Engines& engines);
void offer_margins(const PairWeights& weights, Engines& engines);
void offer_enumeration(const PairWeights& weights, double tolerance, Engines& engines);
void offer_enumeration(const Statistic& statistic, Engines& engines);

}  // namespace wranktest
