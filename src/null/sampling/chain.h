// A walk that is kept at or above a level. Heights are values times `side`, so that either tail is
// upwards.
#pragma once

#include "null/sampling/walk.h"

namespace wranktest {

class Chain {
 public:
  Chain(const Walks& walks, double side, Stream stream, Job& job)
      : walk_(walks.make()),
        side_(side),
        stream_(stream),
        job_(job),
        refresh_every_(static_cast<size_t>(std::max(4096.0, 8 * walks.size))),
        check_every_(static_cast<size_t>(std::max(1.0, 2e6 / walks.steps))) {
    walk_->start(stream_);
    height_ = side_ * walk_->value();
  }

  double height() const { return height_; }
  Stream& stream() { return stream_; }
  Arrangement arrangement() const { return walk_->arrangement(); }

  // Calls visit(height) after each of so many steps.
  template <typename Visit>
  void run(double level, size_t steps, const Visit& visit) {
    while (steps > 0) {
      const size_t stretch =
          std::min({steps, refresh_every_ - since_refresh_, check_every_ - since_check_});
      // Changes are added up apart from the height, which is larger and would round them.
      const double base = height_;
      double rise = 0;
      for (size_t i = 0; i < stretch; ++i) {
        Step step;
        double change = 0;
        if (walk_->propose(stream_, step, change) && base + (rise + side_ * change) >= level) {
          walk_->take(step);
          if (is_marked_) since_mark_.push_back(step);
          rise += side_ * change;
          height_ = base + rise;
        }
        visit(height_);
      }
      steps -= stretch;
      since_refresh_ = (since_refresh_ + stretch) % refresh_every_;
      since_check_ = (since_check_ + stretch) % check_every_;
      if (since_refresh_ == 0) height_ = side_ * walk_->value();
      if (since_check_ == 0) job_.checkpoint();
    }
  }

  // Notes the present state, to which rewind() goes back. That costs less than a copy.
  void mark() {
    since_mark_.clear();
    marked_height_ = height_;
    is_marked_ = true;
  }

  void rewind() {
    for (size_t k = since_mark_.size(); k-- > 0;) walk_->undo(since_mark_[k]);
    height_ = marked_height_;
    is_marked_ = false;
  }

 private:
  std::unique_ptr<Walk> walk_;
  double side_;
  Stream stream_;
  Job& job_;
  size_t refresh_every_;
  size_t check_every_;
  size_t since_refresh_ = 0;
  size_t since_check_ = 0;
  double height_ = 0;
  double marked_height_ = 0;
  bool is_marked_ = false;
  std::vector<Step> since_mark_;
};

}  // namespace wranktest
