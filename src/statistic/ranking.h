// From data to ranks. Everything downstream sees only tie patterns and an arrangement.
#pragma once

#include "base/job.h"
#include "base/sort.h"
#include "statistic/ties.h"

namespace wranktest {

// Values without NaN, and which end of them is the top.
struct Variable {
  View<double> values;
  bool largest_first;

  Key key(size_t i) const { return key_of(largest_first ? -values[i] : values[i]); }
};

// Two rankings of the same items. The arrangement is sorted within the ties of x, so it does not
// depend on the order of the rows.
struct Pairing {
  Ties x;
  Ties y;
  std::vector<Group> arrangement;
};

Pairing rank_pair(const Variable& x, const Variable& y, Job& job);

// One ranking, for use with several others.
struct Ranking {
  Ties ties;
  std::vector<Group> order;  // the items, from the top
  std::vector<Group> group;  // the group of each item
};

Ranking rank_one(const Variable& variable, Job& job);

// From the group of each item.
Ranking ranking_of(Ties ties, std::vector<Group> groups);

inline Steps sorting_steps(double items) { return 1000 + 60 * items; }

// The y rank of each item, with tied items ranked in the order of the arrangement. They are kept
// in `ranks` unless they are the arrangement itself.
Arrangement break_ties(Arrangement arrangement, const Ties& y, std::vector<Group>& ranks);

// The inverse of those ranks: the places of the items, from the top of y.
std::vector<Group> places_by_y(Arrangement arrangement, const Ties& y);

// Swaps the roles of x and y. The result is sorted within the ties of y.
void transpose(Arrangement arrangement, const Ties& x, const Ties& y, std::vector<Group>& result);

// The log probability, under independence, of the table that an arrangement makes. It may stop
// after any group of x, and those below then count as one.
double log_table_chance(Arrangement arrangement, const Ties& x, const Ties& y);

// Unless both rankings have ties, all whole tables are equally likely. NaN if they do.
inline double log_chance_of_any_table(const Ties& x, const Ties& y) {
  return x.any() && y.any() ? kNaN : -(x.any() ? x : y).log_arrangements();
}

// The arrangement in which x and y agree as well as their ties allow or, if `reversed`, disagree.
std::vector<Group> extreme_arrangement(const Ties& x, const Ties& y, bool reversed);

}  // namespace wranktest
