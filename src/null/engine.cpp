// The list of engines. Each has a file of its own, whose offer adds it wherever it applies.

#include "null/engine.h"

namespace wranktest {

using Offer = void(const Problem&, Engines&);

// clang-format off
#define WRANKTEST_ENGINES(X)               \
  X(kExact, offer_fourier)                 \
  X(kExact, offer_margins)                 \
  X(kExact, offer_enumeration)             \
  X(kExact, offer_halves)                  \
  X(kExact, offer_lattice)                 \
  X(kExact, offer_matchings)               \
  X(kExact, offer_concordance)             \
  X(kExact, offer_convolution)             \
  X(kSaddlepoint, offer_sum)               \
  X(kSaddlepoint, offer_saddlepoint)       \
  X(kAsymptotic, offer_asymptotic)         \
  X(kMonteCarlo, offer_counting)           \
  X(kMultilevel, offer_multilevel)         \
  X(kMultilevel, offer_particles)          \
  X(kBound, offer_bound)
// clang-format on

#define WRANKTEST_DECLARE(family, offer) Offer offer;
WRANKTEST_ENGINES(WRANKTEST_DECLARE)

Engines engines_for(const Problem& problem, Method method) {
  Engines engines;
#define WRANKTEST_CALL(family, offer) \
  if (method == Method::family) offer(problem, engines);
  WRANKTEST_ENGINES(WRANKTEST_CALL)
  return engines;
}

const Shape& Problem::shape() const {
  if (!shape_) shape_ = recall<Shape>();
  if (!shape_) remember(shape_ = share(shape_of(structure, true)), sizeof(Shape));
  return *shape_;
}

Word Problem::draw_key() const {
  if (!key_) key_ = policy.key();
  return *key_;
}

Word Problem::key() const {
  return key_ || policy.method == Method::kMultilevel ? mix(draw_key())
                                                      : structure.fingerprint.first;
}

double Policy::log_tail(const Tails& tails) const {
  if (alternative == Alternative::kTwoSided) return std::min(tails.log_lower, tails.log_upper);
  return alternative == Alternative::kGreater ? tails.log_upper : tails.log_lower;
}

}  // namespace wranktest
