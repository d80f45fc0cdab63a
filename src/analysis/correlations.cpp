#include "analysis/correlations.h"

#include <cmath>

#include "base/linear_algebra.h"
#include "statistic/score_table.h"

namespace wranktest {
namespace {

class PairWorker {
 public:
  Arrangement arrange(const Ranking& x, const Ranking& y) {
    arrangement_.resize(x.order.size());
    for (size_t i = 0; i < arrangement_.size(); ++i) arrangement_[i] = y.group[x.order[i]];
    return arrangement_;
  }
  Scratch& scratch() { return scratch_; }

 private:
  std::vector<Group> arrangement_;
  Scratch scratch_;
};

// Calls visit(k, worker) for each of `count` pairs of rankings of `items` items.
template <typename Visit>
void for_each_pair(size_t count, size_t items, Job& job, const Visit& visit) {
  const size_t tasks = std::min(count, 1 + count * items / 100000);
  PerWorker<PairWorker> workers(job);
  job.run(tasks, 8 * static_cast<Steps>(count * items), [&](size_t task, size_t worker) {
    const Piece piece(count, tasks, task);
    for (size_t k = piece.first; k < piece.last; ++k) visit(k, workers[worker]);
  });
}

// The items' scores in each ranking, centred and of unit length. NaN if they are all equal.
Strips unit_scores(View<double> scores, const Rankings& rankings, Job& job) {
  const size_t n = scores.size();
  Strips result(n, rankings.size());
  job.run(rankings.size(), 4 * static_cast<Steps>(n * rankings.size()), [&](size_t j, size_t) {
    const Ranking& ranking = rankings[j];
    Doubles shared = ranking.ties.means(scores);
    centre(shared, ranking.ties);
    const double factor = 1 / std::sqrt(inner_product(shared, shared, ranking.ties));
    for (size_t i = 0; i < n; ++i) result(i, j) = shared[ranking.group[i]] * factor;
  });
  return result;
}

Doubles pearson_correlations(const Scores& scores, const Rankings& x, const Rankings& y,
                             bool mirrored, Job& job) {
  const size_t n = scores.a[0].size();
  const Strips a = unit_scores(scores.a[0], x, job);
  const Strips b = mirrored ? Strips(0, 0) : unit_scores(scores.b[0], y, job);
  Doubles result(x.size() * y.size());
  cross_product(a, mirrored ? a : b, result.data(), x.size(), job);
  const double rounding = (2 + std::sqrt(static_cast<double>(n))) * 2 * kEpsilon;
  for (double& r : result) r = std::abs(r) > 1 - rounding ? std::copysign(1.0, r) : r;
  return result;
}

}  // namespace

Doubles correlations(const Scores& scores, const Rankings& x, const Rankings& y, Job& job) {
  const bool mirrored = scores.symmetric && &x == &y;
  if (scores.form == Form::kLinear && scores.a.size() == 1 &&
      scores.scaling == Scaling::kCorrelation) {
    return pearson_correlations(scores, x, y, mirrored, job);
  }
  Doubles result(x.size() * y.size());
  for_each_pair(result.size(), x[0].order.size(), job, [&](size_t k, PairWorker& worker) {
    const size_t i = k % x.size();
    const size_t j = k / x.size();
    if (mirrored && i < j) return;
    result[k] = bind_scores(scores, x[i].ties, y[j].ties)
                    ->estimate(worker.arrange(x[i], y[j]), worker.scratch());
    if (mirrored) result[i * x.size() + j] = result[k];
  });
  return result;
}

Doubles pair_values(const Scores& scores, const Rankings& x, const Rankings& y, View<int> first,
                    View<int> second, Job& job) {
  Doubles result(first.size());
  for_each_pair(result.size(), x[0].order.size(), job, [&](size_t k, PairWorker& worker) {
    const Ranking& u = x[first[k]];
    const Ranking& v = y[second[k]];
    result[k] = bind_scores(scores, u.ties, v.ties)->value(worker.arrange(u, v), worker.scratch());
  });
  return result;
}

}  // namespace wranktest
