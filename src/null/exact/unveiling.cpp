#include "null/exact/unveiling.h"

namespace wranktest {

Unveiling::Unveiling(const Matching& matching) : matching_(matching) {
  const Ties& rows = matching.rows;
  const Ties& columns = matching.columns;
  std::vector<bool> opens_group;
  const auto close_column = [&](size_t h) {
    if (matching.discounts.empty() || columns.start(h + 1) < rows.items()) return;
    places_.back().settles = columns.start(h) < rows.items() || matching.discounts[h] > 0;
    places_.back().column = h;
  };
  for (size_t g = 0, h = 0; g < rows.groups() || h < columns.groups();) {
    const bool is_row =
        g < rows.groups() && (h == columns.groups() || rows.start(g) <= columns.start(h));
    if (!is_row && h > 0) close_column(h - 1);
    const Ties& own = is_row ? rows : columns;
    const Ties& other = is_row ? columns : rows;
    const size_t group = is_row ? g : h;
    const size_t others = is_row ? h : g;
    const Count seen = other.start(others);
    const Fixed far =
        to_fixed(is_row ? matching.row_scores[g] + matching.bonus
                        : matching.column_scores[h] + matching.bonus * matching.share_above(h));
    const Fixed near = seen <= own.start(group)
                           ? far
                           : to_fixed(is_row ? matching.score(g, h - 1) : matching.score(g - 1, h));
    for (Count i = own.start(group); i < own.start(group + 1); ++i) {
      places_.push_back(
          {is_row ? 0U : 1U, matching.universe - i, seen, near == far ? 0 : other.size(others - 1),
           far, near, std::max<Count>(i + 1 + seen - matching.universe, 0), std::min(i + 1, seen)});
      opens_group.push_back(i == own.start(group));
    }
    ++(is_row ? g : h);
  }
  close_column(columns.groups() - 1);

  std::array<bool, 2> is_needed{};
  for (size_t t = places_.size(); t-- > 0;) {
    Place& place = places_[t];
    place.keeps = is_needed;
    if (place.settles) is_needed[1] = true;
    if (place.near > 0) is_needed[1 - place.side] = true;
    if (opens_group[t]) is_needed[place.side] = false;
  }
}

Fixed Unveiling::likely_discount(const Place& place, Count shared) const {
  if (!place.settles) return 0;
  Unveiled state{0, static_cast<double>(shared), static_cast<Group>(shared), {}};
  state.in_latest[1] =
      static_cast<Group>(std::max<Count>(shared - matching_.columns.start(place.column), 0));
  settle(place.column, state);
  return -state.total;
}

void Unveiling::settle(size_t column, Unveiled& state) const {
  const Group in_column = state.in_latest[1];
  if (matching_.columns.start(column) < matching_.rows.items()) {
    state.above = state.shared - (1 - matching_.share_above(column)) * in_column;
  }
  const double discount = matching_.discounts[column];
  if (discount > 0) {
    state.total -=
        to_fixed(discount * state.above * matching_.unshared_part(column, in_column, state.shared));
  }
}

}  // namespace wranktest
