/// A containment test for one region of s sides, however they wind and cross, in O(s^0.936) time. The sides go into a
/// VolumeTree as trapezoids of no height. The test needs only the parity of the sides below the point, so a subtree
/// whose sides all pass below it is counted without being entered.
#pragma once

#include "geobound/algorithms/location/detail/regions.hpp"
#include "geobound/algorithms/location/detail/volume_tree.hpp"

namespace geobound::detail {

class SideTree {
 public:
  SideTree() = default;

  SideTree(Region region, OperationCounter& ops) {
    Buffer<Trapezoid> flat;
    flat.reserve(side_count(region));
    for_each_side(region, [&](const Point2& a, const Point2& b) {
      const Segment side = left_to_right({a, b});
      flat.push_back({side.from, side.to, side, side, 0, true, true});
    });
    ops.add(flat.size());
    Buffer<Outline> outlines = tabulate(flat.size(), ops, [&](std::size_t i) { return Outline(flat[i]); });
    const Box2 box = bounds_of(region);
    tree_ = VolumeTree(outlines, next_above(box.hi[1] / 4 - box.lo[1] / 4), ops);
    sides_ = tabulate(flat.size(), ops, [&](std::size_t i) { return outlines[i].source->top; });
    for (std::size_t level = 0; level < tree_.levels(); ++level) ranges_.push_back(ranges_on(level, ops));
  }

  [[nodiscard]] bool contains(const Point2& point, Counter auto& ops) const {
    RayTest test(point);
    const auto choose = [&](std::size_t level, std::size_t node, const ChildPlaces& places) {
      std::uint32_t open = places.on_ray;
      for_each_child(open & places.below, [&](std::uint32_t child) {
        const Ranges& ranges = ranges_[level][kChildren * node + child];
        const bool all_cross = ranges.last_start <= point[0] && point[0] < ranges.first_end;
        const IndexRange positions = tree_.positions(level, kChildren * node + child);
        if (all_cross) test.add_crossings(positions.size());
        if (all_cross || point[0] == ranges.last_end) open ^= 1U << child;
      });
      return open;
    };
    tree_.search(point, ops, choose, [&](IndexRange positions) {
      for (const Segment& side : slice(sides_, positions)) test.add_if_near(side.from, side.to);
      ops.add(positions.size());
    });
    return test.is_inside();
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, sides_, ranges_); }

 private:
  /// The extreme x-coordinates of the ends of a subtree's sides. As in RayTest, a side's x-range excludes its right
  /// end.
  struct Ranges {
    double last_start;
    double first_end;
    double last_end;
  };

  Buffer<Ranges> ranges_on(std::size_t level, OperationCounter& ops) const {
    const std::size_t parts = level == 0 ? sides_.size() : ranges_.back().size();
    const std::size_t each = level == 0 ? VolumeTree::child_size(0) : kChildren;
    return tabulate(ceil_div(parts, each), ops, [&](std::size_t child) {
      Ranges all{-kInfinity, kInfinity, -kInfinity};
      for (std::size_t i = child * each; i < std::min(parts, (child + 1) * each); ++i) {
        const Ranges part =
            level == 0 ? Ranges{sides_[i].from[0], sides_[i].to[0], sides_[i].to[0]} : ranges_.back()[i];
        all = {std::max(all.last_start, part.last_start), std::min(all.first_end, part.first_end),
               std::max(all.last_end, part.last_end)};
      }
      return all;
    });
  }

  VolumeTree tree_;
  Buffer<Segment> sides_;
  std::vector<Buffer<Ranges>> ranges_;  // For each child on each level.
};

}  // namespace geobound::detail
