// The score of every cell in the table of x groups by y groups, centred so that each row and
// column sums to zero over the items. This is all that the engines know of a linear statistic.
#pragma once

#include <cmath>

#include "statistic/bins.h"

namespace wranktest {

class ScoreTable {
 public:
  // Cell (g, h) is the sum of a[k][g] * b[k][h]. Both constructors centre what they are given.
  ScoreTable(Ties rows, Ties columns, std::vector<Doubles> a, std::vector<Doubles> b);
  // The cells are given column by column.
  ScoreTable(Ties rows, Ties columns, Doubles cells);

  const Ties& rows() const { return rows_; }
  const Ties& columns() const { return columns_; }

  size_t terms() const { return a_.size(); }  // 0 if the cells are held in full
  bool is_product() const { return terms() == 1; }
  const Doubles& a(size_t term = 0) const { return a_[term]; }
  const Doubles& b(size_t term = 0) const { return b_[term]; }
  const Doubles& cells() const { return cells_; }

  double operator()(size_t g, size_t h) const {
    if (a_.empty()) return cells_[h * rows_.groups() + g];
    double cell = 0;
    for (size_t k = 0; k < a_.size(); ++k) cell += a_[k][g] * b_[k][h];
    return cell;
  }

  double sum(Arrangement arrangement) const;
  double variance() const { return squares_ / (rows_.n() - 1); }
  double squares() const { return squares_; }  // over all pairs of an x item and a y item

  // The size of the scores before centring, on the scale of the statistic.
  double magnitude() const { return magnitude_; }

  // The statistic at perfect agreement or, if `reversed`, at perfect disagreement.
  double extreme(bool reversed) const;

  // A number for each row and each column, whose sum is a cell's score wherever perfect agreement
  // has items. If agreement is rewarded it is at least the score elsewhere, and the excess over all
  // items is what they lose. These are the dual variables of the transport problem.
  std::pair<Doubles, Doubles> potentials() const;

  // Whether putting any two items in agreement raises the statistic. It reads every cell.
  bool rewards_agreement() const;

  ScoreTable transposed() const;

  // Minus the statistic, with the columns in reverse order.
  ScoreTable reflected() const;

  // The same null distribution from fewer groups: groups with equal scores become one. A product
  // also has its scores sorted, largest first.
  ScoreTable collapsed() const;

  // An approximation with at most `bins` groups a side, finest where the scores change most.
  ScoreTable binned(size_t bins) const;

  ScoreTable merged(const Bins& row_bins, const Bins& column_bins) const;

  // The distance from each row, or column, to the next.
  Doubles gaps(bool of_rows) const;

 private:
  Ties rows_;
  Ties columns_;
  std::vector<Doubles> a_;
  std::vector<Doubles> b_;
  Doubles cells_;
  double squares_ = 0;
  double magnitude_ = 0;
};

// As ScoreTable::potentials(), for any scores cell(g, h). walk(visit) must call visit(g, h, size)
// for each cell of perfect agreement, from the top.
template <typename Cell, typename Walk>
std::pair<Doubles, Doubles> potentials_along(const Cell& cell, size_t rows, size_t columns,
                                             const Walk& walk) {
  Doubles by_row(rows);
  Doubles by_column(columns);
  size_t row = 0;
  size_t column = 0;
  walk([&](size_t g, size_t h, auto) {
    // A diagonal step could go by either corner, and takes the mean.
    if (g != row) {
      by_row[g] =
          by_row[row] + (cell(g, column) - cell(row, column) + cell(g, h) - cell(row, h)) / 2;
    }
    if (h != column || g == 0) by_column[h] = cell(g, h) - by_row[g];
    row = g;
    column = h;
  });
  return {std::move(by_row), std::move(by_column)};
}

// What an item with this score loses against its two potentials. Rounding error counts as nothing.
inline double loss_of(double score, double by_row, double by_column) {
  const double loss = by_row + by_column - score;
  return std::abs(loss) > 8 * kEpsilon * (std::abs(by_row) + std::abs(by_column)) ? loss : 0;
}

// Subtracts the mean over items, and returns it.
double centre(Doubles& scores, const Ties& ties);

// The sum over items of u * v.
double inner_product(const Doubles& u, const Doubles& v, const Ties& ties);

}  // namespace wranktest
