#include "geobound/algorithms/sweep/detail/scan_ahead.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/sweep/detail/scan_ahead.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

ScanProgress scan_ahead(const detail::Strip& strip, std::size_t first, Id* firsts, Id* seconds) {
  const double* lefts = strip.lefts.data();
  const double* rights = strip.rights.data();
  const double* bottoms = strip.bottoms.data();
  const double* tops = strip.tops.data();
  const Id* ids = strip.ids.data();
  const double floor = strip.floor;
  const std::size_t size = strip.size();
  std::size_t tested = 0;
  std::size_t found = 0;
  for (; first < size && tested < kTestsPerScan; ++first) {
    const double right = rights[first];
    const double bottom = bottoms[first];
    const double top = tops[first];
    // If two boxes both begin below the floor, their pair belongs to a lower strip. So for a box from below, the
    // other's bottom must be at or above the floor. For any other box, the other's top must reach its bottom.
    const bool from_below = bottom < floor;
    const double* high_enough = from_below ? bottoms : tops;
    const double least = std::max(bottom, floor);
    const auto own_id = hn::Set(Words(), ids[first]);
    std::size_t other = first + 1;
    do {
      for (const std::size_t stop = other + detail::Strip::kPadding; other < stop; other += kStep) {
        std::uint64_t bits = 0;
        for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(Doubles())) {
          const auto load = [at = other + lane](const double* column)
                                HWY_ATTR { return hn::LoadU(Doubles(), column + at); };
          const auto in_reach = hn::Le(load(lefts), hn::Set(Doubles(), right));
          const auto overlaps = hn::And(hn::Le(load(bottoms), hn::Set(Doubles(), top)),
                                        hn::Ge(load(high_enough), hn::Set(Doubles(), least)));
          bits |= bits_of(Doubles(), hn::And(in_reach, overlaps)) << lane;
        }
        for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(Words()))
          hn::StoreU(own_id, Words(), firsts + found + lane);
        found += store_passing(bits, seconds + found,
                               [=](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), ids + other + lane); });
      }
    } while (lefts[other - 1] <= right);
    tested += other - first - 1;
  }
  return {first, tested, found};
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(scan_ahead);

ScanProgress scan_ahead(const detail::Strip& strip, std::size_t first, Id* firsts, Id* seconds) {
  return HWY_DYNAMIC_DISPATCH(scan_ahead)(strip, first, firsts, seconds);
}

}  // namespace geobound::simd
#endif
