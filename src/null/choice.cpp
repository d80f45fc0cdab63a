#include "null/choice.h"

#include <cmath>

namespace wranktest {
namespace {

// The engine that one method would use.
class Candidate {
 public:
  Candidate(const Problem& problem, Method method, size_t count, Steps budget)
      : problem_(problem), method_(method), engines_(engines_for(problem, method)) {
    const Bid table(engines_, 0);
    const Bid tails(engines_, count);
    // A table is worth a little more, as it is kept and answers any later question.
    is_table_ = table.steps < std::min(budget, 2 * tails.steps + 3e6);
    if (is_table_ || tails.steps < budget) engine_ = is_table_ ? table.engine : tails.engine;
  }

  bool exists() const { return engine_ != nullptr; }
  bool is_safe() const { return engine_->is_safe(); }
  Method method() const { return method_; }

  std::vector<Tails> tails(View<double> values, Job& job) const {
    return is_table_ ? table(job)->tails(values) : engine_->tails(values, job);
  }
  SharedLaw whole(double low, double high, Job& job) const {
    return is_table_ ? table(job) : engine_->whole(low, high, job);
  }

 private:
  SharedLaw table(Job& job) const {
    if (SharedLaw known = problem_.recall<Law>()) return known;
    SharedLaw law =
        share(Law{tabulate(engine_->distribution(job), problem_.structure.tolerance), {}});
    problem_.remember(law, law->bytes());
    return law;
  }

  const Problem& problem_;
  Method method_;
  Engines engines_;
  const Engine* engine_ = nullptr;
  bool is_table_;
};

// What was asked for or, for kAuto: exact if it is cheap, else a safe approximation, else sampling.
Candidate choose(const Problem& problem, size_t count) {
  const Policy& policy = problem.policy;
  if (policy.method != Method::kAuto) {
    Candidate asked(problem, policy.method, count, kInfinity);
    if (asked.exists()) return asked;
    if (policy.method == Method::kSaddlepoint) throw Refusal("no_saddlepoint");
    if (policy.method == Method::kAsymptotic) throw Refusal("no_variance");
    throw Refusal(engines_for(problem, Method::kSaddlepoint).empty() ? "past_exact"
                                                                     : "past_exact_but_smooth");
  }
  for (const Method method : {Method::kExact, Method::kSaddlepoint, Method::kAsymptotic}) {
    Candidate candidate(problem, method, count, policy.budget);
    if (candidate.exists() && candidate.is_safe()) return candidate;
  }
  return {problem, Method::kMonteCarlo, count, kInfinity};
}

bool is_unsafe(const Candidate& chosen, const Policy& policy) {
  return policy.method != Method::kAuto && !chosen.is_safe();
}

}  // namespace

Bid::Bid(const Engines& engines, size_t count) {
  for (const auto& each : engines) {
    const Steps cost = count == 0 ? each->distribution_steps() : each->tails_steps(count);
    if (cost >= steps) continue;
    engine = each.get();
    steps = cost;
  }
}

PValue p_value_of(const Tails& tails, Alternative alternative, Method method) {
  const double sides = alternative == Alternative::kTwoSided ? 2 : 1;
  const double log_tail = alternative == Alternative::kGreater ? tails.log_upper
                          : alternative == Alternative::kLess
                              ? tails.log_lower
                              : std::min(tails.log_lower, tails.log_upper);
  PValue result;
  result.method = method;
  if (tails.draws > 0) {
    const double tail = (std::round(std::exp(log_tail) * tails.draws) + 1) / (tails.draws + 1);
    result.p = std::min(sides * tail, 1.0);
    result.log_p = std::log(result.p);
    result.se = sides * std::sqrt(tail * (1 - tail) / tails.draws);
    result.draws = tails.draws;
  } else {
    const double log_p = log_tail + std::log(sides);
    result.log_p = log_p > -1e-14 ? 0 : log_p;
    result.p = std::exp(result.log_p);
  }
  return result;
}

std::vector<PValue> p_values(const Structure& structure, View<double> values, const Policy& policy,
                             Job& job) {
  const Problem problem(structure, policy);
  const Candidate chosen = choose(problem, values.size());
  const bool unsafe = is_unsafe(chosen, policy);
  std::vector<PValue> result;
  result.reserve(values.size());
  for (const Tails& tails : chosen.tails(values, job)) {
    result.push_back(p_value_of(tails, policy.alternative, chosen.method()));
    result.back().is_unsafe = unsafe;
  }
  return result;
}

// With a count of 0, it is the method that one test would use, but pays more for a table.
ChosenLaw null_law(const Structure& structure, double low, double high, size_t count,
                   const Policy& policy, Job& job) {
  constexpr size_t kValuesInAQuantile = 12;
  const Problem problem(structure, policy);
  const Candidate chosen = choose(problem, std::max<size_t>(count, 1));
  if (count == 0 && chosen.method() == Method::kExact) {
    const Candidate exact(problem, Method::kExact, kValuesInAQuantile, kInfinity);
    return {exact.whole(low, high, job), Method::kExact, false};
  }
  return {chosen.whole(low, high, job), chosen.method(), is_unsafe(chosen, policy)};
}

}  // namespace wranktest
