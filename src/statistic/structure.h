// All that the engines know of a statistic. It fills in the parts that it has, and an engine
// applies if it finds a part that it can use.
#pragma once

#include <functional>
#include <optional>

#include "base/linear_algebra.h"
#include "base/memo.h"
#include "statistic/matching.h"
#include "statistic/pairwise.h"
#include "statistic/skillings_mack.h"

namespace wranktest {

struct Part;

struct Structure {
  double items;
  double variance;  // NaN if it has no closed form
  double tolerance;
  Fingerprint fingerprint{};     // equal only for equal laws
  bool has_light_tails = false;  // the normal law is known to err on the safe side
  // A hash of the tie sizes, for seeding simulations, and 0 without ties. Unlike the fingerprint it
  // is the same on every platform.
  Word seed = 0;

  std::optional<ScoreTable> linear{};     // with equal scores merged
  std::optional<PairWeights> pairwise{};  // in its simplest form
  std::optional<Evaluation> evaluation{};
  std::optional<Matching> matching{};         // lists, without negligible depths
  std::optional<MatrixView> rankings{};       // concordance: a column of centred scores for each
  std::optional<ScoreTable> two_rankings{};   // the same as a linear statistic, if there are two
  const SkillingsMack* incomplete = nullptr;  // concordance, if judges did not rate every item
  std::vector<std::shared_ptr<const Part>> parts{};  // if it is a sum over blocks
  // An upper bound on log E exp(tilt * value), if none follows from the parts above.
  std::function<double(double tilt)> log_mgf_bound{};
  std::shared_ptr<const Statistic> mirror{};  // what these refer to, if x and y were swapped

  void set(const ScoreTable& table);
  void set(const PairWeights& weights);
  void set(Matching lists);
  void set(const Statistic& statistic);
};

// The agreement among several rankings: the sum over pairs of them of the products of their scores.
Structure concordance_structure(MatrixView scores);

// The same with missing ratings. It refers to the statistic.
Structure concordance_structure(const SkillingsMack& statistic);

// The linear statistic of the two rankings whose scores vary most, collapsed.
ScoreTable leading_pair(MatrixView scores);

// Judges of unlike items make no such pair. This takes the one with most ratings, twice.
ScoreTable leading_pair(const Ratings& ratings);

}  // namespace wranktest
