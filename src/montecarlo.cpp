#include "montecarlo.h"

#include <numeric>

namespace wranktest {

void simulate(const Sampler& sampler, Replicates replicates, double* out, Job& job) {
  PerWorker<Sampler> copies(job);
  for_each_block(replicates, sampler.steps, job,
                 [&](Stream& stream, size_t first, size_t count, size_t worker) {
                   if (!copies[worker].draw) copies[worker] = sampler;
                   copies[worker].draw(stream, count, out + first * sampler.width);
                 });
}

TailCounts count_tails(const Sampler& sampler, View<double> values, double tolerance,
                       Replicates replicates, Job& job) {
  // The replicates are counted between cuts just below and just above each value.
  Doubles cuts;
  for (const double value : values) cuts.insert(cuts.end(), {value - tolerance, value + tolerance});
  std::sort(cuts.begin(), cuts.end());
  const auto interval_of = [&](double value) {
    if (cuts.size() == 2) return static_cast<size_t>(value > cuts[0]) + static_cast<size_t>(value > cuts[1]);
    return static_cast<size_t>(std::lower_bound(cuts.begin(), cuts.end(), value) - cuts.begin());
  };

  struct Share {
    Sampler sampler;
    Doubles drawn;
    std::vector<Count> counts;
  };
  PerWorker<Share> shares(job);
  for_each_block(replicates, sampler.steps, job,
                 [&](Stream& stream, size_t, size_t count, size_t worker) {
                   Share& share = shares[worker];
                   if (share.counts.empty()) share = {sampler, {}, std::vector<Count>(cuts.size() + 1)};
                   share.drawn.resize(count);
                   share.sampler.draw(stream, count, share.drawn.data());
                   for (const double value : share.drawn) ++share.counts[interval_of(value)];
                 });

  Doubles up_to(cuts.size() + 1);
  for (size_t worker = 0; worker < shares.size(); ++worker) {
    const std::vector<Count>& counts = shares[worker].counts;
    for (size_t k = 0; k < counts.size(); ++k) up_to[k] += static_cast<double>(counts[k]);
  }
  std::partial_sum(up_to.begin(), up_to.end(), up_to.begin());
  TailCounts tails;
  for (const double value : values) {
    tails.lower.push_back(up_to[interval_of(value + tolerance)]);
    tails.upper.push_back(up_to.back() - up_to[interval_of(value - tolerance)]);
  }
  return tails;
}

}  // namespace wranktest
