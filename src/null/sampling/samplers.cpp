#include "null/sampling/samplers.h"

#include "base/shuffle.h"
#include "null/sampling/overlap_sampler.h"
#include "null/sampling/rank_shuffles.h"
#include "null/sampling/table_sampler.h"
#include "statistic/blocks.h"

namespace wranktest {
namespace {

// Shuffles the first `drawn` places and calls evaluate(arrangement, scratch, out).
template <typename Evaluate>
Sampler shuffling(const Ties& columns, size_t drawn, size_t width, Steps steps, Evaluate evaluate) {
  const auto draw = [labels = share(columns.labels()),
                     shuffle = share(Shuffle(columns.items(), drawn)), width, evaluate,
                     pool = std::vector<Group>(),
                     scratch = Scratch()](Stream& stream, size_t count, double* out) mutable {
    pool = *labels;
    for (size_t i = 0; i < count; ++i) {
      shuffle->apply(pool.data(), stream);
      evaluate(pool, scratch, out + i * width);
    }
  };
  return {Shuffle::steps(columns.items(), drawn) + steps, width, draw};
}

// The sum of a[place] * b[item] when the items are shuffled into the places. It interleaves kPools
// shuffles.
template <size_t kPools>
Sampler shuffling_products(Doubles a, Doubles b) {
  const size_t drawn = a.size();
  const size_t size = b.size();
  const auto draw = [a = share(std::move(a)), b = share(std::move(b)),
                     shuffle = share(Shuffle(size, drawn)),
                     pools = Doubles()](Stream& stream, size_t count, double* out) mutable {
    pools.resize(b->size() * kPools);
    for (size_t i = 0; i < pools.size(); ++i) pools[i] = (*b)[i / kPools];
    const auto product = [a = a->data()](size_t place, double score) { return a[place] * score; };
    Stream local = stream;  // so that its state stays in registers
    for (size_t i = 0; i < count; i += kPools) {
      const auto totals = shuffle->sums<kPools>(pools.data(), local, product);
      std::copy_n(totals.begin(), std::min(kPools, count - i), out + i);
    }
  };
  return {Shuffle::steps(size, drawn), 1, draw};
}

// Only the items outside the largest row are drawn. Once that row's scores are subtracted from
// every row, its own items add nothing, wherever they fall.
Sampler shuffling_rows(const ScoreTable& table) {
  const auto rest = static_cast<Group>(table.rows().largest_group());
  std::vector<Group> rows = table.rows().labels_without(rest);
  const size_t drawn = rows.size();
  if (!table.is_product()) {
    const auto sum = [table = share(table), rows = share(std::move(rows)), rest](
                         Arrangement pool, Scratch&, double* out) {
      *out = sum_of(rows->size(), [&](size_t i) {
        return (*table)((*rows)[i], pool[i]) - (*table)(rest, pool[i]);
      });
    };
    return shuffling(table.columns(), drawn, 1, 4 * static_cast<Steps>(drawn), sum);
  }
  Doubles a;
  Doubles b;
  for (const Group g : rows) a.push_back(table.a()[g] - table.a()[rest]);
  for (const Group h : table.columns().labels()) b.push_back(table.b()[h]);
  if (std::optional<Sampler> of_ranks = rank_shuffle_sampler(a, b)) return *of_ranks;
  const auto sampler = b.size() <= 20000 ? shuffling_products<4> : shuffling_products<1>;
  return sampler(std::move(a), std::move(b));
}

// Draws tables and adds up row_sum(g, cells, left) over their first `count` rows.
template <typename RowSum>
Sampler drawing_tables(const Ties& rows, size_t count, const Ties& columns, RowSum row_sum) {
  using Counts = std::vector<Count>;
  const auto draw = [=, left = Counts(), cells = Counts()](Stream& stream, size_t tables,
                                                           double* out) mutable {
    for (size_t i = 0; i < tables; ++i) {
      out[i] = 0;
      draw_table(rows, count, columns, stream, left, cells,
                 [&](size_t g, const Counts& row, const Counts& unused) {
                   out[i] += row_sum(g, row, unused);
                 });
    }
  };
  return {table_steps(count, columns), 1, draw};
}

Sampler linear_sampler(const ScoreTable& table) {
  const auto in_rows = static_cast<size_t>(table.rows().outside_largest());
  const auto in_columns = static_cast<size_t>(table.columns().outside_largest());
  const Steps shuffle = Shuffle::steps(table.rows().items(), std::min(in_rows, in_columns));
  const Steps by_cells = table_steps(table.rows().groups(), table.columns());
  if (table.is_product() && 1.5 * sparse_steps(table) < std::min(shuffle, by_cells))
    return sparse_sampler(table);
  // A shuffle also needs every item in memory.
  if (by_cells >= shuffle + table.rows().n() / 1000) {
    return shuffling_rows(in_rows <= in_columns ? table : table.transposed());
  }
  return drawing_tables(table.rows(), table.rows().groups(), table.columns(),
                        [table](size_t g, View<Count> cells, View<Count>) {
                          return sum_of(cells.size(), [&](size_t h) {
                            return static_cast<double>(cells[h]) * table(g, h);
                          });
                        });
}

Sampler pairwise_sampler(const PairWeights& weights) {
  if (weights.upper_is_flat() &&
      table_steps(weights.kept_rows(), weights.columns()) < weights.steps()) {
    return drawing_tables(weights.rows(), weights.kept_rows(), weights.columns(),
                          [weights](size_t g, View<Count> cells, View<Count> left) {
                            Count net = 0;
                            Count balance = -weights.rows().start(g);
                            for (size_t h = 0; h < cells.size(); ++h) {
                              const Count earlier = weights.columns().size(h) - left[h];
                              net += cells[h] * (balance + earlier);
                              balance += 2 * earlier;
                            }
                            return weights.lower(g) * static_cast<double>(net);
                          });
  }
  return shuffling(weights.columns(), weights.kept_items(), 1, weights.steps(),
                   [weights = share(weights)](Arrangement pool, Scratch& scratch, double* out) {
                     *out = weights->sum(pool, scratch);
                   });
}

Sampler concordance_sampler(MatrixView scores) {
  const size_t n = scores.rows;
  const double squares = sum_of_squares(scores.cells());
  const auto draw = [=, shuffle = share(Shuffle(n, n - 1)), pool = Doubles(), totals = Doubles()](
                        Stream& stream, size_t count, double* out) mutable {
    pool.assign(scores.data, scores.data + n * scores.columns);
    for (size_t i = 0; i < count; ++i) {
      totals.assign(scores.data, scores.data + n);
      for (size_t first = n; first < pool.size(); first += n) {
        shuffle->apply(&pool[first], stream);
        add<double>(totals.data(), {&pool[first], n});
      }
      out[i] = (sum_of_squares(totals) - squares) / 2;
    }
  };
  return {1.3 * Shuffle::steps(n, n) * static_cast<double>(scores.columns), 1, draw};
}

Sampler incomplete_sampler(const SkillingsMack& statistic) {
  const Ratings& ratings = statistic.ratings();
  std::vector<Shuffle> shuffles;
  Steps steps = statistic.steps();
  for (size_t j = 0; j < ratings.judges(); ++j) {
    shuffles.emplace_back(ratings.size(j), ratings.size(j) - 1);
    steps += 2 * Shuffle::steps(ratings.size(j), ratings.size(j));
  }
  const auto draw = [&statistic, &ratings, shuffles = share(std::move(shuffles)), pool = Doubles(),
                     totals = Doubles(),
                     scratch = Doubles()](Stream& stream, size_t count, double* out) mutable {
    pool = ratings.scores;
    for (size_t i = 0; i < count; ++i) {
      totals.assign(ratings.items, 0);
      for (size_t j = 0; j < ratings.judges(); ++j) {
        (*shuffles)[j].apply(&pool[ratings.starts[j]], stream);
        ratings.add_to(totals, j, &pool[ratings.starts[j]]);
      }
      out[i] = statistic.value(totals, scratch);
    }
  };
  return {steps, 1, draw};
}

Sampler block_sampler(const std::vector<std::shared_ptr<const Part>>& parts) {
  std::vector<Sampler> samplers;
  Steps steps = 0;
  for (const auto& part : parts) {
    steps += static_cast<double>(part->count) *
             samplers.emplace_back(null_sampler(part->structure)).steps;
  }
  const auto draw = [parts, samplers, drawn = Doubles()](Stream& stream, size_t count,
                                                         double* out) mutable {
    std::fill_n(out, count, 0);
    for (size_t k = 0; k < parts.size(); ++k) {
      Stream own(stream.word(), k);
      drawn.resize(count * parts[k]->count);
      samplers[k].draw(own, drawn.size(), drawn.data());
      for (size_t first = 0; first < drawn.size(); first += count) {
        add_scaled<double>(out, {&drawn[first], count}, parts[k]->factor);
      }
    }
  };
  return {steps, 1, draw};
}

}  // namespace

Sampler null_sampler(const Structure& structure) {
  if (!structure.parts.empty()) return block_sampler(structure.parts);
  if (structure.matching) return matching_sampler(*structure.matching);
  if (structure.linear) return linear_sampler(*structure.linear);
  if (structure.pairwise) return pairwise_sampler(*structure.pairwise);
  if (structure.rankings) return concordance_sampler(*structure.rankings);
  if (structure.incomplete != nullptr) return incomplete_sampler(*structure.incomplete);
  const Evaluation& evaluation = *structure.evaluation;
  const Count drawn = std::min(evaluation.places, evaluation.columns.items() - 1);
  return shuffling(evaluation.columns, drawn, 1, evaluation.steps,
                   [value = evaluation.value](Arrangement pool, Scratch& scratch, double* out) {
                     *out = value(pool, scratch);
                   });
}

Sampler shared_sampler(const std::vector<const Statistic*>& statistics) {
  const Ties& y = statistics[0]->y();
  const Steps steps = sum_of(statistics.size(), [&](size_t k) { return statistics[k]->steps(); });
  return shuffling(y, y.items() - 1, statistics.size(), steps,
                   [statistics](Arrangement pool, Scratch& scratch, double* out) {
                     for (const Statistic* each : statistics) *out++ = each->value(pool, scratch);
                   });
}

}  // namespace wranktest
