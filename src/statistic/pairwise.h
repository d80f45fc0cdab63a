// Kendall's statistic and its weighted relatives: the sum over pairs of
// upper(higher item) * lower(lower item) * (1 if concordant, -1 if discordant, 0 if tied).
#pragma once

#include "statistic/score_table.h"
#include "statistic/statistic.h"

namespace wranktest {

// The statistic as the engines see it. The weights follow the rows, which may be x or y.
class PairWeights {
 public:
  // One weight for each row; an empty vector stands for all ones.
  PairWeights(Ties rows, Ties columns, Doubles upper, Doubles lower);

  const Ties& rows() const { return rows_; }
  const Ties& columns() const { return columns_; }
  double upper(size_t g) const { return upper_.empty() ? 1 : upper_[g]; }
  double lower(size_t g) const { return lower_.empty() ? 1 : lower_[g]; }
  Doubles uppers() const { return upper_.empty() ? Doubles(rows_.groups(), 1) : upper_; }
  Doubles lowers() const { return lower_.empty() ? Doubles(rows_.groups(), 1) : lower_; }

  // The rows after these carry no weight.
  size_t kept_rows() const { return kept_rows_; }
  Count kept_items() const { return rows_.start(kept_rows_); }

  // Whether a pair's weight depends on its lower item alone.
  bool upper_is_flat() const { return upper_is_flat_; }
  // Whether all pairs of kept rows weigh 1, except perhaps those with the last kept row.
  bool is_cut() const { return is_cut_; }
  // Whether all pairs weigh 1, so that rows and columns can swap.
  bool is_kendall() const {
    return is_cut_ && kept_rows_ == rows_.groups() && lower(kept_rows_ - 1) == 1;
  }

  // Only the kept items of the arrangement are read.
  double sum(Arrangement arrangement, Scratch& scratch) const;
  double steps() const;
  double variance() const;
  double total_weight() const;  // of pairs in different rows

  // The closest linear statistic. With two rows or two columns it is the statistic itself.
  ScoreTable projection() const;
  bool is_linear() const { return rows_.groups() == 2 || columns_.groups() == 2; }

  // The same null distribution in its simplest form: Kendall's heavier ties go to the rows, and
  // without ties in the columns only the order among the kept items matters.
  PairWeights simplified() const;

  // The kept rows against untied columns.
  PairWeights without_column_ties() const;

 private:
  Doubles row_leads() const;

  Ties rows_;
  Ties columns_;
  Doubles upper_;
  Doubles lower_;
  size_t kept_rows_;
  bool upper_is_flat_ = true;
  bool is_cut_ = true;
};

// Sums of an antisymmetric array s(i, j) that fix permutation moments (Daniels 1944). For two
// different arrays, put products in place of the squares.
struct SignSums {
  double row_totals;  // the sum over i of (the sum over j of s)^2
  double entries;     // the sum over i and j of s^2
};

SignSums sign_sums(const Ties& ties);

// The variance, or covariance, of the sum over pairs i < j of s(i, j) t(p(i), p(j)).
double pair_moment(SignSums s, SignSums t, double n);

// An item's part in a bound on the log moment generating function. `reach` is the tilt times the
// total weight of its pairs. The item adds at most that, and moves the sum within a range of twice
// that, which gives the second bound (McDiarmid 1989). Ties in the columns only lower the mean.
inline double item_log_mgf_bound(double reach) { return std::min(reach, reach * reach / 2); }

// The rounding error of a sum over the items, in units of its last place. Errors cancel in part,
// unless ties repeat one term and with it one error.
double rounding_growth(const Ties& x, const Ties& y, bool has_whole_terms);

// All that the scale of Kendall's tau needs to know of a ranking.
struct TieSummary {
  double items;
  double levels;
  double untied_pairs;
};

TieSummary summary_of(const Ties& ties);

// What S is divided by to give tau-a, tau-b or tau-c.
inline double kendall_scale(Scaling scaling, const TieSummary& x, const TieSummary& y) {
  if (scaling == Scaling::kPairWeight) return pairs_among(x.items);
  if (scaling == Scaling::kCorrelation) {
    return x.untied_pairs == y.untied_pairs ? x.untied_pairs
                                            : std::sqrt(x.untied_pairs * y.untied_pairs);
  }
  const double levels = std::min(x.levels, y.levels);
  return square(x.items) * (levels - 1) / (2 * levels);
}

class Pairwise final : public Statistic {
 public:
  Pairwise(const Scores& scores, const Ties& x, const Ties& y);

  double value(Arrangement arrangement, Scratch& scratch) const override;
  void share_out(Arrangement arrangement, Scratch& scratch, ItemShares& shares) const override;
  double scale() const override { return scale_; }
  double variance() const override { return weights_.variance(); }
  double tolerance() const override;
  bool is_constant() const override;
  double steps() const override { return weights_.steps(); }
  const Ties& x() const override { return along_y_ ? weights_.columns() : weights_.rows(); }
  const Ties& y() const override { return along_y_ ? weights_.rows() : weights_.columns(); }

  Evaluation evaluation() const override;

 private:
  void describe(Structure& structure) const override;
  double scale_for(const Scores& scores) const;

  bool along_y_;
  PairWeights weights_;
  double total_weight_;
  double scale_;
};

std::unique_ptr<WeightedStatistic> weigh_pairwise(const Scores& scores);

inline constexpr Form kPairwiseForm{"pairwise", bind_as<Pairwise>, weigh_pairwise};

// Whether the scores are those of tau-a, tau-b or tau-c.
inline bool is_kendall(const Scores& scores) {
  return scores.form == &kPairwiseForm && scores.a.empty() && scores.b.empty() &&
         scores.scaling != Scaling::kFixed;
}

}  // namespace wranktest
