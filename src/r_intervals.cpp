// R's entry points for confidence intervals.

#include "analysis/intervals.h"
#include "analysis/resampling.h"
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
Rcpp::NumericVector cpp_bootstrap(SEXP design, SEXP arrangement, SEXP run, int threads,
                                  bool smoothed = false) {
  return with_job(threads, [&](Job& job) {
    const Scores scores = scores_of(field(design, "scores"));
    const auto statistic = statistic_of(design);
    const Observed observed{statistic.get(), arrangement_of(arrangement)};
    return simulated(
        smoothed ? smoothed_sampler(scores, observed) : bootstrap_sampler(scores, {observed}), run,
        job);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_normal_model(SEXP design, SEXP means, double noise, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    const auto statistic = statistic_of(design);
    return simulated(normal_model_sampler(*statistic, doubles_of(means), noise), run, job);
  });
}

// The two estimates of each replicate, for two designs that share their scores and x.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_paired_draws(SEXP designs, SEXP arrangements, bool exchanged, SEXP run,
                                     int threads) {
  return with_job(threads, [&](Job& job) {
    const Scores scores = scores_of(field(VECTOR_ELT(designs, 0), "scores"));
    const auto with_y = statistic_of(VECTOR_ELT(designs, 0));
    const auto with_z = statistic_of(VECTOR_ELT(designs, 1));
    const Observed first{with_y.get(), arrangement_of(VECTOR_ELT(arrangements, 0))};
    const Observed second{with_z.get(), arrangement_of(VECTOR_ELT(arrangements, 1))};
    return simulated(
        exchanged ? exchange_sampler(first, second) : bootstrap_sampler(scores, {first, second}),
        run, job);
  });
}
