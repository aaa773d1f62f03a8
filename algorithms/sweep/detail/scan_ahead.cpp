#include "geobound/algorithms/sweep/detail/scan_ahead.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/sweep/detail/scan_ahead.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

constexpr std::size_t kWindow = detail::Strip::kPadding;

/// The result of testing one box against the kWindow boxes from position `others` on.
struct Matches {
  std::size_t box;
  std::size_t others;
  std::uint64_t bits;
};

/// Writes the ids of the pairs, and returns their number.
HWY_INLINE std::size_t store_pairs(const Matches& matches, const Id* ids, Id* firsts, Id* seconds) {
  const auto own_id = hn::Set(Words(), ids[matches.box]);
  std::size_t found = 0;
  for (std::size_t step = 0; step < kWindow; step += kStep) {
    const Id* const others = ids + matches.others + step;
    found += store_passing(matches.bits >> step, seconds + found,
                           [=](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), others + lane); });
  }
  for (std::size_t lane = 0; lane < kWindow; lane += hn::Lanes(Words())) hn::StoreU(own_id, Words(), firsts + lane);
  return found;
}

ScanProgress scan_ahead(const detail::Strip& strip, std::size_t first, Id* firsts, Id* seconds) {
  const double* lefts = strip.lefts.data();
  const double* rights = strip.rights.data();
  const double* bottoms = strip.bottoms.data();
  const double* tops = strip.tops.data();
  const std::array tops_and_bottoms{tops, bottoms};  // Choosing by index needs no branch.
  const Id* ids = strip.ids.data();
  const double floor = strip.floor;
  const std::size_t size = strip.size();
  std::size_t tested = 0;
  std::size_t found = 0;
  // Matches are stored one turn late. That work is then ready to run while the next tests wait for their loads.
  Matches waiting{};
  for (; first < size && tested < kTestsPerScan; ++first) {
    const double right = rights[first];
    const double bottom = bottoms[first];
    const double top = tops[first];
    // If two boxes both begin below the floor, their pair belongs to a lower strip. So for a box from below, the
    // other's bottom must be at or above the floor. For any other box, the other's top must reach its bottom.
    const double* high_enough = tops_and_bottoms[bottom < floor ? 1 : 0];
    const double least = std::max(bottom, floor);
    std::size_t other = first + 1;
    do {
      std::uint64_t bits = 0;
      for (std::size_t lane = 0; lane < kWindow; lane += hn::Lanes(Doubles())) {
        const auto load = [at = other + lane](const double* column)
                              HWY_ATTR { return hn::LoadU(Doubles(), column + at); };
        const auto in_reach = hn::Le(load(lefts), hn::Set(Doubles(), right));
        const auto overlaps = hn::And(hn::Le(load(bottoms), hn::Set(Doubles(), top)),
                                      hn::Ge(load(high_enough), hn::Set(Doubles(), least)));
        bits |= bits_of(Doubles(), hn::And(in_reach, overlaps)) << lane;
      }
      found += store_pairs(std::exchange(waiting, {first, other, bits}), ids, firsts + found, seconds + found);
      other += kWindow;
    } while (lefts[other - 1] <= right);
    tested += other - first - 1;
  }
  return {first, tested, found + store_pairs(waiting, ids, firsts + found, seconds + found)};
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
