#include "statistic/evaluation.h"

#include "statistic/pairwise.h"

namespace wranktest {
namespace {

class RecomputingTracker final : public Tracker {
 public:
  explicit RecomputingTracker(Evaluate value) : value_(std::move(value)) {}

  void reset(Arrangement arrangement) override { current_ = value_(arrangement, scratch_); }

  double change(const Swap& swap, Arrangement arrangement) override {
    swapped_.assign(arrangement.begin(), arrangement.end());
    std::swap(swapped_[swap.place[0]], swapped_[swap.place[1]]);
    proposed_ = value_(swapped_, scratch_);
    return proposed_ - current_;
  }

  void accept() override { current_ = proposed_; }

 private:
  Evaluate value_;
  Scratch scratch_;
  std::vector<Group> swapped_;
  double current_ = 0;
  double proposed_ = 0;
};

class LinearTracker final : public Tracker {
 public:
  explicit LinearTracker(std::shared_ptr<const ScoreTable> table) : table_(std::move(table)) {}

  double change(const Swap& swap, Arrangement /*arrangement*/) override {
    const auto [g, k] = swap.row;
    const auto [h, l] = swap.column;
    const ScoreTable& table = *table_;
    if (table.terms() == 0) return (table(g, l) - table(k, l)) - (table(g, h) - table(k, h));
    double total = 0;
    for (size_t term = 0; term < table.terms(); ++term) {
      total += (table.a(term)[g] - table.a(term)[k]) * (table.b(term)[l] - table.b(term)[h]);
    }
    return total;
  }

 private:
  std::shared_ptr<const ScoreTable> table_;
};

// The weights of a pairwise statistic by place. Empty weights are all 1.
struct PlaceWeights {
  explicit PlaceWeights(const PairWeights& of) : pairs(of) {
    for (size_t g = 0; !of.is_kendall() && g < of.kept_rows(); ++g) {
      if (!of.upper_is_flat()) upper.insert(upper.end(), of.rows().size(g), of.upper(g));
      lower.insert(lower.end(), of.rows().size(g), of.lower(g));
    }
  }
  PairWeights pairs;
  Doubles upper;
  Doubles lower;
};

// Only pairs with one of the two items change, and only if the other's column lies between theirs.
class PairTracker final : public Tracker {
 public:
  explicit PairTracker(std::shared_ptr<const PlaceWeights> weights)
      : weights_(std::move(weights)) {}

  double change(const Swap& swap, Arrangement arrangement) override {
    const PairWeights& pairs = weights_->pairs;
    const auto [g, k] = swap.row;
    if (g >= pairs.kept_rows()) return 0;
    const Count end = pairs.kept_items();
    const auto start = [&](Group row) { return std::min(pairs.rows().start(row), end); };
    const auto sum = [&](double factor, const Doubles& weights, Count first, Count last) {
      return factor == 0 ? 0 : factor * between(swap, arrangement, weights, first, last);
    };
    const Doubles& upper = weights_->upper;
    const Doubles& lower = weights_->lower;
    const double other_lower = pairs.lower(k);
    const double total = sum(other_lower - pairs.lower(g), upper, 0, start(g)) +
                         sum(other_lower, upper, start(g), start(k)) +
                         sum(pairs.upper(g), lower, start(g + 1), start(k + 1)) +
                         sum(pairs.upper(g) - pairs.upper(k), lower, start(k + 1), end);
    return swap.column[0] < swap.column[1] ? -total : total;
  }

 private:
  // The weight of the places whose column lies between the two: twice if strictly so.
  static double between(const Swap& swap, Arrangement arrangement, const Doubles& weights,
                        Count first, Count last) {
    using S = Simd<std::int32_t>;
    const auto low = static_cast<std::int32_t>(std::min(swap.column[0], swap.column[1]));
    const auto high = static_cast<std::int32_t>(std::max(swap.column[0], swap.column[1]));
    const auto* const columns = reinterpret_cast<const std::int32_t*>(arrangement.begin());
    S::Pack counts{};
    Simd<double>::Pack totals{};
    for (; first + 4 <= last; first += 4) {
      const S::Pack h = S::load(columns + first);
      const S::Pack times = (h > high) - (h < high) - (h > low) + (h < low);
      if (weights.empty()) {
        counts += times;
      } else {
        totals += weighted_pairs(&weights[first], times);
      }
    }
    double total = totals[0] + totals[1] + (counts[0] + counts[1] + counts[2] + counts[3]);
    for (; first < last; ++first) {
      const int times = sign_of(columns[first] - low) - sign_of(columns[first] - high);
      total += weights.empty() ? times : times * weights[first];
    }
    return total;
  }

  std::shared_ptr<const PlaceWeights> weights_;
};

// The same with few rows and columns, from running totals along each row.
class CellTracker final : public Tracker {
 public:
  explicit CellTracker(std::shared_ptr<const PairWeights> weights)
      : weights_(std::move(weights)), height_(weights_->kept_rows()) {}

