#include "statistic/ranking.h"

#include "base/buffer.h"

namespace wranktest {
namespace {

// Replaces the keys of sorted records by their group numbers.
Ties number_groups(Record* sorted, size_t size) {
  const bool has_unlisted = sorted[size - 1].key == key_of(kInfinity);
  Key previous = sorted[0].key;
  Key group = 0;
  for (size_t i = 0; i < size; ++i) {
    group += static_cast<Key>(sorted[i].key != previous);
    previous = std::exchange(sorted[i].key, group);
  }
  if (group + 1 == size) return Ties(static_cast<Count>(size), has_unlisted);
  std::vector<Count> sizes = large_vector<Count>(group + 1);
  for (size_t i = 0; i < size; ++i) ++sizes[sorted[i].key];
  return Ties(sizes, has_unlisted);
}

}  // namespace

// Sorts by y carrying x, then by x carrying the y group, so that no pass jumps about in memory.
Pairing rank_pair(const Variable& x, const Variable& y, Job& job) {
  const size_t n = x.values.size();
  Pairing pairing;
  Buffer<Record> by_x(n);
  {
    Buffer<Record> by_y(n);
    const auto with_x = [x, y](size_t i) { return Record{y.key(i), x.key(i)}; };
    sort_into(by_y.data(), n, with_x, job);
    pairing.y = number_groups(by_y.data(), n);
    const auto with_group = [sorted = by_y.data()](size_t i) {
      return Record{sorted[i].payload, sorted[i].key};
    };
    sort_into(by_x.data(), n, with_group, job);
  }
  pairing.x = number_groups(by_x.data(), n);
  pairing.arrangement = large_vector<Group>(n);
  for (size_t i = 0; i < n; ++i) pairing.arrangement[i] = static_cast<Group>(by_x[i].payload);
  return pairing;
}

Ranking rank_one(const Variable& variable, Job& job) {
  const size_t n = variable.values.size();
  Buffer<Record> sorted(n);
  const auto with_item = [variable](size_t i) { return Record{variable.key(i), i}; };
  sort_into(sorted.data(), n, with_item, job);
  Ranking ranking{number_groups(sorted.data(), n), std::vector<Group>(n), std::vector<Group>(n)};
  for (size_t i = 0; i < n; ++i) {
    ranking.order[i] = static_cast<Group>(sorted[i].payload);
    ranking.group[sorted[i].payload] = static_cast<Group>(sorted[i].key);
  }
  return ranking;
}

std::vector<Ranking> rank_columns(const Variable& matrix, size_t rows, Job& job) {
  std::vector<Ranking> rankings(matrix.values.size() / rows);
  job.run(rankings.size(), 15 * static_cast<Steps>(matrix.values.size()), [&](size_t j, size_t) {
    Job alone;
    rankings[j] = rank_one({matrix.values.slice(j * rows, rows), matrix.largest_first}, alone);
  });
  return rankings;
}

Arrangement break_ties(Arrangement arrangement, const Ties& y, std::vector<Group>& ranks) {
  if (!y.any()) return arrangement;
  std::vector<Group> next = large_vector<Group>(y.groups());
  for (size_t h = 0; h < next.size(); ++h) next[h] = static_cast<Group>(y.start(h));
  resize_large(ranks, arrangement.size());
  for (size_t i = 0; i < ranks.size(); ++i) ranks[i] = next[arrangement[i]]++;
  return ranks;
}

void transpose(Arrangement arrangement, const Ties& x, const Ties& y, std::vector<Group>& result) {
  std::vector<Group> storage;
  const Arrangement ranks = break_ties(arrangement, y, storage);
  resize_large(result, arrangement.size());
  for (Group g = 0; g < x.groups(); ++g) {
    for (const Group rank : ranks.slice(x.start(g), x.size(g))) result[rank] = g;
  }
}

std::vector<Group> extreme_arrangement(const Ties& x, const Ties& y, bool reversed) {
  std::vector<Group> arrangement;
  arrangement.reserve(x.items());
  for_each_extreme_cell(x, y, reversed, [&](size_t, size_t h, Count count) {
    arrangement.insert(arrangement.end(), count, static_cast<Group>(h));
  });
  return arrangement;
}

}  // namespace wranktest
