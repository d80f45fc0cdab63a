#include "base/band.h"

#include <cmath>

#include "base/simd.h"

namespace wranktest {

bool Cholesky::factor(Band upper, Job* job) {
  upper_ = std::move(upper);
  for (size_t j = 0; j < upper_.rows(); ++j) {
    if (job != nullptr) job->checkpoint();
    double* const row = upper_.data(j);
    const size_t width = upper_.width(j);
    if (!(row[0] > 0 && row[0] < kInfinity)) return false;
    const double factor = 1 / std::sqrt(row[0]);
    // Tiny entries change nothing, and their products would be slow denormals.
    for (size_t k = 0; k < width; ++k) row[k] = std::abs(row[k]) < 1e-150 ? 0 : row[k] * factor;
    for (size_t k = 1; k < width; ++k) {
      add_scaled<double>(upper_.data(j + k), {row + k, width - k}, -row[k]);
    }
  }
  return true;
}

void Cholesky::solve_lower(double* right) const {
  for (size_t j = 0; j < upper_.rows(); ++j) {
    right[j] /= upper_.row(j)[0];
    add_scaled(right + j + 1, past_diagonal(j), -right[j]);
  }
}

double Cholesky::inverse_form(double* x) const {
  solve_lower(x);
  return sum_of_squares({x, upper_.rows()});
}

Doubles Cholesky::solve(Doubles right) const {
  solve_lower(right.data());
  for (size_t j = upper_.rows(); j-- > 0;) {
    const View<double> row = past_diagonal(j);
    right[j] -= sum_of(row.size(), [&](size_t k) { return row[k] * right[j + 1 + k]; });
    right[j] /= upper_.row(j)[0];
  }
  return right;
}

double Cholesky::log_determinant() const {
  return 2 * sum_of(upper_.rows(), [&](size_t j) { return std::log(upper_.row(j)[0]); });
}

}  // namespace wranktest
