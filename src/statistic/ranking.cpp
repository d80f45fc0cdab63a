#include "statistic/ranking.h"

#include "base/buffer.h"
#include "base/combinatorics.h"

namespace wranktest {
namespace {

// Records in order of key, and their groups of equal keys.
class SortedRecords {
 public:
  template <typename Source>
  SortedRecords(size_t size, const Source& record, Job& job) : records_(size) {
    const size_t groups = sort_into(records_.data(), size, record, job);
    const bool has_unlisted = records_[size - 1].key == key_of(kInfinity);
    is_tied_ = groups < size;
    ties = is_tied_ ? Ties(number_groups(size, groups), has_unlisted)
                    : Ties(static_cast<Count>(size), has_unlisted);
  }

  Group group(size_t i) const { return static_cast<Group>(is_tied_ ? records_[i].key : i); }
  std::uint64_t payload(size_t i) const { return records_[i].payload; }

  Ties ties;

 private:
  // Replaces the keys by their group numbers, and returns the sizes of the groups.
  std::vector<Count> number_groups(size_t size, size_t groups) {
    std::vector<Count> sizes = large_vector<Count>(groups);
    Key previous = records_[0].key;
    for (size_t i = 0, group = 0; i < size; ++i) {
      group += static_cast<size_t>(records_[i].key != previous);
      previous = std::exchange(records_[i].key, group);
      ++sizes[group];
    }
    return sizes;
  }

  Buffer<Record> records_;
  bool is_tied_;
};

}  // namespace

// Sorts by y carrying x, then by x carrying the y group, so that no pass jumps about in memory.
Pairing rank_pair(const Variable& x, const Variable& y, Job& job) {
  const size_t n = x.values.size();
  Pairing pairing;
  SortedRecords by_x = [&] {
    const auto with_x = [x, y](size_t i) { return Record{y.key(i), x.key(i)}; };
    SortedRecords by_y(n, with_x, job);
    pairing.y = std::move(by_y.ties);
    const auto with_group = [&by_y](size_t i) { return Record{by_y.payload(i), by_y.group(i)}; };
    return SortedRecords(n, with_group, job);
  }();
  pairing.x = std::move(by_x.ties);
  pairing.arrangement = large_vector<Group>(n);
  for_each_piece(n, 0.7, job, [&](Piece piece) {
    for (size_t i = piece.first; i < piece.last; ++i)
      pairing.arrangement[i] = static_cast<Group>(by_x.payload(i));
  });
  return pairing;
}

Ranking rank_one(const Variable& variable, Job& job) {
  const size_t n = variable.values.size();
  const auto with_item = [variable](size_t i) { return Record{variable.key(i), i}; };
  SortedRecords sorted(n, with_item, job);
  Ranking ranking{std::move(sorted.ties), std::vector<Group>(n), std::vector<Group>(n)};
  for (size_t i = 0; i < n; ++i) ranking.order[i] = static_cast<Group>(sorted.payload(i));
  scatter(ranking.group, ranking.order, [&](Group& group, size_t i) { group = sorted.group(i); });
  return ranking;
}

Ranking ranking_of(Ties ties, std::vector<Group> groups) {
  std::vector<Group> order(groups.size());
  std::vector<Group> filled(ties.groups());
  for (Group i = 0; i < groups.size(); ++i) order[ties.start(groups[i]) + filled[groups[i]]++] = i;
  return {std::move(ties), std::move(order), std::move(groups)};
}

Arrangement break_ties(Arrangement arrangement, const Ties& y, std::vector<Group>& ranks) {
  if (!y.any()) return arrangement;
  std::vector<Group> next = large_vector<Group>(y.groups());
  for (size_t h = 0; h < next.size(); ++h) next[h] = static_cast<Group>(y.start(h));
  resize_large(ranks, arrangement.size());
  for (size_t i = 0; i < ranks.size(); ++i) ranks[i] = next[arrangement[i]]++;
  return ranks;
}

std::vector<Group> places_by_y(Arrangement arrangement, const Ties& y) {
  std::vector<Group> storage;
  const Arrangement ranks = break_ties(arrangement, y, storage);
  std::vector<Group> places(ranks.size());
  for (Group i = 0; i < ranks.size(); ++i) places[ranks[i]] = i;
  return places;
}

void transpose(Arrangement arrangement, const Ties& x, const Ties& y, std::vector<Group>& result) {
  std::vector<Group> storage;
  const Arrangement ranks = break_ties(arrangement, y, storage);
  resize_large(result, arrangement.size());
  for (Group g = 0; g < x.groups(); ++g) {
    for (const Group rank : ranks.slice(x.start(g), x.size(g))) result[rank] = g;
  }
}

double log_table_chance(Arrangement arrangement, const Ties& x, const Ties& y) {
  const auto places = static_cast<Count>(arrangement.size());
  if (places == x.items() && !(x.any() && y.any())) return log_chance_of_any_table(x, y);
  // Item by item: the chance of its column, and the orders of its row that give the same cells.
  std::vector<Group> in_column(y.groups());
  std::vector<Group> in_cell(y.groups());
  LongProduct chance;
  for (size_t g = 0; x.start(g) < places; ++g) {
    const Arrangement row = arrangement.slice(x.start(g), x.size(g));
    for (size_t k = 0; k < row.size(); ++k) {
      const Group h = row[k];
      const double left = x.n() - static_cast<double>(x.start(g) + k);
      chance *= (y.mass(h) - in_column[h]++) * static_cast<double>(k + 1) / (left * ++in_cell[h]);
    }
    for (const Group h : row) in_cell[h] = 0;
  }
  return chance.log();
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
