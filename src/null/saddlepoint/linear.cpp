// Skovgaard's (1987) double saddlepoint for a linear statistic. The table of x groups by y groups
// is a set of independent Poisson cells, conditioned on its margins. At tilt t the cell means are
// exp(t A) scaled to those margins.

#include <cmath>
#include <utility>

#include "base/linear_algebra.h"
#include "null/saddlepoint/saddlepoint.h"
#include "null/shape.h"
#include "statistic/lattice.h"

namespace wranktest {
namespace {

// exp(x) * (x - 1) + 1, a cell's share of the divergence when its mean grows by exp(x).
double cell_divergence(double x) {
  if (std::abs(x) < 1e-3) return x * x * (0.5 + x * (1.0 / 3 + x / 8));
  return x * std::exp(x) - std::expm1(x);
}

// Rows are scaled in closed form, and columns by Newton's method.
class TableScaling {
 public:
  TableScaling(const ScoreTable& table, Job& job)
      : rows_(table.rows()),
        columns_(table.columns()),
        height_(rows_.groups()),
        width_(columns_.groups()),
        fixed_(columns_.largest_group()),
        job_(job),
        shifts_(width_),
        drift_(width_),
        log_ratios_(height_ * width_),
        means_(height_ * width_) {
    for (size_t h = 0; h < width_; ++h) {
      for (size_t g = 0; g < height_; ++g) scores_.push_back(table(g, h));
    }
    scale_rows(0, shifts_);
    factor_information();
    null_log_determinant_ = information_.log_determinant();
  }

  std::optional<Saddle> operator()(double t) {
    add_scaled<double>(shifts_.data(), drift_, t - std::exchange(t_, t));
    if (!scale_columns()) return std::nullopt;

    Saddle saddle{0, 0, 0};
    for (size_t h = 0; h < width_; ++h) {
      for (size_t g = 0; g < height_; ++g) {
        const double null_mean = rows_.mass(g) * columns_.mass(h) / rows_.n();
        saddle.mean += means_[at(g, h)] * scores_[at(g, h)];
        saddle.divergence += null_mean * cell_divergence(log_ratios_[at(g, h)]);
      }
    }
    const double variance = conditional_variance();
    saddle.curvature = std::sqrt(variance) *
                       std::exp((information_.log_determinant() - null_log_determinant_) / 2);
    return saddle;
  }

 private:
  size_t at(size_t g, size_t h) const { return h * height_ + g; }

  // Sets the means so that the rows add up, and returns the convex function that the right column
  // shifts minimise.
  double scale_rows(double t, const Doubles& shifts) {
    double objective = -sum_of(width_, [&](size_t h) { return columns_.mass(h) * shifts[h]; });
    for (size_t g = 0; g < height_; ++g) {
      double largest = -kInfinity;
      for (size_t h = 0; h < width_; ++h) {
        log_ratios_[at(g, h)] = t * scores_[at(g, h)] + shifts[h];
        largest = std::max(largest, log_ratios_[at(g, h)]);
      }
      double total = 0;
      for (size_t h = 0; h < width_; ++h) {
        total += means_[at(g, h)] = columns_.mass(h) * std::exp(log_ratios_[at(g, h)] - largest);
      }
      const double log_norm = largest + std::log(total / rows_.n());
      for (size_t h = 0; h < width_; ++h) {
        means_[at(g, h)] *= rows_.mass(g) / total;
        log_ratios_[at(g, h)] -= log_norm;
      }
      objective += rows_.mass(g) * log_norm;
    }
    return objective;
  }

  // The information on the column shifts, with the rows eliminated and one column held fixed.
  bool factor_information() {
    Doubles weighted = means_;
    for (size_t g = 0; g < height_; ++g) {
      const double factor = 1 / std::sqrt(rows_.mass(g));
      // Tiny means change nothing, and their products would be slow denormals.
      for (size_t h = 0; h < width_; ++h)
        weighted[at(g, h)] *= means_[at(g, h)] < 1e-100 ? 0 : factor;
    }
    const MatrixView view{weighted.data(), height_, width_};
    Doubles matrix = cross_product(view, view, job_);
    for (size_t h = 0; h < width_; ++h) {
      double* const column = &matrix[h * width_];
      column[h] = 0;
      const double total = sum_of(width_, [&](size_t k) { return column[k]; });
      for (size_t k = 0; k < width_; ++k) column[k] = h == fixed_ || k == fixed_ ? 0 : -column[k];
      column[h] = h == fixed_ ? 1 : total;
    }
    return information_.factor({matrix.data(), width_, width_});
  }

