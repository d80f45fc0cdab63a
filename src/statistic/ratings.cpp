#include "statistic/ratings.h"

#include <algorithm>
#include <numeric>

#include "base/simd.h"

namespace wranktest {

double Ratings::variance(size_t j) const {
  return sum_of_squares(scores_of(j)) / static_cast<double>(size(j) - 1);
}

// By union and find, with path halving.
LinkedItems::LinkedItems(const Ratings& ratings, View<Group> copies) : firsts(ratings.items) {
  std::iota(firsts.begin(), firsts.end(), 0);
  const auto first_of = [this](Group item) {
    while (firsts[item] != item) item = firsts[item] = firsts[firsts[item]];
    return item;
  };
  for (size_t j = 0; j < ratings.judges() && links + 1 < ratings.items; ++j) {
    if (copies[j] == 0) continue;
    for (const Group item : ratings.items_of(j)) {
      const Group own = first_of(item);
      const Group other = first_of(ratings.items_of(j)[0]);
      firsts[std::max(own, other)] = std::min(own, other);
      links += static_cast<size_t>(own != other);
    }
  }
  for (Group& first : firsts) first = firsts[first];
}

}  // namespace wranktest
