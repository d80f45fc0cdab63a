#include "analysis/resample_estimates.h"

#include <cmath>
#include <numeric>

#include "analysis/study.h"
#include "base/simd.h"
#include "statistic/linear.h"

namespace wranktest {
namespace {

// For any statistic.
class GeneralEstimator final : public ResampleEstimator {
 public:
  GeneralEstimator(const Scores& scores, size_t items, bool ties_copies)
      : scores_(scores), ties_copies_(ties_copies), arrangement_(items) {}

  void set_references(const ItemBlock& block, const ResampleSide& side) override {
    references_.resize(block.references.size());
    for (size_t j = 0; j < references_.size(); ++j) set(block.references[j], side, references_[j]);
  }

  void set_ranker(const RankedItems& ranker, const ResampleSide& side) override {
    set(ranker, side, ranker_);
  }

  double estimate(size_t reference) override {
    const Ranked& x = references_[reference];
    const View<Group> x_places = x.ranking.places();
    const View<Group> y_places = ranker_.ranking.places();
    for (size_t d = 0; d < x_places.size(); ++d)
      arrangement_[x_places[d]] = ranker_.groups[y_places[d]];
    if (!x.ranking.is_plain() || !ranker_.ranking.is_plain())
      return bind_scores(scores_, x.ties, ranker_.ties)->estimate(arrangement_, scratch_);
    if (!untied_) untied_ = bind_scores(scores_, x.ties, ranker_.ties);
    return untied_->estimate(arrangement_, scratch_);
  }

 private:
  struct Ranked {
    Reranking ranking;
    Ties ties;
    std::vector<Group> groups;  // at each place
  };

  void set(const RankedItems& original, const ResampleSide& side, Ranked& ranked) const {
    ranked.ranking.set(original, side, ties_copies_);
    ranked.ties = ranked.ranking.pattern(ranked.groups);
  }

  const Scores& scores_;
  bool ties_copies_;
  std::vector<Ranked> references_;
  Ranked ranker_;
  std::vector<Group> arrangement_;
  std::unique_ptr<Statistic> untied_;
  Scratch scratch_;
};

// One side's scores, centred, with the running totals that give the mean of any tie at once.
class CentredScores {
 public:
  explicit CentredScores(View<double> scores)
      : by_place_(scores.begin(), scores.end()), totals_(scores.size() + 1) {
    centre(by_place_, Ties(static_cast<Count>(scores.size())));
    std::partial_sum(by_place_.begin(), by_place_.end(), totals_.begin() + 1);
    squares_ = sum_of_squares(by_place_);
  }

  // Writes each draw's score. Returns the sum of their squares, or NaN if they are all equal.
  double write(const Reranking& ranking, Doubles& out) {
    constexpr double kRounding = 1e-20;
    if (!ranking.ties().empty()) shared_ = by_place_;
    for (const auto [start, size] : ranking.ties())
      std::fill_n(&shared_[start], size, (totals_[start + size] - totals_[start]) / size);
    const Doubles& scores = ranking.ties().empty() ? by_place_ : shared_;
    const View<Group> places = ranking.places();
    out.resize(places.size());
    for (size_t d = 0; d < places.size(); ++d) out[d] = scores[places[d]];
    const double squares = ranking.ties().empty() ? squares_ : sum_of_squares(shared_);
    return squares > kRounding * squares_ ? squares : kNaN;
  }

 private:
  Doubles by_place_;
  Doubles totals_;
  double squares_;
  Doubles shared_;
};

// The same estimates, but for rounding, where a pair costs only one inner product.
class ProductEstimator final : public ResampleEstimator {
 public:
  static bool suits(const Scores& scores) {
    return is_product(scores) &&
           (scores.scaling == Scaling::kCorrelation || scores.scaling == Scaling::kFixed);
  }

  ProductEstimator(const Scores& scores, bool ties_copies)
      : scores_(scores), ties_copies_(ties_copies), a_(scores.a[0]), b_(scores.b[0]) {}

