/// The kernels that test the nodes of packed trees. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_SIMD_NODES) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_SIMD_NODES
#undef GEOBOUND_SIMD_NODES
#else
#define GEOBOUND_SIMD_NODES
#endif

#include <numeric>

#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

BoxMasks test_boxes(const double* bounds, std::span<const Interval> query) {
  std::uint64_t meeting = ~0ULL;
  std::uint64_t inside = ~0ULL;
  for (const Interval& side : query) {
    meeting &= at_most(bounds, side.hi) & at_least(bounds + kStep, side.lo);
    inside &= at_least(bounds, side.lo) & at_most(bounds + kStep, side.hi);
    bounds += 2 * kStep;
  }
  return {static_cast<std::uint8_t>(meeting), static_cast<std::uint8_t>(inside)};
}

constexpr auto kSlotNumbers = [] {
  std::array<std::int16_t, sizeof(KeyLine) / sizeof(std::int16_t)> numbers{};
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}();

/// How many of the slots in use pass a test.
template <class Tag, class Test>
HWY_INLINE std::uint32_t count_slots(Tag tag, const KeyLine& line, Test test) {
  const auto* slots = reinterpret_cast<const std::int16_t*>(&line);
  const auto used = hn::Set(tag, static_cast<std::int16_t>(HWY_MIN(line.keys.size(), KeyLine::kSlots)));
  std::size_t total = 0;
  for (std::size_t lane = 0; lane < KeyLine::kSlots; lane += hn::Lanes(tag)) {
    const auto is_used = hn::Lt(hn::LoadU(tag, &kSlotNumbers[lane]), used);
    total += hn::CountTrue(tag, hn::And(is_used, test(hn::Load(tag, slots + lane))));
  }
  return static_cast<std::uint32_t>(total);
}

void bracket_codes(const KeyLine* lines, std::span<const std::uint64_t> codes, IndexRange* undecided) {
  const hn::CappedTag<std::int16_t, sizeof(KeyLine) / sizeof(std::int16_t)> tag;
  for (const std::uint64_t code : codes) {
    const KeyLine& line = lines[code >> KeyLine::kFineBits];
    const auto fine = hn::Set(tag, static_cast<std::int16_t>(code % (1U << KeyLine::kFineBits)));
    const std::uint32_t below = count_slots(tag, line, [=](auto v) HWY_ATTR { return hn::Lt(v, fine); });
    const std::uint32_t up_to = count_slots(tag, line, [=](auto v) HWY_ATTR { return hn::Not(hn::Gt(v, fine)); });
    const std::uint32_t stride = line.stride();
    *undecided++ = {HWY_MIN(line.keys.begin + below * stride, line.keys.end),
                    HWY_MIN(line.keys.begin + (up_to + 1) * stride - 1, line.keys.end)};
  }
}

HWY_INLINE std::size_t store_ids(std::uint64_t bits, const Id* ids, Id* out) {
  return store_passing(bits, out, [ids](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), ids + lane); });
}

BoxSelection select_boxes(const double* bounds, const Id* ids, const Box2& window, Id* out) {
  std::uint64_t meeting = ~0ULL;
  std::uint64_t within_a_side = 0;
  for (std::size_t axis = 0; axis < 2; ++axis, bounds += 2 * kStep) {
    meeting &= at_most(bounds, window.hi[axis]) & at_least(bounds + kStep, window.lo[axis]);
    within_a_side |= at_least(bounds, window.lo[axis]) & at_most(bounds + kStep, window.hi[axis]);
  }
  const std::size_t kept = store_ids(meeting & within_a_side, ids, out);
  return {static_cast<std::uint32_t>(kept), static_cast<std::uint32_t>(meeting & ~within_a_side)};
}

// Ranks are compared as signed numbers, which takes one instruction on every target.
using Ranks = hn::CappedTag<std::int32_t, RankColumn::kSize>;

HWY_INLINE auto load_ranks(const RankColumn& column, std::size_t lane) {
  return hn::BitCast(Ranks(), hn::Load(hn::RebindToUnsigned<Ranks>(), &column.ranks[lane]));
}

/// The lanes with low >= range.begin and high < range.end. Given (least, greatest) of some ranks, this tests whether
/// they lie inside the range. Given (greatest, least), it tests whether their extent meets the range.
template <class Vector>
HWY_INLINE auto not_beyond(Vector low, Vector high, IndexRange range) {
  return hn::AndNot(hn::Lt(low, hn::Set(Ranks(), static_cast<std::int32_t>(range.begin))),
                    hn::Lt(high, hn::Set(Ranks(), static_cast<std::int32_t>(range.end))));
}

RankBoxMasks test_rank_boxes(const RankColumn* bounds, std::span<const IndexRange> query) {
  std::uint64_t meeting_bits = 0;
  std::uint64_t inside_bits = 0;
  for (std::size_t lane = 0; lane < RankColumn::kSize; lane += hn::Lanes(Ranks())) {
    auto meeting = hn::FirstN(Ranks(), hn::Lanes(Ranks()));
    auto inside = meeting;
    for (std::size_t axis = 0; axis < query.size(); ++axis) {
      const auto least = load_ranks(bounds[2 * axis], lane);
      const auto greatest = load_ranks(bounds[2 * axis + 1], lane);
      meeting = hn::And(meeting, not_beyond(greatest, least, query[axis]));
      inside = hn::And(inside, not_beyond(least, greatest, query[axis]));
    }
    meeting_bits |= bits_of(Ranks(), meeting) << lane;
    inside_bits |= bits_of(Ranks(), inside) << lane;
  }
  return {static_cast<std::uint16_t>(meeting_bits), static_cast<std::uint16_t>(inside_bits)};
}

HWY_INLINE std::uint64_t points_inside(const RankColumn* columns, std::span<const IndexRange> query) {
  std::uint64_t bits = 0;
  for (std::size_t lane = 0; lane < RankColumn::kSize; lane += hn::Lanes(Ranks())) {
    auto inside = hn::FirstN(Ranks(), hn::Lanes(Ranks()));
    for (std::size_t axis = 0; axis < query.size(); ++axis) {
      const auto ranks = load_ranks(columns[axis], lane);
      inside = hn::And(inside, not_beyond(ranks, ranks, query[axis]));
    }
    bits |= bits_of(Ranks(), inside) << lane;
  }
  return bits;
}

std::size_t select_rank_points(const RankColumn* columns, const Id* ids, std::size_t blocks,
                               std::span<const IndexRange> query, Id* out) {
  std::size_t kept = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    const std::uint64_t bits = points_inside(columns + block * query.size(), query);
    for (std::size_t lane = 0; lane < RankColumn::kSize; lane += kStep, ids += kStep) {
      kept += store_ids(bits >> lane, ids, out + kept);
    }
  }
  return kept;
}

std::size_t count_rank_points(const RankColumn* columns, std::size_t blocks, std::span<const IndexRange> query) {
  std::size_t total = 0;
  for (std::size_t block = 0; block < blocks; ++block) {
    total += hwy::PopCount(points_inside(columns + block * query.size(), query));
  }
  return total;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
