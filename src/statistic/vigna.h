// Vigna's (2015) weighted tau: the mean of two weighted taus, with the items weighed by their
// place when sorted by x and then y, and when sorted by y and then x.
#pragma once

#include "statistic/statistic.h"

namespace wranktest {

class Vigna final : public Statistic {
 public:
  Vigna(const Scores& scores, Ties x, Ties y);

  // With ties the denominator moves with the permutation, so the value is tau itself.
  double value(Arrangement arrangement, Scratch& scratch) const override;
  void share_out(Arrangement arrangement, Scratch& scratch, ItemShares& shares) const override;
  double scale() const override { return 1; }
  double variance() const override;
  double tolerance() const override;
  bool is_constant() const override {
    return x_.groups() == 1 || y_.groups() == 1 || all_pairs_ < kNoWeight;
  }
  double steps() const override;
  const Ties& x() const override { return x_; }
  const Ties& y() const override { return y_; }
  Evaluation evaluation() const override;

 private:
  // The items listed down the first variable, and within its ties down the second.
  struct Items {
    Arrangement sorted;
    const Ties& first;
    const Ties& second;
    View<double> concordances;  // if the weights are additive
  };

  void describe(Structure& structure) const override;
  template <typename Weight>
  double one_way(const Items& items, const Weight& weight, Scratch& scratch) const;
  Doubles item_weights(Arrangement arrangement, bool by_x) const;
  double value_of_table(const Doubles& cells, const Doubles& totals) const;
  Gradient gradient(const Bins& x_bins, const Bins& y_bins) const;
  Doubles neighbour_weights() const;
  double log_mgf_bound(double tilt) const;
  double untied_weight(View<double> group_weights, const Ties& ties) const;

  View<double> weights_;
  bool additive_;
  Ties x_;
  Ties y_;
  std::vector<Group> first_groups_;  // of each item, if the first variable has ties
  double all_pairs_;                 // the total weight of pairs if there were no ties
};

std::unique_ptr<WeightedStatistic> weigh_vigna(const Scores& scores);

// If `additive`, a pair weighs the sum of the weights of its items, and otherwise their product.
inline constexpr Form kVignaForm{"vigna", bind_as<Vigna>, weigh_vigna, {Setting{"additive"}}};

}  // namespace wranktest
