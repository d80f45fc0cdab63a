// A panel is one or more references and rankers of the same items, in one block or many. The
// estimate for a pair of them is the weighted mean of its coefficients in the blocks. All
// resampling starts from a panel.
#pragma once

#include <optional>

#include "analysis/averages.h"
#include "analysis/judges.h"
#include "statistic/weighted.h"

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
  Doubles estimates;     // for each pair
  View<double> weights;  // of the items, or none if they are equal
  Covariates covariates;
  View<Group> clusters;  // of the items, or none

  size_t size() const { return references[0].order.size(); }

  // Whether its statistic is a WeightedStatistic.
  bool is_weighted() const { return !weights.empty() || covariates.any(); }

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
  Group cluster = 0;  // that it lies in, if there are any
};

struct Panel {
  std::vector<RankerPair> pairs;
  std::vector<ItemBlock> item_blocks;
  std::vector<WholeBlock> whole_blocks;
  double least = -1;  // this and the next are the range of the estimates
  double most = 1;
  size_t clusters = 0;
  // If the items are means over the clusters: the rows behind the references and then the rankers,
  // for the items of each item block in turn.
  std::optional<Averages> averages{};
  // For a concordance, which is one pair and has no blocks. Its units count as the clusters.
  std::optional<Judges> judges{};

  double items() const;

  // The units are what is resampled. They are the clusters or, without any, the items of each item
  // block in turn and then the whole blocks.
  size_t units() const;
};

}  // namespace wranktest
