// One resample of a block's items, and what it makes of a ranking. Nothing is sorted, as the copies
// of an item keep the place of their original.
#pragma once

#include "analysis/panel.h"
#include "base/random.h"

namespace wranktest {

// A resample as the references see it, or as the rankers do. Both list the same draws: first the
// copies, item by item, and then the prior items.
struct ResampleSide {
  View<Group> copies;        // of each item
  View<Group> items;         // of each draw that is a copy
  View<Group> turns;         // its place among the copies of that item
  View<Group> prior_places;  // the place in the data that each prior item takes
};

class Resample {
 public:
  // Lists so many copies of each item. Their turns on the two sides are independent, which is the
  // checkerboard copula.
  void set(View<Group> copies, Stream& stream);

  ResampleSide references(View<Group> prior_places) const {
    return {copies_, items_, reference_turns_, prior_places};
  }
  ResampleSide rankers(View<Group> prior_places) const {
    return {copies_, items_, ranker_turns_, prior_places};
  }

 private:
  View<Group> copies_;
  std::vector<Group> items_;
  std::vector<Group> reference_turns_;
  std::vector<Group> ranker_turns_;
};

// A ranking of a resample. Items that were tied stay tied.
class Reranking {
 public:
  struct Tie {
    Group start;
    Group size;
  };

  // If `ties_copies`, the copies of an untied item tie too.
  void set(const RankedItems& original, const ResampleSide& side, bool ties_copies);

  View<Group> places() const { return places_; }  // of each draw, and all different
  View<Tie> ties() const { return ties_; }
  bool is_plain() const { return ties_.empty() && !has_unlisted_; }

  // Also writes the group at each place.
  Ties pattern(std::vector<Group>& groups) const;

  // With the draws as its items.
  Ranking ranking() const;

 private:
  void find_ties(const Ties& original, bool ties_copies);

  std::vector<Group> starts_;  // for each place in the data, the draws above it
  std::vector<Group> places_;
  std::vector<Tie> ties_;
  bool has_unlisted_ = false;
};

}  // namespace wranktest
