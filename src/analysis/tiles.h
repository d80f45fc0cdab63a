// The loop over all pairs of columns. To bound the memory it goes a tile, or square of pairs, at a
// time. Pairs with missing values need scores for their own number of items, so within a tile it
// goes in batches of pairs whose scores fit in memory together.
#pragma once

#include <map>

#include "analysis/columns.h"
#include "base/linear_algebra.h"
#include "statistic/linear.h"

namespace wranktest {

// Each column of x with each of y. Without y, each with itself and with those after it.
struct Pairs {
  DataMatrix x;
  DataMatrix y;
  bool has_y;
  size_t side;  // the most columns of either that a tile has

  bool shares_ranks() const { return !has_y && x.largest_first == y.largest_first; }
  double count() const;  // leaving out a column with itself
  double cells() const;  // in all the tiles
};

struct Tile {
  View<Column> x;
  View<Column> y;
  size_t first_x;
  size_t first_y;
  bool is_diagonal;  // then it holds only the pairs with i <= j

  bool has_holes() const;

  // Whether a matrix product beats a loop over the pairs, though it pads the columns to whole
  // strips.
  bool repays_products() const { return x.size() * y.size() > 2 * kStripWidth; }

  // Calls visit(i, j, worker) for each pair, which costs about `steps`.
  template <typename Visit>
  void for_each_pair(Steps steps, Job& job, const Visit& visit) const {
    const size_t cells = x.size() * y.size();
    const Steps work = steps * static_cast<Steps>(cells);
    const size_t tasks = std::min(cells, 1 + static_cast<size_t>(work / 5e5));
    job.run(tasks, work, [&](size_t task, size_t worker) {
      const Piece piece(cells, tasks, task);
      size_t i = piece.first % x.size();
      size_t j = piece.first / x.size();
      for (size_t k = piece.first; k < piece.last; ++k) {
        if (!is_diagonal || i <= j) visit(i, j, worker);
        if (++i < x.size()) continue;
        i = 0;
        ++j;
      }
    });
  }
};

// A sparse matrix is ranked only a tile at a time. This moves no progress.
void for_each_tile(const Pairs& pairs, Job& job, const std::function<void(const Tile&)>& visit);

// The scores for one number of items.
struct Scoring {
  Scores scores;
  double unit;                  // of the source's own statistic, or NaN if there is none
  std::shared_ptr<void> owner;  // of the scores' memory
};

// Null if the statistic needs more items. Called only on the thread that made the job.
using ScoreSource = std::function<std::shared_ptr<const Scoring>(Count items)>;

// Keeps scores from tile to tile, as far as there is room.
class ScoresBySize {
 public:
  explicit ScoresBySize(ScoreSource source) : source_(std::move(source)) {}

  // Calls visit(share) until find() has given the scores of every pair once, the largest first.
  // The shares add up to 1.
  void for_each_batch(const Tile& tile, bool with_holes, Job& job,
                      const std::function<void(double)>& visit);

  // Null unless this batch has scores for so many items.
  const Scoring* find(Count items) const {
    const auto place = static_cast<size_t>(most_ - items);
    return place < batch_.size() ? batch_[place] : nullptr;
  }

  // Those for the most items in this batch, which may be null too.
  const Scoring* largest() const { return batch_[0]; }

 private:
  const Scoring* fetch(Count items);

  ScoreSource source_;
  std::map<Count, std::shared_ptr<const Scoring>> kept_;
  size_t numbers_kept_ = 0;
  Count most_ = 0;
  std::vector<const Scoring*> batch_;
};

// Writes the sum of products for each pair of complete columns or, if `as_correlation`, Pearson's r
// of the scores. If the scores are symmetric, a diagonal tile takes half the time.
void score_products(const Scores& scores, const Tile& tile, bool as_correlation, bool is_symmetric,
                    MatrixOut out, Job& job);

}  // namespace wranktest
