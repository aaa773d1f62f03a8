/// The kernels that scan a stretch of an array. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_SIMD_SCANS) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_SIMD_SCANS
#undef GEOBOUND_SIMD_SCANS
#else
#define GEOBOUND_SIMD_SCANS
#endif

#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// Bit i is set if begin <= ranks[i] < end. One comparison does it, as rank - begin wraps around if rank < begin.
HWY_INLINE std::uint64_t within(const std::uint32_t* ranks, std::uint32_t begin, std::uint32_t end) {
  return passing(Words(), ranks, [begin, end](auto v) HWY_ATTR {
    return hn::Lt(hn::Sub(v, hn::Set(Words(), begin)), hn::Set(Words(), end - begin));
  });
}

HWY_INLINE std::uint64_t passing_all(std::span<const ColumnTest> tests, std::size_t row) {
  std::uint64_t bits = ~0ULL;
  for (const ColumnTest& test : tests)
    bits &= at_least(test.column + row, test.lo) & at_most(test.column + row, test.hi);
  return bits;
}

template <class Test, class IdsAt>
HWY_INLINE std::size_t select_if(std::size_t count, Id* out, Test test, IdsAt ids_at) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; i += kStep) {
    const std::uint64_t bits = test(i) & first_bits(count - i);
    kept += store_passing(bits, out + kept, [=](std::size_t lane) HWY_ATTR { return ids_at(i + lane); });
  }
  return kept;
}

template <class Test>
HWY_INLINE std::size_t count_if(std::size_t count, Test test) {
  std::size_t total = 0;
  for (std::size_t i = 0; i < count; i += kStep) total += hwy::PopCount(test(i) & first_bits(count - i));
  return total;
}

std::size_t select_rows(std::span<const ColumnTest> tests, std::size_t first, std::size_t count, Id* out) {
  return select_if(
      count, out, [=](std::size_t i) HWY_ATTR { return passing_all(tests, first + i); },
      [=](std::size_t i)
          HWY_ATTR { return hn::Add(hn::Iota(Words(), 0), hn::Set(Words(), static_cast<Id>(first + i))); });
}

std::size_t count_rows(std::span<const ColumnTest> tests, std::size_t count) {
  return count_if(count, [=](std::size_t i) HWY_ATTR { return passing_all(tests, i); });
}

CoarseSelection select_coarse(const CoarseBlock* blocks, std::size_t count, std::int16_t from, std::int16_t to,
                              Id* out) {
  const hn::CappedTag<std::int16_t, kStep> tag;
  const auto lower = hn::Set(tag, from);
  const auto upper = hn::Set(tag, to);
  auto tied = hn::FirstN(tag, 0);
  std::size_t kept = 0;
  for (const CoarseBlock& block : std::span(blocks, count)) {
    std::uint64_t bits = 0;
    for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(tag)) {
      const auto los = hn::Load(tag, block.los.data() + lane);
      const auto his = hn::Load(tag, block.his.data() + lane);
      bits |= bits_of(tag, hn::And(hn::Lt(los, upper), hn::Gt(his, lower))) << lane;
      tied = hn::Or(tied, hn::Or(hn::Eq(los, upper), hn::Eq(his, lower)));
    }
    kept += store_passing(bits, out + kept, [&](std::size_t i) HWY_ATTR { return hn::Load(Words(), &block.ids[i]); });
  }
  return {kept, !hn::AllFalse(tag, tied)};
}

std::size_t select_ranks(const std::uint32_t* ranks, const Id* ids, std::size_t count, std::uint32_t begin,
                         std::uint32_t end, Id* out) {
  return select_if(
      count, out, [=](std::size_t i) HWY_ATTR { return within(ranks + i, begin, end); },
      [=](std::size_t i) HWY_ATTR { return hn::LoadU(Words(), ids + i); });
}

std::size_t count_ranks(const std::uint32_t* ranks, std::size_t count, std::uint32_t begin, std::uint32_t end) {
  return count_if(count, [=](std::size_t i) HWY_ATTR { return within(ranks + i, begin, end); });
}

std::size_t count_bytes(const std::uint8_t* bytes, std::size_t first, std::size_t last, std::uint8_t lo,
                        std::uint8_t hi) {
  const hn::CappedTag<std::uint8_t, 64> tag;
  const auto is_outside = [=](auto v)
                              HWY_ATTR { return hn::Or(hn::Lt(v, hn::Set(tag, lo)), hn::Gt(v, hn::Set(tag, hi))); };
  std::size_t total = 0;
  std::uint64_t wanted = ~0ULL << (first % 64);
  for (std::size_t line = first - first % 64; line < last; line += 64, wanted = ~0ULL) {
    wanted &= ~0ULL >> (64 - HWY_MIN(last - line, 64));
    total += hwy::PopCount(wanted & ~passing<64>(tag, bytes + line, is_outside));
  }
  return total;
}

DigitTally tally_digits(const std::int8_t* digits, std::size_t count, std::int8_t digit) {
  const hn::CappedTag<std::int8_t, 64> tag;
  const std::uint64_t below = passing<64>(tag, digits, [=](auto v) HWY_ATTR { return hn::Lt(v, hn::Set(tag, digit)); });
  const std::uint64_t equal = passing<64>(tag, digits, [=](auto v) HWY_ATTR { return hn::Eq(v, hn::Set(tag, digit)); });
  const std::uint64_t wanted = (1ULL << count) - 1;
  return {static_cast<std::uint32_t>(hwy::PopCount(below & wanted)),
          static_cast<std::uint32_t>(hwy::PopCount(equal & wanted))};
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
