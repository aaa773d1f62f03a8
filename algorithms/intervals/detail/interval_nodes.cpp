#include "geobound/algorithms/intervals/detail/interval_nodes.hpp"

#include <bit>

#include "geobound/algorithms/base/query/sink.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/intervals/detail/interval_nodes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::IntervalNode;

/// Starts to load one of a node's three arrays, each of which fills whole cache lines.
template <class T>
HWY_INLINE void prefetch_column(const std::array<T, IntervalNode::kSlots>& column) {
  for (std::size_t slot = 0; slot < column.size(); slot += kCacheLine / sizeof(T)) prefetch_line(&column[slot]);
}

/// A bit for each slot whose lower end is at most x.
HWY_INLINE std::uint64_t begun_by(const IntervalNode& node, double x) {
  std::uint64_t bits = 0;
  for (std::size_t slot = 0; slot < IntervalNode::kSlots; slot += kStep) bits |= at_most(&node.los[slot], x) << slot;
  return bits;
}

detail::Descent descend_for(detail::IntervalNodes& tree, Interval interval) {
  std::uint32_t at = tree.root;
  bool is_highest = false;
  for (std::uint32_t level = tree.height; level > 0; --level) {
    IntervalNode& node = tree.nodes[at];
    prefetch_aligned(node);
    const std::size_t slot = hwy::PopCount(begun_by(node, interval.lo)) - 1;
    is_highest = interval.hi > node.his[slot];
    node.his[slot] = HWY_MAX(interval.hi, node.his[slot]);
    at = node.refs[slot];
  }
  return {at, is_highest};
}

/// A bit for each slot whose upper end is at least x.
HWY_INLINE std::uint64_t reaching(const IntervalNode& node, double x) {
  std::uint64_t bits = 0;
  for (std::size_t slot = 0; slot < IntervalNode::kSlots; slot += kStep) bits |= at_least(&node.his[slot], x) << slot;
  return bits;
}

/// Writes the refs of the slots whose bits are set, and returns their number.
HWY_INLINE std::size_t store_refs(const IntervalNode& node, std::uint64_t bits, Id* out) {
  std::size_t kept = 0;
  for (std::size_t slot = 0; slot < IntervalNode::kSlots; slot += kStep) {
    kept += store_passing(bits >> slot, out + kept,
                          [&](std::size_t lane) HWY_ATTR { return hn::Load(Words(), &node.refs[slot + lane]); });
  }
  return kept;
}

/// Searches below some nodes of one level, which are given from left to right. Going level by level lets the nodes of
/// a level load together. Each node lies left of a separator that is at most x, except perhaps the last, so only the
/// last needs a test of its lower ends.
std::size_t stab_level(const detail::IntervalNodes& tree, std::span<const std::uint32_t> level, std::uint32_t height,
                       double x, const FunctionRef<std::span<const Id>>& take) {
  constexpr std::size_t kPart = 64;
  const IntervalNode* const nodes = tree.nodes.data();
  prefetch_column(nodes[level.back()].los);
  for (const std::uint32_t at : level) {
    prefetch_column(nodes[at].his);
    prefetch_column(nodes[at].refs);
    prefetch_line(&tree.states[at]);
  }
  std::array<std::uint32_t, kPart + IntervalNode::kSlots + kWriteSlack> hits;
  std::size_t kept = 0;
  std::size_t tested = level.size();
  for (const std::uint32_t& at : level) {
    const bool is_last = &at == &level.back();
    const std::uint64_t candidates = tree.states[at].used & (is_last ? begun_by(nodes[at], x) : ~0ULL);
    kept += store_refs(nodes[at], candidates & reaching(nodes[at], x), &hits[kept]);
    if (kept < (is_last ? 1 : kPart)) continue;
    if (height == 0) {
      take({hits.data(), kept});
    } else {
      tested += stab_level(tree, {hits.data(), kept}, height - 1, x, take);
    }
    kept = 0;
  }
  return tested;
}

/// Near the root, a query seldom enters more than one child. Such a path is followed without any lists of nodes.
std::size_t stab_nodes(const detail::IntervalNodes& tree, double x, const FunctionRef<std::span<const Id>>& take) {
  const IntervalNode* node = &tree.nodes[tree.root];
  std::uint32_t height = tree.height;
  std::uint64_t entered = begun_by(*node, x) & reaching(*node, x);
  for (; height > 1 && std::has_single_bit(entered); --height) {
    node = &tree.nodes[node->refs[std::countr_zero(entered)]];
    if (height == 2) prefetch_aligned(*node);  // The levels above are small, and stay in the cache.
    entered = begun_by(*node, x) & reaching(*node, x);
  }
  const std::size_t tested = 1 + tree.height - height;
  if (entered == 0) return tested;
  std::array<std::uint32_t, IntervalNode::kSlots + kWriteSlack> children;
  return tested + stab_level(tree, {children.data(), store_refs(*node, entered, children.data())}, height - 1, x, take);
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(descend_for);
HWY_EXPORT(stab_nodes);

namespace {
auto best_descend_for() { return &HWY_DYNAMIC_DISPATCH(descend_for); }
auto best_stab_nodes() { return &HWY_DYNAMIC_DISPATCH(stab_nodes); }
}  // namespace

}  // namespace geobound::simd

namespace geobound::detail {

Descent descend_for(IntervalNodes& tree, Interval interval) { return simd::best_descend_for()(tree, interval); }

std::size_t stab_nodes(const IntervalNodes& tree, double x, FunctionRef<std::span<const Id>> take) {
  return simd::best_stab_nodes()(tree, x, take);
}

}  // namespace geobound::detail
#endif
