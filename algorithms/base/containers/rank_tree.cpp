#include "geobound/algorithms/base/containers/rank_tree.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/base/containers/rank_tree.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// Bit i is set if point i of a block lies in the query. Ranks are below 2^31, so a point is outside exactly if one of
/// its distances to the query's sides has the sign bit set.
template <std::size_t Axes>
HWY_INLINE std::uint64_t inside_query(const RankColumn* block, std::span<const IndexRange, Axes> query) {
  const hn::CappedTag<std::uint32_t, RankColumn::kSize> tag;
  const hn::RebindToSigned<decltype(tag)> signs;
  std::uint64_t outside = 0;
  for (std::size_t lane = 0; lane < RankColumn::kSize; lane += hn::Lanes(tag)) {
    auto distances = hn::Zero(tag);
    for (std::size_t axis = 0; axis < query.size(); ++axis) {
      const auto ranks = hn::Load(tag, &block[axis].ranks[lane]);
      distances = hn::Or(distances, hn::Sub(ranks, hn::Set(tag, query[axis].begin)));
      distances = hn::Or(distances, hn::Sub(hn::Set(tag, query[axis].end - 1), ranks));
    }
    outside |= bits_of(signs, hn::Lt(hn::BitCast(signs, distances), hn::Zero(signs))) << lane;
  }
  return outside ^ ((1U << RankColumn::kSize) - 1);
}

/// All leaves are tested before any id is stored, so that no load waits for a store, and empty leaves are dropped.
template <std::size_t Axes>
HWY_INLINE std::size_t search_listed(const RankColumn* columns, const Id* ids, std::span<const std::uint32_t> leaves,
                                     std::span<const IndexRange, Axes> query, Id* out) {
  std::array<std::uint16_t, detail::kMostListedLeaves> found;
  std::uint64_t non_empty = 0;
  std::size_t total = 0;
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    const std::uint64_t bits = inside_query(columns + leaves[i] * query.size(), query);
    found[i] = static_cast<std::uint16_t>(bits);
    non_empty |= static_cast<std::uint64_t>(bits != 0) << i;
    total += hwy::PopCount(bits);
  }
  for (; out != nullptr && non_empty != 0; non_empty &= non_empty - 1) {
    const std::size_t i = hwy::Num0BitsBelowLS1Bit_Nonzero64(non_empty);
    const std::uint64_t bits = found[i];
    for (std::size_t lane = 0; lane < RankColumn::kSize; lane += kStep) {
      const Id* from = ids + std::size_t{leaves[i]} * RankColumn::kSize + lane;
      out +=
          store_passing(bits >> lane, out, [from](std::size_t at) HWY_ATTR { return hn::LoadU(Words(), from + at); });
    }
  }
  return total;
}

/// With three axes known at compile time, the query's sides stay in registers.
std::size_t search_leaves(const RankColumn* columns, const Id* ids, std::span<const std::uint32_t> leaves,
                          std::span<const IndexRange> query, Id* out) {
  if (query.size() != 3) return search_listed(columns, ids, leaves, query, out);
  const RankBox<3> box{query[0], query[1], query[2]};
  return search_listed(columns, ids, leaves, std::span(box), out);
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
HWY_EXPORT(search_leaves);

namespace {

auto leaf_searcher() { return &HWY_DYNAMIC_DISPATCH(search_leaves); }

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {

std::size_t search_leaves(const simd::RankColumn* columns, const Id* ids, std::span<const std::uint32_t> leaves,
                          std::span<const IndexRange> query, Id* out) {
  return simd::leaf_searcher()(columns, ids, leaves, query, out);
}

}  // namespace geobound::detail
#endif
