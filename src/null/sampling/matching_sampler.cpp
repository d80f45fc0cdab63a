#include "null/sampling/matching_sampler.h"

#include "null/sampling/table_sampler.h"

namespace wranktest {
namespace {

// Moves a random one of the places from `first` on to `first`, and returns its group.
Group draw_place(std::vector<Group>& pool, size_t first, Stream& stream) {
  std::swap(pool[first], pool[first + stream.below(static_cast<Group>(pool.size() - first))]);
  return pool[first];
}

}  // namespace

// Draws the number of shared items, and then their places in each list.
Sampler matching_sampler(const Matching& matching) {
  using Groups = std::vector<Group>;
  const auto draw = [lists = share(matching), counts = Groups()](Stream& stream, size_t count,
                                                                 double* out) mutable {
    Groups rows = lists->rows.labels();
    Groups columns = lists->columns.labels();
    for (size_t i = 0; i < count; ++i) {
      const auto shared = static_cast<size_t>(draw_hypergeometric(
          lists->universe, lists->rows.items(), lists->columns.items(), stream));
      const auto for_each = [&](const auto& visit) {
        for (size_t k = 0; k < shared; ++k) {
          const Group g = shared == rows.size() ? rows[k] : draw_place(rows, k, stream);
          visit(g, draw_place(columns, k, stream));
        }
      };
      out[i] = lists->value(for_each, counts);
    }
  };
  const double shared =
      matching.rows.n() * matching.columns.n() / static_cast<double>(matching.universe);
  const double discounts =
      matching.discounts.empty() ? 0 : static_cast<double>(matching.columns.groups());
  return {120 + 14 * shared + 3 * discounts, 1, draw};
}

}  // namespace wranktest
