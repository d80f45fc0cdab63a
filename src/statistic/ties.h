// The tie pattern of one ranking: the sizes of its groups of equal items, from the top.
#pragma once

#include <algorithm>

#include "base/types.h"

namespace wranktest {

class Ties {
 public:
  // Without ties, which takes no memory.
  explicit Ties(Count items = 0, bool has_unlisted = false)
      : items_(items), has_unlisted_(has_unlisted) {}
  explicit Ties(const std::vector<Count>& sizes, bool has_unlisted = false);

  // Whether the last group holds infinite values at the bottom, which stand for the items that a
  // list leaves out.
  bool has_unlisted() const { return has_unlisted_; }

  bool operator==(const Ties& other) const {
    return items_ == other.items_ && has_unlisted_ == other.has_unlisted_ &&
           starts_ == other.starts_;
  }

  Count items() const { return items_; }
  double n() const { return static_cast<double>(items_); }
  bool any() const { return !starts_.empty(); }
  size_t groups() const { return any() ? starts_.size() - 1 : static_cast<size_t>(items_); }

  // The number of items above group g; g may be groups().
  Count start(size_t g) const { return any() ? starts_[g] : static_cast<Count>(g); }
  Count size(size_t g) const { return any() ? starts_[g + 1] - starts_[g] : 1; }
  double mass(size_t g) const { return static_cast<double>(size(g)); }  // the size, as a double

  Doubles masses() const;

  // Items below group g less items above it: twice the centred midrank.
  double lead(size_t g) const { return static_cast<double>(items_ - start(g + 1) - start(g)); }

  size_t largest_group() const;
  double outside_largest() const { return n() - mass(largest_group()); }
  double untied_pairs() const;
  double log_arrangements() const;  // log of the multinomial coefficient
  Ties top(size_t groups) const;
  Ties reversed() const;
  size_t group_at(Count place) const;

  // The mean score in each group, from one score for each rank or one for each group.
  Doubles means(View<double> scores) const;

  // The group of each item, from the top.
  std::vector<Group> labels() const { return labels_without(groups()); }
  std::vector<Group> labels_without(size_t group) const;

 private:
  Count items_;
  bool has_unlisted_;
  std::vector<Count> starts_;
};

// Calls cell(g, h, count) for each filled cell of the table in which x and y agree as well as
// their ties allow or, if `reversed`, disagree.
template <typename Visit>
void for_each_extreme_cell(const Ties& x, const Ties& y, bool reversed, const Visit& cell) {
  const auto column = [&](size_t k) { return reversed ? y.groups() - 1 - k : k; };
  Count column_left = y.size(column(0));
  for (size_t g = 0, k = 0; g < x.groups(); ++g) {
    for (Count row_left = x.size(g); row_left > 0;) {
      if (column_left == 0) column_left = y.size(column(++k));
      const Count count = std::min(row_left, column_left);
      cell(g, column(k), count);
      row_left -= count;
      column_left -= count;
    }
  }
}

// The log probability of that table under independence.
double log_extreme_probability(const Ties& x, const Ties& y, bool reversed);

}  // namespace wranktest
