// R's entry points for ranking data and estimating from it.

#include <array>

#include "analysis/items.h"
#include "r_bridge.h"

using namespace wranktest;

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rank_pair(SEXP x, SEXP y, const Rcpp::LogicalVector& largest, int threads) {
  return to_r(with_job(threads, [&](Job& job) { return ranked(x, y, largest, job); }));
}

// [[Rcpp::export(rng = false)]]
double cpp_coefficient(SEXP scores, SEXP x, SEXP y, const Rcpp::LogicalVector& largest,
                       int threads) {
  return with_job(threads, [&](Job& job) {
    const Pairing pairing = ranked(x, y, largest, job);
    Scratch scratch;
    scratch.job = &job;
    return bind_scores(scores_of(scores), pairing.x, pairing.y)
        ->estimate(pairing.arrangement, scratch);
  });
}

// The design must have an estimate.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_item_shares(SEXP design, SEXP arrangement) {
  return with_job(1, [&](Job&) {
    Scratch scratch;
    ItemShares shares;
    statistic_of(design)->share_out(arrangement_of(arrangement), scratch, shares);
    return Rcpp::List::create(Rcpp::Named("contribution") = shares.contributions,
                              Rcpp::Named("disagreement") = shares.disagreements);
  });
}

// The ranks and the shares of each row within its block. The rows are in order of their blocks, and
// those of a block without a coefficient have shares of 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_item_table(SEXP scores, SEXP kinds, SEXP sizes, SEXP x, SEXP y,
                          const Rcpp::LogicalVector& largest, int threads) {
  return with_job(threads, [&](Job& job) {
    const BlockScores block_scores(scores, kinds);
    const size_t rows = doubles_of(x).size();
    const std::vector<size_t> starts = block_starts(sizes, rows);
    check_length(doubles_of(y).size(), rows, "y");
    check_length(largest.size(), 2, "largest");
    const Variable all_x{doubles_of(x), largest[0] != 0};
    const Variable all_y{doubles_of(y), largest[1] != 0};
    const ItemTable table(rows);
    const size_t blocks = starts.size() - 1;
    job.run(blocks, 200 * static_cast<Steps>(rows), [&](size_t b, size_t) {
      if (block_scores.of(b) == nullptr) return;
      Job own(job, blocks == 1 ? job.threads() : 1);
      write_items(*block_scores.of(b), all_x, all_y, starts[b], starts[b + 1] - starts[b],
                  table.out, own);
    });
    return table.columns;
  });
}
