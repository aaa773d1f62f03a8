/// What the trees of a HybridWindowTree have in common: packed levels of nodes with 16 children each (see packing.hpp).
/// At the bottom hang units of consecutive segments, which each kind of tree stores in its own way.
#pragma once

#include <cmath>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound::detail {

inline constexpr std::uint32_t kWidth = 16;
using WideColumn = std::array<double, kWidth>;

/// Takes a part of the answer to one window of a group. The windows are served in order, but some may get no call.
using TakeIds = FunctionRef<std::size_t, std::span<const Id>>;

/// Sixteen exact boxes. A missing one has NaN, and fails every test.
struct alignas(kCacheLine) BoxNode {
  std::array<WideColumn, 2> lo;
  std::array<WideColumn, 2> hi;

  /// Node `index` of a level that holds box_at(i) for all i < count.
  static BoxNode of(std::size_t index, std::size_t count, const auto& box_at) {
    BoxNode node;
    for (std::size_t slot = 0, i = kWidth * index; slot < kWidth; ++slot, ++i) {
      const Box2 box = i < count ? box_at(i) : Box2{{NAN, NAN}, {NAN, NAN}};
      for (std::size_t axis = 0; axis < 2; ++axis) {
        node.lo[axis][slot] = box.lo[axis];
        node.hi[axis][slot] = box.hi[axis];
      }
    }
    return node;
  }

  [[nodiscard]] Box2 box(std::size_t slot) const { return {{lo[0][slot], lo[1][slot]}, {hi[0][slot], hi[1][slot]}}; }

  [[nodiscard]] Box2 bounds() const {
    Box2 all = box(0);
    for (std::size_t slot = 1; slot < kWidth && !std::isnan(lo[0][slot]); ++slot) all = enclosing(all, box(slot));
    return all;
  }
};

/// Sixteen bundles of lines. Each has a range of heights at x = knots[0] and another at x = knots[1], and these bound
/// its heights at every other x too. The ranges are widened to cover all rounding, also that of a query. If the heights
/// could overflow, the knots are NaN, and no test excludes a bundle.
struct alignas(kCacheLine) BandNode {
  std::array<WideColumn, 2> lo;
  std::array<WideColumn, 2> hi;
  std::array<double, 2> knots;  // No segment starts left of the first.
  double right;                 // No segment ends right of this.
};

struct WideTree {
  Buffer<Id> ids;                       // The segments, in the order of the units.
  std::vector<Buffer<BoxNode>> boxes;   // From the bottom up. The children of level 0 are the units.
  std::vector<Buffer<BandNode>> bands;  // Empty, or a second bound on the children of each node in `boxes`.

  /// Builds all levels of `boxes` over one or more units.
  void enclose(std::size_t units, const auto& box_of_unit, Counter auto& ops) {
    add_level(units, box_of_unit, ops);
    while (boxes.back().size() > 1) {
      const std::span<const BoxNode> below = boxes.back();
      add_level(below.size(), [below](std::size_t i) { return below[i].bounds(); }, ops);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(ids, boxes, bands); }

 private:
  void add_level(std::size_t children, const auto& box_at, Counter auto& ops) {
    Buffer<BoxNode> level(ceil_div(children, kWidth));
    parallel_blocks(level.size(), kGrain / kWidth / kWidth, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      for (std::size_t i = begin; i < end; ++i) level[i] = BoxNode::of(i, children, box_at);
      branch.add(kWidth * (end - begin));
    });
    boxes.push_back(std::move(level));
  }
};

}  // namespace geobound::detail
