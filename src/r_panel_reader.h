// A panel, from the list that R/panel.R describes, and its resamples.
#pragma once

#include "analysis/panel.h"
#include "r_bridge.h"

namespace wranktest {

std::vector<RankerPair> pairs_in(SEXP panel);

// Every block, with its items ranked, or empty if it has no scores or is not `wanted`. They borrow
// from the list and from the scores.
std::vector<ItemBlock> ranked_blocks(SEXP panel, const BlockScores& scores,
                                     const std::function<bool(size_t)>& wanted, Job& job);

// The blocks that have a share. It refers to `scores`, which it reads only if it needs them.
Panel panel_of(SEXP list, std::optional<BlockScores>& scores, Job& job);

// Returns work(panel, job).
template <typename Work>
auto with_panel(SEXP list, int threads, const Work& work) {
  return with_job(threads, [&](Job& job) {
    std::optional<BlockScores> scores;
    return work(panel_of(list, scores, job), job);
  });
}

// The matrices of BootstrapDraws. `rule` is a list of `ties_copies` and `prior_weight`.
Rcpp::List bootstrap_draws(const Panel& panel, SEXP rule, SEXP run, Job& job);

// A list of `columns`, which are matrices, and of `items`, `clusters` and `weights`.
Averages averages_of(SEXP rows, size_t items);

// A row for each block and a column for each pair, filled with NaN.
Rcpp::NumericMatrix by_block_and_pair(SEXP panel);

}  // namespace wranktest
