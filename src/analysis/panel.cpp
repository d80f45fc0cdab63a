#include "analysis/panel.h"

#include "base/buffer.h"

namespace wranktest {
namespace {

Ranking ranked_alone(View<double> values) {
  Job alone;
  return rank_one({values, true}, alone);
}

}  // namespace

// Without ties, an item's place is its group.
RankedItems::RankedItems(View<double> values) : Ranking(ranked_alone(values)), place(group) {
  if (ties.any()) scatter(place, order, [](Group& own, size_t r) { own = static_cast<Group>(r); });
}

std::vector<Group> ItemBlock::arrangement(RankerPair pair) const {
  const RankedItems& x = references[pair.reference];
  const RankedItems& y = rankers[pair.ranker];
  std::vector<Group> filled(x.ties.groups());
  std::vector<Group> result(size());
  for (const Group item : y.order) {
    const Group g = x.group[item];
    result[x.ties.start(g) + filled[g]++] = y.group[item];
  }
  return result;
}

double Panel::items() const {
  double count = 0;
  for (const ItemBlock& block : item_blocks) count += static_cast<double>(block.size());
  for (const WholeBlock& block : whole_blocks) count += block.items;
  return count;
}

size_t Panel::units() const {
  if (clusters > 0) return clusters;
  size_t count = whole_blocks.size();
  for (const ItemBlock& block : item_blocks) count += block.size();
  return count;
}

}  // namespace wranktest
