#include "analysis/shapiro_francia.h"

#include "base/simd.h"
#include "base/sort.h"
#include "base/variates.h"

namespace wranktest {
namespace {

double of_sorted(const Record* ascending, View<double> scores) {
  const size_t n = scores.size();
  const double median = value_of(ascending[n / 2].key);
  const auto value = [&](size_t i) { return value_of(ascending[i].key) - median; };
  const double mean = sum_of(n, value) / static_cast<double>(n);
  const double products = sum_of(n, [&](size_t i) { return scores[i] * (value(i) - mean); });
  const double squares = sum_of(n, [&](size_t i) { return square(value(i) - mean); });
  const double score_squares = sum_of(n, [&](size_t i) { return square(scores[i]); });
  return std::min(square(products) / (squares * score_squares), 1.0);
}

}  // namespace

double shapiro_francia(View<double> sample, View<double> scores, Job& job) {
  Buffer<Record> sorted(sample.size());
  const auto record = [&](size_t i) { return Record{key_of(sample[i]), 0}; };
  sort_into(sorted.data(), sample.size(), record, job);
  return of_sorted(sorted.data(), scores);
}

Sampler shapiro_francia_sampler(View<double> scores) {
  const auto draw = [scores, sample = std::vector<Record>(), sorter = Sorter()](
                        Stream& stream, size_t count, double* out) mutable {
    sample.resize(scores.size());
    for (size_t i = 0; i < count; ++i) {
      for (Record& record : sample) record.key = key_of(draw_normal(stream));
      sorter.sort(sample.data(), sample.size());
      out[i] = of_sorted(sample.data(), scores);
    }
  };
  return {20 * static_cast<Steps>(scores.size()), 1, draw};
}

}  // namespace wranktest
