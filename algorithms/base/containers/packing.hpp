/// Orders objects for a packed tree, in which every node is a run of the order, by splitting them as a kd-tree does.
/// Time O(n log n).
#pragma once

#include <bit>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/arrays/select.hpp"

namespace geobound {

/// An object, and the point by which it is placed.
template <class Coordinate, std::size_t D>
struct PackedItem {
  std::array<Coordinate, D> point;
  Id id;
};

/// Splits along the widest axis, unless it is several splits ahead of another: a query may be as thin as the data are,
/// and would then meet every node. An axis on which all points agree needs no split.
template <std::size_t D>
class WidestAxis {
 public:
  template <class Item>
  std::size_t operator()(std::span<Item> items, Counter auto& ops) {
    auto lo = items[0].point;
    auto hi = lo;
    const std::size_t stride = items.size() / (items.size() > 256 ? 32 : 8) + 1;
    for (std::size_t i = stride; i < items.size(); i += stride) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        lo[axis] = std::min(lo[axis], items[i].point[axis]);
        hi[axis] = std::max(hi[axis], items[i].point[axis]);
      }
    }
    const auto width = [&](std::size_t axis) { return hi[axis] - lo[axis]; };
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (width(axis) > 0 || splits_[axis] >= kFlat) continue;
      const auto agrees = [&](const Item& item) { return item.point[axis] == lo[axis]; };
      if (std::ranges::all_of(items, counted(agrees, ops))) splits_[axis] = kFlat;
    }
    const auto behind = static_cast<std::size_t>(std::ranges::min_element(splits_) - splits_.begin());
    std::size_t chosen = behind;
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (splits_[axis] < splits_[behind] + kMostAhead && width(axis) > width(chosen)) chosen = axis;
    }
    ++splits_[chosen];
    return chosen;
  }

 private:
  static constexpr int kMostAhead = 3;
  static constexpr std::uint8_t kFlat = 128;

  std::array<std::uint8_t, D> splits_{};  // How often each axis has been split on the way down.
};

/// Splits a range of the items at its roundest position, and so on down to leaves of `Leaf` items, so that every
/// aligned run of a power of two is a subtree. Each side gets its own copy of `choose_axis`.
template <std::uint32_t Leaf, class Item, class Chooser, Counter C>
void pack(std::span<Item> all, IndexRange range, Chooser choose_axis, C& ops) {
  if (range.empty() || range.begin / Leaf == (range.end - 1) / Leaf) return;
  const std::uint32_t middle = (range.end - 1) & ~(std::bit_floor(range.begin ^ (range.end - 1)) - 1);
  const std::span<Item> items = all.subspan(range.begin, range.size());
  const std::size_t axis = choose_axis(items, ops);
  select_smallest(items, middle - range.begin, [axis](const Item& item) { return item.point[axis]; }, ops);
  fork_join(
      items.size(), ops, [&](C& branch) { pack<Leaf>(all, {range.begin, middle}, choose_axis, branch); },
      [&](C& branch) { pack<Leaf>(all, {middle, range.end}, choose_axis, branch); });
}

}  // namespace geobound
