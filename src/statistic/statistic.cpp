#include "statistic/statistic.h"

#include "statistic/linear.h"
#include "statistic/pairwise.h"
#include "statistic/rbo.h"
#include "statistic/structure.h"
#include "statistic/vigna.h"

namespace wranktest {

Structure Statistic::structure() const {
  Structure result{x().n(), variance(), tolerance()};
  result.has_light_tails = light_tails_ && !x().any() && !y().any();
  describe(result);
  return result;
}

std::unique_ptr<Statistic> bind_scores(const Scores& scores, const Ties& x, const Ties& y) {
  if (scores.form == Form::kLinear) return std::make_unique<Linear>(scores, x, y);
  if (scores.form == Form::kPairwise) return std::make_unique<Pairwise>(scores, x, y);
  if (scores.form == Form::kRbo) return std::make_unique<Rbo>(scores, x, y);
  return std::make_unique<Vigna>(scores, x, y);
}

}  // namespace wranktest
