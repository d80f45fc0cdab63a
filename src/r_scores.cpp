// R's entry points for expected order statistics, and for the test of normality that uses them.

#include "normal.h"
#include "quadrature.h"
#include "r_bridge.h"
#include "shapiro_francia.h"

using namespace wranktest;

// The expected order statistics of n standard exponentials, largest first.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_savage_scores(int n) {
  Rcpp::NumericVector result(Rcpp::no_init(n));
  double* const scores = result.begin();
  prefer_large_pages(scores, n * sizeof(double));
  long double total = 0;
  for (int i = n; i > 0; --i) scores[i - 1] = static_cast<double>(total += 1.0 / i);
  return result;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_normal_scores(int n) {
  return with_job(1, [&](Job& job) { return expected_normal_scores(n, job); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_order_statistic_means(SEXP nodes, SEXP values, int n) {
  const Doubles means = with_job(1, [&](Job& job) {
    const Nodes rule{doubles_of(field(nodes, "below")), doubles_of(field(nodes, "above")), doubles_of(field(nodes, "weight"))};
    const MatrixView view{REAL_RO(values), rule.below.size(), static_cast<size_t>(Rf_ncols(values))};
    return order_statistic_means(rule, view, n, job);
  });
  return {n, Rf_ncols(values), means.begin()};
}

// [[Rcpp::export(rng = false)]]
double cpp_shapiro_francia(SEXP sample, SEXP scores, int threads) {
  return with_job(threads, [&](Job& job) { return shapiro_francia(doubles_of(sample), doubles_of(scores), job); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_shapiro_francia_counts(SEXP scores, double value, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    return counted(shapiro_francia_sampler(doubles_of(scores)), {{&value, 1}, 0}, run, job);
  });
}
