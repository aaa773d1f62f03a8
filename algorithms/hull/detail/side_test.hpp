/// The SIMD filter of the conflict graph: on which side of a plane do the points of a list lie?
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound::simd {

/// All that the filter reads of a point, in half a cache line.
struct ListedPoint {
  Point3 point;
  Id turn;
  std::uint32_t last_list;  // So that a point in two old lists gets into a new one once.
};
static_assert(sizeof(ListedPoint) == 32 && offsetof(ListedPoint, last_list) == 28, "the kernel loads it as four words");

/// The sign of normal . (point - origin) is certain if its size is above the error.
struct PlaneFilter {
  Point3 origin;
  Point3 normal;
  double error;
};

struct SideMasks {
  std::uint64_t above;
  std::uint64_t unsure;
};

inline constexpr std::size_t kSidesAtOnce = 64;

/// A bit for each of the first kSidesAtOnce ids, of which there must be one. A point whose last list is `list` has
/// none.
using SideTest = SideMasks (*)(const PlaneFilter& plane, const ListedPoint* points, std::span<const Id> ids,
                               std::uint32_t list);

/// For the active instruction set. Most lists are so short that choosing it each time would cost more than the test.
SideTest side_test();

}  // namespace geobound::simd
