/// Puts boxes into the order in which a CornerTree stores them. Each split cuts a set into four parts by one of the
/// 2 * D coordinates of the boxes, and the coordinates take turns. A turn is wasted on an axis along which the boxes
/// are long, so a split may go out of turn, but only if it separates the boxes: no point may lie in the bounding boxes
/// of more than two parts. The bound on a query rests on this rule (see corner_tree.hpp). Time O(n log n).
#pragma once

#include "geobound/algorithms/sweep/detail/corner_index.hpp"
#include "geobound/algorithms/sweep/detail/corner_split.hpp"

namespace geobound::detail {

template <std::size_t D>
class CornerPacker {
 public:
  /// Orders the ids so that 4^j of them that start at a multiple of 4^j form a subtree, for j >= 2. As soon as a bucket
  /// is in order, and its boxes are still in the cache, it calls finish(ids of the bucket, counter of the task).
  static void order(std::span<const Box<D>> boxes, std::span<Id> ids, Counter auto& ops, const auto& finish) {
    Buffer<DealtId> dealt(ids.size());
    touch_pages(std::as_writable_bytes(std::span(dealt)));
    const CornerPacker root(boxes, ids, dealt);
    root.pack(0, ops, finish);
    if (root.is_within_bucket() && !ids.empty()) finish(ids, ops);
  }

 private:
  static constexpr std::size_t kParts = 4;
  static constexpr std::size_t kSamples = 32;
  using Sample = std::array<Box<D>, kSamples>;

  CornerPacker(std::span<const Box<D>> boxes, std::span<Id> ids, std::span<DealtId> dealt)
      : boxes_(boxes), ids_(ids), dealt_(dealt) {
    while (kParts * part_ < ids.size()) part_ *= kParts;
  }

  /// `turn` is the coordinate that is due: first the lower bounds on all axes, and then the upper bounds.
  template <Counter C>
  void pack(std::size_t turn, C& ops, const auto& finish) const {
    if (ids_.size() <= CornerIndex::kFanOut) return;
    Sample sample;
    for (std::size_t i = 0; i < kSamples; ++i) sample[i] = boxes_[ids_[sample_position(i, kSamples, ids_.size())]];
    ops.add(kSamples);
    if (!split_out_of_turn(sample, turn % D, ops)) {
      split(sample, turn, ops);
      turn = (turn + 1) % (2 * D);
    }
    const auto pack_part = [&](std::size_t i, C& branch) {
      const std::size_t size = std::min(part_, ids_.size() - i * part_);
      const CornerPacker child(boxes_, ids_.subspan(i * part_, size), dealt_.subspan(i * part_, size));
      child.pack(turn, branch, finish);
      if (child.is_within_bucket() && !is_within_bucket()) finish(child.ids_, branch);
    };
    const std::size_t parts = ceil_div(ids_.size(), part_);
    if (ids_.size() >= kGrain) return parallel_tasks(parts, ops, pack_part);
    for (std::size_t i = 0; i < parts; ++i) pack_part(i, ops);
  }

  /// A bucket has a constant size, so the bound on a query does not depend on the order within it.
  [[nodiscard]] bool is_within_bucket() const { return ids_.size() <= CornerIndex::kBucketSize; }

  /// Tries a split on an axis along which the sample overlaps much less than along `due`. Returns whether it stands.
  bool split_out_of_turn(const Sample& sample, std::size_t due, Counter auto& ops) const {
    std::array<std::size_t, D> overlaps{};
    for (std::size_t i = 0; i < kSamples; ++i) {
      const Box<D>& a = sample[i];
      const Box<D>& b = sample[(13 * i + 7) % kSamples];
      for (std::size_t axis = 0; axis < D; ++axis)
        overlaps[axis] += (a.lo[axis] <= b.hi[axis]) & (b.lo[axis] <= a.hi[axis]);
    }
    // The first axis to be looked at changes from level to level, so that equally good axes share the splits.
    std::size_t best = due;
    for (std::size_t i = 0, level = std::countr_zero(part_) / 2; i < D; ++i) {
      if (overlaps[(level + i) % D] < overlaps[best]) best = (level + i) % D;
    }
    if (overlaps[due] <= overlaps[best] + kSamples / 3) return false;
    split(sample, best, ops);
    return is_within_bucket() || separates(best, ops);
  }

  void split(const Sample& sample, std::size_t coordinate, Counter auto& ops) const {
    const auto corner = coordinate < D ? &Box<D>::lo : &Box<D>::hi;
    const std::size_t axis = coordinate % D;
    std::array<double, kSamples> keys;
    for (std::size_t i = 0; i < kSamples; ++i) keys[i] = (sample[i].*corner)[axis];
    const auto key_at = [=, boxes = boxes_.data()](Id id) { return &(boxes[id].*corner)[axis]; };
    split_into_parts(ids_, part_, is_within_bucket() ? 6 : 0, key_at, keys, dealt_, ops);
  }

  /// After a split by the lower bounds on this axis: do all boxes end before any box of the next part but one begins?
  template <Counter C>
  bool separates(std::size_t axis, C& ops) const {
    const std::size_t block = std::min(part_, kGrain);
    std::vector<Interval> extents(ceil_div(ids_.size(), block));
    const auto measure = [&](std::size_t i, C& branch) {
      Interval extent{kInfinity, -kInfinity};
      const auto ids = ids_.subspan(i * block, std::min(block, ids_.size() - i * block));
      for (const Id id : ids)
        extent = {std::min(extent.lo, boxes_[id].lo[axis]), std::max(extent.hi, boxes_[id].hi[axis])};
      extents[i] = extent;
      branch.add(ids.size());
    };
    parallel_tasks(extents.size(), ops, measure);
    std::array<double, kParts> reach;
    reach.fill(-kInfinity);
    ops.add(extents.size());
    for (std::size_t i = 0; i < extents.size(); ++i) {
      const std::size_t part = i * block / part_;
      reach[part] = std::max(reach[part], extents[i].hi);
      if (part >= 2 && extents[i].lo <= reach[part - 2]) return false;
    }
    return true;
  }

  std::span<const Box<D>> boxes_;
  std::span<Id> ids_;  // The set to be split.
  std::span<DealtId> dealt_;
  std::size_t part_ = CornerIndex::kFanOut;  // The size of each part but the last.
};

}  // namespace geobound::detail
