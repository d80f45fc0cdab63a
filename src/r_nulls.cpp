// R's entry points for null distributions.

#include <numeric>

#include "null/exact/concordance.h"
#include "null/exact/exact.h"
#include "null/saddlepoint/saddlepoint.h"
#include "null/sampling/samplers.h"
#include "null/shape.h"
#include "r_bridge.h"

using namespace wranktest;
using Rcpp::Named;

namespace {

// The engine for the tails at `count` values or, if that is 0, for the whole distribution.
struct Offer {
  Offer(const Engines& engines, size_t count) {
    for (const auto& each : engines) {
      const Steps cost = count == 0 ? each->distribution_steps() : each->tails_steps(count);
      if (cost >= steps) continue;
      engine = each.get();
      steps = cost;
    }
  }
  const Engine* engine = nullptr;
  Steps steps = kInfinity;
};

// Calls work(engine, job) with the cheapest engine or, for the tests, the one that is named.
template <typename Work>
auto with_engine(SEXP design, size_t count, const std::string& name, int threads,
                 const Work& work) {
  return with_job(threads, [&](Job& job) {
    const auto statistic = statistic_of(design);
    Engines engines = exact_engines(*statistic);
    const auto is_other = [&](const auto& engine) {
      return !name.empty() && name != engine->name();
    };
    engines.erase(std::remove_if(engines.begin(), engines.end(), is_other), engines.end());
    const Offer offer(engines, count);
    if (offer.engine == nullptr) throw Rcpp::exception("No exact engine can do this.", false);
    return work(*offer.engine, job);
  });
}

template <typename Row>
Doubles column_of(const std::vector<Row>& rows, double Row::*member) {
  Doubles values(rows.size());
  std::transform(rows.begin(), rows.end(), values.begin(),
                 [&](const Row& row) { return row.*member; });
  return values;
}

MatrixView view_of(const Rcpp::NumericMatrix& matrix) {
  return {matrix.begin(), static_cast<size_t>(matrix.nrow()), static_cast<size_t>(matrix.ncol())};
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exact_steps(SEXP design, int count) {
  return with_job(1, [&](Job&) {
    const auto statistic = statistic_of(design);
    const Engines engines = exact_engines(*statistic);
    return Rcpp::List::create(Named("table") = Offer(engines, 0).steps,
                              Named("tails") = Offer(engines, count).steps);
  });
}

// The tails are added up here, from their own ends and in logs, so that small ones stay accurate.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exact_table(SEXP design, int threads, const std::string& engine = "") {
  const Distribution atoms =
      with_engine(design, 0, engine, threads,
                  [](const Engine& chosen, Job& job) { return chosen.distribution(job); });
  const Doubles log_mass = column_of(atoms, &Atom::log_probability);
  Doubles log_lower(atoms.size());
  Doubles log_upper(atoms.size());
  const auto log_add = [](double a, double b) {
    return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
  };
  std::partial_sum(log_mass.begin(), log_mass.end(), log_lower.begin(), log_add);
  std::partial_sum(log_mass.rbegin(), log_mass.rend(), log_upper.rbegin(), log_add);
  return Rcpp::List::create(Named("value") = column_of(atoms, &Atom::value),
                            Named("log_mass") = log_mass, Named("log_lower") = log_lower,
                            Named("log_upper") = log_upper);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_exact_tails(SEXP design, SEXP values, int threads, const std::string& engine = "") {
  const View<double> at = doubles_of(values);
  const std::vector<Tails> tails =
      with_engine(design, at.size(), engine, threads,
                  [&](const Engine& chosen, Job& job) { return chosen.tails(at, job); });
  return Rcpp::List::create(Named("log_lower") = column_of(tails, &Tails::log_lower),
                            Named("log_upper") = column_of(tails, &Tails::log_upper),
                            Named("previous") = column_of(tails, &Tails::previous),
                            Named("following") = column_of(tails, &Tails::next));
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_shape(SEXP design, bool refine_grain = false) {
  return with_job(1, [&](Job&) {
    const auto statistic = statistic_of(design);
    const Shape shape = shape_of(*statistic, refine_grain);
    return Rcpp::List::create(
        Named("skewness") = shape.skewness, Named("kurtosis") = shape.kurtosis,
        Named("jump") = shape.jump, Named("items") = shape.items, Named("grain") = shape.grain,
        Named("loss") = shape.loss, Named("is_linear") = shape.is_linear,
        Named("is_even") = shape.is_even, Named("has_saddlepoint") = has_saddlepoint(*statistic));
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_saddlepoint_curve(SEXP design, double low, double high, int threads) {
  const SaddleCurve curve = with_job(
      threads, [&](Job& job) { return saddlepoint_curve(*statistic_of(design), low, high, job); });
  return Rcpp::List::create(Named("value") = curve.value, Named("deviate") = curve.deviate,
                            Named("step") = curve.step);
}

// [[Rcpp::export(rng = false)]]
double cpp_sampler_steps(SEXP design) {
  return with_job(1, [&](Job&) { return null_sampler(*statistic_of(design)).steps; });
}

// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_null_draws(SEXP design, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    const auto statistic = statistic_of(design);
    return simulated(null_sampler(*statistic), run, job);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_null_counts(SEXP design, SEXP values, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    const auto statistic = statistic_of(design);
    return counted(null_sampler(*statistic), {doubles_of(values), statistic->tolerance()}, run,
                   job);
  });
}

// With no run, the cost of one replicate.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector cpp_shared_draws(const Rcpp::List& designs, SEXP run, int threads) {
  return with_job(threads, [&](Job& job) {
    std::vector<std::unique_ptr<Statistic>> owned;
    std::vector<const Statistic*> statistics;
    for (SEXP design : designs)
      statistics.push_back(owned.emplace_back(statistic_of(design)).get());
    const Sampler sampler = shared_sampler(statistics);
    return Rf_isNull(run) == TRUE ? Rcpp::NumericVector::create(sampler.steps)
                                  : simulated(sampler, run, job);
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_concordance_steps(const Rcpp::NumericMatrix& scores) {
  return with_job(1, [&](Job&) {
    return Rcpp::List::create(Named("exact") = exact_concordance_steps(view_of(scores)),
                              Named("replicate") = concordance_sampler(view_of(scores)).steps);
  });
}

// [[Rcpp::export(rng = false)]]
double cpp_concordance_tail(const Rcpp::NumericMatrix& scores, double threshold, int threads) {
  return with_job(
      threads, [&](Job& job) { return exact_concordance_tail(view_of(scores), threshold, job); });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_concordance_counts(const Rcpp::NumericMatrix& scores, double threshold, SEXP run,
                                  int threads) {
  return with_job(threads, [&](Job& job) {
    return counted(concordance_sampler(view_of(scores)), {{&threshold, 1}, 0}, run, job);
  });
}
