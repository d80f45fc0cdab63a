#include "statistic/statistic.h"

#include "statistic/linear.h"
#include "statistic/pairwise.h"
#include "statistic/vigna.h"

namespace wranktest {

std::unique_ptr<Statistic> bind_scores(const Scores& scores, const Ties& x, const Ties& y) {
  if (scores.form == Form::kLinear) return std::make_unique<Linear>(scores, x, y);
  if (scores.form == Form::kPairwise) return std::make_unique<Pairwise>(scores, x, y);
  return std::make_unique<Vigna>(scores, x, y);
}

}  // namespace wranktest
