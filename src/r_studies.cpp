// R's entry points for panels with weights, covariates or clusters, and for averaging rows.

#include "analysis/study.h"
#include "r_panel_reader.h"

using namespace wranktest;
using Rcpp::Named;

namespace {

// Calls visit(block, b, job) for each block that has scores. A lone block gets all the threads.
template <typename Visit>
void for_each_scored_block(SEXP panel, int threads, const Visit& visit) {
  with_job(threads, [&](Job& job) {
    const BlockScores scores(field(panel, "scores"), field(panel, "kinds"));
    const std::vector<ItemBlock> blocks = ranked_blocks(
        panel, scores, [](size_t) { return true; }, job);
    Steps steps = 0;
    for (const ItemBlock& block : blocks)
      steps += block.scores != nullptr ? weighing_steps(block) : 0;
    if (blocks.size() == 1 && steps > 0) return visit(blocks[0], 0, job);
    job.run(blocks.size(), steps * Rf_length(field(panel, "rankers")), [&](size_t b, size_t) {
      Job alone(job, 1);
      if (blocks[b].scores != nullptr) visit(blocks[b], b, alone);
    });
  });
}

}  // namespace

// The parts of each Coefficient, in matrices with a row for each block and a column for each pair.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_study_coefficients(SEXP panel, int threads) {
  const std::vector<RankerPair> pairs = pairs_in(panel);
  const size_t blocks = Rf_length(field(panel, "sizes"));
  std::array<Rcpp::NumericMatrix, 5> parts;
  std::array<double*, 5> out{};
  for (size_t k = 0; k < parts.size(); ++k) out[k] = (parts[k] = by_block_and_pair(panel)).begin();
  for_each_scored_block(panel, threads, [&](const ItemBlock& block, size_t b, Job& job) {
    size_t cell = b;
    for (const Coefficient& found : coefficients(block, pairs, job)) {
      const std::array values{found.estimate, found.chance, found.test_variance,
                              static_cast<double>(found.fits[kAsX]),
                              static_cast<double>(found.fits[kAsY])};
      for (size_t k = 0; k < out.size(); ++k) out[k][cell] = values[k];
      cell += blocks;
    }
  });
  return Rcpp::List::create(Named("estimates") = parts[0], Named("chances") = parts[1],
                            Named("test_variances") = parts[2], Named("x_fits") = parts[3],
                            Named("y_fits") = parts[4]);
}

// The InfluenceMoments of unit_moments(), in two vectors.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_unit_moments(SEXP panel, int threads) {
  return with_panel(panel, threads, [](const Panel& ranked, Job& job) {
    Doubles variances;
    Doubles fourth_powers;
    for (const InfluenceMoments& moments : unit_moments(ranked, job)) {
      variances.push_back(moments.variance);
      fourth_powers.push_back(moments.fourth_powers);
    }
    return Rcpp::List::create(Named("variance") = variances,
                              Named("fourth_powers") = fourth_powers);
  });
}

// As cpp_item_table(), for a panel of one pair.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_study_items(SEXP panel, int threads) {
  const size_t rows = matrix_of(field(panel, "x")).rows;
  const std::vector<size_t> starts = block_starts(field(panel, "sizes"), rows);
  const ItemTable table(rows);
  for_each_scored_block(panel, threads, [&](const ItemBlock& block, size_t b, Job& job) {
    write_weighted_items(block, starts[b], table.out, job);
  });
  return table.columns;
}

// The score of each weighted item, with the largest value as the top.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_stretch_scores(SEXP by_rank, SEXP values, SEXP weights) {
  return with_job(1, [&](Job& job) {
    const Ranking ranking = rank_one({doubles_of(values), true}, job);
    check_length(doubles_of(by_rank).size(), ranking.group.size(), "scores");
    WeightedItems items;
    items.take_all(ranking.group.size(), doubles_of(weights), {});
    const Doubles means =
        ScoreCurve(doubles_of(by_rank)).means(Stretches(ranking, items.weights).edges);
    Rcpp::NumericVector result = new_doubles(ranking.group.size());
    std::transform(ranking.group.begin(), ranking.group.end(), result.begin(),
                   [&](Group g) { return means[g]; });
    return result;
  });
}

// The means of each column in turn, for `rows` as averages_of() reads them.
// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_average_rows(SEXP rows, int items) {
  return with_job(1, [&](Job&) { return averages_of(rows, items).observed(); });
}
