// The null distribution of a matching as a Markov chain. The places of both lists are unveiled one
// by one, group by group from the top. Each holds a new item or one already seen in the other list,
// and in that case its score depends only on whether that was in the other's latest group.
#pragma once

#include <array>
#include <cmath>

#include "statistic/matching.h"

namespace wranktest {

// Scores in fixed point, whose sums do not depend on their order.
using Fixed = std::int64_t;
inline Fixed to_fixed(double score) { return std::llround(score * 0x1p60); }
inline double from_fixed(Fixed score) { return static_cast<double>(score) * 0x1p-60; }

// All that the rest of the chain needs to know. What it will not need is 0, so that states merge.
struct Unveiled {
  Fixed total = 0;
  double above = 0;  // the sum of the shares that the discounts multiply
  Group shared = 0;
  std::array<Group, 2> in_latest{};  // the shared items in the latest row, and column
};

class Unveiling {
 public:
  struct Place {
    size_t side;   // 0 in the rows, 1 in the columns
    Count hidden;  // the items that it could hold
    Count seen;    // the places unveiled in the other list
    Count near;    // those of them in its latest group, or 0 if they score as the rest do
    Fixed far_score;
    Fixed near_score;
    Count least_shared;  // once it is unveiled
    Count most_shared;
    bool settles = false;  // the discount of `column` is now known
    size_t column = 0;
    std::array<bool, 2> keeps{};  // whether in_latest is needed later
  };

  // It refers to the matching.
  explicit Unveiling(const Matching& matching);

  const std::vector<Place>& places() const { return places_; }

  // Calls visit(next, chance) for each state that can follow.
  template <typename Visit>
  void step(const Place& place, const Unveiled& state, const Visit& visit) const {
    const Count open = place.seen - state.shared;
    const Count near = place.near > 0 ? place.near - state.in_latest[1 - place.side] : 0;
    const auto follow = [&](Unveiled next, Count ways) {
      if (ways <= 0) return;
      if (place.settles) settle(place.column, next);
      for (const size_t side : {0, 1})
        next.in_latest[side] *= static_cast<Group>(place.keeps[side]);
      visit(next, static_cast<double>(ways) / static_cast<double>(place.hidden));
    };
    follow(state, place.hidden - open);
    Unveiled next = state;
    ++next.shared;
    ++next.in_latest[place.side];
    next.total = state.total + place.far_score;
    follow(next, open - near);
    ++next.in_latest[1 - place.side];
    next.total = state.total + place.near_score;
    follow(next, near);
  }

  // What a place would take from the total if the shared items were as high in the columns as they
  // can be.
  Fixed likely_discount(const Place& place, Count shared) const;

 private:
  void settle(size_t column, Unveiled& state) const;

  const Matching& matching_;
  std::vector<Place> places_;
};

}  // namespace wranktest
