// The exact tail of the concordance among several rankings, by adding one ranking at a time. The
// only state that is needed is the list of the items' total scores. If every ranking has every item
// they are interchangeable, and the list is sorted.

#include <numeric>
#include <string_view>
#include <tuple>
#include <unordered_map>

#include "base/combinatorics.h"
#include "null/exact/exact.h"
#include "statistic/lattice.h"

namespace wranktest {
namespace {

constexpr size_t kMostRankings = 1000;
constexpr double kMostConcordanceItems = 1000;

struct HashOfBytes {
  size_t operator()(const Doubles& values) const {
    return std::hash<std::string_view>()(
        {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)});
  }
};

// The number of ways to reach each list of totals.
using States = std::unordered_map<Doubles, Wide, HashOfBytes>;

// The log of the number of distinct permutations.
double log_orders(const Doubles& sorted) {
  double total = log_factorial(static_cast<double>(sorted.size()));
  for (size_t i = 1, run = 1; i < sorted.size(); ++i) {
    run = sorted[i] == sorted[i - 1] ? run + 1 : 1;
    total -= std::log(static_cast<double>(run));
  }
  return total;
}

struct Judge {
  Doubles scores;
  std::vector<Group> items;

  bool operator==(const Judge& other) const {
    return scores == other.scores && items == other.items;
  }

  void add_to(const Doubles& before, Doubles& after) const {
    after = before;
    for (size_t k = 0; k < items.size(); ++k) after[items[k]] += scores[k];
  }
};

std::vector<Judge> judges_of(const Structure& structure) {
  std::vector<Judge> judges;
  const auto add = [&](View<double> scores, View<Group> items) {
    judges.push_back({{scores.begin(), scores.end()}, {items.begin(), items.end()}});
  };
  if (structure.rankings) {
    const std::vector<Group> all = Ties(static_cast<Count>(structure.items)).labels();
    for (size_t j = 0; j < structure.rankings->columns; ++j)
      add(structure.rankings->column(j), all);
  } else {
    const Ratings& ratings = structure.incomplete->ratings();
    for (size_t j = 0; j < ratings.judges(); ++j) add(ratings.scores_of(j), ratings.items_of(j));
  }
  return judges;
}

// Sorts each judge's scores, and rounds them so that their sums are exact in any order. The judge
// with most permutations goes last, as the last adds no states.
std::vector<Judge> sorted_judges(std::vector<Judge> judges) {
  double largest = 0;
  for (Judge& judge : judges) {
    std::sort(judge.scores.begin(), judge.scores.end());
    std::sort(judge.items.begin(), judge.items.end());
    largest = std::max({largest, -judge.scores.front(), judge.scores.back()});
  }
  const double grid = std::ldexp(1, std::ilogb(largest) - 42);
  for (Judge& judge : judges) {
    // Adding 0.0 turns -0 into 0, which would hash differently.
    for (double& score : judge.scores) score = std::round(score / grid) * grid + 0.0;
  }
  std::sort(judges.begin(), judges.end(), [](const Judge& u, const Judge& v) {
    return std::forward_as_tuple(log_orders(u.scores), u.scores, u.items) <
           std::forward_as_tuple(log_orders(v.scores), v.scores, v.items);
  });
  return judges;
}

class Concordance final : public Engine {
 public:
  explicit Concordance(const Structure& structure)
      : incomplete_(structure.incomplete),
        judges_(sorted_judges(judges_of(structure))),
        first_totals_(static_cast<size_t>(structure.items)),
        tolerance_(structure.tolerance) {
    for (const Judge& judge : judges_) squares_ += sum_of_squares(judge.scores);
    // Of interchangeable items, one ranking need not be permuted.
    if (incomplete_ == nullptr) {
      first_totals_ = judges_.back().scores;
      judges_.pop_back();
    }
    costs_ = judge_costs();
  }

  const char* name() const override { return "concordance"; }

  Steps tails_steps(size_t count) const override {
    return within_limits(std::accumulate(costs_.begin(), costs_.end(), 0.0), 0) *
           static_cast<double>(count);
  }

  // The test is one-sided, so the lower tail is left out.
  std::vector<Tails> tails(View<double> values, Job& job) const override {
    job.expect(tails_steps(values.size()));
    States states{{first_totals_, 1}};
    for (size_t j = 0; j + 1 < judges_.size(); ++j)
      states = with_judge(states, judges_[j], costs_[j], job);
    std::vector<Tails> tails;
    for (const double value : values)
      tails.push_back({kNaN, log_chance_of_reaching(states, value - tolerance_, job)});
    return tails;
  }

