#include "analysis/bootstrap.h"

#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "analysis/resample_estimates.h"
#include "analysis/study.h"

namespace wranktest {
namespace {

// One pair's estimates in a resample.
struct Versions {
  double plain = 0;
  double lower = 0;
  double upper = 0;

  void add(const Versions& other, double weight) {
    plain += weight * other.plain;
    lower += weight * other.lower;
    upper += weight * other.upper;
  }
};

// Which draws are prior items. They are rare, so it skips from one to the next.
class PriorItems {
 public:
  PriorItems(double chance, Stream& stream)
      : log_miss_(std::log1p(-chance)), stream_(stream), gap_(next_gap()) {}

  size_t among_next(double draws) {
    size_t count = 0;
    for (; gap_ < draws; gap_ += 1 + next_gap()) ++count;
    gap_ -= draws;
    return count;
  }

 private:
  double next_gap() {
    return log_miss_ < 0 ? std::floor(std::log(stream_.uniform()) / log_miss_) : kInfinity;
  }

  double log_miss_;
  Stream& stream_;
  double gap_;
};

class Bootstrap {
 public:
  Bootstrap(const Panel& panel, BootstrapRule rule)
      : panel_(panel),
        ties_copies_(rule.ties_copies),
        draws_(panel.clusters > 0 ? static_cast<double>(panel.clusters) : panel.items()),
        prior_chance_(rule.prior_weight / (draws_ + rule.prior_weight)),
        own_(panel.pairs.size()) {}

  View<Versions> draw(Stream& stream) {
    totals_.assign(own_.size(), {});
    PriorItems priors(prior_chance_, stream);
    if (panel_.clusters > 0) {
      draw_clusters(priors.among_next(draws_), stream);
      return totals_;
    }
    for (const ItemBlock& block : panel_.item_blocks) {
      draw_items(block, priors.among_next(static_cast<double>(block.size())), stream);
      add_own(block, block.share);
    }
    if (!panel_.whole_blocks.empty()) add_whole_blocks(priors, stream);
    return totals_;
  }

  View<double> consensus() const { return judged_.consensus; }  // of the last draw

 private:
  void add_own(const ItemBlock& block, double share) {
    const bool is_alone = panel_.item_blocks.size() + panel_.whole_blocks.size() == 1;
    for (size_t p = 0; p < own_.size(); ++p) {
      for (double* const version : {&own_[p].plain, &own_[p].lower, &own_[p].upper}) {
        if (std::isnan(*version) && !is_alone) *version = block.estimates[p];
      }
      totals_[p].add(own_[p], share);
    }
  }

  // Where the prior's draws cannot be placed among the items, each takes the coefficient
  // 1 / (draws - 1) of the way to either end.
  Versions towards_ends(double r, size_t priors, double draws) const {
    const double way = priors == 0 ? 0 : std::min(static_cast<double>(priors) / (draws - 1), 1.0);
    return {r, r + way * (panel_.least - r), r + way * (panel_.most - r)};
  }

  // A block's share follows the weight that is drawn of it.
  void draw_clusters(size_t priors, Stream& stream) {
    const auto count = static_cast<Group>(panel_.clusters);
    std::vector<Group> copies(count);
    for (Group c = 0; c < count; ++c) ++copies[stream.below(count)];
    if (panel_.judges) {
      judged_ = panel_.judges->resampled(copies, priors, stream);
      totals_[0] = towards_ends(judged_.coefficient, priors, draws_);
      totals_[0].upper = std::fmax(totals_[0].upper, judged_.with_priors);
      return;
    }
    const Doubles means = panel_.averages ? panel_.averages->means(copies) : Doubles();
    double total = 0;
    size_t first = 0;
    for (const ItemBlock& block : panel_.item_blocks) {
      const double share = block.share * (panel_.averages ? 1 : copy_items(block, copies));
      if (share == 0) continue;
      if (panel_.averages) {
        estimate_means(block, means, std::exchange(first, first + block.size()));
      } else {
        estimate_copies(block, stream);
      }
      add_own(block, share);
      total += share;
    }
    for (const WholeBlock& block : panel_.whole_blocks) {
      const double share = block.share * copies[block.cluster];
      for (size_t p = 0; p < own_.size(); ++p) totals_[p].plain += share * block.estimates[p];
      total += share;
    }
    for (Versions& versions : totals_)
      versions = towards_ends(versions.plain / total, priors, draws_);
  }

