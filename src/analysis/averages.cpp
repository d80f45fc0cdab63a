#include "analysis/averages.h"

#include <cmath>
#include <numeric>

#include "base/simd.h"

namespace wranktest {

Averages::Averages(const AveragedRows& rows, size_t items)
    : items_(items), width_(rows.columns.size() + 1), sizes_(items * rows.columns.size()) {
  const auto place = [&](size_t row) {
    return std::pair(rows.clusters.empty() ? 0 : rows.clusters[row], rows.items[row]);
  };
  std::vector<size_t> order(rows.items.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](size_t a, size_t b) { return place(a) < place(b); });
  Doubles totals(items);
  cells_.reserve(order.size() * width_);
  for (const size_t row : order) {
    const auto [cluster, item] = place(row);
    const bool follows = !runs_.empty() && runs_.back().cluster == cluster &&
                         runs_.back().first_item + runs_.back().rows == item;
    if (!follows) runs_.push_back({cluster, item, 0});
    ++runs_.back().rows;
    const double weight = rows.weights.empty() ? 1 : rows.weights[row];
    for (size_t j = 0; j < rows.columns.size(); ++j)
      sizes_[j * items + item] += std::abs(cells_.emplace_back(weight * rows.columns[j][row]));
    totals[item] += cells_.emplace_back(weight);
  }
  for (size_t k = 0; k < sizes_.size(); ++k) sizes_[k] /= totals[k % items];
  observed_ = means(std::vector<Group>(runs_.back().cluster + 1, 1));
}

Doubles Averages::means(View<Group> copies) const {
  Doubles sums(items_ * width_);
  const double* cells = cells_.data();
  for (const auto [cluster, first_item, rows] : runs_) {
    if (copies[cluster] > 0)
      add_scaled<double>(&sums[first_item * width_], {cells, rows * width_}, copies[cluster]);
    cells += rows * width_;
  }
  Doubles result(sizes_.size());
  for (size_t j = 0; j + 1 < width_; ++j) {
    for (size_t i = 0; i < items_; ++i) {
      const double weight = sums[(i + 1) * width_ - 1];
      result[j * items_ + i] =
          weight > 0 ? sums[i * width_ + j] / weight : observed_[j * items_ + i];
    }
    tie_rounded(&result[j * items_], View<double>(sizes_).slice(j * items_, items_));
  }
  return result;
}

// Sums of the same values in another order differ in their last digits, which would break a tie.
void Averages::tie_rounded(double* means, View<double> sizes) const {
  constexpr double kRounding = 1e-13;
  std::vector<size_t> order(items_);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](size_t a, size_t b) { return means[a] < means[b]; });
  double last = means[order[0]];
  for (size_t r = 1; r < items_; ++r) {
    const size_t below = order[r - 1];
    const size_t item = order[r];
    const double gap = means[item] - last;
    last = means[item];
    if (gap <= kRounding * (sizes[item] + sizes[below])) means[item] = means[below];
  }
}

}  // namespace wranktest