 private:
  // The step between the sorted totals, or 0 if there is none or they are not sorted.
  double totals_step() const {
    if (incomplete_ != nullptr) return 0;
    Doubles all;
    for (const double score : first_totals_) all.push_back(score - first_totals_[0]);
    for (const Judge& judge : judges_) {
      for (const double score : judge.scores) all.push_back(score - judge.scores[0]);
    }
    return lattice_step(all);
  }

  // The cost of adding each judge, from bounds on the number of states.
  Doubles judge_costs() const {
    const auto n = static_cast<double>(first_totals_.size());
    const double step = totals_step();
    const Steps last = 4 + n + (incomplete_ != nullptr ? incomplete_->steps() : 0);
    double range = first_totals_.back() - first_totals_[0];
    double states = 1;
    double alike = 0;
    Doubles costs;
    for (size_t j = 0; j < judges_.size(); ++j) {
      const Doubles& scores = judges_[j].scores;
      const double orders = std::exp(log_orders(scores));
      const double each = j + 1 == judges_.size() ? last : 60 + 15 * n;
      costs.push_back(within_limits(states * orders * each, 2 * states * (100 + 8 * n)));
      // Judges with the same scores and items are interchangeable too.
      alike = j > 0 && judges_[j] == judges_[j - 1] ? alike + 1 : 1;
      states *= (orders + alike - 1) / alike;
      range += scores.back() - scores[0];
      if (step > 0) states = std::min(states, std::exp(log_choose(range / step + n, n - 1)) / 2);
    }
    return costs;
  }

  States with_judge(const States& states, Judge judge, Steps steps, Job& job) const {
    States next;
    Doubles totals;
    auto state = states.begin();
    size_t since_checkpoint = 0;
    const size_t parts = std::min<size_t>(states.size(), 100);
    for (size_t part = 0; part < parts; ++part) {
      job.run(1, steps / static_cast<double>(parts), [&](size_t, size_t) {
        const Piece piece(states.size(), parts, part);
        for (size_t k = piece.first; k < piece.last; ++k, ++state) {
          do {
            judge.add_to(state->first, totals);
            if (incomplete_ == nullptr) std::sort(totals.begin(), totals.end());
            next[totals] += state->second;
            if (++since_checkpoint % 4096 == 0) job.checkpoint();
          } while (std::next_permutation(judge.scores.begin(), judge.scores.end()));
        }
      });
    }
    return next;
  }

  // The sum of the squared totals is that of the squared scores plus twice the value.
  double value_with(const Judge& last, const Doubles& before, std::array<Doubles, 2>& room) const {
    if (incomplete_ == nullptr) {
      const auto squared = [&](size_t i) { return square(before[i] + last.scores[i]); };
      return (sum_of(before.size(), squared) - squares_) / 2;
    }
    last.add_to(before, room[0]);
    return incomplete_->value(room[0], room[1]);
  }

  // The chance that the last judge brings the value to `threshold`.
  double log_chance_of_reaching(const States& states, double threshold, Job& job) const {
    std::vector<const States::value_type*> listed;
    for (const auto& state : states) listed.push_back(&state);
    Doubles shares(listed.size());
    job.run(listed.size(), costs_.back(), [&](size_t k, size_t) {
      Judge last = judges_.back();
      std::array<Doubles, 2> room;
      size_t orders = 0;
      size_t reached = 0;
      do {
        reached += static_cast<size_t>(value_with(last, listed[k]->first, room) >= threshold);
        if (++orders % 65536 == 0) job.checkpoint();
      } while (std::next_permutation(last.scores.begin(), last.scores.end()));
      shares[k] = static_cast<double>(reached) / static_cast<double>(orders);
    });
    Wide tail;
    Wide total;
    for (size_t k = 0; k < listed.size(); ++k) {
      tail += listed[k]->second * shares[k];
      total += listed[k]->second;
    }
    return (tail / total).log();
  }

  const SkillingsMack* incomplete_;  // null if every ranking has every item
  std::vector<Judge> judges_;        // that are permuted
  Doubles first_totals_;
  Doubles costs_;
  double tolerance_;
  double squares_ = 0;
};

}  // namespace

void offer_concordance(const Problem& problem, Engines& engines) {
  const Structure& structure = problem.structure;
  if (!structure.rankings && structure.incomplete == nullptr) return;
  const size_t judges =
      structure.rankings ? structure.rankings->columns : structure.incomplete->ratings().judges();
  if (judges <= kMostRankings && structure.items <= kMostConcordanceItems)
    engines.push_back(std::make_unique<Concordance>(structure));
}

}  // namespace wranktest
