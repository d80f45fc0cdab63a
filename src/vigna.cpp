#include "vigna.h"

#include <cmath>
#include <utility>

#include "pairwise.h"
#include "ranking.h"

namespace wranktest {

Vigna::Vigna(const Scores& scores, Ties x, Ties y)
    : weights_(scores.a[0]),
      additive_(scores.additive),
      x_(std::move(x)),
      y_(std::move(y)),
      all_pairs_(untied_weight(weights_, Ties(x_.items()))) {}

// The weight of all pairs of items from different groups, given each group's total weight.
double Vigna::untied_weight(View<double> group_weights, const Ties& ties) const {
  double total = 0;
  double above = 0;
  for (size_t g = 0; g < ties.groups(); ++g) {
    total += group_weights[g] * (additive_ ? ties.n() - ties.mass(g) : above);
    above += group_weights[g];
  }
  return total;
}

double Vigna::one_way(Arrangement sorted, const Ties& first, const Ties& second,
                      Scratch& scratch) const {
  double net = 0;
  if (additive_) {
    const View<double> concordances = item_concordances(sorted, first, second, scratch);
    net = sum_of(sorted.size(), [&](size_t i) { return weights_[i] * concordances[i]; });
  } else {
    sweep_pairs(
        sorted, first, first.groups(), second, scratch.weights,
        [&](size_t, size_t i) { return weights_[i]; },
        [&](size_t, size_t i, double above) { net += weights_[i] * above; });
  }
  const auto denominator = [&](const Ties& ties, bool is_first) {
    if (!ties.any()) return all_pairs_;
    Doubles& totals = scratch.item_values;
    totals.assign(ties.groups(), 0);
    for (size_t g = 0; g < first.groups(); ++g) {
      for (Count i = first.start(g); i < first.start(g + 1); ++i) {
        totals[is_first ? g : sorted[i]] += weights_[i];
      }
    }
    return untied_weight(totals, ties);
  };
  const double scale = std::sqrt(denominator(first, true) * denominator(second, false));
  return scale > 0 ? net / scale : 0;
}

double Vigna::value(Arrangement arrangement, Scratch& scratch) const {
  if (has_shortcut()) {
    const View<double> concordances = item_concordances(arrangement, x_, y_, scratch);
    const auto both_ways = [&](size_t i) {
      return (weights_[i] + weights_[arrangement[i]]) * concordances[i];
    };
    return sum_of(arrangement.size(), both_ways) / (2 * all_pairs_);
  }
  transpose(arrangement, x_, y_, scratch.transposed);
  transpose(scratch.transposed, y_, x_, scratch.sorted);
  const double by_x = one_way(scratch.sorted, x_, y_, scratch);
  return (by_x + one_way(scratch.transposed, y_, x_, scratch)) / 2;
}

double Vigna::variance() const {
  if (x_.any() || y_.any()) return kNaN;
  const double n = x_.n();
  const double total = sum_of(weights_.size(), [&](size_t i) { return weights_[i]; });
  SignSums weighted{0, 0};
  SignSums mixed{0, 2 * all_pairs_};
  double above = 0;
  double squares_above = 0;
  for (size_t i = 0; i < weights_.size(); ++i) {
    const double w = weights_[i];
    const double balance = total - w - 2 * above;
    const double lead = additive_ ? w * x_.lead(i) + balance : w * balance;
    weighted.row_totals += square(lead);
    weighted.entries +=
        2 * (additive_ ? static_cast<double>(i) * w * w + 2 * w * above + squares_above
                       : w * w * squares_above);
    mixed.row_totals += lead * x_.lead(i);
    above += w;
    squares_above += w * w;
  }
  return (pair_moment(weighted, sign_sums(x_), n) + pair_moment(mixed, mixed, n)) /
         (2 * square(all_pairs_));
}

double Vigna::tolerance() const { return (8 + 2 * std::sqrt(x_.n())) * kEpsilon; }

double Vigna::steps() const {
  return 30 + x_.n() * (3 + 0.6 * std::log2(x_.n())) * (has_shortcut() ? 1 : 3);
}

}  // namespace wranktest
