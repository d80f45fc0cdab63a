#include "statistic/skillings_mack.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "base/simd.h"

namespace wranktest {
namespace {

struct Neighbour {
  Group node;
  double weight;
};

// Adds to a graph's Laplacian what a node with these neighbours leaves when it is eliminated. They
// are in order.
void eliminate(View<Neighbour> neighbours, Band& upper) {
  const double total = sum_of(neighbours.size(), [&](size_t k) { return neighbours[k].weight; });
  for (size_t k = 0; k < neighbours.size(); ++k) {
    const auto [node, weight] = neighbours[k];
    double* const row = upper.data(node);
    const double share = weight / total;
    row[0] += weight;
    for (size_t l = k; l < neighbours.size(); ++l)
      row[neighbours[l].node - node] -= share * neighbours[l].weight;
  }
}

}  // namespace

SkillingsMack::SkillingsMack(Ratings ratings, Job& job)
    : ratings_(std::move(ratings)),
      item_variances_(ratings_.items),
      is_by_judges_(ratings_.judges() < ratings_.items) {
  for (size_t j = 0; j < ratings_.judges(); ++j) {
    const double weight = std::sqrt(static_cast<double>(ratings_.size(j)));
    for (size_t r = ratings_.starts[j]; r < ratings_.starts[j + 1]; ++r)
      ratings_.scores[r] *= weight;
    const double variance = variances_.emplace_back(ratings_.variance(j));
    for (const Group item : ratings_.items_of(j)) item_variances_[item] += variance;
  }
  Band upper = is_by_judges_ ? by_judges(job) : by_items(job);

  // The totals of a group sum to 0, so the matrix is singular. Tying down one node of each group
  // makes it definite, and leaves the quadratic form as it is.
  const LinkedItems linked(ratings_, std::vector<Group>(ratings_.judges(), 1));
  degrees_ = static_cast<double>(linked.links);
  const double tie = *std::max_element(item_variances_.begin(), item_variances_.end());
  std::vector<bool> is_tied_down(ratings_.items);
  for (size_t node = 0; node < upper.rows(); ++node) {
    const Group group = linked.firsts[is_by_judges_ ? ratings_.items_of(node)[0] : node];
    if (!is_tied_down[group]) *upper.data(node) += tie;
    is_tied_down[group] = true;
  }
  if (!factor_.factor(std::move(upper), &job))
    throw std::runtime_error("The covariance of the items' totals is singular.");
}

Band SkillingsMack::by_items(Job& job) const {
  Band upper = Band::triangle(ratings_.items);
  std::vector<Neighbour> items;
  for (size_t j = 0; j < ratings_.judges(); ++j) {
    job.checkpoint();
    items.clear();
    for (const Group item : ratings_.items_of(j)) items.push_back({item, variances_[j]});
    std::sort(items.begin(), items.end(), [](Neighbour a, Neighbour b) { return a.node < b.node; });
    eliminate(items, upper);
  }
  return upper;
}

Band SkillingsMack::by_judges(Job& job) const {
  std::vector<std::vector<Neighbour>> judges(ratings_.items);
  for (Group j = 0; j < ratings_.judges(); ++j) {
    for (const Group item : ratings_.items_of(j)) judges[item].push_back({j, variances_[j]});
  }
  Band upper = Band::triangle(ratings_.judges());
  for (const std::vector<Neighbour>& of_item : judges) {
    job.checkpoint();
    eliminate(of_item, upper);
  }
  return upper;
}

double SkillingsMack::statistic(View<double> totals, Doubles& scratch) const {
  if (!is_by_judges_) {
    scratch.assign(totals.begin(), totals.end());
    return factor_.inverse_form(scratch.data());
  }
  scratch.resize(ratings_.items + ratings_.judges());
  double* const means = scratch.data();
  double* const by_judge = means + ratings_.items;
  for (size_t i = 0; i < totals.size(); ++i)
    means[i] = item_variances_[i] > 0 ? totals[i] / item_variances_[i] : 0;
  for (size_t j = 0; j < ratings_.judges(); ++j) {
    const View<Group> items = ratings_.items_of(j);
    by_judge[j] = variances_[j] * sum_of(items.size(), [&](size_t k) { return means[items[k]]; });
  }
  return dot(totals, {means, totals.size()}) + factor_.inverse_form(by_judge);
}

Steps SkillingsMack::steps() const {
  const auto side = static_cast<double>(std::min(ratings_.items, ratings_.judges()));
  const size_t gathered = is_by_judges_ ? ratings_.rated.size() + 2 * ratings_.items : 0;
  return side * (10 + side / 4) + static_cast<Steps>(gathered);
}

}  // namespace wranktest