  Doubles solve(Doubles right) const {
    right[fixed_] = 0;
    return information_.solve(std::move(right));
  }

  bool scale_columns() {
    double objective = scale_rows(t_, shifts_);
    for (int iteration = 0; iteration < 60; ++iteration) {
      job_.checkpoint();
      if (!factor_information()) return false;
      Doubles shortfall(width_);
      for (size_t h = 0; h < width_; ++h) {
        shortfall[h] =
            columns_.mass(h) - sum_of(height_, [&](size_t g) { return means_[at(g, h)]; });
      }
      const Doubles move = solve(shortfall);
      const double decrement = sum_of(width_, [&](size_t h) { return move[h] * shortfall[h]; });
      if (decrement < 1e-10 + 1e-28 * rows_.n()) return true;
      const double noise = 1e-13 * (rows_.n() + std::abs(objective));
      for (double length = 1;; length /= 2) {
        if (length < 1e-10) return false;
        Doubles trial = shifts_;
        add_scaled<double>(trial.data(), move, length);
        const double lowered = scale_rows(t_, trial);
        if (!(lowered <= objective + noise)) continue;
        objective = lowered;
        shifts_ = std::move(trial);
        break;
      }
    }
    return false;
  }

  // Takes the mean under the current cell means from each row.
  void centre_rows(Doubles& values) const {
    for (size_t g = 0; g < height_; ++g) {
      const double total =
          sum_of(width_, [&](size_t h) { return means_[at(g, h)] * values[at(g, h)]; });
      for (size_t h = 0; h < width_; ++h) values[at(g, h)] -= total / rows_.mass(g);
    }
  }

  // The variance of the statistic given both margins. The same regression says how the shifts
  // drift with t, which gives the next tilt a good start.
  double conditional_variance() {
    Doubles residuals = scores_;
    centre_rows(residuals);
    for (size_t h = 0; h < width_; ++h) {
      drift_[h] =
          -sum_of(height_, [&](size_t g) { return means_[at(g, h)] * residuals[at(g, h)]; });
    }
    drift_ = solve(drift_);
    for (size_t i = 0; i < residuals.size(); ++i) residuals[i] += drift_[i / height_];
    centre_rows(residuals);
    return sum_of(means_.size(), [&](size_t i) { return means_[i] * square(residuals[i]); });
  }

  Ties rows_;
  Ties columns_;
  size_t height_;
  size_t width_;
  size_t fixed_;
  Job& job_;
  double t_ = 0;
  Doubles scores_;
  Doubles shifts_;
  Doubles drift_;
  Doubles log_ratios_;  // of each mean to its value at t = 0
  Doubles means_;
  Cholesky information_;
  double null_log_determinant_ = 0;
};

// Whether putting any two items in agreement raises the statistic, so that its extremes are known.
bool rewards_agreement(const ScoreTable& table) {
  for (size_t h = 1; h < table.columns().groups(); ++h) {
    for (size_t g = 1; g < table.rows().groups(); ++g) {
      if (!(table(g, h) + table(g - 1, h - 1) > table(g, h - 1) + table(g - 1, h))) return false;
    }
  }
  return true;
}

}  // namespace

SaddleFamily linear_family(const ScoreTable& scores, Job& job) {
  const ScoreTable table = scores.collapsed();
  ScoreTable small = binned_for_saddlepoint(table);
  const bool has_edges = table.is_product() || rewards_agreement(small);
  if (small.columns().groups() > small.rows().groups()) small = small.transposed();

  SaddleFamily family{[small, &job] { return TableScaling(small, job); },
                      std::sqrt(small.variance()),
                      std::sqrt(table.variance() / small.variance()),
                      lattice_step(table),
                      {},
                      {}};
  if (has_edges) {
    const auto edge = [&](bool reversed) {
      return Edge{table.extreme(reversed),
                  log_extreme_probability(table.rows(), table.columns(), reversed)};
    };
    family.lowest = edge(true);
    family.highest = edge(false);
  }
  return family;
}

}  // namespace wranktest
