/// Orders boxes in rank space for a CornerTree. Boxes of different shapes are set apart first, and then each split goes
/// to the axis on which the boxes overlap least, which keeps long thin boxes cheap. Time O(n log n).
#pragma once

#include "geobound/algorithms/base/containers/rank_tree.hpp"

namespace geobound::detail {

/// A box is the ranks of its D lower and then its D upper bounds.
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
    for (std::size_t axis = 0; axis < D; ++axis) cost[axis] = 64 * cost[axis] + splits_[axis];  // Ties take turns.
    const auto axis = static_cast<std::size_t>(std::ranges::min_element(cost) - cost.begin());
    return axis + D * (splits_[axis]++ % 2);  // So do lower and upper bounds.
  }

 private:
  std::array<std::uint8_t, D> splits_{};  // How often each axis has been split on the way down.
};

/// Zero for a box too small to get in the way of `count` others; else a bit for each axis along which it is long.
template <std::size_t D>
std::uint32_t shape_of(const RankPoint<2 * D>& box, std::size_t count) {
  constexpr double kSmallCube = 2048;  // In boxes that a cube around it would hold.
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
