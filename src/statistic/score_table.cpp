#include "statistic/score_table.h"

#include <cmath>
#include <numeric>
#include <utility>

#include "base/simd.h"

namespace wranktest {
namespace {

Bins bins_of_equal_scores(const Doubles& scores) {
  Bins order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  if (std::is_sorted(scores.begin(), scores.end())) {
    std::reverse(order.begin(), order.end());
  } else if (!std::is_sorted(scores.rbegin(), scores.rend())) {
    std::stable_sort(order.begin(), order.end(),
                     [&](Group g, Group h) { return scores[g] > scores[h]; });
  }
  Bins bins(scores.size());
  for (size_t k = 1; k < order.size(); ++k) {
    const bool differs = scores[order[k]] != scores[order[k - 1]];
    bins[order[k]] = bins[order[k - 1]] + static_cast<Group>(differs);
  }
  return bins;
}

Bins bins_of_equal_neighbours(const Doubles& gaps) {
  Bins bins(gaps.size() + 1);
  for (size_t g = 0; g < gaps.size(); ++g) bins[g + 1] = bins[g] + static_cast<Group>(gaps[g] > 0);
  return bins;
}

}  // namespace

double centre(Doubles& scores, const Ties& ties) {
  const double origin = scores[scores.size() / 2];
  const auto excess = [&](size_t g) { return (scores[g] - origin) * ties.mass(g); };
  const double shift = sum_of(scores.size(), excess) / ties.n();
  for (double& score : scores) score = (score - origin) - shift;
  return origin + shift;
}

double inner_product(const Doubles& u, const Doubles& v, const Ties& ties) {
  if (!ties.any()) return dot(u, v);
  return sum_of(u.size(), [&](size_t g) { return u[g] * v[g] * ties.mass(g); });
}

ScoreTable::ScoreTable(Ties rows, Ties columns, std::vector<Doubles> a, std::vector<Doubles> b)
    : rows_(std::move(rows)), columns_(std::move(columns)), a_(std::move(a)), b_(std::move(b)) {
  for (size_t k = 0; k < terms(); ++k) {
    const double a_level = std::abs(centre(a_[k], rows_)) * std::sqrt(rows_.n());
    const double b_level = std::abs(centre(b_[k], columns_)) * std::sqrt(rows_.n());
    const double a_squares = inner_product(a_[k], a_[k], rows_);
    const double b_squares = inner_product(b_[k], b_[k], columns_);
    squares_ += a_squares * b_squares;
    for (size_t l = 0; l < k; ++l) {
      squares_ += 2 * inner_product(a_[k], a_[l], rows_) * inner_product(b_[k], b_[l], columns_);
    }
    magnitude_ += std::sqrt(a_squares * b_squares) + a_level * std::sqrt(b_squares) +
                  b_level * std::sqrt(a_squares);
  }
}

ScoreTable::ScoreTable(Ties rows, Ties columns, Doubles cells)
    : rows_(std::move(rows)), columns_(std::move(columns)), cells_(std::move(cells)) {
  const size_t height = rows_.groups();
  Doubles row_means(height);
  Doubles column(height);
  for (size_t h = 0; h < columns_.groups(); ++h) {
    std::copy_n(&cells_[h * height], height, column.begin());
    double largest = 0;
    for (const double cell : column) largest = std::max(largest, std::abs(cell));
    magnitude_ += largest * columns_.mass(h);
    centre(column, rows_);
    std::copy_n(column.begin(), height, &cells_[h * height]);
    add_scaled<double>(row_means.data(), column, columns_.mass(h) / columns_.n());
  }
  for (size_t h = 0; h < columns_.groups(); ++h) {
    double* const centred = &cells_[h * height];
    add_scaled<double>(centred, row_means, -1);
    squares_ += columns_.mass(h) *
                sum_of(height, [&](size_t g) { return square(centred[g]) * rows_.mass(g); });
  }
}

double ScoreTable::sum(Arrangement arrangement) const {
  const auto sum_over_items = [&](const auto& score) {
    if (!rows_.any()) {
      return sum_of(arrangement.size(), [&](size_t i) { return score(i, arrangement[i]); });
    }
    return sum_of(rows_.groups(), [&](size_t g) {
      const Arrangement row = arrangement.slice(rows_.start(g), rows_.size(g));
      return sum_of(row.size(), [&](size_t i) { return score(g, row[i]); });
    });
  };
  if (!is_product()) return sum_over_items(*this);
  return sum_over_items(
      [a = a().data(), b = b().data()](size_t g, Group h) { return a[g] * b[h]; });
}

double ScoreTable::extreme(bool reversed) const {
  if (!rows_.any() && !columns_.any() && !reversed) {
    return sum_of(rows_.groups(), [&](size_t g) { return (*this)(g, g); });
  }
  double total = 0;
  for_each_extreme_cell(rows_, columns_, reversed, [&](size_t g, size_t h, Count count) {
    total += static_cast<double>(count) * (*this)(g, h);
  });
  return total;
}

std::pair<Doubles, Doubles> ScoreTable::potentials() const {
  return potentials_along(*this, rows_.groups(), columns_.groups(), [&](const auto& visit) {
    for_each_extreme_cell(rows_, columns_, false, visit);
  });
}

bool ScoreTable::rewards_agreement() const {
  const ScoreTable& cell = *this;
  for (size_t h = 1; h < columns_.groups(); ++h) {
    for (size_t g = 1; g < rows_.groups(); ++g) {
      if (!(cell(g, h) + cell(g - 1, h - 1) > cell(g, h - 1) + cell(g - 1, h))) return false;
    }
  }
  return true;
}

ScoreTable ScoreTable::transposed() const {
  if (terms() > 0) return {columns_, rows_, b_, a_};
  Doubles cells;
  cells.reserve(cells_.size());
  for (size_t g = 0; g < rows_.groups(); ++g) {
    for (size_t h = 0; h < columns_.groups(); ++h) cells.push_back((*this)(g, h));
  }
  return {columns_, rows_, std::move(cells)};
}

ScoreTable ScoreTable::reflected() const {
  if (terms() == 0) {
    Doubles cells;
    for (size_t h = columns_.groups(); h-- > 0;) {
      for (size_t g = 0; g < rows_.groups(); ++g) cells.push_back(-(*this)(g, h));
    }
    return {rows_, columns_.reversed(), std::move(cells)};
  }
  std::vector<Doubles> b = b_;
  for (Doubles& scores : b) {
    std::reverse(scores.begin(), scores.end());
    for (double& score : scores) score = -score;
  }
  return {rows_, columns_.reversed(), a_, std::move(b)};
}

Doubles ScoreTable::gaps(bool of_rows) const {
  const std::vector<Doubles>& own = of_rows ? a_ : b_;
  const std::vector<Doubles>& other = of_rows ? b_ : a_;
  const Ties& across = of_rows ? columns_ : rows_;
  Doubles gaps((of_rows ? rows_ : columns_).groups() - 1);
  for (size_t k = 0; k < terms(); ++k) {
    const double spread = inner_product(other[k], other[k], across);
    for (size_t g = 0; g < gaps.size(); ++g) gaps[g] += square(own[k][g + 1] - own[k][g]) * spread;
  }
  for (size_t g = 0; g < gaps.size(); ++g) {
    for (size_t h = 0; terms() == 0 && h < across.groups(); ++h) {
      const double gap =
          of_rows ? (*this)(g + 1, h) - (*this)(g, h) : (*this)(h, g + 1) - (*this)(h, g);
      gaps[g] += square(gap) * across.mass(h);
    }
    gaps[g] = std::sqrt(gaps[g]);
  }
  return gaps;
}

ScoreTable ScoreTable::merged(const Bins& row_bins, const Bins& column_bins) const {
  Ties rows = merge_ties(rows_, row_bins);
  Ties columns = merge_ties(columns_, column_bins);
  if (terms() > 0) {
    std::vector<Doubles> a;
    std::vector<Doubles> b;
    for (size_t k = 0; k < terms(); ++k) {
      a.push_back(merge_scores(a_[k], rows_, row_bins, rows));
      b.push_back(merge_scores(b_[k], columns_, column_bins, columns));
    }
    return {std::move(rows), std::move(columns), std::move(a), std::move(b)};
  }
  Doubles cells(rows.groups() * columns.groups());
  for (size_t h = 0; h < columns_.groups(); ++h) {
    const double share = columns_.mass(h) / columns.mass(column_bins[h]);
    for (size_t g = 0; g < rows_.groups(); ++g) {
      cells[column_bins[h] * rows.groups() + row_bins[g]] +=
          (*this)(g, h) * share * (rows_.mass(g) / rows.mass(row_bins[g]));
    }
  }
  return {std::move(rows), std::move(columns), std::move(cells)};
}

ScoreTable ScoreTable::collapsed() const {
  if (is_product()) return merged(bins_of_equal_scores(a()), bins_of_equal_scores(b()));
  return merged(bins_of_equal_neighbours(gaps(true)), bins_of_equal_neighbours(gaps(false)));
}

ScoreTable ScoreTable::binned(size_t bins) const {
  if (rows_.groups() <= bins && columns_.groups() <= bins) return *this;
  return merged(bins_of_least_loss(gaps(true), rows_, bins),
                bins_of_least_loss(gaps(false), columns_, bins));
}

}  // namespace wranktest
