/// The convex hull of points in space, as every method returns it. Coplanar facets are merged, only extreme points
/// appear, and of equal points the one with the smallest id.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/shape.hpp"

namespace geobound {

/// In dimension 3, each facet runs counter-clockwise seen from outside. In dimensions 2, 1 and 0 there is one facet:
/// a polygon, two ends, or a point. No points have dimension -1.
struct Hull {
  int dimension = -1;
  Buffer<Id> corners{};             // Of all facets, one after another.
  Buffer<std::uint32_t> starts{0};  // Where each facet begins, and then the end.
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

/// The form that is the same for every method: a facet starts at its smallest id, and the facets are sorted. A lone
/// polygon runs toward the smaller neighbour of that id.
Hull canonical(Hull hull);

struct HullMeasures {
  double volume = 0;
  double area = 0;  // A lone polygon counts once.
};

/// Both are within 1e-12 of the true values, relatively, or are rounded to zero or infinity.
HullMeasures measure(const Hull& hull, std::span<const Point3> points);

}  // namespace geobound
