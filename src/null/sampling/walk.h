// Random walks that leave the null distribution as it is. Multilevel splitting keeps one above a
// level.
#pragma once

#include <array>

#include "base/random.h"
#include "statistic/structure.h"

namespace wranktest {

// Enough for a walk to take a step back.
struct Step {
  std::array<Group, 4> where;
  Count amount;
  size_t part;
};

class Walk {
 public:
  virtual ~Walk() = default;

  // Goes to a draw from the null.
  virtual void start(Stream& stream) = 0;

  // Computes the value afresh, which clears any rounding error.
  virtual double value() = 0;

  // Thinks of a step, and says in `change` what it would add. False if it would go nowhere.
  virtual bool propose(Stream& stream, Step& step, double& change) = 0;
  virtual void take(const Step& step) = 0;  // the one just proposed
  virtual void undo(const Step& step) = 0;  // the last one taken and not undone

  // Empty unless the walk is over arrangements.
  virtual Arrangement arrangement() const { return {}; }
};

// Makes the walks for one statistic, to which it may refer.
struct Walks {
  std::function<std::unique_ptr<Walk>()> make;
  double size;  // about the steps in which everything moves once
  Steps steps;  // the cost of one
};

// The cheapest walk for a statistic.
Walks walks_for(const Structure& structure);

// Swaps of two items.
Walks swapping_walks(const Evaluation& evaluation);

Walks block_walks(const Structure& structure);

}  // namespace wranktest
