// The engine for multilevel splitting. It needs nothing of a statistic but a random walk, so it
// takes the far tails for which importance sampling has no good proposal.

#include "null/engine.h"
#include "null/sampling/samplers.h"
#include "null/sampling/splitting.h"
#include "statistic/blocks.h"

namespace wranktest {
namespace {

Walks walks_for(const Structure& structure) {
  if (!structure.parts.empty()) {
    std::vector<Walks> by_part;
    for (const auto& part : structure.parts) by_part.push_back(walks_for(part->structure));
    return block_walks(structure.parts, std::move(by_part));
  }
  if (structure.rankings) return concordance_walks(*structure.rankings);
  return swapping_walks(structure.linear ? evaluation_of(*structure.linear)
                                         : *structure.evaluation);
}

class Multilevel final : public Engine {
 public:
  explicit Multilevel(const Problem& problem)
      : problem_(problem), walks_(walks_for(problem.structure)) {}

  const char* name() const override { return "multilevel"; }

  Steps tails_steps(size_t /*count*/) const override {
    const Steps budget = problem_.policy.sampling_budget;
    return Splitting::can_afford(walks_, 0, budget) ? budget : kInfinity;
  }

  // At z standard deviations, the variance of the log tail is about 2 z^2 over the number of
  // sweeps.
  bool could_improve(double log_tail, double error) const override {
    const Steps budget = problem_.policy.sampling_budget;
    const double variance = -4 * log_tail * walks_.sweep_length * walks_.move_steps / budget;
    return variance < square(error) && Splitting::can_afford(walks_, log_tail, budget);
  }

  std::vector<Tails> tails(View<double> values, Job& job) const override {
    if (problem_.policy.method != Method::kAuto) return tails_together(values, job);
    std::vector<Tails> tails;
    for (const double& value : values) tails.push_back(tails_together({&value, 1}, job)[0]);
    return tails;
  }

 private:
  // One run measures all the values on its side, so each result depends on the other values.
  std::vector<Tails> tails_together(View<double> values, Job& job) const {
    std::vector<Tails> tails(values.size(), {0, 0});
    const Doubles sides = sides_of(values, job);
    for (const double side : {-1.0, 1.0}) {
      std::vector<size_t> order;
      for (size_t k = 0; k < values.size(); ++k) {
        if (sides[k] == side) order.push_back(k);
      }
      if (order.empty()) continue;
      std::sort(order.begin(), order.end(),
                [&](size_t k, size_t l) { return side * values[k] < side * values[l]; });
      Doubles heights;
      for (const size_t k : order) heights.push_back(side * values[k]);
      const std::vector<Tails> found = one_side(side, heights, job);
      for (size_t k = 0; k < order.size(); ++k) tails[order[k]] = found[k];
    }
    return tails;
  }

  // Which tail of each value to estimate. For a two-sided test it is the smaller, so the value is
  // compared with the median of a small simulation.
  Doubles sides_of(View<double> values, Job& job) const {
    const Alternative alternative = problem_.policy.alternative;
    Doubles sides(values.size(), alternative == Alternative::kLess ? -1 : 1);
    if (alternative != Alternative::kTwoSided) return sides;
    const Sampler sampler = null_sampler(problem_.structure);
    Doubles draws(static_cast<size_t>(std::clamp(1e6 / sampler.steps, 15.0, 4001.0)));
    simulate(sampler, {draws.size(), ~problem_.key()}, draws.data(), job);
    for (size_t k = 0; k < values.size(); ++k) {
      const double balance = sum_of(draws.size(), [&](size_t i) {
        const double gap = values[k] - draws[i];
        return std::abs(gap) > problem_.structure.tolerance ? std::copysign(1.0, gap) : 0;
      });
      sides[k] = std::copysign(1.0, balance);
    }
    return sides;
  }

  // A height that the pilot did not reach gets an upper bound, from the tail of the highest level.
  std::vector<Tails> one_side(double side, Doubles heights, Job& job) const {
    const Policy& policy = problem_.policy;
    Splitting splitting(walks_, side, problem_.structure.tolerance, problem_.key(),
                        policy.sampling_budget, job);
    const double reached = splitting.set_levels(heights.back());
    std::vector<Tails> tails;
    if (reached == -kInfinity) {
      tails.assign(heights.size(), Tails::at_most(side, 0));
      return tails;
    }
    const size_t within =
        std::upper_bound(heights.begin(), heights.end(), reached) - heights.begin();
    std::fill(heights.begin() + static_cast<Count>(within), heights.end(), reached);
    const auto precision = [&](double log_tail) {
      return within == 0 ? kInfinity : policy.precision(log_tail);
    };
    for (const LogEstimate& tail : splitting.measure(heights, precision)) {
      if (!std::isfinite(tail.se)) {
        tails.push_back(Tails::at_most(side, 0));
      } else if (tails.size() >= within) {
        tails.push_back(Tails::at_most(side, std::min(tail.value + kBoundMargin * tail.se, 0.0)));
      } else {
        tails.push_back(Tails::on_side(side, tail.value));
        tails.back().se = tail.se;
      }
    }
    return tails;
  }

  const Problem& problem_;
  Walks walks_;
};

template <typename Test>
bool has_margins(const Structure& structure, const Test& test) {
  if (structure.linear) return test(structure.linear->rows(), structure.linear->columns());
  return structure.evaluation && test(structure.evaluation->rows, structure.evaluation->columns);
}

// With many items in each cell, single swaps change the table too slowly.
bool has_large_cells(const Structure& structure) {
  constexpr double kMostItemsInACell = 20;
  return has_margins(structure, [](const Ties& rows, const Ties& columns) {
    return rows.n() > kMostItemsInACell * static_cast<double>(rows.groups() * columns.groups());
  });
}

// If most items are in one tie group of both variables, hardly any swap would bring two of the
// others together, so the chains would not mix.
bool has_huge_cell(const Structure& structure) {
  return has_margins(structure, [](const Ties& rows, const Ties& columns) {
    return std::max(rows.outside_largest(), columns.outside_largest()) < 0.2 * rows.n();
  });
}

}  // namespace

void offer_multilevel(const Problem& problem, Engines& engines) {
  const Structure& structure = problem.structure;
  const auto mixes_badly = [](const auto& part) { return has_huge_cell(part->structure); };
  // Lists have an engine of their own, and incomplete ratings have no walk.
  if (structure.matching || structure.incomplete != nullptr || has_large_cells(structure) ||
      has_huge_cell(structure) ||
      std::any_of(structure.parts.begin(), structure.parts.end(), mixes_badly)) {
    return;
  }
  engines.push_back(std::make_unique<Multilevel>(problem));
}

}  // namespace wranktest
