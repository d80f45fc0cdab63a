#include "analysis/bootstrap.h"

#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "analysis/resample_estimates.h"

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
        prior_chance_(rule.prior_weight / (panel.items() + rule.prior_weight)),
        own_(panel.pairs.size()) {}

  View<Versions> draw(Stream& stream) {
    totals_.assign(own_.size(), {});
    PriorItems priors(prior_chance_, stream);
    const bool is_alone = panel_.item_blocks.size() + panel_.whole_blocks.size() == 1;
    for (const ItemBlock& block : panel_.item_blocks) {
      draw_items(block, priors.among_next(static_cast<double>(block.size())), stream);
      for (size_t p = 0; p < own_.size(); ++p) {
        for (double* const version : {&own_[p].plain, &own_[p].lower, &own_[p].upper}) {
          if (std::isnan(*version) && !is_alone) *version = block.estimates[p];
        }
        totals_[p].add(own_[p], block.share);
      }
    }
    if (!panel_.whole_blocks.empty()) add_whole_blocks(priors, stream);
    return totals_;
  }

 private:
  void draw_items(const ItemBlock& block, size_t priors, Stream& stream) {
    const auto n = static_cast<Group>(block.size());
    std::unique_ptr<ResampleEstimator>& estimator = estimators_[block.scores];
    if (!estimator) estimator = estimator_for(*block.scores, n, ties_copies_);
    copies_.assign(n, 0);
    for (size_t d = priors; d < n; ++d) ++copies_[stream.below(n)];
    std::vector<Group> replaced(priors);
    for (Group& item : replaced) ++copies_[item = stream.below(n)];

    resample_.set(copies_, stream);
    estimator->set_references(block, resample_.references({}));
    estimate_pairs(
        block, *estimator, {}, [](const Versions&) { return true; },
        [](Versions& own, double estimate) {
          own = {estimate, estimate, estimate};
        });
    if (priors == 0) return;
    for (const Group item : replaced) --copies_[item];
    resample_.set(copies_, stream);
    place_priors(block, *estimator, priors, stream);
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

  // In a block of n items, a prior item takes the coefficient 1 / (n - 1) of the way to either end.
  void add_whole_blocks(PriorItems& priors, Stream& stream) {
    const std::vector<WholeBlock>& blocks = panel_.whole_blocks;
    own_.assign(own_.size(), {});
    double own_share = 0;
    double drawn_share = 0;
    for (const WholeBlock& block : blocks) {
      const auto& [share, items, estimates] =
          blocks[stream.below(static_cast<Group>(blocks.size()))];
      const auto count = static_cast<double>(priors.among_next(items));
      const double way = count == 0 ? 0 : std::min(count / (items - 1), 1.0);
      for (size_t p = 0; p < own_.size(); ++p) {
        const double r = estimates[p];
        own_[p].add({r, r + way * (panel_.least - r), r + way * (panel_.most - r)}, share);
      }
      own_share += block.share;
      drawn_share += share;
    }
    for (size_t p = 0; p < own_.size(); ++p) totals_[p].add(own_[p], own_share / drawn_share);
  }

  const Panel& panel_;
  bool ties_copies_;
  double prior_chance_;
  std::map<const Scores*, std::unique_ptr<ResampleEstimator>> estimators_;
  std::vector<Group> copies_;
  Resample resample_;
  std::vector<Versions> own_;  // of one block
  std::vector<Versions> totals_;
};

// The cost sets the blocks of the random streams, so a change here changes seeded intervals.
Steps bootstrap_steps(const Panel& panel) {
  auto steps = static_cast<Steps>(panel.whole_blocks.size() * (5 + 2 * panel.pairs.size()));
  for (const ItemBlock& block : panel.item_blocks)
    steps +=
        100 + 10 * static_cast<Steps>(block.size()) + estimating_steps(block, panel.pairs.size());
  return steps;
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
