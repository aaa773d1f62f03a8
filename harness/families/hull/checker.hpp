/// Certifies a hull without computing one. It shares only the exact predicates with the methods.
#pragma once

#include <functional>
#include <string>

#include "geobound/algorithms/base/geometry/hull.hpp"

namespace geobound {

/// What is wrong with the hull, or nothing. Its facets may come in any order and start anywhere.
std::string hull_fault(const Hull& hull, std::span<const Point3> points);

namespace detail {

/// The parts of that check for a solid hull whose ids are valid. The second takes the points that are no vertices.
std::string surface_fault(const Hull& hull, std::span<const Point3> points);
std::string containment_fault(const Hull& hull, std::span<const Point3> points, std::span<const Id> others);

/// How many corners come before both of their neighbours, by x, then y, then z. A convex polygon has one.
std::size_t lowest_corners(std::span<const Id> ring, std::span<const Point3> points);

/// The first text that is not empty among fault_of(0), ..., fault_of(count - 1), which run in parallel.
std::string first_fault(std::size_t count, const std::function<std::string(std::size_t)>& fault_of);

}  // namespace detail
}  // namespace geobound
