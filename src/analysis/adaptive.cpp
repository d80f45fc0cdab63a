#include "analysis/adaptive.h"

#include "base/sort.h"
#include "null/sampling/counting.h"
#include "null/sampling/samplers.h"

namespace wranktest {
namespace {

// For each value, its p-value among all of them, times their number.
Doubles extreme_counts(const Doubles& values, double tolerance, Alternative alternative, Job& job) {
  const size_t size = values.size();
  Buffer<Record> sorted(size);
  sort_into(
      sorted.data(), size,
      [&](size_t i) {
        return Record{key_of(values[i]), i};
      },
      job);
  Doubles counts(size);
  for (size_t i = 0, below = 0, not_above = 0; i < size; ++i) {
    const double value = value_of(sorted[i].key);
    while (below < i && value_of(sorted[below].key) <= value - tolerance) ++below;
    while (not_above < size && value_of(sorted[not_above].key) <= value + tolerance) ++not_above;
    counts[sorted[i].payload] = static_cast<double>(
        alternative == Alternative::kGreater ? size - below
        : alternative == Alternative::kLess  ? not_above
                                             : 2 * std::min(not_above, size - below));
  }
  return counts;
}

// The data count as one more permutation, so that the search treats them all alike.
Search counted_search(const std::vector<const Statistic*>& statistics, View<double> values,
                      const Policy& policy, Job& job) {
  const size_t width = statistics.size();
  const Sampler sampler = shared_sampler(statistics);
  const double nsim = std::min(choose_nsim(policy, statistics[0]->x().n(), sampler.steps),
                               std::floor(kMostKeptDraws / static_cast<double>(width)));
  const auto count = static_cast<size_t>(nsim);
  Doubles draws(values.begin(), values.end());
  draws.resize((count + 1) * width);
  simulate(sampler, {count, policy.key()}, &draws[width], job);

  Search search{{}, Doubles(width, kNaN)};
  Doubles smallest(count + 1, kInfinity);
  Doubles own(count + 1);
  for (size_t k = 0; k < width; ++k) {
    if (statistics[k]->is_constant()) continue;
    for (size_t i = 0; i <= count; ++i) own[i] = draws[i * width + k];
    own = extreme_counts(own, statistics[k]->tolerance(), policy.alternative, job);
    for (size_t i = 0; i <= count; ++i) smallest[i] = std::min(smallest[i], own[i]);
    search.log_own[k] = std::log(std::min(own[0] / (nsim + 1), 1.0));
  }
  const double hits =
      sum_of(count, [&](size_t i) { return static_cast<double>(smallest[i + 1] <= smallest[0]); });
  Tails tails{kNaN, std::log(hits / nsim)};
  tails.draws = nsim;
  search.p = p_value_of(tails, Alternative::kGreater, Method::kMonteCarlo);
  return search;
}

}  // namespace

Search smallest_p_search(const std::vector<const Statistic*>& statistics, View<double> values,
                         const Policy& policy, Job& job) {
  const auto is_constant = [](const Statistic* statistic) { return statistic->is_constant(); };
  if (std::all_of(statistics.begin(), statistics.end(), is_constant)) {
    return {{}, Doubles(statistics.size(), kNaN)};
  }
  return counted_search(statistics, values, policy, job);
}

}  // namespace wranktest
