#include "base/linear_algebra.h"

#include <RcppArmadillo.h>

#include "base/simd.h"

namespace wranktest {
namespace {

// Armadillo can borrow only writable memory; these matrices are never written to.
arma::mat borrow(MatrixView view) {
  return {const_cast<double*>(view.data), static_cast<arma::uword>(view.rows),
          static_cast<arma::uword>(view.columns), false, true};
}

}  // namespace

Doubles cross_product(MatrixView a, MatrixView b, Job& job) {
  Doubles result(a.columns * b.columns);
  arma::mat product = borrow({result.data(), a.columns, b.columns});
  const bool is_square = a.data == b.data && a.columns == b.columns;
  // A band of rows at a time stays in the cache and lets the user interrupt.
  const size_t band = std::clamp<size_t>(200000000 / result.size(), 4, 256);
  for (size_t first = 0; first < a.rows; first += band) {
    job.checkpoint();
    const arma::span rows(first, std::min(first + band, a.rows) - 1);
    // Reference BLAS runs products of columns as one slow chain of additions, and this form as
    // independent ones.
    const arma::mat left = borrow(a).rows(rows).t();
    if (is_square) {
      product += left * left.t();
    } else {
      product += left * borrow(b).rows(rows);
    }
  }
  return result;
}

bool Cholesky::factor(MatrixView matrix) {
  size_ = matrix.rows;
  arma::mat lower;
  if (!borrow(matrix).is_finite() || !arma::chol(lower, borrow(matrix), "lower")) return false;
  arma::inplace_trans(lower);
  upper_.assign(lower.begin(), lower.end());
  return true;
}

Doubles Cholesky::solve(Doubles right) const {
  const arma::mat upper = borrow({upper_.data(), size_, size_});
  arma::mat solution = borrow({right.data(), size_, 1});
  const arma::mat halfway = arma::solve(arma::trimatl(upper.t()), solution, arma::solve_opts::fast);
  solution = arma::solve(arma::trimatu(upper), halfway, arma::solve_opts::fast);
  return right;
}

double Cholesky::log_determinant() const {
  return 2 * sum_of(size_, [&](size_t i) { return std::log(upper_[i * (size_ + 1)]); });
}

Doubles real_fourier_transform(const std::vector<std::complex<double>>& values) {
  return arma::conv_to<Doubles>::from(arma::real(arma::fft(arma::cx_vec(values))));
}

}  // namespace wranktest
