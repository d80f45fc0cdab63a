// A panel is one or more references and rankers of the same items, in one block or many. The
// estimate for a pair of them is the weighted mean of its coefficients in the blocks. All
// resampling starts from a panel.
#pragma once

#include "statistic/ranking.h"
#include "statistic/statistic.h"

namespace wranktest {

// A ranking within a block.
struct RankedItems : Ranking {
  // The largest value is the top.
  explicit RankedItems(View<double> values);

  std::vector<Group> place;  // of each item, which is the inverse of the order
};

struct RankerPair {
  size_t reference;
  size_t ranker;
};

// A block whose items are resampled.
struct ItemBlock {
  const Scores* scores = nullptr;
  double share = 1;  // its weight in the mean over blocks
  std::vector<RankedItems> references;
  std::vector<RankedItems> rankers;
  Doubles estimates;  // for each pair

  size_t size() const { return references[0].order.size(); }
  std::unique_ptr<Statistic> statistic(RankerPair pair) const {
    return bind_scores(*scores, references[pair.reference].ties, rankers[pair.ranker].ties);
  }

  // It is sorted within the ties of the reference.
  std::vector<Group> arrangement(RankerPair pair) const;
};

// A block that is resampled as one unit.
struct WholeBlock {
  double share;
  double items;
  Doubles estimates;
};

struct Panel {
  std::vector<RankerPair> pairs;
  std::vector<ItemBlock> item_blocks;
  std::vector<WholeBlock> whole_blocks;
  double least = -1;  // this and the next are the range of the estimates
  double most = 1;

  double items() const;

  // The units, which are what is resampled, are the items of each item block in turn, and then the
  // whole blocks.
  size_t units() const;
};

}  // namespace wranktest
