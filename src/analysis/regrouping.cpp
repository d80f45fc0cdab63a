#include "analysis/regrouping.h"

namespace wranktest {
namespace {

constexpr size_t kMoments = 2;

class GroupMoments {
 public:
  void write(const Statistic& statistic, Arrangement arrangement, double* out) {
    std::fill_n(out, kMoments, kNaN);
    if (std::isnan(statistic.estimate_of(0))) return;
    statistic.share_out(arrangement, scratch_, shares_);
    out[0] = influences(shares_, influences_);
    out[1] = sum_of_squares(influences_);
  }

 private:
  Scratch scratch_;
  ItemShares shares_;
  Doubles influences_;
};

// The ties of those pooled items that fall to one group. They must come from the top down.
class TieCollector {
 public:
  void clear() { sizes_.clear(); }

  // Returns the item's tie group among these items.
  Group add(Group pooled_group) {
    if (sizes_.empty() || pooled_group != last_) sizes_.push_back(0);
    last_ = pooled_group;
    ++sizes_.back();
    return static_cast<Group>(sizes_.size() - 1);
  }

  Ties ties(const Ties& pooled) const {
    return Ties(sizes_, pooled.has_unlisted() && last_ + 1 == pooled.groups());
  }

 private:
  std::vector<Count> sizes_;
  Group last_ = 0;
};

class Regrouping {
 public:
  Regrouping(const Panel& groups, const Pairing& pooled)
      : groups_(&groups),
        pooled_(&pooled),
        by_y_(share(places_by_y(pooled.arrangement, pooled.y))),
        new_groups_(groups.item_blocks.size()) {}

  void operator()(Stream& stream, double* out) {
    assign_groups(stream);
    columns_.resize(owners_.size());
    for (const Group i : *by_y_)
      columns_[i] = new_groups_[owners_[i]].y.add(pooled_->arrangement[i]);
    for (Group g = 0; g < pooled_->x.groups(); ++g) {
      for (Count i = pooled_->x.start(g); i < pooled_->x.start(g + 1); ++i) {
        new_groups_[owners_[i]].x.add(g);
        new_groups_[owners_[i]].arrangement.push_back(columns_[i]);
      }
    }
    for (size_t k = 0; k < new_groups_.size(); ++k) {
      const auto& [x, y, arrangement] = new_groups_[k];
      const Scores& scores = *groups_->item_blocks[k].scores;
      moments_.write(*bind_scores(scores, x.ties(pooled_->x), y.ties(pooled_->y)), arrangement,
                     out + kMoments * k);
    }
  }

 private:
  struct NewGroup {
    TieCollector x;
    TieCollector y;
    std::vector<Group> arrangement;
  };

  void assign_groups(Stream& stream) {
    owners_.clear();
    for (Group k = 0; k < new_groups_.size(); ++k) {
      owners_.insert(owners_.end(), groups_->item_blocks[k].size(), k);
      new_groups_[k].x.clear();
      new_groups_[k].y.clear();
      new_groups_[k].arrangement.clear();
    }
    for (auto i = static_cast<Group>(owners_.size()); i > 1; --i)
      std::swap(owners_[i - 1], owners_[stream.below(i)]);
  }

  const Panel* groups_;
  const Pairing* pooled_;
  std::shared_ptr<const std::vector<Group>> by_y_;  // the pooled items from the top of y
  std::vector<Group> owners_;
  std::vector<Group> columns_;
  std::vector<NewGroup> new_groups_;
  GroupMoments moments_;
};

}  // namespace

Doubles observed_groups(const Panel& groups) {
  Doubles result(kMoments * groups.item_blocks.size());
  GroupMoments moments;
  double* out = result.data();
  for (const ItemBlock& group : groups.item_blocks) {
    moments.write(*group.statistic({0, 0}), group.arrangement({0, 0}), out);
    out += kMoments;
  }
  return result;
}

Sampler regrouping_sampler(const Panel& groups, const Pairing& pooled) {
  Steps steps = 0;
  for (const ItemBlock& group : groups.item_blocks)
    steps += sorting_steps(static_cast<double>(group.size()));
  return repeated(steps, kMoments * groups.item_blocks.size(), Regrouping(groups, pooled));
}

}  // namespace wranktest
