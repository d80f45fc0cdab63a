// Far tails for two lists. A walk would almost never add a shared item in a large universe, so here
// a population of partly unveiled lists takes every branch, each with its chance. It is kept small
// by merging states that are alike into one of them, and by roulette among the least important.
// Neither biases the estimate, so independent runs give its standard error. Importance is
// Chernoff's bound on the rest of the chain; a poor guess at it costs only precision.

#include <numeric>

#include "base/distributions.h"
#include "null/engine.h"
#include "null/exact/unveiling.h"

namespace wranktest {
namespace {

using Place = Unveiling::Place;

constexpr double kMostCells = 1.5e7;  // of the outlook
constexpr Steps kCellSteps = 45;
constexpr Steps kParticleSteps = 170;

// Bounds on what the places from each one on can add to the total, or take from it.
struct Reach {
  double sum = 0;
  double largest = 0;
  double loss = 0;
};

std::vector<Reach> reach_of(const Matching& matching, View<Place> places) {
  std::vector<Reach> reach(places.size() + 1);
  for (size_t t = places.size(); t-- > 0;) {
    const double score = from_fixed(std::max(places[t].far_score, places[t].near_score));
    const double loss = places[t].settles ? matching.discounts[places[t].column] : 0;
    reach[t] = {reach[t + 1].sum + score, std::max(reach[t + 1].largest, score),
                reach[t + 1].loss + loss * matching.rows.n()};
  }
  return reach;
}

// log E exp(tilt * the rest of the total), after each place and for each number of shared items.
// It takes the latest group's items to be the last to find a partner.
class Outlook {
 public:
  // No score counts for more than `cap`.
  Outlook(const Unveiling& unveiling, View<Reach> reach, double tilt, Fixed cap, Job& job)
      : tilt_(tilt), cap_(cap) {
    const View<Place> places = unveiling.places();
    for (double cells = 0; rows_.size() < places.size() && cells < kMostCells;) {
      if (std::abs(tilt) * reach[rows_.size()].sum < 0.02) break;
      const Place& place = places[rows_.size()];
      rows_.push_back(
          {place.least_shared, std::vector<Cell>(place.most_shared - place.least_shared + 1)});
      cells += static_cast<double>(rows_.back().cells.size());
    }
    for (size_t t = rows_.size(); t-- > 0;) {
      Row& row = t > 0 ? rows_[t - 1] : start_;
      for (size_t k = 0; k < row.cells.size(); ++k) {
        row.cells[k] = step_back(unveiling, places[t], row.least + static_cast<Count>(k), rows_[t]);
      }
      steps_ += kCellSteps * static_cast<double>(row.cells.size());
      job.checkpoint();
    }
  }

  double tilt() const { return tilt_; }
  Steps steps() const { return steps_; }

  // How far the mean total lies above a target, under the tilt.
  double mean_above(Fixed target) const {
    return from_fixed(start_.cells[0].extreme - target) + start_.cells[0].mean;
  }

  // Chernoff's, after a place, for a total that is `excess` above the target.
  double log_bound(size_t place, Count shared, Fixed excess) const {
    const Cell cell = place < rows_.size() ? rows_[place].at(shared) : Cell{};
    return tilt_ * from_fixed(excess + cell.extreme) + cell.log;
  }

 private:
  // The rest of the total is measured from its extreme, so that a steep tilt loses no digits.
  struct Cell {
    Fixed extreme = 0;
    float log = 0;
    float mean = 0;
  };
  struct Row {
    Count least;
    std::vector<Cell> cells;

    const Cell& at(Count shared) const { return cells[shared - least]; }
  };

