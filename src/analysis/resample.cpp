#include "analysis/resample.h"

#include <numeric>

namespace wranktest {

// Writing a few copies whether or not they are wanted saves a branch that cannot be predicted.
void Resample::set(View<Group> copies, Stream& stream) {
  constexpr Group kUsual = 4;
  copies_ = copies;
  items_.resize(std::accumulate(copies.begin(), copies.end(), size_t{kUsual}));
  size_t draws = 0;
  for (Group item = 0; item < copies.size(); draws += copies[item++]) {
    std::fill_n(&items_[draws], kUsual, item);
    if (copies[item] > kUsual) std::fill_n(&items_[draws], copies[item], item);
  }
  items_.resize(draws);
  reference_turns_.resize(draws);
  ranker_turns_.resize(draws);
  Group turn = 0;
  for (size_t d = 0; d < draws; ++d) {
    turn = (turn + 1) * static_cast<Group>(d > 0 && items_[d] == items_[d - 1]);
    reference_turns_[d] = turn;
    // A Fisher-Yates shuffle of this item's turns, from the inside out.
    const size_t other = d - stream.below(turn + 1);
    ranker_turns_[d] = ranker_turns_[other];
    ranker_turns_[other] = turn;
  }
}

void Reranking::set(const RankedItems& original, const ResampleSide& side, bool ties_copies) {
  const size_t n = side.copies.size();
  const size_t copied = side.items.size();
  starts_.resize(n + 1);
  places_.resize(copied + side.prior_places.size());
  Group above = 0;
  for (size_t r = 0; r < n; ++r) starts_[r + 1] = above += side.copies[original.order[r]];
  for (size_t k = 0; k < side.prior_places.size(); ++k) {
    const Group r = side.prior_places[k];
    places_[copied + k] = starts_[r + 1] - starts_[r];
    for (size_t below = r + 1; below <= n; ++below) ++starts_[below];
  }
  for (size_t k = 0; k < side.prior_places.size(); ++k)
    places_[copied + k] += starts_[side.prior_places[k]];
  for (size_t d = 0; d < copied; ++d)
    places_[d] = starts_[original.place[side.items[d]]] + side.turns[d];
  find_ties(original.ties, ties_copies);
}

void Reranking::find_ties(const Ties& original, bool ties_copies) {
  const size_t last = original.groups() - 1;
  has_unlisted_ = original.has_unlisted() && starts_[original.start(last)] < places_.size();
  ties_.clear();
  if (!original.any() && !ties_copies && !has_unlisted_) return;
  ties_.resize(original.groups());
  size_t count = 0;
  for (size_t g = 0; g <= last; ++g) {
    const Group start = starts_[original.start(g)];
    ties_[count] = {start, starts_[original.start(g + 1)] - start};
    const bool stays_tied = ties_copies || original.size(g) > 1 || (has_unlisted_ && g == last);
    count += static_cast<size_t>(stays_tied) & static_cast<size_t>(ties_[count].size > 1);
  }
  ties_.resize(count);
}

Ties Reranking::pattern(std::vector<Group>& groups) const {
  groups.assign(places_.size(), 1);
  for (const auto [start, size] : ties_) std::fill_n(&groups[start + 1], size - 1, 0);
  groups[0] = 0;
  std::partial_sum(groups.begin(), groups.end(), groups.begin());
  if (ties_.empty()) return Ties(static_cast<Count>(groups.size()), has_unlisted_);
  std::vector<Count> sizes(groups.back() + 1, 1);
  for (const auto [start, size] : ties_) sizes[groups[start]] = size;
  return Ties(sizes, has_unlisted_);
}

Ranking Reranking::ranking() const {
  std::vector<Group> at_places;
  Ranking result{pattern(at_places), places_, places_};
  for (Group d = 0; d < places_.size(); ++d) {
    result.order[places_[d]] = d;
    result.group[d] = at_places[places_[d]];
  }
  return result;
}

}  // namespace wranktest
