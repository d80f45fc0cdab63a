// R's entry points for resampling a panel. R/panel.R says what its list holds.

#include "analysis/bootstrap.h"
#include "analysis/regrouping.h"
#include "analysis/step_down.h"
#include "r_bridge.h"
#include "statistic/influence.h"

using namespace wranktest;
using Rcpp::Named;

namespace {

std::vector<RankerPair> pairs_in(SEXP panel) {
  const View<int> references = integers_of(field(panel, "references"));
  const View<int> rankers = integers_of(field(panel, "rankers"));
  check_length(references.size(), rankers.size(), "references");
  std::vector<RankerPair> pairs(rankers.size());
  for (size_t p = 0; p < pairs.size(); ++p)
    pairs[p] = {static_cast<size_t>(references[p] - 1), static_cast<size_t>(rankers[p] - 1)};
  return pairs;
}

// Ranks the blocks that have scores and for which wanted(b) is true. The others stay empty.
template <typename Wanted>
std::vector<ItemBlock> ranked_blocks(SEXP panel, const BlockScores& scores, const Wanted& wanted,
                                     Job& job) {
  const MatrixView x = matrix_of(field(panel, "x"));
  const MatrixView y = matrix_of(field(panel, "y"));
  const std::vector<size_t> starts = block_starts(field(panel, "sizes"), x.rows);
  check_length(y.rows, starts.back(), "y");
  std::vector<ItemBlock> blocks(starts.size() - 1);
  const auto rank = [&](MatrixView columns, size_t b, std::vector<RankedItems>& out) {
    for (size_t j = 0; j < columns.columns; ++j)
      out.emplace_back(columns.column(j).slice(starts[b], starts[b + 1] - starts[b]));
  };
  const auto steps = 30 * static_cast<Steps>(x.cells().size() + y.cells().size());
  Job quiet(job, job.threads());
  quiet.run(2 * blocks.size(), steps, [&](size_t task, size_t) {
    const size_t b = task / 2;
    if (scores.of(b) == nullptr || !wanted(b)) return;
    if (task % 2 == 0) return rank(x, b, blocks[b].references);
    rank(y, b, blocks[b].rankers);
    blocks[b].scores = scores.of(b);
  });
  return blocks;
}

// Calls visit(statistic, arrangement, scores, cell) for each pair in each block that has scores.
// The cells go down a matrix with a row for each block and a column for each pair.
template <typename Visit>
void for_each_coefficient(SEXP panel, int threads, const Visit& visit) {
  with_job(threads, [&](Job& job) {
    const BlockScores scores(field(panel, "scores"), field(panel, "kinds"));
    const std::vector<RankerPair> pairs = pairs_in(panel);
    const std::vector<ItemBlock> blocks = ranked_blocks(
        panel, scores, [](size_t) { return true; }, job);
    const auto steps = 30 * static_cast<Steps>(pairs.size()) * Rf_nrows(field(panel, "x"));
    job.run(blocks.size() * pairs.size(), steps, [&](size_t cell, size_t) {
      const ItemBlock& block = blocks[cell % blocks.size()];
      const RankerPair pair = pairs[cell / blocks.size()];
      if (block.scores != nullptr)
        visit(*block.statistic(pair), block.arrangement(pair), *block.scores, cell);
    });
  });
}

Rcpp::NumericMatrix by_block_and_pair(SEXP panel) {
  Rcpp::NumericMatrix cells(Rf_length(field(panel, "sizes")), Rf_length(field(panel, "rankers")));
  cells.fill(kNaN);
  return cells;
}

// Returns work(panel, job).
template <typename Work>
auto with_panel(SEXP list, int threads, const Work& work) {
  return with_job(threads, [&](Job& job) {
    const View<double> shares = doubles_of(field(list, "shares"));
    const View<int> sizes = integers_of(field(list, "sizes"));
    const View<double> range = doubles_of(field(list, "range"));
    const MatrixView estimates = matrix_of(field(list, "estimates"));
    const Rcpp::LogicalVector flags = field(list, "is_whole");
    const std::vector<bool> is_whole(flags.begin(), flags.end());
    const auto has_items = [&](size_t b) { return shares[b] > 0 && !is_whole[b]; };
    std::optional<BlockScores> scores;
    std::vector<ItemBlock> blocks;
    if (std::find(is_whole.begin(), is_whole.end(), false) != is_whole.end()) {
      scores.emplace(field(list, "scores"), field(list, "kinds"));
      blocks = ranked_blocks(list, *scores, has_items, job);
    }
    Panel panel{pairs_in(list), {}, {}, range[0], range[1]};
    for (size_t b = 0; b < shares.size(); ++b) {
      Doubles own(estimates.columns);
      for (size_t p = 0; p < own.size(); ++p) own[p] = estimates.column(p)[b];
      if (has_items(b)) {
        blocks[b].share = shares[b];
        blocks[b].estimates = std::move(own);
        panel.item_blocks.push_back(std::move(blocks[b]));
      } else if (shares[b] > 0) {
        panel.whole_blocks.push_back({shares[b], static_cast<double>(sizes[b]), std::move(own)});
      }
    }
    return work(panel, job);
  });
}

}  // namespace

