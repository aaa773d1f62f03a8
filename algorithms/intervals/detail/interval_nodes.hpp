/// The nodes of an IntervalBTree, and the two SIMD kernels that walk down them: one for an insert and one for a query.
#pragma once

#include <array>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound::detail {

/// In a leaf, a slot holds an interval and its id, and the slots are in no order. In an inner node, a slot holds a
/// child: a separator that is at most every lower end below it, the highest upper end below it, and its number. The
/// children are sorted by separator, and unused slots have an infinite one.
struct alignas(kCacheLine) IntervalNode {
  static constexpr std::uint32_t kSlots = 32;
  std::array<double, kSlots> los;
  std::array<double, kSlots> his;
  std::array<std::uint32_t, kSlots> refs;
};

/// What an update needs to know about a node. These records have an array of their own, which is small enough to stay
/// in the cache, so that an update seldom waits for a leaf.
struct IntervalNodeState {
  std::uint32_t used = 0;  // A bit for each slot.
  std::uint32_t parent = 0;
  std::uint32_t highest = 0;  // In a leaf, a slot with the highest upper end.
};

/// The root is always an inner node. It lies `height` levels above the leaves.
struct IntervalNodes {
  Buffer<IntervalNode> nodes;
  Buffer<IntervalNodeState> states;
  std::uint32_t root = 0;
  std::uint32_t height = 0;
};

struct Descent {
  std::uint32_t leaf;
  bool is_highest;  // Whether the new interval ends above all that the leaf holds.
};

/// Finds the leaf for a new interval, and raises the highest upper ends on the way to it.
Descent descend_for(IntervalNodes& tree, Interval interval);

/// Passes the ids of the intervals that contain x to `take`, in several parts. Returns the number of nodes tested.
std::size_t stab_nodes(const IntervalNodes& tree, double x, FunctionRef<std::span<const Id>> take);

}  // namespace geobound::detail
