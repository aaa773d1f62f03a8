/// The SIMD kernel of the tuned conflict graph. It tests in floating point on which side of a plane the points of a
/// list lie, and marks those that are too close to the plane to be sure.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"

namespace geobound::simd {

/// Everything that the kernel reads about a point, packed into half a cache line.
struct ListedPoint {
  Point3 point;
  Id turn;                  // Its position in the order of insertion.
  std::uint32_t last_list;  // The latest list that took the point, so that no list takes it twice.
};
static_assert(sizeof(ListedPoint) == 32 && offsetof(ListedPoint, last_list) == 28, "the kernel loads it as four words");

/// A plane. The computed sign of normal . (point - origin) is certain if its absolute value exceeds `error`.
struct PlaneFilter {
  Point3 origin;
  Point3 normal;
  double error;
};

/// Bit i stands for ids[i]. It is set in `above` if the point certainly sees the plane, and in `unsure` if an exact
/// test must decide.
struct SideMasks {
  std::uint64_t above;
  std::uint64_t unsure;
};

inline constexpr std::size_t kSidesAtOnce = 64;

/// Tests the first kSidesAtOnce ids, or all if there are fewer. `ids` must not be empty. A point whose last_list equals
/// `list` is already in the new list, and gets no bit in either mask.
using SideTest = SideMasks (*)(const PlaneFilter& plane, const ListedPoint* points, std::span<const Id> ids,
                               std::uint32_t list);

/// Returns the kernel for the active instruction set. Callers keep the pointer, because most lists are so short that
/// dispatching on every call would cost more than the test.
SideTest side_test();

}  // namespace geobound::simd
