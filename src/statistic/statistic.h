// A statistic: its scores as R describes them, and those scores bound to a pair of tie patterns.
#pragma once

#include <cmath>
#include <memory>

#include "statistic/evaluation.h"

namespace wranktest {

enum class Form {
  kLinear,    // the sum over items of A(rank in x, rank in y)
  kPairwise,  // the sum over pairs of a(upper item) * b(lower item) * concordance
  kVigna,     // Vigna's tau, whose weights follow the items through both rankings
  kRbo,       // rank-biased overlap, for lists that leave items out
};

// Corsi and Urbano's treatments of ties in rank-biased overlap.
enum class TieVariant { kA, kB, kW };

// What the centred statistic is divided by to give the estimate.
enum class Scaling {
  kFixed,        // Scores::divisor
  kCorrelation,  // Pearson's r of the scores; for pairs, tau-b
  kAgreement,    // its value at perfect agreement
  kMagnitude,    // the absolute value of that
  kPairWeight,   // the total weight of all pairs, tied or not
  kStuart,       // tau-c
};

// Scores by rank, from the top, before any ties are shared out.
struct Scores {
  Form form = Form::kLinear;
  std::vector<View<double>> a;  // for a linear statistic, A is the sum of the products a[k] b[k]
  std::vector<View<double>> b;
  View<double> matrix;  // or A in full, column by column
  Scaling scaling = Scaling::kCorrelation;
  double divisor = 1;
  double precision = kEpsilon;  // the relative error of the scores
  bool along_y = false;         // pairwise weights follow the ranks of y
  bool symmetric = false;       // x and y can swap
  bool additive = true;         // Vigna's weights are added, not multiplied
  bool light_tails = false;     // without ties, the normal law is known to err on the safe side
  double persistence = 0;       // of rank-biased overlap
  TieVariant tie_variant = TieVariant::kA;
};

// The largest weight is about 1. Pairs that weigh less than this in all have no computable
// variance.
inline constexpr double kNoWeight = 1e-140;

struct Structure;

class Statistic {
 public:
  explicit Statistic(const Scores& scores) : light_tails_(scores.light_tails) {}
  virtual ~Statistic() = default;

  // The statistic less its mean under independence.
  virtual double value(Arrangement arrangement, Scratch& scratch) const = 0;

  // estimate = (value + offset) / scale. The scale is NaN if the estimate is undefined.
  virtual double scale() const = 0;
  virtual double offset() const { return 0; }

  // Over all permutations, given the ties. NaN if it has no closed form.
  virtual double variance() const = 0;

  // Values closer than this are equal but for rounding.
  virtual double tolerance() const = 0;

  // Whether the ties leave the statistic the same in every permutation.
  virtual bool is_constant() const = 0;

  // The cost of value(), in steps.
  virtual double steps() const = 0;

  // value() reads only so many places of the arrangement, from the top.
  virtual Count places() const { return x().items(); }

  virtual const Ties& x() const = 0;
  virtual const Ties& y() const = 0;

  // On its own ties, in their own order. It may refer to this object.
  virtual Evaluation evaluation() const = 0;

  // What the engines may know of it. It refers to this object.
  Structure structure() const;

  // Rounding must not carry a perfect correlation past 1, or leave it just short.
  double estimate_of(double value) const {
    if (is_constant()) return kNaN;
    value += offset();
    const double ratio = value / scale();
    return std::abs(std::abs(value) - std::abs(scale())) <= tolerance() ? std::copysign(1.0, ratio)
                                                                        : ratio;
  }
  double estimate(Arrangement arrangement, Scratch& scratch) const {
    return estimate_of(value(arrangement, scratch));
  }

 private:
  // Fills in the parts that this form has, and adds whatever else sets its law to the fingerprint.
  virtual void describe(Structure& structure) const = 0;

  bool light_tails_;
};

// The result refers to the memory of `scores`.
std::unique_ptr<Statistic> bind_scores(const Scores& scores, const Ties& x, const Ties& y);

}  // namespace wranktest
