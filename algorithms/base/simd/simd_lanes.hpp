/// The steps that SIMD kernels are made of. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_SIMD_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_SIMD_LANES
#undef GEOBOUND_SIMD_LANES
#else
#define GEOBOUND_SIMD_LANES
#endif

#include <hwy/highway.h>

#include "geobound/algorithms/base/geometry/geometry.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Elements are tested eight at a time into a bit mask, which lets 64-bit keys select 32-bit ids on every target.
constexpr std::size_t kStep = 8;
using Doubles = hn::CappedTag<double, kStep>;
using Words = hn::CappedTag<std::uint32_t, kStep>;

/// kSetBits[mask] lists the positions of the set bits of the mask, which is the shuffle that moves the selected lanes
/// to the front. Highway 1.0 has such a table for its Compress, but GCC copies that one to the stack on every call.
alignas(64) constexpr auto kSetBits = [] {
  std::array<std::array<std::uint32_t, kStep>, 1 << kStep> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::uint32_t bit = 0, found = 0; bit < kStep; ++bit) {
      if ((mask >> bit) % 2 == 1) table[mask][found++] = bit;
    }
  }
  return table;
}();

template <class Tag, class Mask>
HWY_INLINE std::uint64_t bits_of(Tag tag, Mask mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(tag, mask, reinterpret_cast<std::uint8_t*>(&bits));
  return bits;
}

/// Bit i is set if values[i] passes, for i < Count.
template <std::size_t Count = kStep, class Tag, class Test>
HWY_INLINE std::uint64_t passing(Tag tag, const hn::TFromD<Tag>* values, Test test) {
  std::uint64_t all = 0;
  for (std::size_t lane = 0; lane < Count; lane += hn::Lanes(tag)) {
    all |= bits_of(tag, test(hn::LoadU(tag, values + lane))) << lane;
  }
  return all;
}

HWY_INLINE std::uint64_t at_least(const double* values, double least) {
  return passing(Doubles(), values, [least](auto v) HWY_ATTR { return hn::Ge(v, hn::Set(Doubles(), least)); });
}

HWY_INLINE std::uint64_t at_most(const double* values, double most) {
  return passing(Doubles(), values, [most](auto v) HWY_ATTR { return hn::Le(v, hn::Set(Doubles(), most)); });
}

/// A mask of the lowest min(remaining, kStep) bits. It removes the lanes that were loaded from past the end of an
/// array.
HWY_INLINE std::uint64_t first_bits(std::size_t remaining) { return (1ULL << HWY_MIN(remaining, kStep)) - 1; }

/// Stores those of eight ids whose bit is set, and returns their number.
template <class IdsAt>
HWY_INLINE std::size_t store_passing(std::uint64_t bits, Id* out, IdsAt ids_at) {
  std::size_t kept = 0;
  for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(Words())) {
    const std::uint64_t part = (bits >> lane) & first_bits(hn::Lanes(Words()));
    const auto order = hn::SetTableIndices(Words(), kSetBits[part].data());
    hn::StoreU(hn::TableLookupLanes(ids_at(lane), order), Words(), out + kept);
    kept += hwy::PopCount(part);
  }
  return kept;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
