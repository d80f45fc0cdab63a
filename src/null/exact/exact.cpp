#include "null/exact/exact.h"

#include "base/combinatorics.h"
#include "base/sort.h"
#include "statistic/linear.h"
#include "statistic/pairwise.h"

namespace wranktest {
namespace {

void offer_linear(const ScoreTable& scores, double tolerance, Engines& engines) {
  // The engines keep track of subsets of the rows, of which there must not be too many.
  constexpr size_t kMostRows = 32;
  const ScoreTable table = scores.collapsed();
  const auto offer = [&](const ScoreTable& oriented) {
    offer_halves(oriented, tolerance, engines);
    offer_lattice(oriented, tolerance, engines);
  };
  if (table.rows().groups() <= kMostRows) offer(table);
  if (table.columns().groups() <= kMostRows) offer(table.transposed());
}

void offer_pairwise(const PairWeights& weights, double tolerance, Engines& engines) {
  offer_fourier(weights, tolerance, engines);
  offer_margins(weights, engines);
  offer_enumeration(weights, tolerance, engines);
  if (weights.is_linear()) offer_linear(weights.projection(), tolerance, engines);
}

}  // namespace

Engines exact_engines(const Statistic& statistic) {
  Engines engines;
  if (const auto* linear = dynamic_cast<const Linear*>(&statistic)) {
    offer_linear(linear->table(), statistic.tolerance(), engines);
  } else if (const auto* pairwise = dynamic_cast<const Pairwise*>(&statistic)) {
    offer_pairwise(pairwise->weights().simplified(), statistic.tolerance(), engines);
  } else {
    offer_enumeration(statistic, engines);
  }
  return engines;
}

Distribution merge_atoms(const Distribution& atoms, double tolerance, Job& job) {
  Buffer<Record> sorted(atoms.size());
  const auto record = [&](size_t i) {
    return Record{key_of(atoms[i].value), key_of(atoms[i].log_probability)};
  };
  sort_into(sorted.data(), atoms.size(), record, job);

  Distribution merged;
  for (size_t first = 0, last = 0; first < atoms.size(); first = last) {
    const double value = value_of(sorted[first].key);
    Key likeliest = 0;
    for (; last < atoms.size() && value_of(sorted[last].key) <= value + tolerance; ++last) {
      likeliest = std::max(likeliest, sorted[last].payload);
    }
    double log_probability = value_of(likeliest);
    if (last - first > 1) {
      log_probability += std::log(sum_of(last - first, [&](size_t k) {
        return std::exp(value_of(sorted[first + k].payload) - value_of(likeliest));
      }));
    }
    merged.push_back({value_of(sorted[(first + last) / 2].key), log_probability});
    if (merged.size() % 65536 == 0) job.checkpoint();
  }
  return merged;
}

}  // namespace wranktest
