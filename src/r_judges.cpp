// R's entry points for a concordance. R/ratings.R says what the list of its ratings holds.

#include "r_nulls.h"
#include "r_panel_reader.h"
#include "statistic/score_table.h"

using namespace wranktest;
using Rcpp::Named;

namespace {

std::vector<size_t> judge_starts(SEXP ratings) {
  for (const int size : integers_of(field(ratings, "sizes"))) {
    if (size < 2) reject("sizes");
  }
  return block_starts(field(ratings, "sizes"), Rf_xlength(field(ratings, "items")));
}

Ratings ratings_of(SEXP list) {
  Ratings ratings{static_cast<size_t>(number_in(list, "n")), judge_starts(list)};
  for (const Group item : arrangement_of(field(list, "items"))) {
    if (item - 1 >= ratings.items) reject("items");
    ratings.rated.push_back(item - 1);
  }
  const View<double> scores = doubles_of(field(list, "scores"));
  check_length(scores.size(), ratings.rated.size(), "scores");
  ratings.scores.assign(scores.begin(), scores.end());
  return ratings;
}

// Calls visit(j, ranking, kind) for each judge, where `kind` counts into the list `by_rank`.
template <typename Visit>
void for_each_ranking(SEXP ratings, View<View<double>> by_rank, Job& job, const Visit& visit) {
  const std::vector<size_t> starts = judge_starts(ratings);
  const View<double> values = doubles_of(field(ratings, "values"));
  const View<int> kinds = integers_of(field(ratings, "kinds"));
  check_length(values.size(), starts.back(), "values");
  check_length(kinds.size() + 1, starts.size(), "kinds");
  for (size_t j = 0; j < kinds.size(); ++j) {
    if (kinds[j] < 1 || static_cast<size_t>(kinds[j]) > by_rank.size()) reject("kinds");
    check_length(by_rank[kinds[j] - 1].size(), starts[j + 1] - starts[j], "by_rank");
  }
  job.run(kinds.size(), 15 * static_cast<Steps>(values.size()), [&](size_t j, size_t) {
    Job alone;
    const View<double> own = values.slice(starts[j], starts[j + 1] - starts[j]);
    visit(j, rank_one({own, true}, alone), static_cast<size_t>(kinds[j] - 1));
  });
}

std::vector<View<double>> scores_by_rank(SEXP ratings) {
  std::vector<View<double>> by_rank;
  for (SEXP scores : Rcpp::List(field(ratings, "by_rank"))) by_rank.push_back(doubles_of(scores));
  return by_rank;
}

Consensus consensus_of(const Ratings& ratings, Job& job) {
  constexpr double kTolerance = 1e-26;  // just above rounding error
  return fit_consensus(ratings, std::vector<Group>(ratings.judges(), 1), Doubles(ratings.items),
                       kTolerance, job);
}

std::vector<JudgeRanking> judge_rankings(SEXP ratings, Job& job) {
  const std::vector<View<double>> by_rank = scores_by_rank(ratings);
  std::vector<std::shared_ptr<const ScoreCurve>> curves;
  curves.reserve(by_rank.size());
  for (const View<double> scores : by_rank) curves.push_back(share(ScoreCurve(scores)));
  std::vector<JudgeRanking> rankings(Rf_xlength(field(ratings, "sizes")));
  for_each_ranking(ratings, by_rank, job, [&](size_t j, Ranking ranking, size_t kind) {
    rankings[j] = {std::move(ranking), curves[kind]};
  });
  return rankings;
}

}  // namespace

// The score of each rating, centred within its judge and with ties shared out.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_rating_scores(SEXP ratings, int threads) {
  return with_job(threads, [&](Job& job) {
    const std::vector<size_t> starts = judge_starts(ratings);
    const std::vector<View<double>> by_rank = scores_by_rank(ratings);
    Rcpp::NumericVector result = new_doubles(starts.back());
    double* const scores = result.begin();
    for_each_ranking(ratings, by_rank, job, [&](size_t j, const Ranking& ranking, size_t kind) {
      Doubles shared = ranking.ties.means(by_rank[kind]);
      centre(shared, ranking.ties);
      double* out = scores + starts[j];
      for (const Group g : ranking.group) *out++ = shared[g];
    });
    return result;
  });
}

// The fields of Consensus, and the `groups` of linked items, each as its first item.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_consensus(SEXP ratings) {
  return with_job(1, [&](Job& job) {
    const Ratings read = ratings_of(ratings);
    const Consensus fit = consensus_of(read, job);
    const LinkedItems linked(read, std::vector<Group>(read.judges(), 1));
    return Rcpp::List::create(
        Named("scores") = fit.scores, Named("explained") = fit.explained,
        Named("chance") = fit.chance, Named("iterations") = static_cast<double>(fit.iterations),
        Named("groups") = Rcpp::IntegerVector(linked.firsts.begin(), linked.firsts.end()));
  });
}

// `scores` has a sorted column of centred scores for each ranking.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_test_concordance(SEXP scores, double value, double log_chance, SEXP engine) {
  return with_job(threads_in(engine), [&](Job& job) {
    const PValue p = p_value(concordance_structure(matrix_of(scores)), {value, log_chance},
                             policy_of(engine), job);
    return to_r({&p, 1});
  });
}

// Each judge's scores vary, and go from the largest.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_test_incomplete(SEXP ratings, double log_chance, SEXP engine) {
  return with_job(threads_in(engine), [&](Job& job) {
    const SkillingsMack statistic(ratings_of(ratings), job);
    const Ratings& weighted = statistic.ratings();
    Doubles totals(weighted.items);
    for (size_t j = 0; j < weighted.judges(); ++j)
      weighted.add_to(totals, j, weighted.scores_of(j).begin());
    Doubles scratch;
    const PValue p =
        p_value(concordance_structure(statistic), {statistic.value(totals, scratch), log_chance},
                policy_of(engine), job);
    return Rcpp::List::create(Named("statistic") = statistic.statistic(totals, scratch),
                              Named("df") = statistic.degrees(), Named("p") = to_r({&p, 1}));
  });
}

// As cpp_panel_bootstrap(), for the coefficient. If it is the judges that are resampled, there is
// also the `consensus`, with a column for each resample.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_judges_bootstrap(SEXP ratings, bool by_items, SEXP rule, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    Panel panel{{{0, 0}}, {}, {}, 0, 1};
    Judges& judges = panel.judges.emplace(Judges{ratings_of(ratings), {}});
    judges.observed = consensus_of(judges.ratings, job);
    Job quiet(job, job.threads());
    if (by_items) judges.rankings = judge_rankings(ratings, quiet);
    panel.clusters = judges.units();
    return bootstrap_draws(panel, rule, run, job);
  });
}
