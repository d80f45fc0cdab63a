#include "base/combinatorics.h"

#include <algorithm>
#include <array>

namespace wranktest {
namespace {

constexpr size_t kTabulated = 1024;

std::array<double, kTabulated> tabulate_log_factorials() noexcept {
  std::array<double, kTabulated> table{};
  // NOLINTNEXTLINE(concurrency-mt-unsafe): this runs once, as the library loads.
  for (size_t n = 0; n < kTabulated; ++n) table[n] = std::lgamma(static_cast<double>(n) + 1);
  return table;
}

const std::array<double, kTabulated> kLogFactorials = tabulate_log_factorials();

}  // namespace

double log_factorial(double n) {
  if (n < kTabulated) return kLogFactorials[static_cast<size_t>(n)];
  return (n + 0.5) * std::log(n) - n + 0.5 * std::log(2 * kPi) + (1 - 1 / (30 * n * n)) / (12 * n);
}

Binomials::Binomials(Count largest) : factorials_(largest + 1, 1) {
  for (Count n = 2; n <= largest; ++n) {
    factorials_[n] = factorials_[n - 1] * static_cast<double>(n);
  }
}

double log_factorial_ratio(double base, double change) {
  if (std::min(base, base + change) < 1e6)
    return log_factorial(base + change) - log_factorial(base);
  return (base + 0.5) * std::log1p(change / base) + change * (std::log(base + change) - 1) -
         change / (12 * base * (base + change));
}

}  // namespace wranktest
