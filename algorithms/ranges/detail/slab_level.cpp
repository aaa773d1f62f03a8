#include "geobound/algorithms/ranges/detail/slab_level.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/ranges/detail/slab_level.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::SlabLevel;

/// Counts how many of a level's digits before `position` are less than `digit`, and how many equal it.
HWY_INLINE DigitTally tally_in_rows(const SlabLevel::Row* rows, std::uint32_t position, std::uint32_t digit) {
  constexpr std::size_t kSpacing = SlabLevel::kRowSpacing;
  const hn::CappedTag<std::int8_t, kSpacing> tag;
  const SlabLevel::Row& row = rows[position / kSpacing];
  const auto count_below = [&](std::uint32_t limit) HWY_ATTR {
    const auto is_below = [&](auto v) HWY_ATTR { return hn::Lt(v, hn::Set(tag, static_cast<std::int8_t>(limit))); };
    const std::uint64_t bits = passing<kSpacing>(tag, row.digits.data(), is_below);
    return static_cast<std::uint32_t>(hwy::PopCount(bits & ((1ULL << (position % kSpacing)) - 1)));
  };
  const std::uint32_t below = (digit == 0 ? 0 : row.at_most[digit - 1]) + count_below(digit);
  return {below, row.at_most[digit] + count_below(digit + 1) - below};
}

SlabLevel::Descent tally_ends(const SlabLevel::Row* rows, IndexRange positions, std::uint32_t digit,
                              std::uint32_t offset) {
  const DigitTally begin = tally_in_rows(rows, positions.begin, digit);
  const DigitTally end = tally_in_rows(rows, positions.end, digit);
  return {{offset + begin.equal, offset + end.equal}, end.below - begin.below};
}

/// Tests 64 points before it stores any id. So the loads need not wait for the stores, and the ids of a stretch without
/// answers are never read.
std::size_t select_sparse(const std::uint32_t* x_ranks, const Id* ids, std::size_t count, IndexRange wanted, Id* out) {
  constexpr std::size_t kStretch = 64;
  const auto is_wanted = [wanted](auto v) HWY_ATTR {
    return hn::Lt(hn::Sub(v, hn::Set(Words(), wanted.begin)), hn::Set(Words(), wanted.size()));
  };
  std::size_t kept = 0;
  const auto keep = [&](std::size_t at, std::uint64_t bits) HWY_ATTR {
    kept += store_passing(bits, out + kept, [&](std::size_t i) HWY_ATTR { return hn::LoadU(Words(), ids + at + i); });
  };
  std::size_t first = 0;
  for (; first + kStretch <= count; first += kStretch) {
    const std::uint64_t bits = passing<kStretch>(Words(), x_ranks + first, is_wanted);
    if (bits == 0) continue;
    for (std::size_t i = 0; i < kStretch; i += kStep) keep(first + i, bits >> i);
  }
  for (; first < count; first += kStep)
    keep(first, passing(Words(), x_ranks + first, is_wanted) & first_bits(count - first));
  return kept;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
HWY_EXPORT(tally_ends);
HWY_EXPORT(select_sparse);

namespace {

auto ends_tallier() { return &HWY_DYNAMIC_DISPATCH(tally_ends); }
auto sparse_selector() { return &HWY_DYNAMIC_DISPATCH(select_sparse); }

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {

SlabLevel::Descent SlabLevel::descend(IndexRange positions, std::uint32_t x_rank) const {
  // The tallies include the earlier slabs. Those are full, so each holds every digit once for each point of a child.
  const std::uint32_t in_earlier_slabs = x_rank >> slab_bits_ << child_bits();
  return simd::ends_tallier()(rows_.data(), positions, digit_of(x_rank), child_start(x_rank) - in_earlier_slabs);
}

std::size_t SlabLevel::select(std::size_t first, std::size_t count, IndexRange ranks, Id* out) const {
  return simd::sparse_selector()(&x_ranks_[first], &ids_[first], count, ranks, out);
}

}  // namespace geobound::detail
#endif
