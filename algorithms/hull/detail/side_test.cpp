#include "geobound/algorithms/hull/detail/side_test.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/hull/detail/side_test.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using PointLanes = hn::CappedTag<double, (HWY_TARGET <= HWY_AVX2 ? 4 : 2)>;

/// Loads two consecutive 64-bit words, from word `First` (0 or 2) on, of one ListedPoint per lane. Plain loads and
/// shuffles are faster than gather instructions.
template <std::size_t First, class Tag, class Address>
HWY_INLINE void load_words(Tag tag, const Address& address_of, hn::Vec<Tag>& first, hn::Vec<Tag>& second) {
  const auto words = [&](auto part, std::size_t lane) HWY_ATTR { return hn::LoadU(part, address_of(lane) + First); };
#if HWY_TARGET == HWY_SCALAR
  first = words(tag, 0);
  second = hn::LoadU(tag, address_of(0) + First + 1);
#else
  const auto every_other = [&](std::size_t lane) HWY_ATTR {
    if constexpr (hn::MaxLanes(Tag()) == 4) {
      return hn::Combine(tag, words(hn::Half<Tag>(), lane + 2), words(hn::Half<Tag>(), lane));
    } else {
      return words(tag, lane);
    }
  };
  const auto even = every_other(0);
  const auto odd = every_other(1);
  first = hn::InterleaveLower(tag, even, odd);
  second = hn::InterleaveUpper(tag, even, odd);
#endif
}

SideMasks test_sides(const PlaneFilter& plane, const ListedPoint* points, std::span<const Id> ids, std::uint32_t list) {
  const PointLanes tag;
  const hn::RebindToUnsigned<PointLanes> integers;
  constexpr std::size_t kLanes = hn::MaxLanes(PointLanes());
  const auto term = [&](auto values, std::size_t axis) HWY_ATTR {
    return hn::Mul(hn::Set(tag, plane.normal[axis]), hn::Sub(values, hn::Set(tag, plane.origin[axis])));
  };
  std::uint64_t above = 0;
  std::uint64_t sure = 0;
  std::uint64_t listed = 0;
  const auto test = [&](std::size_t first, const auto& id_at) HWY_ATTR {
    const auto address_of = [&](std::size_t lane) { return points[id_at(first + lane)].point.data(); };
    hn::Vec<PointLanes> x, y, z, marks;
    load_words<0>(tag, address_of, x, y);
    load_words<2>(tag, address_of, z, marks);
    const auto height = hn::Add(hn::Add(term(x, 0), term(y, 1)), term(z, 2));
    above |= bits_of(tag, hn::Gt(height, hn::Zero(tag))) << first;
    sure |= bits_of(tag, hn::Gt(hn::Abs(height), hn::Set(tag, plane.error))) << first;
    listed |= bits_of(integers, hn::Eq(hn::ShiftRight<32>(hn::BitCast(integers, marks)), hn::Set(integers, list)))
              << first;
  };
  const std::size_t count = HWY_MIN(ids.size(), kSidesAtOnce);
  if (ids.size() >= 2 * kSidesAtOnce) {
    for (std::size_t i = 0; i < kSidesAtOnce; i += kLanes) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) __builtin_prefetch(&points[ids[kSidesAtOnce + i + lane]]);
      test(i, [&](std::size_t at) { return ids[at]; });
    }
  } else {
    for (std::size_t i = 0; i < count; i += kLanes)
      test(i, [&](std::size_t at) { return ids[HWY_MIN(at, count - 1)]; });
  }
  const std::uint64_t wanted = ~listed & ~0ULL >> (kSidesAtOnce - count);
  return {wanted & sure & above, wanted & ~sure};
}

SideTest side_test() { return test_sides; }

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(side_test);

SideTest side_test() { return HWY_DYNAMIC_DISPATCH(side_test)(); }

}  // namespace geobound::simd
#endif
