#include "null/sampling/sequential.h"

#include <cmath>
#include <numeric>

namespace wranktest {
namespace {

constexpr double kRoughHits = 50;

struct Open {
  double value;
  size_t index;
  double lower = 0;  // the draws at or below it
  double upper = 0;
};

// The open values are in order.
void add_hits(View<double> drawn, double tolerance, std::vector<Open>& open) {
  if (open.size() <= 8) {
    for (Open& each : open) {
      size_t lower = 0;
      size_t upper = 0;
      for (const double draw : drawn) {
        lower += static_cast<size_t>(draw <= each.value + tolerance);
        upper += static_cast<size_t>(draw >= each.value - tolerance);
      }
      each.lower += static_cast<double>(lower);
      each.upper += static_cast<double>(upper);
    }
    return;
  }
  Doubles first_over(open.size() + 1);
  Doubles first_unreached(open.size() + 1);
  const auto first_not = [&](const auto& holds) {
    return std::partition_point(open.begin(), open.end(), holds) - open.begin();
  };
  for (const double draw : drawn) {
    ++first_over[first_not([&](const Open& each) { return draw > each.value + tolerance; })];
    ++first_unreached[first_not([&](const Open& each) { return draw >= each.value - tolerance; })];
  }
  double lower = 0;
  auto upper = static_cast<double>(drawn.size());
  for (size_t k = 0; k < open.size(); ++k) {
    open[k].lower += lower += first_over[k];
    open[k].upper += upper -= first_unreached[k];
  }
}

std::optional<decltype(SequentialCount::outcome)> outcome_of(double hits, double draws,
                                                             StoppingRule rule) {
  const double tail = hits / draws;
  if (hits >= std::max(kWantedHits * (1 - tail), kRoughHits)) return SequentialCount::kPrecise;
  if (hits >= kRoughHits && tail > 2 * rule.rough_above) return SequentialCount::kRough;
  if (hits + 2 * std::sqrt(hits) + 4 < rule.rarest * draws) return SequentialCount::kTooRare;
  if (draws >= rule.most_draws) return SequentialCount::kOutOfDraws;
  return std::nullopt;
}

}  // namespace

std::vector<SequentialCount> count_sequentially(const Problem& problem, const Sampler& sampler,
                                                View<double> values, StoppingRule rule, Word key,
                                                Job& job) {
  constexpr size_t kMostBlocks = 1024;  // in a round
  std::vector<Open> open;
  for (size_t k = 0; k < values.size(); ++k) open.push_back({values[k], k});
  std::sort(open.begin(), open.end(),
            [](const Open& a, const Open& b) { return a.value < b.value; });

  std::vector<SequentialCount> counts(values.size());
  const auto size = static_cast<size_t>(std::clamp(2e6 / sampler.steps, 1.0, 128.0));
  const Alternative alternative = problem.policy.alternative;
  PerWorker<Sampler> copies(job);
  Doubles drawn;
  for (size_t done = 0; !open.empty();) {
    const size_t blocks = std::clamp(done / 12, (127 + size) / size, kMostBlocks);
    drawn.resize(blocks * size);
    job.run(blocks, sampler.steps * static_cast<Steps>(drawn.size()),
            [&](size_t block, size_t worker) {
              if (!copies[worker].draw) copies[worker] = sampler;
              Stream stream(key, done + block);
              copies[worker].draw(stream, size, &drawn[block * size]);
            });
    done += blocks;
    add_hits(drawn, problem.structure.tolerance, open);

    const auto draws = static_cast<double>(done * size);
    size_t kept = 0;
    for (const Open& each : open) {
      const double hits = alternative == Alternative::kTwoSided  ? std::min(each.lower, each.upper)
                          : alternative == Alternative::kGreater ? each.upper
                                                                 : each.lower;
      if (const auto outcome = outcome_of(hits, draws, rule)) {
        counts[each.index] = {{std::log(each.lower / draws), std::log(each.upper / draws)},
                              *outcome};
        counts[each.index].tails.draws = draws;
      } else {
        open[kept++] = each;
      }
    }
    open.resize(kept);
  }
  return counts;
}

}  // namespace wranktest
