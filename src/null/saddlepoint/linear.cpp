// Skovgaard's (1987) double saddlepoint for a linear statistic. The table of x groups by y groups
// is a set of independent Poisson cells, conditioned on its margins. At tilt t the cell means are
// exp(t * score), scaled to those margins.

#include <cmath>
#include <utility>

#include "base/simd.h"
#include "null/saddlepoint/saddlepoint.h"
#include "null/scaled_table.h"
#include "null/shape.h"
#include "statistic/lattice.h"

namespace wranktest {
namespace {

// A cell's share of the divergence when its mean grows from `null_mean` by exp(x).
double cell_divergence(double null_mean, double mean, double x) {
  if (std::abs(x) < 1e-2) return null_mean * x * x * (0.5 + x * (1.0 / 3 + x * (0.125 + x / 30)));
  return mean * (x - 1) + null_mean;
}

Band scores_of(const ScoreTable& table) {
  Band scores(table.rows().groups(), table.columns().groups());
  for (size_t g = 0; g < scores.rows(); ++g) {
    for (size_t h = 0; h < scores.width(g); ++h) scores.data(g)[h] = table(g, h);
  }
  return scores;
}

// Solves one tilt after another, each from a linear extrapolation of the last solution.
class TableSolver {
 public:
  TableSolver(const ScoreTable& table, double lost_variance, Job& job)
      : row_masses_(table.rows().masses()),
        column_masses_(table.columns().masses()),
        items_(table.rows().n()),
        lost_variance_(lost_variance),
        job_(job),
        table_(table.rows(), table.columns(), scores_of(table), ScaledTable::Accuracy::kFull),
        shift_slopes_(column_masses_.size()) {
    for (const double mass : column_masses_) null_log_determinant_ += std::log(mass);
  }

  std::optional<Saddle> operator()(double t) {
    Doubles guess = table_.shifts();
    guess.resize(shift_slopes_.size());
    add_scaled<double>(guess.data(), shift_slopes_, t - std::exchange(t_, t));
    if (!table_.scale(t, std::move(guess), job_)) return std::nullopt;

    Saddle saddle{0, 0, 0};
    for (size_t g = 0; g < row_masses_.size(); ++g) {
      const View<double> means = table_.means().row(g);
      const View<double> scores = table_.scores().row(g);
      const double share = row_masses_[g] / items_;
      saddle.mean += row_mean(g, scores) * row_masses_[g];
      saddle.divergence += sum_of(means.size(), [&](size_t h) {
        return cell_divergence(column_masses_[h] * share, means[h],
                               t * scores[h] + table_.shifts()[h] - table_.log_norms()[g]);
      });
    }
    saddle.variance = conditional_variance();
    saddle.u_per_tilt = std::sqrt(saddle.variance) *
                        std::exp((table_.log_determinant() - null_log_determinant_) / 2);
    saddle.approximation_error =
        kNonNormalityError * non_normality() + kBinningError * lost_variance_ * t * t;
    return saddle;
  }

 private:
  // The weights of the two sources of error, from inst/bench/far-tails.R.
  static constexpr double kNonNormalityError = 0.2;
  static constexpr double kBinningError = 0.5;

  // The formula takes each margin to be nearly normal. That fails when a steep tilt puts nearly all
  // of a row in one column, so that few items are free to move. This measures how far it has gone,
  // summed over the rows and the columns.
  double non_normality() const {
    const auto of_margin = [&](double share, double mass) {
      const double excess = std::max(share - mass / items_, 0.0);
      return excess * excess / (mass * std::max(1 - share, 1e-12));
    };
    Doubles by_column(column_masses_.size());
    double total = 0;
    for (size_t g = 0; g < row_masses_.size(); ++g) {
      const View<double> means = table_.means().row(g);
      double share = 0;
      for (size_t h = 0; h < means.size(); ++h) {
        const double part = square(means[h]) / (row_masses_[g] * column_masses_[h]);
        share += part;
        by_column[h] += part;
      }
      total += of_margin(share, row_masses_[g]);
    }
    return total + sum_of(by_column.size(),
                          [&](size_t h) { return of_margin(by_column[h], column_masses_[h]); });
  }

  double row_mean(size_t g, View<double> values) const {
    const View<double> means = table_.means().row(g);
    return dot(means, values) / row_masses_[g];
  }

  // The variance of the statistic given both margins. The same regression gives the derivatives of
  // the shifts with respect to t, which are kept to start the next tilt.
  double conditional_variance() {
    Doubles covariances(shift_slopes_.size());
    for (size_t g = 0; g < row_masses_.size(); ++g) {
      const View<double> means = table_.means().row(g);
      const View<double> scores = table_.scores().row(g);
      const double mean = row_mean(g, scores);
      for (size_t h = 0; h < means.size(); ++h) covariances[h] -= means[h] * (scores[h] - mean);
    }
    shift_slopes_ = table_.solve(std::move(covariances));
    return sum_of(row_masses_.size(), [&](size_t g) {
      const View<double> means = table_.means().row(g);
      const View<double> scores = table_.scores().row(g);
      const double mean = row_mean(g, scores) + row_mean(g, shift_slopes_);
      return sum_of(means.size(), [&](size_t h) {
        return means[h] * square(scores[h] + shift_slopes_[h] - mean);
      });
    });
  }

  Doubles row_masses_;
  Doubles column_masses_;
  double items_;
  double lost_variance_;  // to binning
  Job& job_;
  ScaledTable table_;
  double t_ = 0;
  Doubles shift_slopes_;
  double null_log_determinant_ = -std::log(items_);
};

}  // namespace

SaddleFamily linear_family(const ScoreTable& table, Job& job) {
  ScoreTable binned = binned_for_saddlepoint(table);
  const bool has_edges = table.is_product() || binned.rewards_agreement();
  if (binned.columns().groups() > binned.rows().groups()) binned = binned.transposed();

  SaddleFamily family{[binned, lost = table.variance() - binned.variance(), &job] {
                        return TableSolver(binned, lost, job);
                      },
                      std::sqrt(binned.variance()),
                      std::sqrt(table.variance() / binned.variance()),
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
