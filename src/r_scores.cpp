// R's entry points for expected order statistics, and for the test of normality that uses them.

#include "analysis/shapiro_francia.h"
#include "base/quadrature.h"
#include "r_bridge.h"

using namespace wranktest;

namespace {

template <typename Entry>
Rcpp::NumericVector filled_backwards(int n, Entry entry) {
  Rcpp::NumericVector result = new_doubles(n);
  double* const values = result.begin();
  for (int rank = n; rank > 0; --rank) values[rank - 1] = entry(rank);
  return result;
}

}  // namespace

// 1 to n as doubles. R's arithmetic reuses the memory, so scores made from it need no more.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_ranks(int n) {
  return filled_backwards(n, [](int rank) { return rank; });
}

// The expected order statistics of n standard exponentials, largest first unless `rising`.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_savage_scores(int n, bool rising = false) {
  Rcpp::NumericVector scores = filled_backwards(
      n, [total = 0.0L](int rank) mutable { return static_cast<double>(total += 1.0 / rank); });
  if (rising) std::reverse(scores.begin(), scores.end());
  return scores;
}

// 1 for the first m of n ranks, and 0 for the others.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_cut(int n, int m) {
  return filled_backwards(n, [m](int rank) { return rank <= m ? 1 : 0; });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_order_statistic_means(SEXP nodes, SEXP values, int n) {
  const Doubles means = with_job(1, [&](Job& job) {
    const Nodes rule{doubles_of(field(nodes, "below")), doubles_of(field(nodes, "above")),
                     doubles_of(field(nodes, "weight"))};
    const MatrixView view{REAL_RO(values), rule.below.size(),
                          static_cast<size_t>(Rf_ncols(values))};
    return order_statistic_means(rule, view, n, job);
  });
  return {n, Rf_ncols(values), means.begin()};
}

// [[Rcpp::export(rng = false)]]
double cpp_shapiro_francia(SEXP sample, SEXP scores, int threads) {
  return with_job(threads, [&](Job& job) {
    return shapiro_francia(doubles_of(sample), doubles_of(scores), job);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_shapiro_francia_counts(SEXP scores, double value, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    const Sampler sampler = shapiro_francia_sampler(doubles_of(scores));
    return to_r(count_tails(sampler, {{{&value, 1}, 0}}, replicates_of(run), job)[0]);
  });
}
