// Rank-biased overlap (Webber, Moffat and Zobel 2010), extrapolated, with ties as in Corsi and
// Urbano (2024).
#pragma once

#include "statistic/matching.h"
#include "statistic/statistic.h"

namespace wranktest {

// Corsi and Urbano's treatments of ties.
enum class TieVariant { kA, kB, kW };

class Rbo final : public Statistic {
 public:
  Rbo(const Scores& scores, const Ties& x, const Ties& y);

  double value(Arrangement arrangement, Scratch& scratch) const override;
  void share_out(Arrangement arrangement, Scratch& scratch, ItemShares& shares) const override;
  double scale() const override { return 1; }
  double offset() const override { return matching_.mean; }
  double variance() const override;
  double tolerance() const override;
  bool is_constant() const override { return x_.groups() == 1 || y_.groups() == 1; }
  double steps() const override { return 5 + 4 * static_cast<double>(places()); }
  Count places() const override { return listed_x().items(); }
  const Ties& x() const override { return x_; }
  const Ties& y() const override { return y_; }

  Evaluation evaluation() const override;
  std::pair<double, double> bounds(Arrangement arrangement) const override;

 private:
  void describe(Structure& structure) const override;
  void weigh_depths();
  void score_groups();
  void extrapolate();

  const Ties& listed_x() const { return is_x_shorter_ ? matching_.rows : matching_.columns; }
  const Ties& listed_y() const { return is_x_shorter_ ? matching_.columns : matching_.rows; }

  // Calls visit(row, column) for each item that is in both lists.
  template <typename Visit>
  void for_each_shared(Arrangement arrangement, const Visit& visit) const;

  // How much of an item in a group counts at a depth that the group spans.
  double presence(const Ties& ties, size_t group, Count depth) const {
    if (variant_ == TieVariant::kW || depth == ties.start(group + 1)) return 1;
    return static_cast<double>(depth - ties.start(group)) / ties.mass(group);
  }

  Ties x_;
  Ties y_;
  double p_;
  TieVariant variant_;
  bool is_x_shorter_;
  Matching matching_;
  Doubles weights_;          // of one shared item at each depth, from depth 1
  double last_divisor_ = 1;  // of the agreement at the end of the shorter list
  double rest_ = 0;          // what each shared item adds past the end of the longer
};

std::unique_ptr<WeightedStatistic> weigh_rbo(const Scores& scores);

inline constexpr Form kRboForm{"rbo",
                               bind_as<Rbo>,
                               weigh_rbo,
                               {Setting{"persistence"}, Setting{"tie_variant", {"a", "b", "w"}}}};

}  // namespace wranktest
