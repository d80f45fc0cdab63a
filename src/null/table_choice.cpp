#include "null/table_choice.h"

#include <cmath>
#include <numeric>

#include "base/pieces.h"
#include "null/cumulants.h"
#include "null/sampling/counting.h"
#include "null/sampling/samplers.h"
#include "null/sampling/sequential.h"

namespace wranktest {
namespace {

constexpr Steps kTableSteps = 3e9;         // of exact work, shared among all the tests
constexpr Steps kAmpleSteps = 1e8;         // a null with this share is treated as in a single test
constexpr double kManyTests = 300;         // so is every null of a smaller table
constexpr double kRarestCounted = 1.5e-4;  // below this tail, splitting is cheaper
constexpr Steps kRareSteps = 1e7;          // about what sampling a small p-value costs
constexpr Steps kSplittingSteps = 2e8;     // and splitting, for a very small one

// Whether the law is so simple that an exact engine may beat a few thousand permutations.
bool is_tiny(const Structure& structure) {
  if (structure.items <= 12) return true;
  const auto has_few = [](const auto& table) {
    return table.rows().groups() * table.columns().groups() <= 12;
  };
  return structure.linear ? has_few(*structure.linear)
                          : structure.pairwise && has_few(*structure.pairwise);
}

// About what it costs to judge the saddlepoint and trace it. With few cells, it mostly fails.
Steps saddlepoint_steps(const Structure& structure) {
  if (!structure.linear && !structure.pairwise) return kInfinity;
  const auto bins = [](const Ties& ties) {
    return std::min(static_cast<double>(ties.groups()), 100.0);
  };
  const double rows =
      bins(structure.linear ? structure.linear->rows() : structure.pairwise->rows());
  const double cells =
      rows * bins(structure.linear ? structure.linear->columns() : structure.pairwise->columns());
  const Steps judging = cells <= 400 ? 3e6 : 10 * cells;
  return 1e5 + judging + (structure.linear ? 1000 * cells : 3000 * rows);
}

// Each step settles the values that it can, and leaves the others open.
class Settlement {
 public:
  Settlement(const Structure& structure, View<double> values, const Policy& policy,
             TablePolicy table, Job& job)
      : problem_(structure, policy),
        values_(values),
        table_(table),
        job_(job),
        result_(values.size()),
        open_(values.size()) {
    std::iota(open_.begin(), open_.end(), 0);
  }

  std::vector<PValue> run() {
    const Steps budget = problem_.policy.budget;
    const bool is_thrifty = table_.tests >= kManyTests && budget < kAmpleSteps;
    // Even asking the exact engines for their price takes time.
    if (budget > 1e6 || is_tiny(problem_.structure)) try_exact(budget);
    if (is_thrifty) {
      try_cumulants();
      if (values_.size() < 8) sample_while_cheaper();
      if (budget < kRareSteps) try_exact(kRareSteps);
    }
    try_approximations();
    sample_and_split();
    return std::move(result_);
  }

 private:
  Doubles open_values() const {
    Doubles values(open_.size());
    for (size_t k = 0; k < open_.size(); ++k) values[k] = values_[open_[k]];
    return values;
  }

  void drop_settled() {
    const auto is_settled = [&](size_t k) { return !std::isnan(result_[k].p); };
    open_.erase(std::remove_if(open_.begin(), open_.end(), is_settled), open_.end());
  }

  void settle_as_one_test(Steps budget) {
    Policy policy = problem_.policy;
    policy.budget = budget;
    const std::vector<PValue> found = p_values(problem_.structure, open_values(), policy, job_);
    for (size_t k = 0; k < open_.size(); ++k) result_[open_[k]] = found[k];
    open_.clear();
  }

  void try_exact(Steps budget) {
    if (open_.empty()) return;
    const Engines engines = engines_for(problem_, Method::kExact);
    // The price must not depend on which other values are open.
    if (Bid(engines, 0).steps < budget || Bid(engines, values_.size()).steps < budget) {
      settle_as_one_test(budget);
    }
  }