  Cell step_back(const Unveiling& unveiling, const Place& place, Count shared,
                 const Row& later) const {
    constexpr Fixed kCeiling = Fixed{1} << 62;
    const Count open = place.seen - shared;
    const Count near = std::min(open, place.near);
    const std::array<std::pair<Count, Fixed>, 3> branches{
        {{place.hidden - open, 0}, {open - near, place.far_score}, {near, place.near_score}}};
    std::array<Cell, 3> next;
    Fixed extreme = tilt_ > 0 ? -kCeiling : kCeiling;
    for (size_t b = 0; b < 3; ++b) {
      if (branches[b].first <= 0) continue;
      const Count now_shared = shared + (b > 0 ? 1 : 0);
      next[b] = later.at(now_shared);
      next[b].extreme -= unveiling.likely_discount(place, now_shared);
      next[b].extreme = std::min(next[b].extreme + std::min(branches[b].second, cap_), kCeiling);
      extreme = tilt_ > 0 ? std::max(extreme, next[b].extreme) : std::min(extreme, next[b].extreme);
    }
    std::array logs{-kInfinity, -kInfinity, -kInfinity};
    for (size_t b = 0; b < 3; ++b) {
      if (branches[b].first > 0)
        logs[b] = tilt_ * from_fixed(next[b].extreme - extreme) + next[b].log;
    }
    const double largest = std::max({logs[0], logs[1], logs[2]});
    double sum = 0;
    double mean = 0;
    for (size_t b = 0; b < 3; ++b) {
      if (logs[b] < largest - 70) continue;
      const double weight = static_cast<double>(branches[b].first) *
                            (logs[b] < largest ? std::exp(logs[b] - largest) : 1);
      sum += weight;
      mean += weight * (from_fixed(next[b].extreme - extreme) + next[b].mean);
    }
    return {extreme,
            static_cast<float>(largest + std::log(sum / static_cast<double>(place.hidden))),
            static_cast<float>(mean / sum)};
  }

  double tilt_;
  Fixed cap_;
  Steps steps_ = 0;
  Row start_{0, {Cell{}}};
  std::vector<Row> rows_;
};

// What all the runs for one tail share. The tail holds the totals from `target` towards `side`.
struct Course {
  const Unveiling& unveiling;
  View<Reach> reach;
  Count most_shared;
  double side;
  Fixed target;
  Outlook outlook;
};

class Population {
 public:
  Population(const Course& course, double size, Stream stream)
      : course_(course), size_(size), stream_(stream) {}

  Steps steps() const { return steps_; }

  double log_tail(Job& job) {
    particles_ = {Particle{}};
    for (size_t t = 0; t < course_.unveiling.places().size() && !particles_.empty(); ++t) {
      steps_ += kParticleSteps * static_cast<double>(particles_.size());
      branch(t);
      thin();
      job.checkpoint();
    }
    return log_arrived_;
  }

 private:
  struct Particle {
    Unveiled state;
    double log_chance = 0;
    double importance = 0;  // a log until the merging, and then a share of the largest
    double merged = 0;      // the importance of all that it stands for
  };

  // A state that is sure to end in the tail, or sure not to, goes no further.
  void branch(size_t t) {
    const Reach& reach = course_.reach[t + 1];
    const bool is_upper = course_.side > 0;
    children_.clear();
    largest_ = log_arrived_;
    for (const Particle& parent : particles_) {
      course_.unveiling.step(
          course_.unveiling.places()[t], parent.state, [&](const Unveiled& state, double chance) {
            const double excess = from_fixed(state.total - course_.target);
            const auto room = static_cast<double>(course_.most_shared - state.shared);
            const bool stays_above = excess >= reach.loss;
            const bool stays_below = excess + std::min(reach.sum, room * reach.largest) < 0;
            if (is_upper ? stays_below : stays_above) return;
            const double log_chance = parent.log_chance + std::log(chance);
            if (stays_above || stays_below) {
              if (log_chance > log_arrived_ - 40) log_arrived_ = log_add(log_arrived_, log_chance);
              return;
            }
            const double bound =
                course_.outlook.log_bound(t, state.shared, state.total - course_.target);
            children_.push_back({state, log_chance, log_chance + std::min(bound, 0.0)});
            largest_ = std::max(largest_, children_.back().importance);
          });
    }
  }

