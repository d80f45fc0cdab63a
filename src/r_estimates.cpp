// R's entry points for ranking data and estimating from it.

#include "analysis/correlations.h"
#include "r_bridge.h"
#include "statistic/score_table.h"

using namespace wranktest;
using Rcpp::Named;

namespace {

Rankings ranked_columns(SEXP matrix, int largest, Job& job) {
  return rank_columns({doubles_of(matrix), largest != 0}, Rf_nrows(matrix), job);
}

// Calls work(x, y) with the ranked columns. If they are the same, they are ranked once.
template <typename Work>
auto with_columns(SEXP x, SEXP y, const Rcpp::LogicalVector& largest, Job& job, const Work& work) {
  const Rankings first = ranked_columns(x, largest[0], job);
  if (x == y && largest[0] == largest[1]) return work(first, first);
  return work(first, ranked_columns(y, largest[1], job));
}

Rcpp::List ties_of_columns(const Rankings& rankings) {
  Rcpp::List ties(rankings.size());
  for (R_xlen_t j = 0; j < ties.size(); ++j) ties[j] = to_r(rankings[j].ties);
  return ties;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_rank_pair(SEXP x, SEXP y, const Rcpp::LogicalVector& largest, int threads) {
  return to_r(with_job(threads, [&](Job& job) { return ranked(x, y, largest, job); }));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_estimates(SEXP design, std::vector<double> values) {
  const auto statistic = with_job(1, [&](Job&) { return statistic_of(design); });
  for (double& value : values) value = statistic->estimate_of(value);
  return values;
}

// [[Rcpp::export(rng = false)]]
double cpp_coefficient(SEXP scores, SEXP x, SEXP y, const Rcpp::LogicalVector& largest,
                       int threads) {
  return with_job(threads, [&](Job& job) {
    const Pairing pairing = ranked(x, y, largest, job);
    Scratch scratch;
    return bind_scores(scores_of(scores), pairing.x, pairing.y)
        ->estimate(pairing.arrangement, scratch);
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> cpp_correlations(SEXP scores, SEXP x, SEXP y,
                                     const Rcpp::LogicalVector& largest, int threads) {
  return with_job(threads, [&](Job& job) {
    return with_columns(x, y, largest, job, [&](const Rankings& u, const Rankings& v) {
      return correlations(scores_of(scores), u, v, job);
    });
  });
}

// `first` and `second` number the columns from 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pair_values(SEXP scores, SEXP x, SEXP first, SEXP second,
                           const Rcpp::LogicalVector& largest, int threads) {
  return with_job(threads, [&](Job& job) {
    return with_columns(x, x, largest, job, [&](const Rankings& u, const Rankings& v) {
      const Doubles values =
          pair_values(scores_of(scores), u, v, integers_of(first), integers_of(second), job);
      return Rcpp::List::create(Named("value") = values, Named("ties_x") = ties_of_columns(u),
                                Named("ties_y") = ties_of_columns(v));
    });
  });
}

// The centred score of each item in each column, with ties shared out.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix cpp_item_scores(SEXP scores, SEXP x, bool largest, int threads) {
  return with_job(threads, [&](Job& job) {
    Rcpp::NumericMatrix result(Rf_nrows(x), Rf_ncols(x));
    double* out = result.begin();
    for (const Ranking& ranking : ranked_columns(x, static_cast<int>(largest), job)) {
      Doubles shared = ranking.ties.means(doubles_of(scores));
      centre(shared, ranking.ties);
      for (const Group g : ranking.group) *out++ = shared[g];
    }
    return result;
  });
}
