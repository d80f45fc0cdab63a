#include "analysis/judges.h"

#include <algorithm>
#include <numeric>

#include "base/simd.h"

namespace wranktest {
namespace {

// Adds one judge's ratings of the copies, which are numbered from `firsts` of their item. They
// share out the judge's ranks. Those of an untied item come in a random order, and ties stay tied.
void add_copies(View<Group> items, const JudgeRanking& judge, View<Group> firsts, Stream& stream,
                Ratings& out) {
  const size_t start = out.rated.size();
  for (const Group rating : judge.ranking.order) {
    for (Group copy = firsts[items[rating]]; copy < firsts[items[rating] + 1]; ++copy)
      out.rated.push_back(copy);
  }
  const size_t count = out.rated.size() - start;
  if (count < 2) return out.rated.resize(start);

  const double ranks_each = judge.curve->n() / static_cast<double>(count);
  const auto score_next = [&](size_t tied) {
    const auto above = static_cast<double>(out.scores.size() - start);
    const double end = above + static_cast<double>(tied);
    out.scores.insert(out.scores.end(), tied,
                      judge.curve->mean(above * ranks_each, end * ranks_each));
  };
  const Ties& ties = judge.ranking.ties;
  for (size_t g = 0; g < ties.groups(); ++g) {
    Group copies = 0;
    for (Count place = ties.start(g); place < ties.start(g + 1); ++place) {
      const Group item = items[judge.ranking.order[place]];
      copies += firsts[item + 1] - firsts[item];
    }
    if (ties.size(g) > 1) {
      if (copies > 0) score_next(copies);
      continue;
    }
    for (; copies > 0; --copies) {
      Group* const left = &out.rated[out.scores.size()];
      if (copies > 1) std::swap(left[0], left[stream.below(copies)]);
      score_next(1);
    }
  }
  const double mean = sum_of({&out.scores[start], count}) / static_cast<double>(count);
  for (size_t r = start; r < out.scores.size(); ++r) out.scores[r] -= mean;
  out.starts.push_back(out.rated.size());
}

// Each judge who has the item ranks it first. Their ratings go from the top.
void move_to_top(Ratings& ratings, Group item) {
  for (size_t j = 0; j < ratings.judges(); ++j) {
    Group* const first = &ratings.rated[ratings.starts[j]];
    Group* const place = std::find(first, first + ratings.size(j), item);
    if (place != first + ratings.size(j)) std::rotate(first, place, place + 1);
  }
}

Consensus fit_resample(const Ratings& ratings, View<Group> copies, Doubles start) {
  constexpr double kTolerance = 1e-8;  // far below the spread of the resamples
  Job alone;
  return fit_consensus(ratings, copies, std::move(start), kTolerance, alone);
}

}  // namespace

Steps Judges::steps() const {
  const size_t each = 10 + observed.iterations + (rankings.empty() ? 0 : 30);
  return 1000 + static_cast<Steps>(ratings.rated.size() * each);
}

ResampledJudges Judges::resampled(View<Group> copies, size_t priors, Stream& stream) const {
  if (rankings.empty()) {
    Consensus fit = fit_resample(ratings, copies, observed.scores);
    const double coefficient = without_copies(fit);
    return {std::move(fit.scores), coefficient};
  }
  std::vector<Group> firsts(copies.size() + 1);
  std::partial_sum(copies.begin(), copies.end(), firsts.begin() + 1);
  Ratings copied{firsts.back()};
  for (size_t j = 0; j < ratings.judges(); ++j)
    add_copies(ratings.items_of(j), rankings[j], firsts, stream, copied);
  const std::vector<Group> once(copied.judges(), 1);
  const Consensus fit = fit_resample(copied, once, Doubles(copied.items));
  ResampledJudges result{{}, without_copies(fit)};
  for (size_t k = 0; k < priors; ++k) move_to_top(copied, stream.below(firsts.back()));
  if (priors > 0) result.with_priors = without_copies(fit_resample(copied, once, fit.scores));
  return result;
}

// A judge agrees with its own copies, which raises the coefficient's chance level. So it is moved
// to lie as far from the observed chance level towards 1 as it lay from its own.
double Judges::without_copies(const Consensus& fit) const {
  const double unexplained = (1 - fit.explained) * (1 - observed.chance) / (1 - fit.chance);
  return fit.chance < 1 ? std::max(1 - unexplained, 0.0) : kNaN;
}

}  // namespace wranktest