  // Returns their weight, as a multiple of the block's.
  double copy_items(const ItemBlock& block, View<Group> of_clusters) {
    copies_.resize(block.size());
    double drawn = 0;
    double all = 0;
    for (size_t i = 0; i < block.size(); ++i) {
      const double weight = block.weights.empty() ? 1 : block.weights[i];
      drawn += weight * (copies_[i] = of_clusters[block.clusters[i]]);
      all += weight;
    }
    return drawn / all;
  }

  // The block's items are those from the `first` on.
  void estimate_means(const ItemBlock& block, View<double> means, size_t first) {
    ItemBlock again = block;
    for (auto* const side : {&again.references, &again.rankers}) {
      for (RankedItems& ranking : *side) {
        ranking = RankedItems(means.slice(first, block.size()));
        first += panel_.averages->items();
      }
    }
    Job alone;
    const std::vector<Coefficient> found = coefficients(again, panel_.pairs, alone);
    for (size_t p = 0; p < own_.size(); ++p) own_[p].plain = found[p].estimate;
  }

  ResampleEstimator& estimate_copies(const ItemBlock& block, Stream& stream) {
    std::unique_ptr<ResampleEstimator>& estimator = estimators_[block.scores];
    if (!estimator) estimator = estimator_for(block, ties_copies_);
    resample_.set(copies_, stream);
    estimator->set_references(block, resample_.references({}));
    estimate_pairs(
        block, *estimator, {}, [](const Versions&) { return true; },
        [](Versions& own, double estimate) {
          own = {estimate, estimate, estimate};
        });
    return *estimator;
  }

  void draw_items(const ItemBlock& block, size_t priors, Stream& stream) {
    const auto n = static_cast<Group>(block.size());
    copies_.assign(n, 0);
    for (size_t d = priors; d < n; ++d) ++copies_[stream.below(n)];
    std::vector<Group> replaced(priors);
    for (Group& item : replaced) ++copies_[item = stream.below(n)];

    ResampleEstimator& estimator = estimate_copies(block, stream);
    if (priors == 0) return;
    if (block.is_weighted()) {
      for (Versions& own : own_) own = towards_ends(own.plain, priors, n);
      return;
    }
    for (const Group item : replaced) --copies_[item];
    resample_.set(copies_, stream);
    place_priors(block, estimator, priors, stream);
  }

  // The rankers place the prior items in two ways: at random, and so as to strengthen the relation.
  void place_priors(const ItemBlock& block, ResampleEstimator& estimator, size_t count,
                    Stream& stream) {
    const auto n = static_cast<Group>(block.size());
    std::vector<Group> same(count);
    std::vector<Group> opposite(count);
    std::vector<Group> unrelated(count);
    for (size_t k = 0; k < count; ++k) {
      same[k] = stream.below(n);
      opposite[k] = n - 1 - same[k];
      unrelated[k] = stream.below(n);
    }
    const auto widen = [](Versions& own, double estimate) {
      own.lower = std::fmin(own.lower, estimate);
      own.upper = std::fmax(own.upper, estimate);
    };
    estimator.set_references(block, resample_.references(same));
    estimate_pairs(
        block, estimator, unrelated, [](const Versions&) { return true; },
        [](Versions& own, double estimate) { own.lower = own.upper = estimate; });
    estimate_pairs(
        block, estimator, same, [](const Versions& own) { return !(own.plain < 0); }, widen);
    estimate_pairs(
        block, estimator, opposite, [](const Versions& own) { return own.plain < 0; }, widen);
  }

