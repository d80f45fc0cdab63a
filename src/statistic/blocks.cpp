#include "statistic/blocks.h"

#include <map>

namespace wranktest {

Structure blocks_structure(const std::vector<const Statistic*>& blocks, View<double> factors) {
  // In order of their fingerprints, so that nothing depends on the order of the blocks.
  std::map<Fingerprint, Part> parts;
  for (size_t b = 0; b < blocks.size(); ++b) {
    Structure own = blocks[b]->structure();
    const Fingerprint key = Fingerprint(own.fingerprint).add(factors[b]);
    const double reach = factors[b] * std::abs(blocks[b]->scale());
    ++parts.try_emplace(key, Part{std::move(own), factors[b], reach, 0}).first->second.count;
  }
  Structure sum{0, 0, 0};
  sum.has_light_tails = true;
  for (auto& [key, part] : parts) {
    const auto count = static_cast<double>(part.count);
    sum.items += count * part.structure.items;
    sum.variance += count * square(part.factor) * part.structure.variance;
    sum.tolerance += count * (part.factor * part.structure.tolerance + 8 * kEpsilon * part.reach);
    sum.fingerprint.add(key.first).add(key.second).add(count);
    sum.has_light_tails = sum.has_light_tails && part.structure.has_light_tails;
    sum.parts.push_back(share(std::move(part)));
  }
  return sum;
}

}  // namespace wranktest