  void try_cumulants() {
    if (open_.empty()) return;
    const std::optional<Cumulants> cumulants = cumulants_of(problem_.structure);
    if (!cumulants) return;
    for_each_piece(values_.size(), 100, job_, [&](Piece piece) {
      for (size_t k = piece.first; k < piece.last; ++k) {
        const std::optional<Tails> tails = cumulants->tails(values_[k]);
        if (tails) result_[k] = p_value_of(*tails, problem_.policy, Method::kAsymptotic);
      }
    });
    drop_settled();
  }

  void try_approximations() {
    for (const Method method : {Method::kSaddlepoint, Method::kAsymptotic}) {
      if (open_.empty()) return;
      for (const auto& engine : engines_for(problem_, method)) {
        if (engine->is_safe()) return settle_as_one_test(1);
      }
    }
  }

  // Returns the counts that fell short, for the values that stay open.
  std::vector<Doubtful> sample(double rarest, Word key) {
    const Policy& policy = problem_.policy;
    const double sides = policy.alternative == Alternative::kTwoSided ? 2 : 1;
    const double affordable = 4 * choose_nsim(policy, problem_.structure.items, sampler_.steps);
    // A rough count must never be one that could have joined a run of splitting.
    const StoppingRule rule{rarest, std::max(table_.rough_above / sides, 2 * kRarestCounted),
                            std::max(affordable, kAutoSteps / sampler_.steps)};
    const auto counts = count_sequentially(problem_, sampler_, open_values(), rule, key, job_);
    std::vector<Doubtful> doubtful;
    for (size_t k = 0; k < counts.size(); ++k) {
      const auto& [tails, outcome] = counts[k];
      if (outcome == SequentialCount::kTooRare ||
          (outcome == SequentialCount::kOutOfDraws && is_too_rare(tails, policy))) {
        doubtful.push_back({open_[k], tails});
        continue;
      }
      PValue& p = result_[open_[k]] = p_value_of(tails, policy, Method::kMonteCarlo);
      if (outcome == SequentialCount::kRough) p.log_p = std::log(p.p /= 2);
    }
    drop_settled();
    return doubtful;
  }

  void sample_while_cheaper() {
    if (open_.empty()) return;
    sampler_ = null_sampler(problem_.structure);
    const Steps other_ways = std::min(saddlepoint_steps(problem_.structure), kRareSteps);
    const double rarest = kWantedHits * sampler_.steps / other_ways;
    if (rarest < 0.2) sample(rarest, ~problem_.draw_key());
  }

  void sample_and_split() {
    if (open_.empty()) return;
    if (!sampler_.draw) sampler_ = null_sampler(problem_.structure);
    const std::vector<Doubtful> doubtful = sample(kRarestCounted, problem_.draw_key());
    if (problem_.policy.budget < kSplittingSteps) try_exact(kSplittingSteps);
    if (open_.empty()) return;
    for (const auto& [index, tails] : doubtful) {
      result_[index] = p_value_of(tails, problem_.policy, Method::kMonteCarlo);
    }
    look_further(problem_, values_, doubtful, result_, job_);
  }

  Problem problem_;
  View<double> values_;
  TablePolicy table_;
  Job& job_;
  std::vector<PValue> result_;
  std::vector<size_t> open_;
  Sampler sampler_{};
};

}  // namespace

std::vector<PValue> table_p_values(const Structure& structure, View<double> values, Policy policy,
                                   TablePolicy table, Job& job) {
  // Many values are worth more than one test's time, but far less than that for each.
  const auto count = static_cast<double>(values.size());
  policy.budget = kAutoSteps * std::sqrt(count);
  if (policy.method != Method::kAuto || policy.nsim > 0)
    return p_values(structure, values, policy, job);
  // However many tests there are, sampling would cost about the floor.
  policy.budget =
      std::clamp(kTableSteps * count / table.tests, 1e5 * std::sqrt(count), policy.budget);
  policy.se = 0.05;
  policy.far_se = 0.1;
  return Settlement(structure, values, policy, table, job).run();
}

}  // namespace wranktest
