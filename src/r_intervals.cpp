// R's entry points for confidence intervals.

#include "analysis/intervals.h"
#include "r_bridge.h"

using namespace wranktest;

// [[Rcpp::export(rng = false)]]
double cpp_tau_standard_error(SEXP design, SEXP arrangement) {
  return with_job(1, [&](Job&) {
    return tau_standard_error(*statistic_of(design), scores_of(field(design, "scores")).scaling,
                              arrangement_of(arrangement));
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_bootstrap(SEXP design, SEXP arrangement, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    const Scores scores = scores_of(field(design, "scores"));
    const auto statistic = statistic_of(design);
    return simulated(bootstrap_sampler(scores, *statistic, arrangement_of(arrangement)), run, job);
  });
}
