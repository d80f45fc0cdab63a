// A small store for what is slow to compute and always comes out the same.
#pragma once

#include <cstring>
#include <list>
#include <mutex>
#include <typeindex>

#include "base/random.h"

namespace wranktest {

// 128 bits that stand for a list of numbers.
struct Fingerprint {
  Word first = 0;
  Word second = 0;

  Fingerprint& add(Word word) {
    first = mix(first + word + 0x9e3779b97f4a7c15);
    second = (second ^ first) * 0xd1342543de82ef95 + word;
    return *this;
  }
  Fingerprint& add(double value) {
    Word bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return add(bits);
  }
  Fingerprint& add(View<double> values) {
    for (const double value : values) add(value);
    return add(Word{values.size()});
  }

  bool operator==(Fingerprint other) const {
    return first == other.first && second == other.second;
  }
  bool operator<(Fingerprint other) const {
    return std::pair(first, second) < std::pair(other.first, other.second);
  }
};

// Keeps the latest values, by their type and a fingerprint. Any thread may use it.
class Memo {
 public:
  template <typename T>
  std::shared_ptr<const T> find(Fingerprint key) {
    const std::lock_guard<std::mutex> lock(mutex_);
    for (const Entry& entry : entries_) {
      if (entry.key == key && entry.type == typeid(T)) {
        return std::static_pointer_cast<const T>(entry.value);
      }
    }
    return nullptr;
  }

  template <typename T>
  void keep(Fingerprint key, std::shared_ptr<const T> value, size_t bytes) {
    if (bytes > kMostBytes / 4) return;
    const std::lock_guard<std::mutex> lock(mutex_);
    entries_.push_front({key, typeid(T), std::move(value), bytes});
    for (bytes_ += bytes; bytes_ > kMostBytes || entries_.size() > kMostEntries;
         entries_.pop_back()) {
      bytes_ -= entries_.back().bytes;
    }
  }

  void clear() {
    const std::lock_guard<std::mutex> lock(mutex_);
    entries_.clear();
    bytes_ = 0;
  }

 private:
  static constexpr size_t kMostBytes = size_t{64} << 20;
  static constexpr size_t kMostEntries = 256;

  struct Entry {
    Fingerprint key;
    std::type_index type;
    std::shared_ptr<const void> value;
    size_t bytes;
  };

  std::mutex mutex_;
  std::list<Entry> entries_;
  size_t bytes_ = 0;
};

}  // namespace wranktest
