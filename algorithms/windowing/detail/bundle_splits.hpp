/// The ways in which a LongSegmentTree shares out the segments of a node, its bundle, among 16 children. Each way is
/// four rounds of splits at a median, and takes linear time.
#pragma once

#include "geobound/algorithms/windowing/detail/wide_tree.hpp"

namespace geobound::detail {

inline constexpr std::size_t kBundleKeys = 6;
inline constexpr std::size_t kHeight = 4;  // The position of the first height among the keys.

/// A segment with a slope from 0 to 1. Its keys are x1, y1, x2, y2, and the heights of its line at two knots.
struct BundleItem {
  Point<kBundleKeys> keys;
  Id id;

  [[nodiscard]] Box2 box() const { return {{keys[0], keys[1]}, {keys[2], keys[3]}}; }
};

/// The range of each key over some items.
using BundleBounds = Box<kBundleKeys>;

/// Each child takes `child_size` consecutive items, and the last one what is left.
struct Bundle {
  std::span<BundleItem> items;
  std::size_t child_size;

  [[nodiscard]] std::size_t children() const { return ceil_div(items.size(), child_size); }
  [[nodiscard]] bool is_full() const { return items.size() == kWidth * child_size; }
  [[nodiscard]] std::span<BundleItem> child(std::size_t i) const {
    return items.subspan(i * child_size, std::min(child_size, items.size() - i * child_size));
  }
};

/// Computes the heights of the items' lines at these two values of x. They must not overflow.
void set_heights(std::span<BundleItem> items, const std::array<double, 2>& knots, OperationCounter& ops);

/// An upper bound on the rounding error of these items' heights, together with that of a query which uses them.
/// The items and the knots must lie within an x-range of this width.
double height_error(const BundleBounds& bounds, double width);

/// Whether a vertical line may have many segments wholly on its left and many wholly on its right, but cut few. A
/// window there can meet the bands of many children and find nothing. All segments must lie within `xs`.
bool has_gap(std::span<const BundleItem> items, Interval xs, OperationCounter& ops);

/// Splits by x1, y1, x2 and y2 in turn.
void split_by_ends(const Bundle& bundle, OperationCounter& ops);

/// Splits each time at the knot where the heights are further apart.
void split_by_heights(const Bundle& bundle, OperationCounter& ops);

/// Splits a full bundle into quarters such that any point between the knots lies outside the band of one of them, and
/// then goes on as split_by_heights. For this it may move the second knot to the left; it returns that knot. Heights
/// that differ by at most `tolerance` count as equal.
double split_by_ham_sandwich(const Bundle& bundle, const std::array<double, 2>& knots, double tolerance,
                             OperationCounter& ops);

}  // namespace geobound::detail
