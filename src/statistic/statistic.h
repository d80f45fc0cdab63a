// A statistic: its scores as R describes them, and those scores bound to a pair of tie patterns.
#pragma once

#include <array>
#include <cmath>
#include <memory>
#include <string_view>

#include "statistic/evaluation.h"
#include "statistic/item_shares.h"

namespace wranktest {

class Statistic;
class WeightedStatistic;
struct Scores;

// A field of R's scores that only one form reads: a number, a flag or one of several strings.
struct Setting {
  const char* name = nullptr;
  std::array<std::string_view, 3> choices{};  // a string is read as its position among these
};

// A way to turn scores into a statistic. Each has a class of its own, and forms.cpp lists them.
struct Form {
  std::string_view name;  // as R's scores give it
  std::unique_ptr<Statistic> (*bind)(const Scores& scores, const Ties& x, const Ties& y);
  std::unique_ptr<WeightedStatistic> (*weigh)(const Scores& scores);  // see weighted.h
  std::array<Setting, 2> settings{};
};

template <typename Class>
std::unique_ptr<Statistic> bind_as(const Scores& scores, const Ties& x, const Ties& y) {
  return std::make_unique<Class>(scores, x, y);
}

// Null if there is none of that name.
const Form* find_form(std::string_view name);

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
  const Form* form = nullptr;
  std::array<double, 2> settings{};  // in the order that the form names them
  std::vector<View<double>> a;  // for a linear statistic, A is the sum of the products a[k] b[k]
  std::vector<View<double>> b;
  View<double> matrix;  // or A in full, column by column
  Scaling scaling = Scaling::kCorrelation;
  double divisor = 1;
  double precision = kEpsilon;  // the relative error of the scores
  bool along_y = false;         // pairwise weights follow the ranks of y
  bool symmetric = false;       // x and y can swap
  bool light_tails = false;     // without ties, the normal law is known to err on the safe side
};

// The largest weight is about 1. Pairs that weigh less than this in all have no computable
// variance.
inline constexpr double kNoWeight = 1e-140;

struct Structure;

class Statistic {
 public:
  explicit Statistic(Scores scores) : scores_(std::move(scores)) {}
  virtual ~Statistic() = default;

  // The statistic less its mean under independence.
  virtual double value(Arrangement arrangement, Scratch& scratch) const = 0;

  // Splits the estimate, which must exist, among the items. Those that are tied in both rankings
  // get equal shares.
  virtual void share_out(Arrangement arrangement, Scratch& scratch, ItemShares& shares) const = 0;

  // estimate = (value + offset) / scale. The scale is NaN if the estimate is undefined.
  virtual double scale() const = 0;
  virtual double offset() const { return 0; }

  // For lists that stop early: the least and the most that their unseen rest could make the
  // estimate.
  virtual std::pair<double, double> bounds(Arrangement /*arrangement*/) const {
    return {kNaN, kNaN};
  }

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

  // Unlike structure(), it never merges or swaps the rankings. It may refer to this object.
  virtual Evaluation evaluation() const = 0;

  // What the engines may know of it, which is the same for y and x if they can swap. It refers to
  // this object.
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

  Scores scores_;
};

// The result refers to the memory of `scores`.
inline std::unique_ptr<Statistic> bind_scores(const Scores& scores, const Ties& x, const Ties& y) {
  return scores.form->bind(scores, x, y);
}

}  // namespace wranktest
