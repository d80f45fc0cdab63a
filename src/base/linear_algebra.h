// The matrix work, which Armadillo does. It calls R's BLAS, so keep it on the main thread.
#pragma once

#include <complex>

#include "base/job.h"

namespace wranktest {

// A matrix stored column by column in memory that someone else owns.
struct MatrixView {
  const double* data;
  size_t rows;
  size_t columns;
};

// t(a) %*% b. If the two are the same matrix, it takes half the time.
Doubles cross_product(MatrixView a, MatrixView b, Job& job);

// Solves systems in a symmetric positive definite matrix.
class Cholesky {
 public:
  // False if the matrix is not positive definite to working precision.
  bool factor(MatrixView matrix);

  Doubles solve(Doubles right) const;
  double log_determinant() const;

 private:
  Doubles upper_;
  size_t size_ = 0;
};

// The real part of the discrete Fourier transform.
Doubles real_fourier_transform(const std::vector<std::complex<double>>& values);

}  // namespace wranktest
