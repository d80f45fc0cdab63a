#include "analysis/blocks.h"

#include "statistic/blocks.h"

namespace wranktest {

BlockTest test_blocks(const std::vector<Block>& blocks, Policy policy, Job& job) {
  BlockTest test{Doubles(blocks.size(), kNaN)};
  std::vector<std::unique_ptr<Statistic>> statistics(blocks.size());
  Doubles all_values(blocks.size());
  const double items = sum_of(
      blocks.size(), [&](size_t b) { return static_cast<double>(blocks[b].x.values.size()); });
  job.run(blocks.size(), 100 * items, [&](size_t b, size_t) {
    if (blocks[b].scores == nullptr) return;
    Job alone(job, 1);
    const Pairing pairing = rank_pair(blocks[b].x, blocks[b].y, alone);
    statistics[b] = bind_scores(*blocks[b].scores, pairing.x, pairing.y);
    Scratch scratch;
    all_values[b] = statistics[b]->value(pairing.arrangement, scratch);
    test.estimates[b] = statistics[b]->estimate_of(all_values[b]);
  });

  const double total_weight = sum_of(blocks.size(), [&](size_t b) {
    return std::isnan(test.estimates[b]) ? 0 : blocks[b].weight;
  });
  std::vector<const Statistic*> kept;
  Doubles values;
  Doubles factors;
  test.chance = 0;
  for (size_t b = 0; b < blocks.size(); ++b) {
    if (std::isnan(test.estimates[b])) continue;
    kept.push_back(statistics[b].get());
    values.push_back(all_values[b]);
    factors.push_back(blocks[b].weight / total_weight / std::abs(kept.back()->scale()));
    test.chance += blocks[b].weight / total_weight * kept.back()->estimate_of(0);
  }
  if (kept.empty()) return test;

  const Structure structure = blocks_structure(kept, factors);
  test.value = sum_of(values.size(), [&](size_t b) { return factors[b] * values[b]; });
  test.sd = std::sqrt(structure.variance);
  // The time allowed grows with the data, as all the rest of the work does.
  constexpr double kItemsInABudget = 2e5;
  policy.sampling_budget *= std::max(structure.items / kItemsInABudget, 1.0);
  test.p = kept.size() == 1 ? p_values(structure.parts[0]->structure, values, policy, job)[0]
                            : p_values(structure, {&test.value, 1}, policy, job)[0];
  return test;
}

}  // namespace wranktest
