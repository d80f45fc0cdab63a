#include "null/sampling/walk.h"

#include <numeric>

#include "base/combinatorics.h"
#include "base/shuffle.h"
#include "null/sampling/rank_picker.h"
#include "null/sampling/table_sampler.h"

namespace wranktest {
namespace {

// What the walks over arrangements share.
struct Board {
  explicit Board(Evaluation of)
      : evaluation(std::move(of)),
        row_of(evaluation.rows.labels()),
        column_of(evaluation.columns.labels()),
        places(evaluation.rows, evaluation.places),
        ranks(evaluation.columns, evaluation.columns.items()),
        place_share(static_cast<Word>(
            256 * std::clamp(ranks.anchors() / (0.0 + ranks.anchors() + places.anchors()), 0.15,
                             0.85))) {}

  Evaluation evaluation;
  std::vector<Group> row_of;     // by place
  std::vector<Group> column_of;  // by rank in y
  RankPicker places;
  RankPicker ranks;
  Word place_share;  // of 256, the swaps that start from a place rather than a rank
};

// One item is picked by its place or its rank in y. The other is any, or one near it in either
// ranking. Each such swap is as likely as the swap back.
class SwappingWalk final : public Walk {
 public:
  explicit SwappingWalk(std::shared_ptr<const Board> board)
      : board_(std::move(board)),
        tracker_(board_->evaluation.tracker ? board_->evaluation.tracker()
                                            : recomputing_tracker(board_->evaluation.value)),
        rank_at_(board_->row_of.size()),
        place_of_(rank_at_.size()),
        arrangement_(rank_at_.size()) {}

  void start(Stream& stream) override {
    std::iota(rank_at_.begin(), rank_at_.end(), 0);
    Shuffle(rank_at_.size(), rank_at_.size() - 1).apply(rank_at_.data(), stream);
    for (Group place = 0; place < rank_at_.size(); ++place) {
      place_of_[rank_at_[place]] = place;
      arrangement_[place] = board_->column_of[rank_at_[place]];
    }
  }

  double value() override {
    Scratch scratch;
    tracker_->reset(arrangement_);
    return board_->evaluation.value(arrangement_, scratch);
  }

  bool propose(Stream& stream, Step& step, double& change) override {
    const Board& board = *board_;
    const Word first = stream.word();
    const Word second = stream.word();
    const Group i = (first >> 16 & 255) < board.place_share ? board.places.anchor(first)
                                                            : place_of_[board.ranks.anchor(first)];
    const Group j = (second & 2) != 0   ? RankPicker::scaled(second, rank_at_.size())
                    : (second & 4) != 0 ? board.places.near(i, second)
                                        : place_of_[board.ranks.near(rank_at_[i], second)];
    step.where = {std::min(i, j), std::max(i, j)};
    if (arrangement_[i] == arrangement_[j] || board.row_of[i] == board.row_of[j]) return false;
    change = change_of(step);
    return true;
  }

  void take(const Step& step) override {
    tracker_->accept();
    trade(step);
  }

  void undo(const Step& step) override {
    change_of(step);
    take(step);
  }

  Arrangement arrangement() const override { return arrangement_; }

 private:
  double change_of(const Step& step) {
    const Group i = step.where[0];
    const Group j = step.where[1];
    return tracker_->change(
        {{i, j}, {board_->row_of[i], board_->row_of[j]}, {arrangement_[i], arrangement_[j]}},
        arrangement_);
  }

  void trade(const Step& step) {
    const Group i = step.where[0];
    const Group j = step.where[1];
    std::swap(arrangement_[i], arrangement_[j]);
    std::swap(rank_at_[i], rank_at_[j]);
    place_of_[rank_at_[i]] = i;
    place_of_[rank_at_[j]] = j;
  }

  std::shared_ptr<const Board> board_;
  std::unique_ptr<Tracker> tracker_;
  std::vector<Group> rank_at_;
  std::vector<Group> place_of_;
  std::vector<Group> arrangement_;
};

// Moves many items at once round the corners of a rectangle of cells, by Metropolis's rule.
class TableWalk final : public Walk {
 public:
  explicit TableWalk(std::shared_ptr<const Evaluation> evaluation)
      : evaluation_(std::move(evaluation)),
        height_(static_cast<Group>(evaluation_->rows.groups())),
        width_(static_cast<Group>(evaluation_->columns.groups())),
        amount_bits_(static_cast<Group>(std::log2(evaluation_->rows.n()) / 2 + 1)) {}

  void start(Stream& stream) override {
    std::vector<Count> left;
    std::vector<Count> row;
    cells_.clear();
    draw_table(evaluation_->rows, height_, evaluation_->columns, stream, left, row,
               [&](size_t, View<Count> counts, View<Count>) {
                 cells_.insert(cells_.end(), counts.begin(), counts.end());
               });
  }

  double value() override { return current_ = evaluation_->value_of_table(cells_); }

