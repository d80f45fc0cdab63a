// Standard errors from the influence of each item (the infinitesimal jackknife).
#pragma once

#include "statistic/statistic.h"

namespace wranktest {

// The variance of an estimate, and the sum of the fourth powers of the items' influences on it.
struct InfluenceMoments {
  double variance;
  double fourth_powers;
};

// For Kendall's tau, or a sum of products of scores. The arrangement must be sorted within the ties
// of x.
InfluenceMoments influence_moments(const Statistic& statistic, const Scores& scores,
                                   Arrangement arrangement);

// One variable of a sum of products, with a vector for each term. Both are centred.
struct ScoredMargin {
  Doubles sizes;                // of its groups
  std::vector<Doubles> scores;  // of each group
  std::vector<Doubles> edges;   // the score between each group and the next
};

struct FilledCell {
  Group row;
  Group column;
  double count;
};

// The sum over items of the product of each two terms, for groups of these sizes.
Doubles term_products(View<double> sizes, const std::vector<Doubles>& scores);

// The influence of one item in each cell, and the moments of those. They are for the sum of
// products over `scale`, which moves with the scores unless `is_fixed`.
Doubles product_influences(const ScoredMargin& x, const ScoredMargin& y, View<FilledCell> cells,
                           double scale, bool is_fixed);
InfluenceMoments product_moments(const ScoredMargin& x, const ScoredMargin& y,
                                 View<FilledCell> cells, double scale, bool is_fixed);

}  // namespace wranktest
