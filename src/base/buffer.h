// Large scratch arrays.
#pragma once

#include <memory>
#include <type_traits>

#include "base/types.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace wranktest {

// Faulting in small pages takes longer than sorting what they hold, so ask for large ones.
inline void prefer_large_pages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr size_t kPage = size_t{1} << 21;
  if (bytes >= 2 * kPage && std::align(kPage, kPage, data, bytes) != nullptr) {
    madvise(data, bytes - bytes % kPage, MADV_HUGEPAGE);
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

// An array left uninitialised, so that the threads that fill it share the cost of first touch.
template <typename T>
class Buffer {
  static_assert(std::is_trivial_v<T>);

 public:
  explicit Buffer(size_t size = 0) : data_(new T[size]) {
    prefer_large_pages(data_.get(), size * sizeof(T));
  }

  T* data() { return data_.get(); }
  const T* data() const { return data_.get(); }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }

 private:
  std::unique_ptr<T[]> data_;
};

}  // namespace wranktest
