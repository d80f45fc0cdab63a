// A test for every pair of columns. Within a tile, pairs with the same ties share a null.
#pragma once

#include "analysis/tiles.h"
#include "null/table_choice.h"

namespace wranktest {

struct PairTest {
  Group x;  // the columns
  Group y;
  Count items;
  double estimate = kNaN;
  double statistic = kNaN;
  PValue p{};  // NaN if the pair cannot be tested
};

struct PairRequest {
  Policy policy;
  TablePolicy table;  // of the whole table, of which this may be a part
  Word key;           // each null's own is this, with the bits of its pattern of ties flipped
  bool skips_self;    // y is x, and no column is to be tested against itself
  // The number of top items that carry weight, among so many. Empty if all of them always do.
  std::function<Count(Count items)> cut;
};

struct PairNotes {
  bool has_drawn = false;   // the key was used
  bool has_screen = false;  // in some pair, y is missing only below the cut in x
};

// Hands over the tests a tile at a time, in no set order, on the thread that made the job.
PairNotes test_pairs(const Pairs& pairs, const ScoreSource& source, const PairRequest& request,
                     const std::function<void(View<PairTest>)>& take, Job& job);

}  // namespace wranktest