  // The pressure widens the cells and raises the stakes of the roulette, to hold the size.
  void thin() {
    const double unit =
        std::min(1 / std::abs(course_.outlook.tilt()), std::abs(from_fixed(course_.target)));
    merge(std::max(unit * std::min(1e-3 * std::exp(pressure_), 1.0), 1e-18));
    const double stake = std::exp(2 * pressure_ - 24);
    size_t kept = 0;
    for (Particle& particle : particles_) {
      if (particle.merged < stake && stream_.uniform() * stake > particle.merged) continue;
      const double gain = std::max(particle.merged, stake) / particle.importance;
      if (gain > 1) particle.log_chance += std::log(gain);
      particles_[kept++] = particle;
    }
    particles_.resize(kept);
    const double crowding = std::log((static_cast<double>(kept) + 1) / size_);
    pressure_ = std::clamp(pressure_ + std::max(crowding, -0.15), -8.0, 11.5);
  }

  // One child in each cell is kept, with a chance in proportion to its importance.
  void merge(double width) {
    size_t slots = 16;
    while (slots < 2 * children_.size()) slots *= 2;
    cells_.assign(slots, {});
    particles_.clear();
    for (Particle& child : children_) {
      if (child.importance < largest_ - 100) continue;
      child.merged = child.importance = std::exp(child.importance - largest_);
      const Unveiled& state = child.state;
      const auto bin =
          static_cast<Count>(std::floor(from_fixed(state.total - course_.target) / width));
      const Word counts =
          (Word{state.shared} << 42) + (Word{state.in_latest[0]} << 21) + state.in_latest[1];
      const Word key = mix(mix(counts) + static_cast<Word>(bin)) | Word{1} << 63;
      size_t slot = key & (slots - 1);
      while (cells_[slot].first != 0 && cells_[slot].first != key) slot = (slot + 1) & (slots - 1);
      if (cells_[slot].first == 0) {
        cells_[slot] = {key, particles_.size()};
        particles_.push_back(child);
        continue;
      }
      Particle& holder = particles_[cells_[slot].second];
      child.merged = holder.merged += child.importance;
      if (stream_.uniform() * child.merged < child.importance) holder = child;
    }
  }

  const Course& course_;
  double size_;
  Stream stream_;
  std::vector<Particle> particles_;
  std::vector<Particle> children_;
  std::vector<std::pair<Word, size_t>> cells_;
  double pressure_ = 0;
  double largest_ = 0;
  double log_arrived_ = -kInfinity;
  Steps steps_ = 0;
};

class Particles final : public Engine {
 public:
  explicit Particles(const Problem& problem)
      : problem_(problem),
        matching_(*problem.structure.matching),
        unveiling_(matching_),
        reach_(reach_of(matching_, unveiling_.places())) {}

  const char* name() const override { return "particles"; }

  // The places that matter at a usual tilt must fit the outlook.
  Steps tails_steps(size_t /*count*/) const override {
    double cells = 0;
    for (size_t t = 0; reach_[t].sum > 1e-4; ++t) {
      const Place& place = unveiling_.places()[t];
      cells += static_cast<double>(place.most_shared - place.least_shared + 1);
    }
    return cells <= kMostCells ? std::min(problem_.policy.sampling_budget, 1e9) : kInfinity;
  }

  std::vector<Tails> tails(View<double> values, Job& job) const override {
    std::vector<Tails> tails;
    const Word key = problem_.key();
    const Policy& policy = problem_.policy;
    const bool is_two_sided = policy.alternative == Alternative::kTwoSided;
    for (const double value : values) {
      const bool is_lower = is_two_sided ? value < 0 : policy.alternative == Alternative::kLess;
      Tails found = tail_at(value, is_lower ? -1 : 1, key, job);
      // The law is skewed, so the side of the mean may not be that of the smaller tail.
      if (is_two_sided && !found.is_bound && policy.log_tail(found) > std::log(0.5)) {
        const Tails other = tail_at(value, is_lower ? 1 : -1, key, job);
        if (policy.log_tail(other) < policy.log_tail(found)) found = other;
      }
      tails.push_back(found);
    }
    return tails;
  }

