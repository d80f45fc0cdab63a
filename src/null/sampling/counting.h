// How many permutations to draw.
#pragma once

#include "null/engine.h"

namespace wranktest {

inline constexpr double kMostKeptDraws = 5e7;

// Unless the user set it, kAuto lowers the number to keep a call on large data to a few seconds.
double choose_nsim(const Policy& policy, double items, Steps steps);

}  // namespace wranktest