  bool propose(Stream& stream, Step& step, double& change) override {
    const auto two_of = [&](Group size) {
      const Group first = stream.below(size);
      const Group offset = (stream.word() & 1) != 0 ? 0 : stream.below(size - 1);
      return std::pair(first, (first + 1 + offset) % size);
    };
    const auto [g, k] = two_of(height_);
    const auto [h, l] = two_of(width_);
    step.where = {g * width_ + h, k * width_ + l, g * width_ + l, k * width_ + h};
    step.amount = Count{1} + stream.below(Group{1} << stream.below(amount_bits_));
    if ((stream.word() & 1) != 0) step.amount = -step.amount;
    double log_odds = 0;
    for (size_t corner = 0; corner < 4; ++corner) {
      if (cells_[step.where[corner]] + added(step, corner) < 0) return false;
      log_odds -= log_factorial_ratio(cells_[step.where[corner]], added(step, corner));
    }
    if (log_odds < 0 && std::log(stream.uniform()) > log_odds) return false;
    shift(step, 1);
    proposed_ = evaluation_->value_of_table(cells_);
    shift(step, -1);
    change = proposed_ - current_;
    return true;
  }

  void take(const Step& step) override {
    shift(step, 1);
    current_ = proposed_;
  }

  void undo(const Step& step) override {
    shift(step, -1);
    value();
  }

 private:
  static double added(const Step& step, size_t corner) {
    return static_cast<double>(corner < 2 ? step.amount : -step.amount);
  }
  void shift(const Step& step, double sign) {
    for (size_t corner = 0; corner < 4; ++corner)
      cells_[step.where[corner]] += sign * added(step, corner);
  }

  std::shared_ptr<const Evaluation> evaluation_;
  Group height_;
  Group width_;
  Group amount_bits_;
  Doubles cells_;
  double current_ = 0;
  double proposed_ = 0;
};

// Two ranks of one ranking trade their items.
class ConcordanceWalk final : public Walk {
 public:
  explicit ConcordanceWalk(MatrixView scores)
      : scores_(scores),
        picker_(Ties(static_cast<Count>(scores.rows)), static_cast<Count>(scores.rows)),
        item_at_(scores.rows * scores.columns) {}

  void start(Stream& stream) override {
    const Shuffle shuffle(scores_.rows, scores_.rows - 1);
    for (size_t first = 0; first < item_at_.size(); first += scores_.rows) {
      std::iota(&item_at_[first], &item_at_[first] + scores_.rows, 0);
      shuffle.apply(&item_at_[first], stream);
    }
  }

  double value() override {
    totals_.assign(scores_.rows, 0);
    return sum_of(item_at_.size(), [&](size_t k) {
      double& total = totals_[item_at_[k]];
      return scores_.data[k] * std::exchange(total, total + scores_.data[k]);
    });
  }

  bool propose(Stream& stream, Step& step, double& change) override {
    const Word word = stream.word();
    const Group i = picker_.anchor(stream.word());
    const Group j =
        (word & 2) != 0 ? RankPicker::scaled(word, scores_.rows) : picker_.near(i, word);
    step.where = {i, j};
    step.amount =
        static_cast<Count>(RankPicker::scaled(stream.word(), scores_.columns) * scores_.rows);
    const double gap = scores_.data[step.amount + j] - scores_.data[step.amount + i];
    change = gap * (totals_[item_at_[step.amount + i]] - totals_[item_at_[step.amount + j]] + gap);
    return true;
  }

  void take(const Step& step) override {
    const Count i = step.amount + step.where[0];
    const Count j = step.amount + step.where[1];
    totals_[item_at_[i]] += scores_.data[j] - scores_.data[i];
    totals_[item_at_[j]] -= scores_.data[j] - scores_.data[i];
    std::swap(item_at_[i], item_at_[j]);
  }

  void undo(const Step& step) override { take(step); }

 private:
  MatrixView scores_;
  RankPicker picker_;
  std::vector<Group> item_at_;
  Doubles totals_;
};

// A step costs more once the arrangement has outgrown the cache.
Steps picking_steps(double items) { return items > 3e4 ? 40 : 18; }

}  // namespace

Walks swapping_walks(const Evaluation& evaluation) {
  const double n = evaluation.rows.n();
  // The board takes memory for every item, so a large one waits for a run that can be afforded.
  const auto board = n < 1e4 ? share(Board(evaluation)) : nullptr;
  const auto make = [board, evaluation = board ? nullptr : share(evaluation)] {
    return std::make_unique<SwappingWalk>(board ? board : share(Board(*evaluation)));
  };
  return {make, n, picking_steps(n) + evaluation.swap_steps};
}

Walks walks_for(const Structure& structure) {
  if (!structure.parts.empty()) return block_walks(structure);
  if (structure.rankings) {
    const MatrixView scores = *structure.rankings;
    const auto size = static_cast<double>(scores.rows * scores.columns);
    return {[scores] { return std::make_unique<ConcordanceWalk>(scores); }, size,
            picking_steps(size)};
  }
  const Evaluation evaluation =
      structure.linear ? evaluation_of(*structure.linear) : *structure.evaluation;
  const Walks swapping = swapping_walks(evaluation);
  const double cells = static_cast<double>(evaluation.rows.groups()) *
                       static_cast<double>(evaluation.columns.groups());
  const Walks tables{
      [evaluation = share(evaluation)] { return std::make_unique<TableWalk>(evaluation); },
      4 * cells, 200 + cells * (structure.linear || structure.pairwise ? 2 : 16)};
  const bool is_cheaper = 3 * tables.size * tables.steps < swapping.size * swapping.steps;
  return evaluation.value_of_table && is_cheaper ? tables : swapping;
}

}  // namespace wranktest