  void set_references(const ItemBlock& block, const ResampleSide& side) override {
    references_.resize(block.references.size());
    for (size_t j = 0; j < references_.size(); ++j) {
      ranking_.set(block.references[j], side, ties_copies_);
      references_[j].squares = a_.write(ranking_, references_[j].scores);
    }
  }

  void set_ranker(const RankedItems& ranker, const ResampleSide& side) override {
    ranking_.set(ranker, side, ties_copies_);
    ranker_.squares = b_.write(ranking_, ranker_.scores);
  }

  double estimate(size_t reference) override {
    const Scored& x = references_[reference];
    const double scale = std::sqrt(x.squares * ranker_.squares);
    if (std::isnan(scale)) return kNaN;
    const double value =
        sum_of(x.scores.size(), [&](size_t d) { return x.scores[d] * ranker_.scores[d]; });
    if (scores_.scaling == Scaling::kFixed) return value / scores_.divisor;
    return std::clamp(value / scale, -1.0, 1.0);
  }

 private:
  struct Scored {
    Doubles scores;  // of each draw
    double squares = 0;
  };

  const Scores& scores_;
  bool ties_copies_;
  CentredScores a_;
  CentredScores b_;
  Reranking ranking_;
  std::vector<Scored> references_;
  Scored ranker_;
};

// For weights and covariates, and for clusters, whose resamples differ in size. The draws share the
// block's own number of ranks. It takes no prior items.
class WeightedEstimator final : public ResampleEstimator {
 public:
  static bool suits(const ItemBlock& block) {
    return block.is_weighted() || !block.clusters.empty();
  }

  WeightedEstimator(const ItemBlock& block, bool ties_copies)
      : statistic_(weigh_scores(*block.scores, block.covariates.any())),
        ties_copies_(ties_copies) {}

  void set_references(const ItemBlock& block, const ResampleSide& side) override {
    items_.draw(side.items, block.size(), block.weights, block.covariates);
    references_.resize(block.references.size());
    for (size_t j = 0; j < references_.size(); ++j)
      set(block.references[j], side, {true, false}, references_[j]);
  }

  void set_ranker(const RankedItems& ranker, const ResampleSide& side) override {
    set(ranker, side, {false, true}, ranker_);
  }

  double estimate(size_t reference) override {
    return statistic_->estimate(*references_[reference].column, *ranker_.column, scratch_, nullptr);
  }

 private:
  struct Scored {
    Ranking ranking;
    std::optional<WeightedColumn> column;
  };

  void set(const RankedItems& original, const ResampleSide& side, Roles roles, Scored& scored) {
    reranking_.set(original, side, ties_copies_);
    scored.ranking = reranking_.ranking();
    Job alone;
    statistic_->score(scored.column.emplace(scored.ranking, items_), roles, alone);
    scored.column->model.reset();
  }

  std::unique_ptr<WeightedStatistic> statistic_;
  bool ties_copies_;
  WeightedItems items_;
  Reranking reranking_;
  std::vector<Scored> references_;
  Scored ranker_;
  Scratch scratch_;
};

}  // namespace

std::unique_ptr<ResampleEstimator> estimator_for(const ItemBlock& block, bool ties_copies) {
  const Scores& scores = *block.scores;
  if (WeightedEstimator::suits(block))
    return std::make_unique<WeightedEstimator>(block, ties_copies);
  if (ProductEstimator::suits(scores))
    return std::make_unique<ProductEstimator>(scores, ties_copies);
  return std::make_unique<GeneralEstimator>(scores, block.size(), ties_copies);
}

Steps estimating_steps(const ItemBlock& block, size_t pairs) {
  const auto n = static_cast<Steps>(block.size());
  const Scores& scores = *block.scores;
  const Steps one = ProductEstimator::suits(scores)
                        ? n / 2
                        : 300 + 20 * n + static_cast<Steps>(scores.matrix.size());
  const Steps ranking = WeightedEstimator::suits(block) ? weighing_steps(block) : 4 * n;
  return ranking * static_cast<Steps>(block.references.size() + block.rankers.size()) +
         one * static_cast<Steps>(pairs);
}

}  // namespace wranktest
