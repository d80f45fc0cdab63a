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
  X(kExact, offer_concordance)             \
  X(kSaddlepoint, offer_saddlepoint)       \
  X(kAsymptotic, offer_asymptotic)         \
  X(kMonteCarlo, offer_counting)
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

}  // namespace wranktest
