#include "null/sampling/table_sampler.h"

#include "base/combinatorics.h"

namespace wranktest {
namespace {

// The ratio-of-uniforms method of Stadlober (1990), for marked and drawn at most total / 2.
Count ratio_of_uniforms(double total, double marked, double drawn, Stream& stream) {
  const double share = marked / total;
  const double centre = drawn * share + 0.5;
  const double variance = drawn * share * (1 - share) * (total - drawn) / (total - 1);
  const double width =
      std::sqrt(8 / std::exp(1) * (variance + 0.5)) + 3 - std::sqrt(12 / std::exp(1));
  const double mode = std::floor((drawn + 1) * (marked + 1) / (total + 2));
  for (;;) {
    const double u = stream.uniform();
    const double k = std::floor(centre + width * (stream.uniform() - 0.5) / u);
    if (k < 0 || k > std::min(marked, drawn)) continue;
    const double change = k - mode;
    const double log_odds = log_factorial_ratio(mode, change) +
                            log_factorial_ratio(marked - mode, -change) +
                            log_factorial_ratio(drawn - mode, -change) +
                            log_factorial_ratio(total - marked - drawn + mode, change);
    if (2 * std::log(u) <= -log_odds) return static_cast<Count>(k);
  }
}

}  // namespace

Count draw_hypergeometric(Count total, Count marked, Count drawn, Stream& stream) {
  if (marked == 0 || drawn == 0) return 0;
  if (2 * marked > total) return drawn - draw_hypergeometric(total, total - marked, drawn, stream);
  if (2 * drawn > total) return marked - draw_hypergeometric(total, marked, total - drawn, stream);
  return ratio_of_uniforms(static_cast<double>(total), static_cast<double>(marked),
                           static_cast<double>(drawn), stream);
}

}  // namespace wranktest
