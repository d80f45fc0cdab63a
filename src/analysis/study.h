// The estimates, standard errors and items of a panel that has weights, covariates or clusters.
#pragma once

#include "analysis/items.h"
#include "analysis/panel.h"
#include "statistic/influence.h"

namespace wranktest {

// A block's rankings, scored with its weights and covariates. A ranker that is also a reference
// shares its fit.
class WeightedBlock {
 public:
  // It refers to the block. Unless it `keeps_models`, it has no influences and no ranks.
  WeightedBlock(const ItemBlock& block, bool keeps_models, Job& job);
  WeightedBlock(const WeightedBlock&) = delete;
  WeightedBlock& operator=(const WeightedBlock&) = delete;

  const WeightedStatistic& statistic() const { return *statistic_; }
  const WeightedItems& items() const { return items_; }
  const WeightedColumn& x(RankerPair pair) const { return *columns_[pair.reference]; }
  const WeightedColumn& y(RankerPair pair) const { return *columns_[of_rankers_[pair.ranker]]; }

 private:
  WeightedItems items_;
  std::unique_ptr<WeightedStatistic> statistic_;
  std::vector<std::optional<WeightedColumn>> columns_;  // the references come first
  std::vector<size_t> of_rankers_;
};

// The cost of scoring one ranking of the block.
Steps weighing_steps(const ItemBlock& block);

// As WeightedStatistic gives them.
struct Coefficient {
  double estimate = kNaN;
  double chance = kNaN;
  double test_variance = kNaN;
  std::array<Fit, 2> fits{};  // by role
};

// For each pair.
std::vector<Coefficient> coefficients(const ItemBlock& block, View<RankerPair> pairs, Job& job);

// For each pair, from the influences of the clusters or, without any, of the item blocks' items.
// Each square is divided by one less that unit's share of the weight.
std::vector<InfluenceMoments> unit_moments(const Panel& panel, Job& job);

// For the first reference and ranker, from this row of `out` on.
void write_weighted_items(const ItemBlock& block, size_t first, const ItemColumns& out, Job& job);

}  // namespace wranktest