  // Calls take(versions, estimate) for each pair that is wanted(versions).
  template <typename Wanted, typename Take>
  void estimate_pairs(const ItemBlock& block, ResampleEstimator& estimator,
                      View<Group> prior_places, const Wanted& wanted, const Take& take) {
    const RankedItems* current = nullptr;
    for (size_t p = 0; p < own_.size(); ++p) {
      if (!wanted(own_[p])) continue;
      const RankedItems& ranker = block.rankers[panel_.pairs[p].ranker];
      if (std::exchange(current, &ranker) != &ranker)
        estimator.set_ranker(ranker, resample_.rankers(prior_places));
      take(own_[p], estimator.estimate(panel_.pairs[p].reference));
    }
  }

  void add_whole_blocks(PriorItems& priors, Stream& stream) {
    const std::vector<WholeBlock>& blocks = panel_.whole_blocks;
    own_.assign(own_.size(), {});
    double own_share = 0;
    double drawn_share = 0;
    for (const WholeBlock& block : blocks) {
      const WholeBlock& drawn = blocks[stream.below(static_cast<Group>(blocks.size()))];
      const size_t count = priors.among_next(drawn.items);
      for (size_t p = 0; p < own_.size(); ++p)
        own_[p].add(towards_ends(drawn.estimates[p], count, drawn.items), drawn.share);
      own_share += block.share;
      drawn_share += drawn.share;
    }
    for (size_t p = 0; p < own_.size(); ++p) totals_[p].add(own_[p], own_share / drawn_share);
  }

  const Panel& panel_;
  bool ties_copies_;
  double draws_;  // the clusters, or else the items
  double prior_chance_;
  std::map<const Scores*, std::unique_ptr<ResampleEstimator>> estimators_;
  std::vector<Group> copies_;
  Resample resample_;
  ResampledJudges judged_;
  std::vector<Versions> own_;  // of one block
  std::vector<Versions> totals_;
};

// The cost sets the blocks of the random streams, so a change here changes seeded intervals.
Steps bootstrap_steps(const Panel& panel) {
  auto steps = static_cast<Steps>(panel.whole_blocks.size() * (5 + 2 * panel.pairs.size()));
  for (const ItemBlock& block : panel.item_blocks)
    steps +=
        100 + 10 * static_cast<Steps>(block.size()) + estimating_steps(block, panel.pairs.size());
  if (panel.averages) steps += static_cast<Steps>(panel.averages->cells()) / 2;
  if (panel.judges) steps += panel.judges->steps();
  return steps + 5 * static_cast<Steps>(panel.clusters);
}

void sort_with_nan_last(double* values, size_t count) {
  const auto is_number = [](double value) { return !std::isnan(value); };
  std::sort(values, std::partition(values, values + count, is_number));
}

}  // namespace

void bootstrap(const Panel& panel, BootstrapRule rule, Replicates replicates, BootstrapDraws out,
               Job& job) {
  const size_t rows = replicates.count;
  PerWorker<std::optional<Bootstrap>> workers(job);
  for_each_block(replicates, bootstrap_steps(panel), job,
                 [&](Stream& stream, size_t first, size_t count, size_t worker) {
                   if (!workers[worker]) workers[worker].emplace(panel, rule);
                   for (size_t row = first; row < first + count; ++row) {
                     const View<Versions> drawn = workers[worker]->draw(stream);
                     for (size_t p = 0; p < drawn.size(); ++p) {
                       out.plain[p * rows + row] = drawn[p].plain;
                       out.lower[p * rows + row] = drawn[p].lower;
                       out.upper[p * rows + row] = drawn[p].upper;
                     }
                     const View<double> scores = workers[worker]->consensus();
                     if (out.consensus != nullptr)
                       std::copy(scores.begin(), scores.end(), out.consensus + row * scores.size());
                   }
                 });
  Job sorting(job, job.threads());
  const size_t pairs = panel.pairs.size();
  sorting.run(pairs, 100 * static_cast<Steps>(pairs * rows), [&](size_t p, size_t) {
    sort_with_nan_last(out.lower + p * rows, rows);
    sort_with_nan_last(out.upper + p * rows, rows);
  });
}

}  // namespace wranktest
