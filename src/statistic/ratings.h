// The scores that judges gave to items, where a judge need not have rated them all.
#pragma once

#include "base/types.h"

namespace wranktest {

struct Ratings {
  size_t items = 0;
  std::vector<size_t> starts{0};  // the first rating of each judge, and then the number of ratings
  std::vector<Group> rated{};     // the item of each rating
  Doubles scores{};               // centred within each judge

  size_t judges() const { return starts.size() - 1; }
  size_t size(size_t j) const { return starts[j + 1] - starts[j]; }
  View<Group> items_of(size_t j) const { return View<Group>(rated).slice(starts[j], size(j)); }
  View<double> scores_of(size_t j) const { return View<double>(scores).slice(starts[j], size(j)); }

  // Of a judge's scores, with the divisor size - 1.
  double variance(size_t j) const;

  // Adds these scores to the totals of a judge's items.
  void add_to(Doubles& totals, size_t j, const double* own) const {
    for (const Group item : items_of(j)) totals[item] += *own++;
  }
};

// The groups of items that a chain of judges links. An item without a rating is a group of its own.
struct LinkedItems {
  // A judge with no copies is absent.
  LinkedItems(const Ratings& ratings, View<Group> copies);

  std::vector<Group> firsts;  // for each item, the first of its group
  size_t links = 0;           // the items less the groups, which is their degrees of freedom
};

}  // namespace wranktest
