// A parallel loop over elements that are each too cheap to be a task.
#pragma once

#include <algorithm>

#include "base/job.h"

namespace wranktest {

// Calls visit(piece) for pieces of 0 to size - 1, each element of which costs about `steps`.
template <typename Visit>
void for_each_piece(size_t size, Steps steps, Job& job, const Visit& visit) {
  const Steps work = steps * static_cast<Steps>(size);
  const size_t parts = std::min(size, 1 + static_cast<size_t>(work / 2e5));
  if (parts == 1) return visit(Piece(size, 1, 0));
  job.run(parts, work, [&](size_t part, size_t) { visit(Piece(size, parts, part)); });
}

}  // namespace wranktest
