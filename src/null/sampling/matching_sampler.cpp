#include "null/sampling/matching_sampler.h"

#include <numeric>

namespace wranktest {
namespace {

// The hypergeometric law of the number of shared items. It is the same in every replicate, so a
// table beats drawing by rejection.
class SharedCounts {
 public:
  explicit SharedCounts(const Matching& matching) {
    constexpr double kNegligible = 1e-20;
    const double a = matching.rows.n();
    const double b = matching.columns.n();
    const auto n = static_cast<double>(matching.universe);
    const auto growth = [=](Count shared) {
      const auto x = static_cast<double>(shared);
      return (a - x) * (b - x) / ((x + 1) * (n - a - b + x + 1));
    };
    const auto fewest = static_cast<Count>(std::max(a + b - n, 0.0));
    least_ = static_cast<Count>(std::min({(a + 1) * (b + 1) / (n + 2), a, b}));
    double mass = 1;
    while (least_ > fewest && mass > kNegligible) mass /= growth(--least_);
    for (Count shared = least_; mass > 0 && (mass > kNegligible || up_to_.empty());
         mass *= growth(shared++)) {
      up_to_.push_back(mass);
    }
    std::partial_sum(up_to_.begin(), up_to_.end(), up_to_.begin());
  }

  size_t draw(Stream& stream) const {
    const double share = stream.uniform() * up_to_.back();
    return least_ + (std::lower_bound(up_to_.begin(), up_to_.end(), share) - up_to_.begin());
  }

 private:
  Count least_;
  Doubles up_to_;
};

// Moves a random one of the places from `first` on to `first`, and returns its group.
Group draw_place(std::vector<Group>& pool, size_t first, Stream& stream) {
  std::swap(pool[first], pool[first + stream.below(static_cast<Group>(pool.size() - first))]);
  return pool[first];
}

// Every score, row by row, if the statistic is linear and they fit the cache. Otherwise empty.
Doubles tabulated_scores(const Matching& matching) {
  constexpr size_t kMostCells = 1 << 17;
  Doubles cells;
  if (!matching.discounts.empty() ||
      matching.rows.groups() * matching.columns.groups() > kMostCells)
    return cells;
  for (size_t g = 0; g < matching.rows.groups(); ++g) {
    for (size_t h = 0; h < matching.columns.groups(); ++h) cells.push_back(matching.score(g, h));
  }
  return cells;
}

}  // namespace

// Draws the number of shared items, and then their places in each list.
Sampler matching_sampler(const Matching& matching) {
  using Groups = std::vector<Group>;
  const auto draw = [lists = share(matching), law = share(SharedCounts(matching)),
                     cells = share(tabulated_scores(matching)),
                     counts = Groups()](Stream& stream, size_t count, double* out) mutable {
    Groups rows = lists->rows.labels();
    Groups columns = lists->columns.labels();
    for (size_t i = 0; i < count; ++i) {
      const size_t shared = law->draw(stream);
      const auto for_each = [&](const auto& visit) {
        for (size_t k = 0; k < shared; ++k) {
          const Group g = shared == rows.size() ? rows[k] : draw_place(rows, k, stream);
          visit(g, draw_place(columns, k, stream));
        }
      };
      if (cells->empty()) {
        out[i] = lists->value(for_each, counts);
        continue;
      }
      double total = 0;
      for_each([&, width = lists->columns.groups()](size_t g, size_t h) {
        total += (*cells)[g * width + h];
      });
      out[i] = total - lists->mean;
    }
  };
  const double shared =
      matching.rows.n() * matching.columns.n() / static_cast<double>(matching.universe);
  const double discounts =
      matching.discounts.empty() ? 0 : static_cast<double>(matching.columns.groups());
  return {30 + 14 * shared + 3 * discounts, 1, draw};
}

}  // namespace wranktest
