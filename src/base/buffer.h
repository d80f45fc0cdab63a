// Large scratch arrays.
#pragma once

#include <memory>
#include <type_traits>

#include "base/types.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace wranktest {

inline constexpr size_t kCacheLine = 64;
inline constexpr size_t kLargePage = size_t{1} << 21;

// Faulting in small pages takes longer than sorting what they hold, so ask for large ones.
inline void prefer_large_pages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes >= 2 * kLargePage && std::align(kLargePage, kLargePage, data, bytes) != nullptr) {
    madvise(data, bytes - bytes % kLargePage, MADV_HUGEPAGE);
  }
#endif
}

template <typename T>
void reserve_large(std::vector<T>& values, size_t size) {
  values.reserve(size);
  prefer_large_pages(values.data(), size * sizeof(T));
}

template <typename T>
void resize_large(std::vector<T>& values, size_t size) {
  reserve_large(values, size);
  values.resize(size);
}

template <typename T>
std::vector<T> large_vector(size_t size) {
  std::vector<T> values;
  resize_large(values, size);
  return values;
}

// Calls change(values[places[i]], i) for each i. Where the places jump about in a long array, most
// of the time would go on waiting for memory, so they are fetched ahead.
template <typename T, typename Places, typename Change>
void scatter(std::vector<T>& values, const Places& places, const Change& change) {
  constexpr size_t kAhead = 32;
  for (size_t i = 0; i < places.size(); ++i) {
    if (i + kAhead < places.size()) __builtin_prefetch(&values[places[i + kAhead]], 1);
    change(values[places[i]], i);
  }
}

// Skips to the next boundary. From that of a cache line, no vector straddles two.
template <typename T>
T* first_aligned(T* data, size_t boundary) {
  void* start = data;
  size_t room = boundary;
  return static_cast<T*>(std::align(boundary, 1, start, room));
}

// An array left uninitialised, so that the threads that fill it share the cost of first touch.
template <typename T>
class Buffer {
  static_assert(std::is_trivial_v<T>);

 public:
  explicit Buffer(size_t size = 0) {
    const size_t bytes = size * sizeof(T);
    const size_t boundary = bytes < 2 * kLargePage ? kCacheLine : kLargePage;
    const size_t whole_bytes = (bytes + boundary - 1) / boundary * boundary;
    memory_.reset(new T[(whole_bytes + boundary) / sizeof(T) + 1]);
    data_ = first_aligned(memory_.get(), boundary);
    prefer_large_pages(data_, whole_bytes);
  }

  T* data() { return data_; }
  const T* data() const { return data_; }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }

 private:
  std::unique_ptr<T[]> memory_;
  T* data_;
};

// Makes `storage` hold so many zeros from the start of a cache line, and returns the first.
template <typename T>
T* aligned_zeros(std::vector<T>& storage, size_t size) {
  const size_t padded = size + kCacheLine / sizeof(T);
  reserve_large(storage, padded);
  storage.assign(padded, 0);
  return first_aligned(storage.data(), kCacheLine);
}

}  // namespace wranktest