// A row for each block and a column for each pair, with NaN where there is no coefficient.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_panel_estimates(SEXP panel, int threads) {
  Rcpp::NumericMatrix estimates = by_block_and_pair(panel);
  double* const out = estimates.begin();
  for_each_coefficient(
      panel, threads,
      [out](const Statistic& statistic, Arrangement arrangement, const Scores&, size_t cell) {
        Scratch scratch;
        out[cell] = statistic.estimate(arrangement, scratch);
      });
  return estimates;
}

// The InfluenceMoments, in two matrices of that shape.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_influence_moments(SEXP panel, int threads) {
  Rcpp::NumericMatrix variances = by_block_and_pair(panel);
  Rcpp::NumericMatrix fourth_powers = by_block_and_pair(panel);
  const std::array<double*, 2> out{variances.begin(), fourth_powers.begin()};
  for_each_coefficient(panel, threads,
                       [out](const Statistic& statistic, Arrangement arrangement,
                             const Scores& scores, size_t cell) {
                         const auto moments = influence_moments(statistic, scores, arrangement);
                         out[0][cell] = moments.variance;
                         out[1][cell] = moments.fourth_powers;
                       });
  return Rcpp::List::create(Named("variance") = variances, Named("fourth_powers") = fourth_powers);
}

// The same for a table of counts. `x` and `y` are lists of `sizes`, `scores` and `edges`, in
// standard units.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_table_moments(SEXP counts, SEXP x, SEXP y) {
  const auto margin = [](SEXP list) {
    const auto part = [list](const char* name) { return Rcpp::as<Doubles>(field(list, name)); };
    return ScoredMargin{part("sizes"), {part("scores")}, {part("edges")}};
  };
  const MatrixView table = matrix_of(counts);
  std::vector<FilledCell> cells;
  for (Group h = 0; h < table.columns; ++h) {
    for (Group g = 0; g < table.rows; ++g) cells.push_back({g, h, table.column(h)[g]});
  }
  const auto moments = product_moments(margin(x), margin(y), cells, sum_of(table.cells()), false);
  return Rcpp::List::create(Named("variance") = moments.variance,
                            Named("fourth_powers") = moments.fourth_powers);
}

// The matrices of BootstrapDraws. `rule` is a list of `ties_copies` and `prior_weight`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_panel_bootstrap(SEXP panel, SEXP rule, SEXP run, int threads) {
  return with_panel(panel, threads, [&](const Panel& ranked, Job& job) {
    const Replicates replicates = replicates_of(run);
    std::array<Rcpp::NumericVector, 3> draws;
    for (Rcpp::NumericVector& matrix : draws) {
      matrix = new_doubles(replicates.count * ranked.pairs.size());
      matrix.attr("dim") = Rcpp::Dimension(replicates.count, ranked.pairs.size());
    }
    bootstrap(ranked, {number_in(rule, "ties_copies") != 0, number_in(rule, "prior_weight")},
              replicates, {draws[0].begin(), draws[1].begin(), draws[2].begin()}, job);
    return Rcpp::List::create(Named("plain") = draws[0], Named("lower") = draws[1],
                              Named("upper") = draws[2]);
  });
}

// The fields of StepDown.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_step_down(SEXP panel, SEXP run, int threads) {
  return with_panel(panel, threads, [&](const Panel& ranked, Job& job) {
    const StepDown found = step_down(ranked, replicates_of(run), job);
    return Rcpp::List::create(Named("t") = found.t, Named("errors") = found.errors,
                              Named("reached") = found.reached,
                              Named("reached_for_better") = found.reached_for_better,
                              Named("reached_for_worse") = found.reached_for_worse,
                              Named("largest") = found.largest, Named("single") = found.single);
  });
}

// The moments of each group, which is a block, as `observed` and in each regrouping in turn. `x`
// and `y` put all their items on one scale.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_regroup_items(SEXP panel, SEXP x, SEXP y, SEXP run, int threads) {
  return with_panel(panel, threads, [&](const Panel& groups, Job& job) {
    check_length(doubles_of(x).size(), groups.units(), "x");
    const Pairing pooled = ranked(x, y, {true, true}, job);
    return Rcpp::List::create(
        Named("observed") = observed_groups(groups),
        Named("draws") = simulated(regrouping_sampler(groups, pooled), run, job));
  });
}
