#include "null/sampling/splitting.h"

#include <cmath>

#include "base/distributions.h"

namespace wranktest {
namespace {

constexpr double kKeptShare = 0.25;  // of the states at one level, those that pass the next
constexpr size_t kFewestSteps = 192;
constexpr size_t kMostSteps = 1 << 22;
constexpr size_t kPassages = 10;      // that the scout must see before it trusts a level
constexpr double kScoutShare = 0.16;  // of the budget
constexpr size_t kFewestChains = 4;
constexpr size_t kMostChains = 48;

// A height that about kKeptShare of those seen reach, and at least the lowest above `floor`.
double next_height(Doubles seen, double floor) {
  const auto cut =
      seen.begin() + static_cast<Count>((1 - kKeptShare) * static_cast<double>(seen.size()));
  std::nth_element(seen.begin(), cut, seen.end());
  if (*cut > floor) return *cut;
  double lowest = kInfinity;
  for (const double height : seen) lowest = height > floor ? std::min(lowest, height) : lowest;
  return lowest;
}

// Joins the chains' log shares, stage by stage. While the chains agree, the estimate is the mean of
// their products. Over thousands of stages one chain would outweigh the rest, so the mean is taken
// in epochs, each of which ends as they begin to part.
class Product {
 public:
  explicit Product(size_t chains) : epoch_(chains), total_(chains) {}

  void add(View<double> log_shares) {
    for (size_t c = 0; c < epoch_.size(); ++c) {
      epoch_[c] += log_shares[c];
      total_[c] += log_shares[c];
    }
    by_stages_ += mean_of(log_shares).se;
    if (variance_of(epoch_) < std::log(static_cast<double>(epoch_.size())) / 3) return;
    const LogEstimate mean = mean_of(epoch_);
    closed_ += mean.value;
    by_epochs_ += mean.se;
    // A chain that is lost stays so, and has now been counted.
    for (size_t c = 0; c < epoch_.size(); ++c) epoch_[c] = total_[c] > -kInfinity ? 0 : kNaN;
  }

  // Each measure of the error can miss something, so the largest is taken.
  LogEstimate estimate() const {
    const LogEstimate mean = mean_of(epoch_);
    const double by_chains = variance_of(total_) / static_cast<double>(total_.size());
    return {closed_ + mean.value,
            std::sqrt(std::max({by_stages_, by_epochs_ + mean.se, by_chains}))};
  }

 private:
  // The log of the mean, less its bias, and in place of `se` its variance.
  static LogEstimate mean_of(View<double> logs) {
    double largest = -kInfinity;
    for (const double value : logs) largest = std::fmax(largest, value);
    if (largest == -kInfinity) return {-kInfinity, kInfinity};
    double count = 0;
    double sum = 0;
    double squares = 0;
    for (const double value : logs) {
      if (std::isnan(value)) continue;
      const double weight = std::exp(value - largest);
      ++count;
      sum += weight;
      squares += weight * weight;
    }
    const double variance = count > 1 ? (count * squares / square(sum) - 1) / (count - 1) : 1;
    return {largest + std::log(sum / count) + variance / 2, variance};
  }

  static double variance_of(const Doubles& logs) {
    double count = 0;
    double mean = 0;
    double squares = 0;
    for (const double value : logs) {
      if (!std::isfinite(value)) continue;
      const double gap = value - mean;
      mean += gap / ++count;
      squares += gap * (value - mean);
    }
    return count > 1 ? squares / (count - 1) : 0;
  }