  void reset(Arrangement arrangement) override {
    before_.assign((weights_->columns().groups() + 1) * height_, 0);
    for (size_t g = 0; g < height_; ++g) {
      for (const Group h : arrangement.slice(weights_->rows().start(g), weights_->rows().size(g))) {
        ++before_[(h + 1) * height_ + g];
      }
    }
    for (size_t i = height_; i < before_.size(); ++i) before_[i] += before_[i - height_];
  }

  double change(const Swap& swap, Arrangement /*arrangement*/) override {
    swap_ = swap;
    const PairWeights& pairs = *weights_;
    const auto [g, k] = swap.row;
    const int* const low = &before_[std::min(swap.column[0], swap.column[1]) * height_];
    const int* const high = &before_[std::max(swap.column[0], swap.column[1]) * height_];
    const auto sum = [&](double factor, bool is_upper, size_t first, size_t last) {
      double total = 0;
      for (size_t row = first; factor != 0 && row < std::min(last, height_); ++row) {
        const int between = high[row] + high[row + height_] - low[row] - low[row + height_];
        total += (is_upper ? pairs.upper(row) : pairs.lower(row)) * between;
      }
      return factor * total;
    };
    const double total = sum(pairs.lower(k) - pairs.lower(g), true, 0, g) +
                         sum(pairs.lower(k), true, g, k) +
                         sum(pairs.upper(g), false, g + 1, k + 1) +
                         sum(pairs.upper(g) - pairs.upper(k), false, k + 1, height_);
    return swap.column[0] < swap.column[1] ? -total : total;
  }

  void accept() override {
    const auto [from, to] = swap_.column;
    const int gain = from < to ? -1 : 1;
    for (size_t h = std::min(from, to) + 1; h <= std::max(from, to); ++h) {
      if (swap_.row[0] < height_) before_[h * height_ + swap_.row[0]] += gain;
      if (swap_.row[1] < height_) before_[h * height_ + swap_.row[1]] -= gain;
    }
  }

 private:
  std::shared_ptr<const PairWeights> weights_;
  size_t height_;
  std::vector<int> before_;  // for each column and row, the row's items in earlier columns
  Swap swap_{};
};

}  // namespace

Ties Evaluation::top_rows() const {
  size_t groups = rows.groups();
  while (rows.start(groups) > places) --groups;
  return rows.top(groups);
}

Evaluation evaluation_of(const ScoreTable& table) {
  const auto own = share(table);
  const auto of_table = [own, width = table.columns().groups()](const Doubles& cells) {
    return sum_of(own->rows().groups(), [&](size_t g) {
      return sum_of(width, [&](size_t h) { return cells[g * width + h] * (*own)(g, h); });
    });
  };
  return {table.rows(),
          table.columns(),
          table.rows().items(),
          [own](Arrangement order, Scratch&) { return own->sum(order); },
          5 + table.rows().n(),
          [own] { return std::make_unique<LinearTracker>(own); },
          3,
          of_table};
}

Evaluation evaluation_of(const PairWeights& weights) {
  const auto own = share(weights);
  const auto of_table = [own, width = weights.columns().groups()](const Doubles& cells) {
    if (own->is_kendall()) return concordant_cells(cells, cells, width);
    Doubles upper = cells;
    Doubles lower = cells;
    for (size_t i = 0; i < cells.size(); ++i) {
      upper[i] *= own->upper(i / width);
      lower[i] *= own->lower(i / width);
    }
    return concordant_cells(upper, lower, width);
  };
  const auto rows = static_cast<double>(weights.kept_rows());
  const auto columns = static_cast<double>(weights.columns().groups());
  const Steps by_cells = rows * columns > 1e6 ? kInfinity : 0.8 * rows + 0.3 * columns;
  const Steps by_places =
      static_cast<double>(weights.kept_items()) * (weights.is_kendall() ? 0.15 : 0.25);
  const auto tracker = [own, is_by_cells = by_cells < by_places]() -> std::unique_ptr<Tracker> {
    if (is_by_cells) return std::make_unique<CellTracker>(own);
    return std::make_unique<PairTracker>(share(PlaceWeights(*own)));
  };
  return {weights.rows(),
          weights.columns(),
          weights.kept_items(),
          [own](Arrangement order, Scratch& scratch) { return own->sum(order, scratch); },
          weights.steps(),
          tracker,
          25 + std::min(by_cells, by_places),
          of_table};
}

double concordant_cells(const Doubles& upper, const Doubles& lower, size_t columns) {
  Doubles above(columns);
  double all_above = 0;
  double total = 0;
  for (size_t first = 0; first < upper.size(); first += columns) {
    double balance = -all_above;
    for (size_t h = 0; h < columns; ++h) {
      total += lower[first + h] * (balance + above[h]);
      balance += 2 * above[h];
      above[h] += upper[first + h];
      all_above += upper[first + h];
    }
  }
  return total;
}

std::unique_ptr<Tracker> recomputing_tracker(const Evaluate& value) {
  return std::make_unique<RecomputingTracker>(value);
}

}  // namespace wranktest
