// Fisher-Yates shuffles that take several unbiased indices from each random word
// (Brackett-Rozinsky and Lemire 2024).
#pragma once

#include "random.h"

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

  // Shuffles `pool` and returns the sum of score(place, item) over the places filled.
  template <typename T, typename Score>
  double sum(T* pool, Stream& stream, const Score& score) const {
    double total = 0;
    size_t place = 0;
    for (const Batch& batch : batches_) {
      Word word = stream.word();
      while (word * batch.product < batch.reject_below) word = stream.word();
      double subtotal = 0;
      for (const size_t end = batch.end; place < end; ++place) {
        const Word choices = size_ - place;
        T& chosen = pool[place + multiply_high(word, choices)];
        word *= choices;
        const T item = chosen;
        chosen = pool[place];
        pool[place] = item;
        subtotal += score(place, item);
      }
      total += subtotal;
    }
    return total;
  }

  template <typename T>
  void apply(T* pool, Stream& stream) const {
    sum(pool, stream, [](size_t, T) { return 0.0; });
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
