#include "analysis/step_down.h"

#include <array>
#include <cmath>
#include <optional>

#include "analysis/shuffles.h"
#include "base/simd.h"

namespace wranktest {
namespace {

constexpr double kEqualButForRounding = 1e-11;

double t_of(const Shuffler& shuffler, size_t k, size_t l, View<double> centres) {
  const double gap = (shuffler.z()[k] - centres[k]) - (shuffler.z()[l] - centres[l]);
  return std::abs(gap) > kEqualButForRounding ? gap / shuffler.error(k, l) : 0;
}

// Calls visit(shuffler, replicate, worker) after each shuffle.
template <typename Visit>
void for_each_shuffle(const ShufflePlan& plan, Replicates replicates, Job& job,
                      const Visit& visit) {
  PerWorker<std::optional<Shuffler>> shufflers(job);
  for_each_block(replicates, plan.steps, job,
                 [&](Stream& stream, size_t first, size_t count, size_t worker) {
                   if (!shufflers[worker]) shufflers[worker].emplace(plan);
                   for (size_t r = first; r < first + count; ++r) {
                     shufflers[worker]->shuffle(&stream);
                     visit(*shufflers[worker], r, worker);
                   }
                 });
}

// Rankers with unlike ties have unlike means even when shuffled, which a short run finds.
Doubles shuffled_means(const ShufflePlan& plan, Word key, Job& job) {
  constexpr size_t kShuffles = 200;
  Doubles means(plan.rankers);
  if (plan.has_like_ties) return means;
  std::vector<Doubles> drawn(kShuffles);
  Job quiet(job, job.threads());
  for_each_shuffle(plan, {kShuffles, mix(key)}, quiet,
                   [&](const Shuffler& shuffler, size_t r, size_t) { drawn[r] = shuffler.z(); });
  for (const Doubles& z : drawn) add_scaled<double>(means.data(), z, 1.0 / kShuffles);
  return means;
}

struct Contrast {
  Group better;
  Group worse;
  double t;
};

// Every pair once, from the least significant.
std::vector<Contrast> contrasts_of(View<double> all_t, size_t rankers) {
  std::vector<Contrast> contrasts;
  for (Group l = 0; l < rankers; ++l) {
    for (Group k = 0; k < rankers; ++k) {
      const double t = all_t[k + l * rankers];
      if (t > 0 || (t == 0 && k < l)) contrasts.push_back({k, l, t});
    }
  }
  std::stable_sort(contrasts.begin(), contrasts.end(),
                   [](const Contrast& a, const Contrast& b) { return a.t < b.t; });
  return contrasts;
}

// A number for each family that a contrast is in: that of all the pairs, and those of its rankers.
using ByFamily = std::array<double, 3>;

// The largest so far in each family.
class RunningMaxima {
 public:
  explicit RunningMaxima(size_t rankers) : by_ranker_(rankers) {}

  ByFamily raise(const Contrast& contrast, const ByFamily& values) {
    double& better = by_ranker_[contrast.better];
    double& worse = by_ranker_[contrast.worse];
    return {overall_ = std::max(overall_, values[0]), better = std::max(better, values[1]),
            worse = std::max(worse, values[2])};
  }

  double overall() const { return overall_; }

 private:
  double overall_ = 0;
  Doubles by_ranker_;
};

struct Tally {
  Doubles t;  // of each contrast in one shuffle
  std::vector<ByFamily> reached;