  Doubles epoch_;
  Doubles total_;
  double closed_ = 0;
  double by_stages_ = 0;
  double by_epochs_ = 0;
};

}  // namespace

struct Splitting::Round {
  std::vector<LogEstimate> tails;
  Steps work;
};

Splitting::Splitting(const Walks& walks, double side, double tolerance, Word key, Steps budget,
                     Job& job)
    : walks_(walks), side_(side), tolerance_(tolerance), key_(key), budget_(budget), job_(job) {}

bool Splitting::can_afford(const Walks& walks, double log_tail, Steps budget) {
  constexpr double kFewestSweeps = 40;
  const double steps =
      std::max(kFewestSweeps * walks.size, log_tail / std::log(kKeptShare) * kFewestSteps);
  return steps * walks.steps < kScoutShare * budget;
}

double Splitting::scout(double height, double log_tail) {
  Chain chain(walks_, side_, Stream(key_, 0), job_);
  const auto is_spent = [&] { return scouted_ > kScoutShare * budget_; };
  double reached = -kInfinity;
  double log_reached = 0;
  auto steps =
      static_cast<size_t>(std::clamp(4 * walks_.size, 1.0 * kFewestSteps, 1.0 * kMostSteps));
  Doubles seen;
  while (reached < height && !is_spent()) {
    const double doubt = 2 + 1.5 * std::sqrt(static_cast<double>(stages_.size()));
    if (log_reached < log_tail - doubt) break;
    const double level = reached - tolerance_;
    double best = -kInfinity;
    double next = kInfinity;
    size_t passages = 0;
    for (seen.clear(); passages < kPassages && seen.size() < kMostSteps && !is_spent();
         steps = seen.size() / 2) {
      chain.run(level, steps, [&](double at) {
        seen.push_back(at);
        if (at < best) return;
        best = at;
        chain.mark();
      });
      scouted_ += walks_.steps * static_cast<double>(steps);
      next = std::min(next_height(seen, reached + 2 * tolerance_), height);
      passages = 0;
      for (size_t i = 1; i < seen.size(); ++i) {
        passages +=
            static_cast<size_t>(seen[i] >= next - tolerance_ && seen[i - 1] < next - tolerance_);
      }
      // A height may be so low that the chain never leaves it.
      if (next == height && *std::min_element(seen.begin(), seen.end()) >= next - tolerance_)
        passages = kPassages;
    }
    if (best < next - tolerance_) break;

    const auto passed =
        std::count_if(seen.begin(), seen.end(), [&](double at) { return at >= next - tolerance_; });
    log_reached += std::log(static_cast<double>(passed) / static_cast<double>(seen.size()));
    for (size_t k = 0; log_reached < log_tail + doubt && k < 128; ++k) {
      const double at = seen[k * seen.size() / 128];
      if (at < next) landmarks_.push_back(at);
    }
    stages_.push_back({level, next - tolerance_, seen.size()});
    reached = next;
    steps = std::max(kFewestSteps, seen.size() * 3 / 4);
    for (size_t i = 0; i < steps && chain.height() < next - tolerance_; ++i)
      chain.run(level, 1, [](double) {});
    if (chain.height() < next - tolerance_) chain.rewind();
  }
  landmarks_.push_back(reached);
  std::sort(landmarks_.begin(), landmarks_.end());
  return reached;
}

// Returns the share of the steps that pass the stage, and writes that for each of `heights`.
double Splitting::pass(Chain& chain, const Stage& stage, double scale, View<double> heights,
                       double* shares) const {
  constexpr size_t kPatience = 32;
  const auto planned = static_cast<size_t>(scale * static_cast<double>(stage.steps));
  double steps = 0;
  double hits = 0;
  double next_pick = 1;
  const auto visit = [&](double at) {
    if (!heights.empty() && at + tolerance_ >= heights[0]) {
      ++shares[std::upper_bound(heights.begin(), heights.end(), at + tolerance_) - heights.begin() -
               1];
    }
    if (at < stage.next || ++hits < next_pick) return;
    chain.mark();
    next_pick = hits / chain.stream().uniform();
  };
  for (size_t tries = 0; hits == 0 && tries < kPatience; ++tries) {
    chain.run(stage.level, planned, visit);
    steps += static_cast<double>(planned);
  }
  if (hits > 0) chain.rewind();
  double above = 0;
  for (size_t k = heights.size(); k-- > 0;) shares[k] = (above += shares[k]) / steps;
  return hits / steps;
}

Splitting::Round Splitting::run(View<double> heights, size_t chains, double scale) {
  // The heights that each stage measures start here.
  std::vector<size_t> firsts{0};
  while (firsts.back() < heights.size()) {
    const double next = stages_[firsts.size() - 1].next;
    const auto is_within = [&](double height) { return height - tolerance_ <= next; };
    firsts.push_back(std::partition_point(heights.begin(), heights.end(), is_within) -
                     heights.begin());
  }
  const size_t stages = firsts.size() - 1;
  const Steps work = scale * scouted_ * static_cast<double>(chains);
  std::vector<Doubles> shares(chains, Doubles(stages + heights.size()));
  job_.run(chains, work, [&](size_t c, size_t) {
    Chain chain(walks_, side_, Stream(key_, streams_used_ + c), job_);
    for (size_t s = 0; s < stages && (s == 0 || shares[c][s - 1] > 0); ++s) {
      shares[c][s] =
          pass(chain, stages_[s], scale, heights.slice(firsts[s], firsts[s + 1] - firsts[s]),
               &shares[c][stages + firsts[s]]);
    }
  });
  streams_used_ += chains;

  Round round{{}, work};
  Product product(chains);
  Doubles logs(chains);
  const auto logs_of = [&](size_t entry) -> View<double> {
    for (size_t c = 0; c < chains; ++c) logs[c] = std::log(shares[c][entry]);
    return logs;
  };
  for (size_t s = 0; s < stages; ++s) {
    for (size_t k = firsts[s]; k < firsts[s + 1]; ++k) {
      Product ending = product;
      ending.add(logs_of(stages + k));
      round.tails.push_back(ending.estimate());
      round.tails.back().value = std::min(round.tails.back().value, 0.0);
    }
    product.add(logs_of(s));
  }
  return round;
}

// Each round is sized from the error of the one before, and only the last is reported.
std::vector<LogEstimate> Splitting::measure(View<double> heights, const Precision& precision) {
  Steps left = budget_ - scouted_;
  // In scouts' worth of work.
  double effort = std::clamp(left / scouted_ / 6, 1.0 * kFewestChains, 16.0);
  // With no room for two rounds, one takes it all, unless the tail is so deep that less will do.
  if (left < 16 * scouted_ && stages_.size() < 200) effort = std::max(left / scouted_, effort);
  size_t chains = effort >= 12 ? 2 * kFewestChains : kFewestChains;
  for (;;) {
    const Round round = run(heights, chains, effort / static_cast<double>(chains));
    left -= round.work;
    double shortfall = 0;
    for (const LogEstimate& tail : round.tails) {
      shortfall = std::max(shortfall,
                           std::isfinite(tail.se) ? square(tail.se / precision(tail.value)) : 16);
    }
    // A rough error is no guide to a large round, so a smaller one comes first.
    const double growth = shortfall > 30 ? shortfall / 8 : 1.3 * shortfall;
    const double next_effort = std::min(growth * effort, left / scouted_);
    if (shortfall <= 1 || next_effort < 1.2 * effort) return round.tails;
    effort = next_effort;
    chains = std::clamp(2 * static_cast<size_t>(effort / 24), chains, kMostChains);
  }
}

std::unique_ptr<Chain> Splitting::climb(double height, Word number) const {
  auto chain = std::make_unique<Chain>(walks_, side_, Stream(mix(key_), number), job_);
  for (Stage stage : stages_) {
    stage.next = std::min(stage.next, height - tolerance_);
    if (pass(*chain, stage, 2, {}, nullptr) == 0) return nullptr;
    if (stage.next == height - tolerance_) break;
  }
  return chain;
}

}  // namespace wranktest
