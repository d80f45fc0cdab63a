#include "analysis/shuffles.h"

#include <cmath>
#include <cstring>
#include <numeric>
#include <type_traits>

#include "base/linear_algebra.h"

namespace wranktest {
namespace {

const RankedItems& ranker_of(const Panel& panel, const ItemBlock& block, size_t k) {
  return block.rankers[panel.pairs[k].ranker];
}

Strips<double> zero_strips(size_t rows, size_t columns) {
  Job alone;
  return {rows, columns, 0, alone, [](Strips<double>&, size_t, size_t) {}};
}

}  // namespace

ShufflePlan::ShufflePlan(const Panel& of, Job& job) : panel(of), rankers(of.pairs.size()) {
  for (const ItemBlock& block : panel.item_blocks) {
    auto& own = statistics.emplace_back(1, block.statistic(panel.pairs[0]));
    for (size_t k = 1; k < rankers; ++k) {
      const bool is_like = ranker_of(panel, block, k).ties == ranker_of(panel, block, 0).ties;
      own.push_back(is_like ? own[0] : block.statistic(panel.pairs[k]));
      has_like_ties = has_like_ties && is_like;
    }
    steps += static_cast<Steps>(rankers) * (100 + 6 * own[0]->steps());
    weighted.push_back(block.is_weighted() ? std::make_unique<WeightedBlock>(block, false, job)
                                           : nullptr);
    if (block.is_weighted()) steps += static_cast<Steps>(rankers) * weighing_steps(block);
  }
  const auto count = static_cast<Steps>(rankers);
  steps += static_cast<Steps>(panel.units()) * count * (10 + count / 20) + 10 * square(count);
}

Shuffler::Shuffler(const ShufflePlan& plan)
    : plan_(plan),
      of_rankers_(plan.rankers, plan.rankers - 1),
      untied_(plan.rankers),
      influences_(zero_strips(plan.panel.units(), plan.rankers)),
      slopes_(plan.rankers),
      products_(plan.rankers * plan.rankers) {}

void Shuffler::shuffle(Stream* stream) {
  z_.assign(plan_.rankers, 0);
  for (size_t k = 0; k < plan_.rankers; ++k) {
    for (size_t c = 0; c < plan_.panel.clusters; ++c) influences_(c, k) = 0;
  }
  if (stream != nullptr) deal_clusters(*stream);
  size_t unit = 0;
  for (size_t b = 0; b < plan_.statistics.size(); ++b) {
    add_items(b, unit, stream);
    unit += plan_.panel.item_blocks[b].size();
  }
  if (!plan_.panel.whole_blocks.empty()) add_whole_blocks(unit, stream);
  to_fisher_scale();
}

// The items of a block are listed from the top of the reference, so their groups in a ranker are an
// arrangement.
void Shuffler::add_items(size_t b, size_t first_unit, Stream* stream) {
  const ItemBlock& block = plan_.panel.item_blocks[b];
  if (stream != nullptr) deal_places(block, *stream);
  for (size_t k = 0; k < plan_.rankers; ++k) {
    const RankedItems& ranker = ranker_of(plan_.panel, block, k);
    if (stream != nullptr) rank_again(k, ranker.ties);
    share_out(b, k, stream != nullptr ? arrangement_ : ranker.group);
    z_[k] += block.share * influences(shares_, own_influences_);
    const double share = block.share;
    const View<double> own = own_influences_;
    if (block.clusters.empty()) {
      double* const out = &influences_(first_unit, k);
      for (size_t i = 0; i < own.size(); ++i) out[i * kStripWidth] = share * own[i];
    } else {
      for (size_t i = 0; i < own.size(); ++i) influences_(block.clusters[i], k) += share * own[i];
    }
  }
}

void Shuffler::share_out(size_t b, size_t k, Arrangement arrangement) {
  const Statistic& plain = *plan_.statistics[b][k];
  if (!plan_.weighted[b]) return plain.share_out(arrangement, scratch_, shares_);
  const WeightedBlock& block = *plan_.weighted[b];
  const Ranking ranking = ranking_of(ranker_of(plan_.panel, plan_.panel.item_blocks[b], k).ties,
                                     {arrangement.begin(), arrangement.end()});
  WeightedColumn ranker(ranking, block.items());
  Job alone;
  block.statistic().score(ranker, {false, true}, alone);
  if (std::isnan(block.statistic().estimate(block.x({}), ranker, scratch_, &shares_)))
    shares_.reset(arrangement.size());
}

void Shuffler::deal_clusters(Stream& stream) {
  sources_.resize(plan_.panel.clusters * plan_.rankers);
  for (size_t first = 0; first < sources_.size(); first += plan_.rankers) {
    std::iota(&sources_[first], &sources_[first] + plan_.rankers, 0);
    of_rankers_.apply(&sources_[first], stream);
  }
}

// One random order of the items breaks the ties of all the rankers, so that equal ties stay equal.
void Shuffler::deal_places(const ItemBlock& block, Stream& stream) {
  const auto n = static_cast<Group>(block.size());
  random_order_.resize(n);
  for (Group i = 0; i < n; ++i) {
    const Group other = stream.below(i + 1);
    random_order_[i] = random_order_[other];
    random_order_[other] = i;
  }
  std::vector<const Group*> places(plan_.rankers);
  for (size_t k = 0; k < plan_.rankers; ++k) {
    const RankedItems& ranker = ranker_of(plan_.panel, block, k);
    if (ranker.ties.any()) {
      counts_.assign(ranker.ties.groups(), 0);
      untied_[k].resize(n);
      for (const Group i : random_order_) {
        const Group g = ranker.group[i];
        untied_[k][i] = static_cast<Group>(ranker.ties.start(g)) + counts_[g]++;
      }
    }
    places[k] = (ranker.ties.any() ? untied_[k] : ranker.place).data();
  }
  dealt_.resize(plan_.rankers * n);
  if (!block.clusters.empty()) {
    for (size_t k = 0; k < plan_.rankers; ++k) {
      for (size_t i = 0; i < n; ++i)
        dealt_[k * n + i] = places[sources_[block.clusters[i] * plan_.rankers + k]][i];
    }
    return;
  }
  // A few items are shuffled at once, as one shuffle mostly waits on itself.
  constexpr size_t kAtOnce = 4;
  std::vector<Group> pools(plan_.rankers * kAtOnce);
  const auto deal = [&](size_t first, auto count) {
    for (size_t k = 0; k < plan_.rankers; ++k)
      std::memcpy(&pools[k * count], places[k] + first, count * sizeof(Group));
    of_rankers_.sums<count>(pools.data(), stream, [](size_t, Group) { return 0.0; });
    for (size_t k = 0; k < plan_.rankers; ++k)
      std::memcpy(&dealt_[k * n + first], &pools[k * count], count * sizeof(Group));
  };
  size_t i = 0;
  for (; i + kAtOnce <= n; i += kAtOnce) deal(i, std::integral_constant<size_t, kAtOnce>());
  for (; i < n; ++i) deal(i, std::integral_constant<size_t, 1>());
}

// Two items that were dealt the same place follow the random order. It is reversed from each ranker
// to the next, or else two items that a pair of rankers put in opposite orders would fall into one
// order whenever just one of them changed hands.
void Shuffler::rank_again(size_t k, const Ties& ties) {
  const size_t n = random_order_.size();
  const View<Group> places = View<Group>(dealt_).slice(k * n, n);
  counts_.resize(n + 1);
  std::memset(counts_.data(), 0, counts_.size() * sizeof(Group));
  for (const Group place : places) ++counts_[place + 1];
  std::partial_sum(counts_.begin(), counts_.end(), counts_.begin());
  arrangement_.resize(n);
  for (size_t turn = 0; turn < n; ++turn) {
    const Group i = random_order_[k % 2 == 0 ? turn : n - 1 - turn];
    arrangement_[i] = counts_[places[i]]++;
  }
  if (!ties.any()) return;
  const std::vector<Group> labels = ties.labels();
  for (Group& place : arrangement_) place = labels[place];
}

void Shuffler::add_whole_blocks(size_t first_unit, Stream* stream) {
  const std::vector<WholeBlock>& blocks = plan_.panel.whole_blocks;
  const bool is_clustered = plan_.panel.clusters > 0;
  const auto influence = [&](size_t b, size_t k) -> double& {
    return influences_(is_clustered ? blocks[b].cluster : first_unit + b, k);
  };
  std::vector<Group> sources(plan_.rankers);
  std::iota(sources.begin(), sources.end(), 0);
  Doubles totals(plan_.rankers);
  double weight = 0;
  for (size_t b = 0; b < blocks.size(); ++b) {
    if (stream != nullptr && is_clustered)
      std::copy_n(&sources_[blocks[b].cluster * plan_.rankers], plan_.rankers, sources.begin());
    if (stream != nullptr && !is_clustered) of_rankers_.apply(sources.data(), *stream);
    weight += blocks[b].share;
    for (size_t k = 0; k < plan_.rankers; ++k) {
      const double own = blocks[b].share * blocks[b].estimates[sources[k]];
      totals[k] += own;
      influence(b, k) = own + (is_clustered ? influence(b, k) : 0);
    }
  }
  for (size_t k = 0; k < plan_.rankers; ++k) {
    z_[k] += totals[k];
    for (size_t b = 0; b < blocks.size(); ++b)
      influence(b, k) -= blocks[b].share * totals[k] / weight;
  }
}

// The range of the estimates is mapped to a little less than -1 to 1, which keeps its ends finite.
void Shuffler::to_fisher_scale() {
  const Panel& panel = plan_.panel;
  const double factor = 2 * (1 - std::pow(panel.items(), -1.5)) / (panel.most - panel.least);
  for (size_t k = 0; k < plan_.rankers; ++k) {
    const double r =
        factor * (std::clamp(z_[k], panel.least, panel.most) - (panel.least + panel.most) / 2);
    z_[k] = std::atanh(r);
    slopes_[k] = factor / (1 - square(r));
  }
}

void Shuffler::studentise(Job& job) {
  cross_product(influences_, influences_, {products_.data(), plan_.rankers}, job);
}

// It is never less than rounding could make it, and so never 0.
double Shuffler::error(size_t k, size_t l) const {
  const auto covariance = [&](size_t i, size_t j) {
    return slopes_[i] * slopes_[j] * products_[i * plan_.rankers + j];
  };
  const double apart = covariance(k, k) + covariance(l, l);
  return std::sqrt(std::max(apart - 2 * covariance(k, l), 1e-12 * apart + 1e-24));
}

}  // namespace wranktest
