// The studentised differences between the rankers of a panel with one reference, in the data and
// after a shuffle. A shuffle deals each unit's ranks, or coefficients, to the rankers at random.
// The items are then ranked again, and each ranker keeps its own pattern of ties.
#pragma once

#include "analysis/study.h"
#include "base/random.h"
#include "base/shuffle.h"
#include "base/strips.h"

namespace wranktest {

// What all the threads share. The rankers are numbered as the panel's pairs are.
struct ShufflePlan {
  // It refers to the panel.
  ShufflePlan(const Panel& of, Job& job);

  const Panel& panel;
  size_t rankers;
  std::vector<std::vector<std::shared_ptr<const Statistic>>> statistics;  // by block and ranker
  std::vector<std::unique_ptr<const WeightedBlock>> weighted;             // for the blocks that are
  bool has_like_ties = true;
  Steps steps = 0;  // of one shuffle
};

class Shuffler {
 public:
  // It refers to the plan.
  explicit Shuffler(const ShufflePlan& plan);

  // Finds the estimates, and the influence of each unit on them. With no stream, for the data.
  void shuffle(Stream* stream);

  // Finds their covariances, which error() needs.
  void studentise(Job& job);

  // On Fisher's z scale: the estimates, their slopes, and the standard error of a difference.
  const Doubles& z() const { return z_; }
  const Doubles& slopes() const { return slopes_; }
  double error(size_t k, size_t l) const;

 private:
  void add_items(size_t b, size_t first_unit, Stream* stream);
  void share_out(size_t b, size_t k, Arrangement arrangement);
  void deal_clusters(Stream& stream);
  void deal_places(const ItemBlock& block, Stream& stream);
  void rank_again(size_t k, const Ties& ties);
  void add_whole_blocks(size_t first_unit, Stream* stream);
  void to_fisher_scale();

  const ShufflePlan& plan_;
  Shuffle of_rankers_;
  std::vector<Group> sources_;  // for each cluster in turn, whose ranks each ranker gets
  std::vector<Group> random_order_;
  std::vector<std::vector<Group>> untied_;  // each ranker's places, with its ties broken
  std::vector<Group> dealt_;                // each ranker's new places in turn
  std::vector<Group> counts_;
  std::vector<Group> arrangement_;
  ItemShares shares_;
  Doubles own_influences_;
  Scratch scratch_;
  Strips<double> influences_;
  Doubles z_;
  Doubles slopes_;
  Doubles products_;
};

}  // namespace wranktest
