/// Checks that a hull is correct, without computing one. The checker shares no geometry with the hull methods except
/// for the exact predicates, so a bug in a method cannot hide itself.
#pragma once

#include <functional>
#include <string>

#include "geobound/algorithms/base/geometry/hull.hpp"

namespace geobound {

/// Returns what is wrong with the hull, or an empty string if it is correct. The facets may come in any order, and each
/// may start at any of its corners.
std::string hull_fault(const Hull& hull, std::span<const Point3> points);

namespace detail {

/// For a hull of dimension 3 with valid ids: checks that the facets form the surface of a convex polytope.
std::string surface_fault(const Hull& hull, std::span<const Point3> points);

/// For a hull that has passed surface_fault(): checks that none of `others`, the points that are not vertices, is
/// outside.
std::string containment_fault(const Hull& hull, std::span<const Point3> points, std::span<const Id> others);

/// Counts the corners that are smaller than both of their neighbours, comparing x, then y, then z. A convex polygon has
/// exactly one. A ring that winds around twice, like a pentagram, has more.
std::size_t lowest_corners(std::span<const Id> ring, std::span<const Point3> points);

/// Calls fault_of(0), ..., fault_of(count - 1) in parallel, and returns the first result that is not empty.
std::string first_fault(std::size_t count, const std::function<std::string(std::size_t)>& fault_of);

}  // namespace detail
}  // namespace geobound
