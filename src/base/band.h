// A matrix that holds only a run of columns in each row, and the Cholesky factor of one.
#pragma once

#include "base/job.h"

namespace wranktest {

class Band {
 public:
  Band() = default;
  Band(size_t rows, size_t columns) {
    for (size_t g = 0; g < rows; ++g) add_row(0, columns);
  }

  // The upper triangle of a square matrix of zeros.
  static Band triangle(size_t side) {
    Band upper;
    upper.cells_.reserve(side * (side + 1) / 2);
    for (size_t g = 0; g < side; ++g) upper.add_row(g, side);
    return upper;
  }

  // Its cells are 0. Neither end may lie before that of the row above.
  void add_row(size_t first, size_t last) {
    firsts_.push_back(first);
    cells_.resize(cells_.size() + last - first);
    offsets_.push_back(cells_.size());
  }

  size_t rows() const { return firsts_.size(); }
  size_t first(size_t g) const { return firsts_[g]; }
  size_t width(size_t g) const { return offsets_[g + 1] - offsets_[g]; }
  size_t last(size_t g) const { return first(g) + width(g); }  // one past the end

  // These start at first(g).
  View<double> row(size_t g) const { return {cells_.data() + offsets_[g], width(g)}; }
  double* data(size_t g) { return cells_.data() + offsets_[g]; }

  const Doubles& cells() const { return cells_; }  // row by row

 private:
  std::vector<size_t> firsts_;
  std::vector<size_t> offsets_{0};
  Doubles cells_;
};

// Solves systems in a symmetric positive definite matrix.
class Cholesky {
 public:
  // Each row of `upper` starts at the diagonal. False if the matrix is not positive definite to
  // working precision. A large one needs a job, so that it can be stopped.
  bool factor(Band upper, Job* job = nullptr);

  Doubles solve(Doubles right) const;

  // x' inverse(matrix) x. It overwrites x.
  double inverse_form(double* x) const;

  double log_determinant() const;

 private:
  void solve_lower(double* right) const;
  View<double> past_diagonal(size_t j) const { return upper_.row(j).slice(1, upper_.width(j) - 1); }

  Band upper_;
};

}  // namespace wranktest
