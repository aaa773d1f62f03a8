#include "geobound/algorithms/windowing/detail/short_segment_tree.hpp"

#include "geobound/algorithms/base/containers/packing.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"

namespace geobound::detail {
namespace {

Diagonal diagonal_of(const Segment& s, Id id) {
  const auto [lo, hi] = bounds_of(s);
  return {{lo[0], lo[1], hi[0], hi[1]}, id, (s.from[0] < s.to[0]) != (s.from[1] < s.to[1])};
}

/// Codes the first `count` of 16 boxes.
CodedBoxes coded(const BoxCoder& coder, std::size_t count, const auto& box_at) {
  CodedBoxes boxes;
  for (std::size_t slot = 0; slot < kWidth; ++slot) {
    const BoxCodes codes = slot < count ? coder(box_at(slot)) : BoxCoder::kMissing;
    for (std::size_t side = 0; side < codes.size(); ++side) boxes.sides[side][slot] = codes[side];
  }
  return boxes;
}

/// The greatest total weight of boxes that share a point. Boxes that do so share the point that has the greatest of
/// their lower bounds on each axis, so 16 by 16 points are enough to try.
std::uint32_t heaviest_overlap(const BoxNode& node, std::span<const std::uint32_t> weights, OperationCounter& ops) {
  std::array<std::array<std::uint32_t, kWidth>, 2> spanning{};  // For each lower bound, a bit for each box around it.
  for (std::size_t axis = 0; axis < 2; ++axis) {
    for (std::size_t i = 0; i < weights.size(); ++i) {
      for (std::size_t j = 0; j < weights.size(); ++j)
        spanning[axis][i] |= std::uint32_t{contains({node.lo[axis][j], node.hi[axis][j]}, node.lo[axis][i])} << j;
    }
  }
  std::uint32_t heaviest = 0;
  for (const std::uint32_t on_x : spanning[0]) {
    for (const std::uint32_t on_y : spanning[1]) {
      std::uint32_t total = 0;
      for (std::uint32_t bits = on_x & on_y; bits != 0; bits &= bits - 1) total += weights[std::countr_zero(bits)];
      heaviest = std::max(heaviest, total);
    }
  }
  ops.add(weights.size() * weights.size());
  return heaviest;
}

}  // namespace

ShortSegmentTree::ShortSegmentTree(std::span<const Segment> segments, Buffer<Id> ids, OperationCounter& ops) {
  const std::size_t size = ids.size();
  if (size == 0) return;
  segments_ = tabulate(size, ops, [&](std::size_t i) { return diagonal_of(segments[ids[i]], ids[i]); });
  pack<kWidth>(std::span(segments_), {0, static_cast<std::uint32_t>(size)}, WidestAxis<4>(), ops);

  top_.ids = std::move(ids);
  leaves_.resize(ceil_div(size, kWidth));
  blocks_.resize(ceil_div(size, ShortBlock::kSize));
  Buffer<Box2> bounds(blocks_.size());
  parallel_tasks(blocks_.size(), ops, [&](std::size_t block, OperationCounter& branch) {
    for (std::size_t i = block * ShortBlock::kSize; i < std::min(size, (block + 1) * ShortBlock::kSize); ++i) {
      top_.ids[i] = segments_[i].id;
      branch.add(2);  // This pass, and the coding.
    }
    bounds[block] = encode(block);
  });
  top_.enclose(bounds.size(), element_of(bounds), ops);
}

Box2 ShortSegmentTree::encode(std::size_t block) {
  const std::span<const Diagonal> rest = segments().subspan(block * ShortBlock::kSize);
  const std::size_t size = std::min<std::size_t>(rest.size(), ShortBlock::kSize);
  const std::size_t leaves = ceil_div(size, kWidth);
  std::array<Box2, kWidth> leaf_bounds{};
  Box2 all = empty_box<2>();
  for (std::size_t leaf = 0; leaf < leaves; ++leaf) {
    Box2 box = empty_box<2>();
    for (std::size_t i = kWidth * leaf; i < std::min(size, kWidth * (leaf + 1)); ++i)
      box = enclosing(box, rest[i].box());
    leaf_bounds[leaf] = box;
    all = enclosing(all, box);
  }
  const BoxCoder coder(all, rest.first(size));
  blocks_[block] = {coded(coder, leaves, element_of(leaf_bounds)), coder};
  for (std::size_t leaf = 0; leaf < leaves; ++leaf) {
    leaves_[kWidth * block + leaf] =
        coded(coder, size - kWidth * leaf, [&](std::size_t slot) { return rest[kWidth * leaf + slot].box(); });
  }
  return all;
}

bool ShortSegmentTree::overlaps_little(OperationCounter& ops) const {
  if (blocks_.empty()) return true;
  // For each node of a level, an upper bound on the number of its blocks whose boxes share a point.
  Buffer<std::uint32_t> depths(blocks_.size(), 1);
  for (const Buffer<BoxNode>& level : top_.boxes) {
    Buffer<std::uint32_t> above(level.size());
    parallel_tasks(level.size(), ops, [&](std::size_t i, OperationCounter& branch) {
      const std::size_t children = std::min<std::size_t>(kWidth, depths.size() - kWidth * i);
      above[i] = heaviest_overlap(level[i], {&depths[kWidth * i], children}, branch);
    });
    depths = std::move(above);
  }
  const double root = std::sqrt(static_cast<double>(blocks_.size()));
  return depths[0] <= 2 * root * std::sqrt(root);
}

}  // namespace geobound::detail
