/// The convex hull of points in space, as every method returns it. Coplanar facets are merged into one polygon, and
/// only extreme points are corners. Where several input points are equal, the smallest of their ids stands for them.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/shape.hpp"

namespace geobound {

/// A hull as a list of facets, each a list of point ids. In dimension 3, a facet runs counter-clockwise seen from
/// outside. If the points lie in a plane, on a line or at one place, the dimension is 2, 1 or 0, and there is one
/// facet: a polygon, the two ends, or the point. The hull of an empty input has dimension -1 and no facets.
struct Hull {
  int dimension = -1;
  Buffer<Id> corners{};             // The corners of all facets, one facet after another.
  Buffer<std::uint32_t> starts{0};  // Where each facet begins in `corners`, followed by corners.size().
  Shape shape{};                    // What the method measured about its own run.

  [[nodiscard]] std::size_t facet_count() const { return starts.size() - 1; }
  [[nodiscard]] std::span<const Id> facet(std::size_t i) const {
    return std::span(corners).subspan(starts[i], starts[i + 1] - starts[i]);
  }

  /// Makes a facet of the corners that were appended since the last one.
  void end_facet() { starts.push_back(static_cast<std::uint32_t>(corners.size())); }

  /// The ids of the extreme points, ascending.
  [[nodiscard]] Buffer<Id> vertices() const;
};

/// Puts a hull into a standard form, so that the results of two methods can be compared. Each facet starts at its
/// smallest id, and the facets are sorted. In dimension 2, the polygon runs toward the smaller neighbour of that id.
Hull canonical(Hull hull);

struct HullMeasures {
  double volume = 0;
  double area = 0;  // In dimension 2, only one side of the polygon counts.
};

/// The volume and the surface area of the hull of `points`. Each has a relative error of at most 1e-12, unless it is
/// too small or too large for a double and is rounded to zero or infinity.
HullMeasures measure(const Hull& hull, std::span<const Point3> points);

}  // namespace geobound
