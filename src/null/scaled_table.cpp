// Rows are scaled in closed form, and columns by Newton's method. That starts from Sinkhorn's
// iteration, which scales rows and columns in turn and is faster at small tilts.

#include "null/scaled_table.h"

#include <cmath>

#include "base/simd.h"

namespace wranktest {

ScaledTable::ScaledTable(const Ties& rows, const Ties& columns, Band scores, Accuracy accuracy)
    : row_masses_(rows.masses()),
      column_masses_(columns.masses()),
      items_(rows.n()),
      fixed_column_(columns.largest_group()),
      is_rough_(accuracy == Accuracy::kRough),
      scores_(std::move(scores)),
      means_(scores_),
      log_norms_(rows.groups()) {}

double ScaledTable::objective(const Doubles& shifts) const {
  return dot(row_masses_, log_norms_) - dot(shifts, column_masses_);
}

double ScaledTable::scale_rows(double tilt, const Doubles& shifts) {
  constexpr double kLogNegligible = -160;
  for (size_t g = 0; g < means_.rows(); ++g) {
    const View<double> scores = scores_.row(g);
    const size_t first = scores_.first(g);
    double* const means = means_.data(g);
    double largest = -kInfinity;
    for (size_t k = 0; k < scores.size(); ++k) {
      largest = std::max(largest, means[k] = tilt * scores[k] + shifts[first + k]);
    }
    double total = 0;
    for (size_t k = 0; k < scores.size(); ++k) {
      const double exponent = std::max(means[k] - largest, kLogNegligible);
      total += means[k] = column_masses_[first + k] * std::exp(exponent);
    }
    const double factor = row_masses_[g] / total;
    for (size_t k = 0; k < scores.size(); ++k) means[k] *= factor;
    log_norms_[g] = largest + std::log(total / items_);
  }
  steps_ += 10 * static_cast<Steps>(means_.cells().size());
  return objective(shifts);
}

double ScaledTable::row_total(size_t g, const Doubles& column_factors) const {
  const View<double> means = means_.row(g);
  const double* const factors = &column_factors[means_.first(g)];
  return dot(means, {factors, means.size()});
}

// Sinkhorn's iteration, for as long as it converges quickly. It needs no exponentials.
double ScaledTable::scale_in_turn() {
  Doubles factors(shifts_.size(), 1);
  for (double gap = kInfinity; gap > (is_rough_ ? 1e-3 : 1e-14);) {
    Doubles next(factors.size());
    for (size_t g = 0; g < means_.rows(); ++g) {
      add_scaled(&next[means_.first(g)], means_.row(g), row_masses_[g] / row_total(g, factors));
    }
    steps_ += static_cast<Steps>(means_.cells().size());
    const double last_gap = std::exchange(gap, 0);
    for (size_t h = 0; h < next.size(); ++h) {
      next[h] = column_masses_[h] / next[h];
      gap += column_masses_[h] * square(std::log(next[h] / factors[h]));
    }
    if (!(gap < (is_rough_ ? 0.7 : 0.4) * last_gap)) break;
    factors = std::move(next);
  }
  for (size_t h = 0; h < factors.size(); ++h) shifts_[h] += std::log(factors[h]);
  for (size_t g = 0; g < means_.rows(); ++g) {
    const double factor = row_masses_[g] / row_total(g, factors);
    double* const means = means_.data(g);
    for (size_t k = 0; k < means_.width(g); ++k) means[k] *= factor * factors[means_.first(g) + k];
    log_norms_[g] -= std::log(factor);
  }
  return objective(shifts_);
}

bool ScaledTable::factor_information() {
  const size_t width = column_masses_.size();
  Band matrix;
  for (size_t h = 0, g = 0; h < width; ++h) {
    while (g + 1 < means_.rows() && means_.first(g + 1) <= h) ++g;
    matrix.add_row(h, means_.last(g));
    steps_ += 0.15 * square(static_cast<Steps>(matrix.width(h)));
  }
  const double negligible = is_rough_ ? 1e-13 : 1e-60;
  for (size_t g = 0; g < means_.rows(); ++g) {
    const View<double> means = means_.row(g);
    size_t end = means.size();
    while (end > 0 && means[end - 1] < negligible) --end;
    for (size_t k = 0; k + 1 < end; ++k) {
      if (means[k] < negligible) continue;
      add_scaled(matrix.data(means_.first(g) + k) + 1, means.slice(k + 1, end - k - 1),
                 -means[k] / row_masses_[g]);
      steps_ += 5 + 0.2 * static_cast<Steps>(end - k);
    }
  }
  // Each row of the matrix adds up to 0, which gives its diagonal without cancellation.
  Doubles diagonal(width);
  for (size_t h = 0; h < width; ++h) {
    const View<double> row = matrix.row(h);
    add_scaled<double>(&diagonal[h], row, -1);
    diagonal[h] -= sum_of(row);
    if (h == fixed_column_) std::fill_n(matrix.data(h), row.size(), 0);
    if (h < fixed_column_ && fixed_column_ < matrix.last(h)) matrix.data(h)[fixed_column_ - h] = 0;
    const double ridge = is_rough_ ? 1e-7 + 1e-12 * column_masses_[h] : 0;
    matrix.data(h)[0] = h == fixed_column_ ? 1 : diagonal[h] + ridge;
  }
  return information_.factor(std::move(matrix));
}

Doubles ScaledTable::solve(Doubles right) const {
  right[fixed_column_] = 0;
  return information_.solve(std::move(right));
}

bool ScaledTable::scale(double tilt, Doubles shifts, Job& job) {
  shifts_ = std::move(shifts);
  scale_rows(tilt, shifts_);
  double lowest = scale_in_turn();
  for (int iteration = 0; iteration < 60; ++iteration) {
    job.checkpoint();
    if (!factor_information()) return false;
    Doubles shortfall = column_masses_;
    for (size_t g = 0; g < means_.rows(); ++g) {
      add_scaled<double>(&shortfall[means_.first(g)], means_.row(g), -1);
    }
    const Doubles move = solve(shortfall);
    const double decrement = dot(move, shortfall);
    if (decrement < (is_rough_ ? 3e-3 : 1e-10) + 1e-28 * items_) return true;
    const double noise = 1e-13 * (items_ + std::abs(lowest));
    for (double length = 1;; length /= 2) {
      if (length < 1e-10) return false;
      Doubles trial = shifts_;
      add_scaled<double>(trial.data(), move, length);
      const double lowered = scale_rows(tilt, trial);
      if (!(lowered <= lowest + noise)) continue;
      lowest = lowered;
      shifts_ = std::move(trial);
      break;
    }
  }
  return false;
}

}  // namespace wranktest