 private:
  // The tilt under which the mean total is the target, to within a few per cent.
  Outlook aim(double side, double target, Steps& left, Job& job) const {
    constexpr double kSteepest = 1e18;
    const Steps reserve = left / 2;
    double low = 0;
    double high = kInfinity;
    for (double tilt = 10 / (side > 0 ? target : matching_.mean);;) {
      Outlook outlook(unveiling_, reach_, side * tilt, to_fixed(side > 0 ? target : 1), job);
      left -= outlook.steps();
      (side * outlook.mean_above(to_fixed(target)) < 0 ? low : high) = tilt;
      const bool is_close = high < 1.03 * low || low >= kSteepest || high < 0.01;
      if (is_close || left < (high == kInfinity || low == 0 ? 0 : reserve)) return outlook;
      tilt = high == kInfinity ? std::min(std::max(6 * low, std::pow(low, 1.3)), kSteepest)
             : low == 0        ? high / 6
                               : std::sqrt(low * high);
    }
  }

  // Each round is sized from the error of the one before, and only the last is reported.
  Tails tail_at(double value, double side, Word key, Job& job) const {
    constexpr size_t kRuns = 12;
    constexpr double kMostParticles = 2e5;
    const double target =
        std::clamp(value + matching_.mean - side * problem_.structure.tolerance, -1.0, 2.0);
    if (target <= 0) return side > 0 ? Tails{0, 0} : Tails::on_side(side, -kInfinity);
    Steps left = problem_.policy.sampling_budget;
    const Course course{
        unveiling_, reach_,           std::min(matching_.rows.items(), matching_.columns.items()),
        side,       to_fixed(target), aim(side, target, left, job)};
    for (double size = 400;; key = mix(key)) {
      Doubles logs(kRuns);
      Doubles steps(kRuns);
      job.run(kRuns, kRuns * size * kParticleSteps * 100, [&](size_t run, size_t) {
        Population population(course, size, Stream(key, run));
        logs[run] = population.log_tail(job);
        steps[run] = population.steps();
      });
      const Steps spent = std::accumulate(steps.begin(), steps.end(), 0.0);
      left -= spent;
      const Tails tails = mean_of(logs, side);
      const double log_tail = std::min(tails.log_lower, tails.log_upper);
      // So few runs can understate the error, so the aim is half of what is asked.
      const double shortfall =
          tails.is_bound ? 16 : square(2 * tails.se / problem_.policy.precision(log_tail));
      const double growth =
          std::min({std::clamp(shortfall, 3.0, 8.0), left / spent, kMostParticles / size});
      if ((shortfall <= 1 && (tails.se < 0.5 || size > 400)) || growth < 1.5) return tails;
      size *= growth;
    }
  }

  // Where one run outweighs the rest, their spread says more of the error than their shares do.
  static Tails mean_of(const Doubles& logs, double side) {
    constexpr double kLeastError = 1e-4;  // runs that all agree may all have missed a little
    const auto [lowest, largest] = std::minmax_element(logs.begin(), logs.end());
    if (*largest == -kInfinity) return Tails::at_most(side, 0);
    const auto runs = static_cast<double>(logs.size());
    double sum = 0;
    double squares = 0;
    for (const double log : logs) {
      sum += std::exp(log - *largest);
      squares += std::exp(2 * (log - *largest));
    }
    Tails tails = Tails::on_side(side, std::min(*largest + std::log(sum / runs), 0.0));
    tails.se = std::sqrt(std::max(runs * squares / square(sum) - 1, 0.0) / (runs - 1));
    if (*lowest > -kInfinity) tails.se = std::max(tails.se, (*largest - *lowest) / runs);
    tails.se = std::max(tails.se, kLeastError);
    return tails;
  }

  const Problem& problem_;
  const Matching& matching_;
  Unveiling unveiling_;
  std::vector<Reach> reach_;
};

}  // namespace

void offer_particles(const Problem& problem, Engines& engines) {
  if (problem.structure.matching) engines.push_back(std::make_unique<Particles>(problem));
}

}  // namespace wranktest
