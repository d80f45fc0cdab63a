// R's entry points for resampling a panel. R/panel.R says what its list holds.

#include "analysis/regrouping.h"
#include "analysis/step_down.h"
#include "r_panel_reader.h"
#include "statistic/influence.h"

using namespace wranktest;
using Rcpp::Named;

namespace {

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

Rcpp::List to_list(const StepDown& found) {
  return Rcpp::List::create(Named("t") = found.t, Named("errors") = found.errors,
                            Named("reached") = found.reached,
                            Named("reached_for_better") = found.reached_for_better,
                            Named("reached_for_worse") = found.reached_for_worse,
                            Named("largest") = found.largest, Named("single") = found.single);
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

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_panel_bootstrap(SEXP panel, SEXP rule, SEXP run, int threads) {
  return with_panel(panel, threads, [&](const Panel& ranked, Job& job) {
    return bootstrap_draws(ranked, rule, run, job);
  });
}

// The fields of StepDown.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_step_down(SEXP panel, SEXP run, int threads) {
  return with_panel(panel, threads, [&](const Panel& ranked, Job& job) {
    return to_list(step_down(ranked, replicates_of(run), job));
  });
}

// The same from resamples.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_step_down_of_draws(SEXP z, SEXP errors, SEXP deviations, int threads) {
  return with_job(threads, [&](Job& job) {
    return to_list(step_down(doubles_of(z), doubles_of(errors), matrix_of(deviations), job));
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
