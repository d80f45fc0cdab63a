// A walk over blocks, which steps in one at a time.

#include "null/sampling/walk.h"
#include "statistic/blocks.h"

namespace wranktest {
namespace {

// What the walks share. There is an entry for each block.
struct Layout {
  std::vector<Walks> by_part;
  std::vector<size_t> part;
  Doubles factors;
  Doubles ends;  // the running total of the sizes
};

class BlockWalk final : public Walk {
 public:
  explicit BlockWalk(std::shared_ptr<const Layout> layout) : layout_(std::move(layout)) {
    for (const size_t part : layout_->part) walks_.push_back(layout_->by_part[part].make());
  }

  void start(Stream& stream) override {
    for (const auto& walk : walks_) walk->start(stream);
  }

  double value() override {
    return sum_of(walks_.size(),
                  [&](size_t b) { return layout_->factors[b] * walks_[b]->value(); });
  }

  // It stays with a block for a while, which keeps that in the cache.
  bool propose(Stream& stream, Step& step, double& change) override {
    constexpr size_t kStay = 32;
    if (steps_++ % kStay == 0) {
      const Doubles& ends = layout_->ends;
      block_ =
          std::lower_bound(ends.begin(), ends.end(), stream.uniform() * ends.back()) - ends.begin();
    }
    step.part = block_;
    if (!walks_[block_]->propose(stream, step, change)) return false;
    change *= layout_->factors[block_];
    return true;
  }

  void take(const Step& step) override { walks_[step.part]->take(step); }
  void undo(const Step& step) override { walks_[step.part]->undo(step); }

 private:
  std::shared_ptr<const Layout> layout_;
  std::vector<std::unique_ptr<Walk>> walks_;
  size_t steps_ = 0;
  size_t block_ = 0;
};

}  // namespace

Walks block_walks(const Structure& structure) {
  Layout layout;
  double size = 0;
  Steps sweep = 0;
  for (const auto& part : structure.parts) {
    const Walks& own = layout.by_part.emplace_back(walks_for(part->structure));
    for (size_t copy = 0; copy < part->count; ++copy) {
      layout.part.push_back(layout.by_part.size() - 1);
      layout.factors.push_back(part->factor);
      layout.ends.push_back(size += own.size);
      sweep += own.size * own.steps;
    }
  }
  return {[layout = share(std::move(layout))] { return std::make_unique<BlockWalk>(layout); }, size,
          (size > 3e4 ? 70 : 15) + sweep / size};
}

}  // namespace wranktest
