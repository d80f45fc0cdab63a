#include "r_panel_reader.h"

#include "analysis/bootstrap.h"

namespace wranktest {
namespace {

// One of R's vectors that has an entry for each of so many rows, or is NULL.
template <typename T>
View<T> by_row(View<T> values, size_t rows, const char* name) {
  if (!values.empty()) check_length(values.size(), rows, name);
  return values;
}

// Hands each block its part of what the panel knows of its items.
void add_study(SEXP panel, View<size_t> starts, std::vector<ItemBlock>& blocks) {
  const size_t rows = starts[blocks.size()];
  const View<double> weights = by_row(doubles_of(field(panel, "weights")), rows, "weights");
  const View<Group> clusters = by_row(arrangement_of(field(panel, "clusters")), rows, "clusters");
  SEXP models = field(panel, "models");
  for (size_t b = 0; b < blocks.size(); ++b) {
    const size_t size = starts[b + 1] - starts[b];
    if (!weights.empty()) blocks[b].weights = weights.slice(starts[b], size);
    if (!clusters.empty()) blocks[b].clusters = clusters.slice(starts[b], size);
    if (Rf_isNull(models)) continue;
    SEXP model = VECTOR_ELT(models, static_cast<R_xlen_t>(b));
    if (Rf_isNull(model)) {
      blocks[b].scores = nullptr;
      continue;
    }
    blocks[b].covariates = {matrix_of(field(model, "terms")), matrix_of(field(model, "ridge")),
                            number_in(model, "is_linear") != 0,
                            static_cast<int>(number_in(model, "most_steps"))};
    check_length(blocks[b].covariates.terms.columns, size, "terms");
  }
}

}  // namespace

std::vector<RankerPair> pairs_in(SEXP panel) {
  const View<int> references = integers_of(field(panel, "references"));
  const View<int> rankers = integers_of(field(panel, "rankers"));
  check_length(references.size(), rankers.size(), "references");
  std::vector<RankerPair> pairs(rankers.size());
  for (size_t p = 0; p < pairs.size(); ++p)
    pairs[p] = {static_cast<size_t>(references[p] - 1), static_cast<size_t>(rankers[p] - 1)};
  return pairs;
}

std::vector<ItemBlock> ranked_blocks(SEXP panel, const BlockScores& scores,
                                     const std::function<bool(size_t)>& wanted, Job& job) {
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
  add_study(panel, starts, blocks);
  return blocks;
}

Panel panel_of(SEXP list, std::optional<BlockScores>& scores, Job& job) {
  const View<double> shares = doubles_of(field(list, "shares"));
  const View<int> sizes = integers_of(field(list, "sizes"));
  const View<double> range = doubles_of(field(list, "range"));
  const MatrixView estimates = matrix_of(field(list, "estimates"));
  const View<Group> clusters = arrangement_of(field(list, "clusters"));
  const Rcpp::LogicalVector flags = field(list, "is_whole");
  const std::vector<bool> is_whole(flags.begin(), flags.end());
  const auto has_items = [&](size_t b) { return shares[b] > 0 && !is_whole[b]; };
  std::vector<ItemBlock> blocks;
  if (std::find(is_whole.begin(), is_whole.end(), false) != is_whole.end()) {
    blocks = ranked_blocks(list, scores.emplace(field(list, "scores"), field(list, "kinds")),
                           has_items, job);
  }
  Panel panel{pairs_in(list), {}, {}, range[0], range[1]};
  panel.clusters = Rf_length(field(list, "cluster_shares"));
  for (size_t b = 0, row = 0; b < shares.size(); row += sizes[b++]) {
    Doubles own(estimates.columns);
    for (size_t p = 0; p < own.size(); ++p) own[p] = estimates.column(p)[b];
    if (has_items(b)) {
      blocks[b].share = shares[b];
      blocks[b].estimates = std::move(own);
      panel.item_blocks.push_back(std::move(blocks[b]));
    } else if (shares[b] > 0) {
      panel.whole_blocks.push_back({shares[b], static_cast<double>(sizes[b]), std::move(own),
                                    clusters.empty() ? 0 : clusters[row]});
    }
  }
  SEXP averaged = field(list, "averaged");
  if (!Rf_isNull(averaged))
    panel.averages = averages_of(averaged, static_cast<size_t>(panel.items()));
  return panel;
}

Rcpp::List bootstrap_draws(const Panel& panel, SEXP rule, SEXP run, Job& job) {
  const Replicates replicates = replicates_of(run);
  Rcpp::List draws;
  const auto add_matrix = [&](const char* name, size_t rows, size_t columns) {
    Rcpp::NumericVector matrix = new_doubles(rows * columns);
    matrix.attr("dim") = Rcpp::Dimension(rows, columns);
    draws[name] = matrix;
    return matrix.begin();
  };
  BootstrapDraws out{add_matrix("plain", replicates.count, panel.pairs.size()),
                     add_matrix("lower", replicates.count, panel.pairs.size()),
                     add_matrix("upper", replicates.count, panel.pairs.size())};
  if (panel.judges && panel.judges->rankings.empty())
    out.consensus = add_matrix("consensus", panel.judges->ratings.items, replicates.count);
  bootstrap(panel, {number_in(rule, "ties_copies") != 0, number_in(rule, "prior_weight")},
            replicates, out, job);
  return draws;
}

Averages averages_of(SEXP rows, size_t items) {
  AveragedRows read;
  read.items = arrangement_of(field(rows, "items"));
  read.clusters = by_row(arrangement_of(field(rows, "clusters")), read.items.size(), "clusters");
  read.weights = by_row(doubles_of(field(rows, "weights")), read.items.size(), "weights");
  for (SEXP side : Rcpp::List(field(rows, "columns"))) {
    const MatrixView columns = matrix_of(side);
    check_length(columns.rows, read.items.size(), "columns");
    for (size_t j = 0; j < columns.columns; ++j) read.columns.push_back(columns.column(j));
  }
  return {read, items};
}

Rcpp::NumericMatrix by_block_and_pair(SEXP panel) {
  Rcpp::NumericMatrix cells(Rf_length(field(panel, "sizes")), Rf_length(field(panel, "rankers")));
  cells.fill(kNaN);
  return cells;
}

}  // namespace wranktest
