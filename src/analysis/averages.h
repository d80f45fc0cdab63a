// Items that are the weighted means of several rows, in the data or in a resample of the rows'
// clusters.
#pragma once

#include "base/linear_algebra.h"

namespace wranktest {

// Each has an entry for every row. The weights are equal if none are given, and so are the
// clusters.
struct AveragedRows {
  std::vector<View<double>> columns;
  View<Group> items;
  View<Group> clusters;
  View<double> weights;
};

class Averages {
 public:
  // Each of the items has a row.
  Averages(const AveragedRows& rows, size_t items);

  // The means of each column in turn. Those that are equal but for rounding are made equal.
  const Doubles& observed() const { return observed_; }

  // The same for so many copies of each cluster. An item without rows keeps its observed mean.
  Doubles means(View<Group> copies) const;

  size_t items() const { return items_; }
  size_t cells() const { return cells_.size(); }

 private:
  // Rows of one cluster whose items follow one another, and so can be added up in one sweep.
  struct Run {
    Group cluster;
    size_t first_item;
    size_t rows;
  };

  void tie_rounded(double* means, View<double> sizes) const;

  size_t items_;
  size_t width_;
  Doubles cells_;  // for each row of each run, its values times its weight, and then that weight
  std::vector<Run> runs_;
  Doubles sizes_;  // the means of the absolute values, which set how far rounding can go
  Doubles observed_;
};

}  // namespace wranktest
