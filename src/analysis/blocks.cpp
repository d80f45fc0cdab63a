#include "analysis/blocks.h"

#include "statistic/blocks.h"

namespace wranktest {

ObservedBlock::ObservedBlock(std::unique_ptr<Statistic> bound, Arrangement arrangement)
    : statistic(std::move(bound)) {
  Scratch scratch;
  observation = {statistic->value(arrangement, scratch),
                 log_table_chance(arrangement, statistic->x(), statistic->y())};
  estimate = statistic->estimate_of(observation.value);
}

std::vector<ObservedBlock> observe_blocks(const std::vector<Block>& blocks, Job& job) {
  std::vector<ObservedBlock> observed(blocks.size());
  const double items = sum_of(
      blocks.size(), [&](size_t b) { return static_cast<double>(blocks[b].x.values.size()); });
  job.run(blocks.size(), 100 * items, [&](size_t b, size_t) {
    if (blocks[b].scores == nullptr) return;
    Job alone(job, 1);
    const Pairing pairing = rank_pair(blocks[b].x, blocks[b].y, alone);
    observed[b] = {bind_scores(*blocks[b].scores, pairing.x, pairing.y), pairing.arrangement};
  });
  return observed;
}

BlockTest test_blocks(const std::vector<ObservedBlock>& blocks, View<double> weights, Policy policy,
                      Job& job) {
  BlockTest test;
  for (const ObservedBlock& block : blocks) test.estimates.push_back(block.estimate);
  const double total_weight = sum_of(
      blocks.size(), [&](size_t b) { return std::isnan(test.estimates[b]) ? 0 : weights[b]; });
  std::vector<const Statistic*> kept;
  Doubles values;
  Doubles factors;
  double log_chance = 0;
  test.chance = 0;
  for (size_t b = 0; b < blocks.size(); ++b) {
    if (std::isnan(test.estimates[b])) continue;
    kept.push_back(blocks[b].statistic.get());
    values.push_back(blocks[b].observation.value);
    log_chance += blocks[b].observation.log_chance;
    factors.push_back(weights[b] / total_weight / std::abs(kept.back()->scale()));
    test.chance += weights[b] / total_weight * kept.back()->estimate_of(0);
  }
  if (kept.empty()) return test;

  const Structure structure = blocks_structure(kept, factors);
  test.value = dot(values, factors);
  test.sd = std::sqrt(structure.variance);
  // The time allowed grows with the data, as all the rest of the work does.
  constexpr double kItemsInABudget = 2e5;
  const double places =
      sum_of(kept.size(), [&](size_t b) { return static_cast<double>(kept[b]->places()); });
  policy.sampling_budget *= std::max(places / kItemsInABudget, 1.0);
  test.p = kept.size() == 1
               ? p_value(structure.parts[0]->structure, {values[0], log_chance}, policy, job)
               : p_value(structure, {test.value, log_chance}, policy, job);
  return test;
}

}  // namespace wranktest
