/// Puts boxes, whose coordinates are ranks, into the order in which a CornerTree stores them. The boxes are first
/// grouped by shape, such as small, wide or tall. Each group is then split like a kd-tree, always on the axis along
/// which its boxes overlap least. This keeps queries fast even among long thin boxes. Time O(n log n).
#pragma once

#include "geobound/algorithms/base/containers/rank_tree.hpp"

namespace geobound::detail {

/// Chooses the coordinate for the next split, by testing up to 128 sample pairs of boxes for overlap on each axis. A
/// box is given as the ranks of its D lower bounds, followed by those of its D upper bounds.
template <std::size_t D>
class LeastOverlappedAxis {
 public:
  std::size_t operator()(std::span<const RankPoint<2 * D>> boxes, Counter auto& ops) {
    const std::size_t pairs = boxes.size() > 1024 ? 128 : std::min<std::size_t>(std::bit_floor(boxes.size() / 2), 16);
    const std::size_t stride = boxes.size() / pairs / 2;
    std::array<std::size_t, D> cost{};
    for (std::size_t i = 0; i < pairs; ++i) {
      const auto& a = boxes[i * stride].point;
      const auto& b = boxes[((i * 7 & (pairs - 1)) + pairs) * stride].point;
      for (std::size_t axis = 0; axis < D; ++axis) cost[axis] += (a[axis] < b[D + axis]) & (b[axis] < a[D + axis]);
    }
    ops.add(pairs);
    // Among axes with equal overlap, prefer the one that has been split least often.
    for (std::size_t axis = 0; axis < D; ++axis) cost[axis] = 64 * cost[axis] + splits_[axis];
    const auto axis = static_cast<std::size_t>(std::ranges::min_element(cost) - cost.begin());
    return axis + D * (splits_[axis]++ % 2);  // Alternates between the lower and the upper bound.
  }

 private:
  std::array<std::uint8_t, D> splits_{};  // How often each axis has been split on the way down.
};

/// Classifies one of `count` boxes by its shape. A small box gets 0. Any other box gets one bit for each axis on which
/// it is at least an eighth as long as its longest side.
template <std::size_t D>
std::uint32_t shape_of(const RankPoint<2 * D>& box, std::size_t count) {
  // A box is small if a cube on its longest side would hold at most this many evenly spread boxes.
  constexpr double kSmallCube = 2048;
  constexpr std::uint64_t kThin = 8;
  std::array<std::uint32_t, D> sides{};
  for (std::size_t axis = 0; axis < D; ++axis) sides[axis] = box.point[D + axis] - box.point[axis];
  const std::uint32_t longest = std::ranges::max(sides);
  auto neighbours = static_cast<double>(count);
  const double share = longest * (0.5 / neighbours);
  std::uint32_t shape = 0;
  for (std::size_t axis = 0; axis < D; ++axis) {
    neighbours *= share;
    shape |= static_cast<std::uint32_t>(kThin * sides[axis] >= longest) << axis;
  }
  return neighbours > kSmallCube ? shape : 0;
}

template <std::size_t D>
void pack_corners(std::span<RankPoint<2 * D>> boxes, Counter auto& ops) {
  std::vector<IndexRange> shapes;
  for (std::uint32_t begin = 0; begin < boxes.size(); begin = shapes.back().end) {
    const auto is_alike = [count = boxes.size(), shape = shape_of<D>(boxes[begin], boxes.size())](const auto& box) {
      return shape_of<D>(box, count) == shape;
    };
    shapes.push_back(
        {begin, begin + static_cast<std::uint32_t>(partition_in_lanes(boxes.subspan(begin), is_alike, ops))});
  }
  parallel_tasks(shapes.size(), ops, [&](std::size_t i, auto& branch) {
    pack<RankTree<2 * D>::kFanOut>(boxes, shapes[i], LeastOverlappedAxis<D>(), branch);
  });
}

}  // namespace geobound::detail
