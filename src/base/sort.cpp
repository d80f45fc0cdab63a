#include "base/sort.h"

#include <cmath>

namespace wranktest {
namespace {

constexpr size_t kInsertionLimit = 16;
constexpr size_t kMostBins = 1 << 16;

// The least shift that brings `range` below `limit`.
int shift_to_fit(Key range, size_t limit) {
  int shift = 0;
  while ((range >> shift) >= limit) ++shift;
  return shift;
}

// Most records are at most one place out, which is settled without a branch.
void insertion_sort(Record* records, size_t size) {
  for (size_t i = 1; i < size; ++i) {
    const Record next = records[i];
    size_t place = i - static_cast<size_t>(next.key < records[i - 1].key);
    records[i] = records[place];
    for (; place > 0 && next.key < records[place - 1].key; --place) {
      records[place] = records[place - 1];
    }
    records[place] = next;
  }
}

}  // namespace

void Sorter::sort(Record* records, size_t size) {
  if (size > kInsertionLimit) {
    if (copy_.size() < size) {
      copy_.resize(size);
      bins_.resize(size);
    }
    spread(records, size, 0, true);
  }
  insertion_sort(records, size);
}

// Counting sort into more bins than records, and again within any crowded bin, which leaves
// every record close to its place. Bins of equal width in value suit most data; the deeper levels
// go by the bits of the key, which bounds the depth for any data.
void Sorter::spread(Record* records, size_t size, size_t first_counter, bool by_value) {
  Key low = records[0].key;
  Key high = low;
  for (size_t i = 1; i < size; ++i) {
    low = std::min(low, records[i].key);
    high = std::max(high, records[i].key);
  }
  if (low == high) return;

  const size_t bins = std::min(2 * size, kMostBins);
  const double origin = value_of(low);
  const double density = static_cast<double>(bins - 1) / (value_of(high) - origin);
  Group* const bin = bins_.data();
  if (by_value && std::isnormal(density)) {
    for (size_t i = 0; i < size; ++i) {
      bin[i] = static_cast<Group>((value_of(records[i].key) - origin) * density);
    }
  } else {
    const int shift = shift_to_fit(high - low, bins);
    for (size_t i = 0; i < size; ++i) bin[i] = static_cast<Group>((records[i].key - low) >> shift);
  }

  if (counters_.size() < first_counter + bins) counters_.resize(first_counter + bins);
  Group* const counter = &counters_[first_counter];
  std::fill_n(counter, bins, 0);
  for (size_t i = 0; i < size; ++i) ++counter[bin[i]];
  Group fullest = 0;
  for (Group b = 0, start = 0; b < bins; ++b) {
    fullest = std::max(fullest, counter[b]);
    start += std::exchange(counter[b], start);
  }
  Record* const copy = copy_.data();
  std::copy_n(records, size, copy);
  for (size_t i = 0; i < size; ++i) records[counter[bin[i]]++] = copy[i];

  if (fullest <= kInsertionLimit) return;
  for (size_t b = 0, start = 0; b < bins; ++b) {
    const size_t end = counters_[first_counter + b];
    if (end - start > kInsertionLimit) {
      spread(records + start, end - start, first_counter + bins, false);
    }
    start = end;
  }
}

Buckets::Buckets(std::vector<Key> sample, size_t wanted)
    : low_(*std::min_element(sample.begin(), sample.end())),
      high_(*std::max_element(sample.begin(), sample.end())),
      shift_(shift_to_fit(high_ - low_, 256 * wanted)),
      bucket_(cell(high_) + 1) {
  for (const Key key : sample) ++bucket_[cell(key)];
  size_t seen = 0;
  for (std::uint16_t& entry : bucket_) {
    seen += std::exchange(entry, static_cast<std::uint16_t>(seen * wanted / sample.size()));
  }
}

void sort_buckets(Record* records, const std::vector<size_t>& starts, Job& job) {
  PerWorker<Sorter> sorters(job);
  job.run(starts.size() - 1, 8 * static_cast<Steps>(starts.back()),
          [&](size_t bucket, size_t worker) {
            sorters[worker].sort(records + starts[bucket], starts[bucket + 1] - starts[bucket]);
          });
}

void sort_values(Doubles& values, Job& job) {
  Buffer<Record> sorted(values.size());
  sort_into(
      sorted.data(), values.size(),
      [&](size_t i) {
        return Record{key_of(values[i]), 0};
      },
      job);
  for (size_t i = 0; i < values.size(); ++i) values[i] = value_of(sorted[i].key);
}

}  // namespace wranktest
