#include "null/importance/rating_tilts.h"

#include <cmath>

#include "base/band.h"
#include "base/simd.h"

namespace wranktest {
namespace {

// Taking the items alone is nearly as good if many judges link them, as in most large designs.
bool can_take_jointly(const Ratings& ratings) {
  constexpr double kMostCells = 2e7;
  return static_cast<double>(ratings.rated.size()) * square(static_cast<double>(ratings.items)) <=
         kMostCells;
}

// Of one rating by this judge, when the scores are permuted.
double rating_variance(const Ratings& ratings, size_t j) {
  return sum_of_squares(ratings.scores_of(j)) / static_cast<double>(ratings.size(j));
}

// For each item, the variance of its total.
Doubles total_variances(const Ratings& ratings) {
  Doubles variances(ratings.items);
  for (size_t j = 0; j < ratings.judges(); ++j) {
    const double own = rating_variance(ratings, j);
    for (const Group item : ratings.items_of(j)) variances[item] += own;
  }
  return variances;
}

// Adds to the precision that of a judge's Helmert contrasts, one at a time.
void observe(Band& covariance, View<Group> items, double precision) {
  Doubles change(covariance.rows());
  for (size_t k = 1; k < items.size(); ++k) {
    const auto count = static_cast<double>(k);
    const auto contrast = [&](View<double> row) {
      return sum_of(k, [&](size_t l) { return row[items[l]]; }) / count - row[items[k]];
    };
    for (size_t i = 0; i < change.size(); ++i) change[i] = contrast(covariance.row(i));
    const double factor = 1 / (contrast(change) + (count + 1) / (count * precision));
    for (size_t i = 0; i < change.size(); ++i)
      add_scaled<double>(covariance.data(i), change, -factor * change[i]);
  }
}

}  // namespace

// As the judges come to agree, less of their fixed spread is left for noise. That share is the root
// of (1 - noise) (1 / tilt - noise) = leverage * noise^2.
RatingTilts::RatingTilts(const Ratings& ratings, double tilt) {
  const double leverage =
      static_cast<double>(ratings.items) / static_cast<double>(ratings.rated.size());
  const double noise = 2 / (1 + tilt + std::sqrt(square(1 - tilt) + 4 * leverage * tilt));
  if (can_take_jointly(ratings)) {
    take_items_jointly(ratings, 1 / tilt - noise, noise);
  } else {
    take_items_alone(ratings, 1 / tilt - noise, noise);
  }
}

void RatingTilts::take_items_jointly(const Ratings& ratings, double prior, double seen) {
  constexpr double kVague = 1e5;
  const size_t n = ratings.items;
  const Doubles variances = total_variances(ratings);
  Band covariance(n, n);
  for (size_t i = 0; i < n; ++i) covariance.data(i)[i] = kVague / (prior * variances[i]);
  for (size_t j = 0; j < ratings.judges(); ++j)
    observe(covariance, ratings.items_of(j), prior * ratings.variance(j));
  for (size_t j = 0; j < ratings.judges(); ++j) {
    const View<Group> items = ratings.items_of(j);
    observe(covariance, items, seen * ratings.variance(j));
    // Only an effect's distance from the judge's mean counts.
    const double share = 1 / static_cast<double>(items.size());
    Doubles mean(n);
    for (const Group item : items) add_scaled(mean.data(), covariance.row(item), share);
    for (const Group item : items) {
      for (size_t i = 0; i < n; ++i) slopes_.push_back(covariance.row(item)[i] - mean[i]);
      const double* const own = &slopes_[slopes_.size() - n];
      gains_.push_back(own[item] -
                       share * sum_of(items.size(), [&](size_t k) { return own[items[k]]; }));
    }
  }
}

void RatingTilts::take_items_alone(const Ratings& ratings, double prior, double seen) {
  Doubles precisions = total_variances(ratings);
  for (double& precision : precisions) precision *= prior;
  for (size_t j = 0; j < ratings.judges(); ++j) {
    const double own = rating_variance(ratings, j);
    for (const Group item : ratings.items_of(j))
      gains_.push_back(1 / (precisions[item] += seen * own));
  }
}

double RatingTilts::pull(size_t rating, Group item, View<double> totals) const {
  if (slopes_.empty()) return gains_[rating] * totals[item];
  return dot({&slopes_[rating * totals.size()], totals.size()}, totals);
}

Steps RatingTilts::setup_steps(const Ratings& ratings) {
  return pull_steps(ratings) *
         (can_take_jointly(ratings) ? 2 * static_cast<double>(ratings.items) : 5);
}

Steps RatingTilts::pull_steps(const Ratings& ratings) {
  return static_cast<Steps>(ratings.rated.size() *
                            (can_take_jointly(ratings) ? 2 + ratings.items / 3 : 1));
}

}  // namespace wranktest
