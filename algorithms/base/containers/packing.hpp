/// Orders objects for a packed tree. Such a tree needs no pointers: the objects lie in one array, and every node stands
/// for consecutive ones. Splitting them as a kd-tree does puts nearby objects into the same node. Time O(n log n).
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

/// Chooses the axis of each split for pack(): the one on which a sample of the items is widest. But no axis gets more
/// than three splits ahead of another. If points in a flat strip were only ever split by x, a horizontal line along the
/// strip would meet every node. An axis on which all points are equal is left out of this rule.
///
/// Requires: at least one item, with a member `point` of D coordinates.
/// Throws: nothing.
/// Bounds: O(1) for each choice, or O(items) if the sample has no width on some axis.
/// Thread safety: none. It remembers the splits on one path from the root, so each subtree needs its own copy.
///
/// Example:
///
///     std::vector<PackedItem<double, 2>> items{{{0, 9}, 0}, {{1, 0}, 1}, {{0, 8}, 2}, {{1, 1}, 3}};
///     NoCounter ops;
///     pack<2>(std::span(items), {0, 4}, WidestAxis<2>(), ops);  // Leaves of two items; y is the wider axis.
///     assert(items[0].point[1] <= 1 && items[1].point[1] <= 1);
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
  static constexpr std::uint8_t kFlat = 128;  // In splits_, marks an axis on which all points are equal.

  std::array<std::uint8_t, D> splits_{};  // How often each axis has been split on the way down.
};

/// Reorders a range of the items by recursive splits, down to leaves of `Leaf` items. A range is split at the position
/// inside it that is divisible by the highest power of two: [0, 100) at 64, and [64, 100) at 96. So 2^j items that
/// start at a multiple of 2^j form a subtree, which suits a packed tree whose fan-out is any power of two.
/// choose_axis(items, ops) names the axis of a split, and each side gets its own copy of `choose_axis`.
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
