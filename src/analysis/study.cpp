#include "analysis/study.h"

#include <deque>

#include "base/simd.h"

namespace wranktest {
namespace {

// The units of a panel, each with its influence on one pair's estimate and its share of the weight.
class UnitInfluences {
 public:
  explicit UnitInfluences(size_t clusters) : influences_(clusters), shares_(clusters) {}

  void add_to_cluster(Group cluster, double influence, double share) {
    influences_[cluster] += influence;
    shares_[cluster] += share;
  }

  void add_unit(double influence, double share) {
    influences_.push_back(influence);
    shares_.push_back(share);
  }

  InfluenceMoments moments() const {
    return {sum_of(shares_.size(),
                   [&](size_t u) {
                     return square(influences_[u]) / std::max(1 - shares_[u], kEpsilon);
                   }),
            sum_of(shares_.size(), [&](size_t u) { return square(square(influences_[u])); })};
  }

 private:
  Doubles influences_;
  Doubles shares_;
};

// A cluster moves the coefficients of its blocks, and also their shares of the mean.
InfluenceMoments pair_moments(const Panel& panel, const std::deque<WeightedBlock>& weighted,
                              size_t p) {
  double mean = 0;
  for (const ItemBlock& block : panel.item_blocks) mean += block.share * block.estimates[p];
  for (const WholeBlock& block : panel.whole_blocks) mean += block.share * block.estimates[p];
  UnitInfluences units(panel.clusters);
  for (size_t b = 0; b < weighted.size(); ++b) {
    const ItemBlock& block = panel.item_blocks[b];
    const WeightedColumn& x = weighted[b].x(panel.pairs[p]);
    const Doubles own = weighted[b].statistic().influences(x, weighted[b].y(panel.pairs[p]));
    if (own.empty()) return {kNaN, kNaN};
    for (size_t i = 0; i < own.size(); ++i) {
      const double part = x.weights()[i] / x.stretches.n();
      if (panel.clusters == 0) {
        units.add_unit(block.share * own[i], part);
      } else {
        const double influence = own[i] + part * (block.estimates[p] - mean);
        units.add_to_cluster(block.clusters[i], block.share * influence, block.share * part);
      }
    }
  }
  if (panel.clusters == 0) return units.moments();
  for (const WholeBlock& block : panel.whole_blocks)
    units.add_to_cluster(block.cluster, block.share * (block.estimates[p] - mean), block.share);
  return units.moments();
}

}  // namespace

WeightedBlock::WeightedBlock(const ItemBlock& block, bool keeps_models, Job& job)
    : statistic_(weigh_scores(*block.scores, block.covariates.any())) {
  items_.take_all(block.size(), block.weights, block.covariates);
  std::vector<std::pair<const Ranking*, Roles>> wanted;
  wanted.reserve(block.references.size() + block.rankers.size());
  for (const Ranking& reference : block.references) wanted.push_back({&reference, {true, false}});
  for (const Ranking& ranker : block.rankers) {
    const auto is_twin = [&](const Ranking& reference) {
      return reference.group == ranker.group && reference.ties == ranker.ties;
    };
    const auto twin = std::find_if(block.references.begin(), block.references.end(), is_twin);
    const bool is_new = twin == block.references.end();
    of_rankers_.push_back(is_new ? wanted.size() : twin - block.references.begin());
    if (is_new) wanted.push_back({&ranker, {}});
    wanted[of_rankers_.back()].second[kAsY] = true;
  }
  columns_.resize(wanted.size());
  Job quiet(job, job.threads());
  quiet.run(wanted.size(), weighing_steps(block) * static_cast<Steps>(wanted.size()),
            [&](size_t j, size_t) {
              WeightedColumn& column = columns_[j].emplace(*wanted[j].first, items_);
              Job alone(quiet, 1);
              statistic_->score(column, wanted[j].second, alone);
              if (!keeps_models) column.model.reset();
            });
}

Steps weighing_steps(const ItemBlock& block) {
  const Covariates& covariates = block.covariates;
  const double gram = square(static_cast<double>(covariates.terms.rows)) / 2;
  const double fit = covariates.is_linear ? gram : 10 * (100 + gram);
  return 300 + static_cast<Steps>(block.size()) * (30 + (covariates.any() ? fit : 0));
}

std::vector<Coefficient> coefficients(const ItemBlock& block, View<RankerPair> pairs, Job& job) {
  std::optional<WeightedBlock> weighted;
  if (block.is_weighted()) weighted.emplace(block, false, job);
  std::vector<Coefficient> result(pairs.size());
  PerWorker<Scratch> scratches(job);
  job.run(pairs.size(), 20 * static_cast<Steps>(pairs.size() * block.size()),
          [&](size_t p, size_t worker) {
            if (!weighted) {
              const auto statistic = block.statistic(pairs[p]);
              result[p] = {statistic->estimate(block.arrangement(pairs[p]), scratches[worker]),
                           statistic->estimate_of(0)};
              return;
            }
            const WeightedStatistic& statistic = weighted->statistic();
            const WeightedColumn& x = weighted->x(pairs[p]);
            const WeightedColumn& y = weighted->y(pairs[p]);
            const double estimate = statistic.estimate(x, y, scratches[worker], nullptr);
            if (std::isnan(estimate)) return;
            result[p] = {
                estimate, statistic.chance(x, y), statistic.test_variance(x, y), {x.fit, y.fit}};
          });
  return result;
}

std::vector<InfluenceMoments> unit_moments(const Panel& panel, Job& job) {
  std::deque<WeightedBlock> weighted;
  for (const ItemBlock& block : panel.item_blocks) weighted.emplace_back(block, true, job);
  std::vector<InfluenceMoments> result(panel.pairs.size());
  job.run(result.size(), 100 * panel.items() * static_cast<Steps>(result.size()),
          [&](size_t p, size_t) { result[p] = pair_moments(panel, weighted, p); });
  return result;
}

void write_weighted_items(const ItemBlock& block, size_t first, const ItemColumns& out, Job& job) {
  const WeightedBlock weighted(block, true, job);
  const WeightedStatistic& statistic = weighted.statistic();
  const WeightedColumn& x = weighted.x({});
  const WeightedColumn& y = weighted.y({});
  Scratch scratch;
  ItemShares shares;
  if (std::isnan(statistic.estimate(x, y, scratch, &shares))) return;
  const auto write = [first](const Doubles& values, double* column) {
    std::copy(values.begin(), values.end(), column + first);
  };
  write(statistic.ranks(x, kAsX), out.x_ranks);
  write(statistic.ranks(y, kAsY), out.y_ranks);
  write(shares.contributions, out.contributions);
  write(shares.disagreements, out.disagreements);
}

}  // namespace wranktest
