// Vector arithmetic at the width that every 64-bit processor has. R compiles at -O2, where most
// compilers would leave these loops scalar.
#pragma once

#include <cstring>

#include "types.h"

namespace wranktest {

template <typename T>
struct Simd {
  static constexpr size_t kWidth = 16 / sizeof(T);
  using Pack __attribute__((vector_size(16))) = T;

  static Pack load(const T* from) {
    Pack pack;
    std::memcpy(&pack, from, sizeof pack);
    return pack;
  }
  static void store(T* to, Pack pack) { std::memcpy(to, &pack, sizeof pack); }
};

// to[i] += factor * from[i]
template <typename T>
void add_scaled(T* to, View<T> from, T factor) {
  using S = Simd<T>;
  size_t i = 0;
  for (; i + S::kWidth <= from.size(); i += S::kWidth) {
    S::store(to + i, S::load(to + i) + factor * S::load(&from[i]));
  }
  for (; i < from.size(); ++i) to[i] += factor * from[i];
}

// to[i] += from[i]
template <typename T>
void add(T* to, View<T> from) {
  using S = Simd<T>;
  size_t i = 0;
  for (; i + S::kWidth <= from.size(); i += S::kWidth) {
    S::store(to + i, S::load(to + i) + S::load(&from[i]));
  }
  for (; i < from.size(); ++i) to[i] += from[i];
}

// The sum of term(0) to term(count - 1), in four chains that the processor can overlap.
template <typename Term>
double sum_of(size_t count, const Term& term) {
  double first = 0;
  double second = 0;
  double third = 0;
  double fourth = 0;
  size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    first += term(i);
    second += term(i + 1);
    third += term(i + 2);
    fourth += term(i + 3);
  }
  for (; i < count; ++i) first += term(i);
  return (first + second) + (third + fourth);
}

}  // namespace wranktest
