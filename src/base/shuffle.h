// Fisher-Yates shuffles that take several unbiased indices from each random word
// (Brackett-Rozinsky and Lemire 2024).
#pragma once

#include "base/random.h"

namespace wranktest {

class Shuffle {
 public:
  // Plans to fill the first `drawn` of `size` places.
  Shuffle(size_t size, size_t drawn) : size_(size) {
    for (size_t place = 0; place < drawn;) {
      Word product = size - place++;
      while (place < drawn && product < kLargestProduct / (size - place)) product *= size - place++;
      batches_.push_back({place, product, (0 - product) % product});
    }
  }

  // Shuffles several pools, stored item by item, and returns for each the sum of score(place, item)
  // over the places filled. One shuffle mostly waits on itself, so a few at once cost little more.
  template <size_t kPools, typename T, typename Score>
  std::array<double, kPools> sums(T* pools, Stream& stream, const Score& score) const {
    std::array<double, kPools> totals{};
    size_t place = 0;
    for (const Batch& batch : batches_) {
      std::array<Word, kPools> words{};
#pragma GCC unroll 4
      for (size_t k = 0; k < kPools; ++k) {
        do {
          words[k] = stream.word();
        } while (words[k] * batch.product < batch.reject_below);
      }
      for (const size_t end = batch.end; place < end; ++place) {
        const Word choices = size_ - place;
        T* const front = pools + place * kPools;
#pragma GCC unroll 4
        for (size_t k = 0; k < kPools; ++k) {
          T& chosen = front[multiply_high(words[k], choices) * kPools + k];
          words[k] *= choices;
          const T item = chosen;
          chosen = front[k];
          front[k] = item;
          totals[k] += score(place, item);
        }
      }
    }
    return totals;
  }

  template <typename T>
  void apply(T* pool, Stream& stream) const {
    sums<1>(pool, stream, [](size_t, T) { return 0.0; });
  }

  // A place costs more once the pool has outgrown the cache.
  static Steps steps(size_t size, size_t drawn) {
    return 10 + static_cast<double>(drawn) * (size > 100000 ? 4.0 : 1.3);
  }

 private:
  static constexpr Word kLargestProduct = Word{1} << 59;  // so that few words are rejected

  struct Batch {
    size_t end;
    Word product;
    Word reject_below;
  };

  size_t size_;
  std::vector<Batch> batches_;
};

}  // namespace wranktest
