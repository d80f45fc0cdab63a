// Normal and exponential variates, by the ziggurat of Marsaglia and Tsang (2000).
#pragma once

#include "base/random.h"

namespace wranktest {

double draw_normal(Stream& stream);
double draw_exponential(Stream& stream);

}  // namespace wranktest