  // Returns the largest absolute t. The claim that the worse of a pair beats the better is never
  // accepted, so it stays in its families throughout.
  double count(View<Contrast> contrasts, size_t rankers) {
    reached.resize(contrasts.size());
    RunningMaxima maxima(rankers);
    for (size_t c = 0; c < contrasts.size(); ++c) maxima.raise(contrasts[c], {-t[c], -t[c], -t[c]});
    for (size_t c = 0; c < contrasts.size(); ++c) {
      const ByFamily largest = maxima.raise(contrasts[c], {t[c], t[c], t[c]});
      for (size_t f = 0; f < largest.size(); ++f)
        reached[c][f] += static_cast<double>(largest[f] * (1 + 1e-9) >= contrasts[c].t);
    }
    return maxima.overall();
  }
};

// Completes a result that has its `t`. replicate(take) must call take(r, worker, t) for each of the
// `count` replicates, where t(k, l) is the studentised difference in it.
template <typename Replicate>
void count_reached(StepDown& result, size_t rankers, size_t count, Job& job,
                   const Replicate& replicate) {
  const std::vector<Contrast> contrasts = contrasts_of(result.t, rankers);
  result.largest = result.single = Doubles(count);
  PerWorker<Tally> tallies(job);
  replicate([&](size_t r, size_t worker, const auto& t) {
    Tally& tally = tallies[worker];
    tally.t.clear();
    for (const Contrast& contrast : contrasts)
      tally.t.push_back(t(contrast.better, contrast.worse));
    result.largest[r] = tally.count(contrasts, rankers);
    result.single[r] = std::abs(t(0, 1));
  });

  // No contrast can be more significant than one of its family with a larger t.
  result.reached = result.reached_for_better = result.reached_for_worse =
      Doubles(rankers * rankers, static_cast<double>(count));
  RunningMaxima maxima(rankers);
  for (size_t c = contrasts.size(); c-- > 0;) {
    ByFamily reached{};
    for (size_t worker = 0; worker < tallies.size(); ++worker) {
      if (tallies[worker].reached.empty()) continue;
      for (size_t f = 0; f < reached.size(); ++f) reached[f] += tallies[worker].reached[c][f];
    }
    reached = maxima.raise(contrasts[c], reached);
    const size_t entry = contrasts[c].better + contrasts[c].worse * rankers;
    result.reached[entry] = reached[0];
    result.reached_for_better[entry] = reached[1];
    result.reached_for_worse[entry] = reached[2];
  }
}

}  // namespace

StepDown step_down(const Panel& panel, Replicates replicates, Job& job) {
  const ShufflePlan plan(panel, job);
  const size_t rankers = plan.rankers;
  Shuffler data(plan);
  data.shuffle(nullptr);
  Job quiet(job, job.threads());
  data.studentise(quiet);
  StepDown result;
  const Doubles zeros(rankers);
  for (size_t l = 0; l < rankers; ++l) {
    for (size_t k = 0; k < rankers; ++k) {
      result.t.push_back(t_of(data, k, l, zeros));
      result.errors.push_back(data.error(k, l) / data.slopes()[k]);
    }
  }
  const Doubles centres = shuffled_means(plan, replicates.key, job);
  count_reached(result, rankers, replicates.count, job, [&](const auto& take) {
    for_each_shuffle(plan, replicates, job, [&](Shuffler& shuffler, size_t r, size_t worker) {
      Job alone(job, 1);
      shuffler.studentise(alone);
      take(r, worker, [&](size_t k, size_t l) { return t_of(shuffler, k, l, centres); });
    });
  });
  return result;
}

StepDown step_down(View<double> z, View<double> errors, MatrixView deviations, Job& job) {
  const size_t rankers = z.size();
  const auto studentised = [&](double gap, size_t k, size_t l) {
    return std::abs(gap) > kEqualButForRounding ? gap / errors[k + l * rankers] : 0;
  };
  StepDown result;
  result.errors.assign(errors.begin(), errors.end());
  for (size_t l = 0; l < rankers; ++l) {
    for (size_t k = 0; k < rankers; ++k) result.t.push_back(studentised(z[k] - z[l], k, l));
  }
  count_reached(result, rankers, deviations.rows, job, [&](const auto& take) {
    const auto steps = 10 * static_cast<Steps>(deviations.rows * rankers * rankers);
    job.run(deviations.rows, steps, [&](size_t r, size_t worker) {
      take(r, worker, [&](size_t k, size_t l) {
        return studentised(deviations.column(k)[r] - deviations.column(l)[r], k, l);
      });
    });
  });
  return result;
}

}  // namespace wranktest
