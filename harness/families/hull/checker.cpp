#include "geobound/harness/families/hull/checker.hpp"

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {
namespace {

/// Checks what needs no geometry: the arrays, the range of the ids, and the numbers of facets and corners.
std::string form_fault(const Hull& hull, std::size_t point_count) {
  if (hull.starts.empty() || hull.starts.front() != 0 || hull.starts.back() != hull.corners.size() ||
      !std::ranges::is_sorted(hull.starts) || hull.dimension < -1 || hull.dimension > 3) {
    return "the hull is malformed";
  }
  if (std::ranges::any_of(hull.corners, [&](Id id) { return id >= point_count; })) return "a corner is no point";
  if ((hull.dimension == -1) != (point_count == 0)) return "only no points have dimension -1";
  if (hull.dimension == 3 ? hull.facet_count() < 4 : hull.facet_count() != (point_count == 0 ? 0 : 1)) {
    return "the number of facets does not fit the dimension";
  }
  for (std::size_t i = 0; i < hull.facet_count(); ++i) {
    const auto size = std::ssize(hull.facet(i));
    if (hull.dimension >= 2 ? size < 3 : size != hull.dimension + 1) return "a facet has a wrong number of corners";
  }
  return "";
}

/// Checks that each vertex has the smallest id among equal points. Appends to `others` one id for each distinct point
/// that is not a vertex.
std::string copies_fault(const Hull& hull, std::span<const Point3> points, std::vector<Id>& others) {
  std::vector<bool> is_vertex(points.size());
  for (const Id id : hull.corners) is_vertex[id] = true;
  std::vector<std::pair<Point3, Id>> sorted(points.size());
  for (Id id = 0; id < points.size(); ++id) sorted[id] = {points[id], id};
  std::ranges::sort(sorted);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const Id id = sorted[i].second;
    const bool is_first = i == 0 || sorted[i - 1].first != sorted[i].first;
    if (is_vertex[id] && !is_first) return "vertex " + std::to_string(id) + " equals a point with a smaller id";
    if (!is_vertex[id] && is_first) others.push_back(id);
  }
  return "";
}

std::string outside(std::size_t id) { return "point " + std::to_string(id) + " is outside"; }

Point2 without(std::size_t axis, const Point3& point) { return {point[axis == 0 ? 1 : 0], point[axis == 2 ? 1 : 2]}; }

/// Checks a hull of dimension 1: every point must lie on the segment between the two ends.
std::string segment_fault(std::span<const Id> ends, std::span<const Point3> points) {
  const Point3 low = std::min(points[ends[0]], points[ends[1]]);
  const Point3 high = std::max(points[ends[0]], points[ends[1]]);
  if (low == high) return "the two ends are equal";
  return detail::first_fault(points.size(), [&](std::size_t id) {
    bool is_on = low <= points[id] && points[id] <= high;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      is_on &= orientation(without(axis, low), without(axis, high), without(axis, points[id])) == 0;
    }
    return is_on ? "" : outside(id);
  });
}

/// Checks a hull of dimension 2, projected along an axis. The ring must be strictly convex. Each point must lie in the
/// ring's plane, and in a triangle of the fan around ring[0], which a binary search finds.
std::string polygon_fault(std::span<const Id> ring, std::span<const Point3> points) {
  std::size_t axis = 0;
  const auto turn = [&](Id a, Id b, std::size_t c) {
    return orientation(without(axis, points[a]), without(axis, points[b]), without(axis, points[c]));
  };
  while (axis < 2 && turn(ring[0], ring[1], ring[2]) == 0) ++axis;
  const int sense = turn(ring[0], ring[1], ring[2]);
  bool is_convex = sense != 0 && detail::lowest_corners(ring, points) == 1;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    is_convex &= turn(ring[i], ring[(i + 1) % ring.size()], ring[(i + 2) % ring.size()]) == sense;
  }
  if (!is_convex) return "the polygon is not strictly convex";
  return detail::first_fault(points.size(), [&](std::size_t id) {
    const auto* last =
        std::partition_point(&ring[2], &ring.back(), [&](Id to) { return turn(ring[0], to, id) == sense; });
    const bool is_in = orientation(points[ring[0]], points[ring[1]], points[ring[2]], points[id]) == 0 &&
                       turn(ring[0], ring[1], id) != -sense && turn(ring.back(), ring[0], id) != -sense &&
                       turn(*std::prev(last), *last, id) != -sense;
    return is_in ? "" : outside(id);
  });
}

}  // namespace

std::size_t detail::lowest_corners(std::span<const Id> ring, std::span<const Point3> points) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Point3& corner = points[ring[(i + 1) % ring.size()]];
    if (corner < points[ring[i]] && corner < points[ring[(i + 2) % ring.size()]]) ++count;
  }
  return count;
}

std::string detail::first_fault(std::size_t count, const std::function<std::string(std::size_t)>& fault_of) {
  constexpr std::size_t kBlock = 1024;
  std::vector<std::string> faults(ceil_div(count, kBlock));
  NoCounter ops;
  parallel_blocks(count, kBlock, ops, [&](std::size_t begin, std::size_t end, NoCounter& /*branch*/) {
    std::string fault;
    for (std::size_t i = begin; i < end && fault.empty(); ++i) fault = fault_of(i);
    faults[begin / kBlock] = fault;
  });
  const auto first = std::ranges::find_if_not(faults, &std::string::empty);
  return first == faults.end() ? "" : *first;
}

std::string hull_fault(const Hull& hull, std::span<const Point3> points) {
  std::vector<Id> others;
  std::string fault = form_fault(hull, points.size());
  if (fault.empty()) fault = copies_fault(hull, points, others);
  if (!fault.empty()) return fault;
  if (hull.dimension <= 0) return others.empty() ? "" : outside(others.front());
  if (hull.dimension < 3) return (hull.dimension == 1 ? segment_fault : polygon_fault)(hull.facet(0), points);
  fault = detail::surface_fault(hull, points);
  return fault.empty() ? detail::containment_fault(hull, points, others) : fault;
}

}  // namespace geobound
