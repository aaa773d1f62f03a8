#include "geobound/algorithms/simplex/detail/convex_cell.hpp"

#include <bit>

#include "geobound/algorithms/base/geometry/predicates.hpp"

#include "geobound/algorithms/base/geometry/monotone_chain.hpp"

namespace geobound::detail {
namespace {

struct Shortcut {
  double added_area;
  Point2 corner;
};

/// Drops the side bc by extending ab and dc until they meet.
Shortcut shortcut(const Point2& a, const Point2& b, const Point2& c, const Point2& d) {
  const auto cross = [](const Point2& p, const Point2& q, const Point2& r, const Point2& s) {
    return (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0]);
  };
  const double reach = cross(b, c, c, d) / cross(a, b, c, d);
  const Point2 corner{b[0] + reach * (b[0] - a[0]), b[1] + reach * (b[1] - a[1])};
  const double area = std::abs(reach * cross(a, b, b, c));
  return {reach >= 0 && std::isfinite(area + corner[0] + corner[1]) ? area : kInfinity, corner};
}

/// Removes up to a quarter of the sides, on the way to `most` corners. It picks those whose removal adds the least
/// area, and never two neighbours. Returns false if no side can be removed.
bool drop_sides(ConvexCell& ring, std::size_t most) {
  const std::size_t size = ring.size();
  std::vector<std::pair<double, std::size_t>> costs(size);
  const auto shortcut_at = [&](std::size_t i) {
    return shortcut(ring[(i + size - 1) % size], ring[i], ring[(i + 1) % size], ring[(i + 2) % size]);
  };
  for (std::size_t i = 0; i < size; ++i) costs[i] = {shortcut_at(i).added_area, i};
  std::ranges::sort(costs);
  costs.resize(std::clamp<std::size_t>((size - most) / 2, 1, size / 4));
  std::vector<bool> dropped(size);
  for (const auto& [cost, i] : costs) {
    dropped[i] = cost < kInfinity && !dropped[(i + 1) % size] && !dropped[(i + size - 1) % size];
  }
  ConvexCell fewer;
  for (std::size_t i = 0; i < size; ++i) {
    if (!dropped[(i + size - 1) % size]) fewer.push_back(dropped[i] ? shortcut_at(i).corner : ring[i]);
  }
  ring = std::move(fewer);
  return ring.size() < size;
}

}  // namespace

ConvexCell planar_hull(std::vector<Point2> points, OperationCounter& ops) {
  std::ranges::sort(points);
  ops.add(points.size() * (2 + std::bit_width(points.size())));
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points.size() <= 2 ? points : convex_ring(std::move(points), std::identity());
}

ConvexCell with_few_corners(ConvexCell hull, std::size_t most, OperationCounter& ops) {
  if (hull.size() <= most) return hull;
  ConvexCell ring = hull;
  while (ring.size() > most) {
    ops.add(ring.size());
    if (!drop_sides(ring, most)) return hull;
  }
  Point2 centre{};
  for (const Point2& corner : ring) {
    for (const std::size_t axis : {0, 1}) centre[axis] += corner[axis] / static_cast<double>(ring.size());
  }
  // The new corners were rounded, so widen the polygon until exact tests show that it contains the hull.
  for (const double margin : {0x1p-30, 0x1p-16, 0x1p-6}) {
    ConvexCell wider = ring;
    for (Point2& corner : wider) {
      for (const std::size_t axis : {0, 1}) corner[axis] += margin * (corner[axis] - centre[axis]);
      if (!std::isfinite(corner[0] + corner[1])) return hull;
    }
    wider = planar_hull(std::move(wider), ops);
    ops.add(hull.size() * most);
    const auto is_inside = [&](const Point2& point) { return encloses(wider, point); };
    if (wider.size() > 2 && std::ranges::all_of(hull, is_inside)) return wider;
  }
  return hull;
}

bool encloses(std::span<const Point2> cell, const Point2& point) {
  const Point2* from = &cell.back();
  for (const Point2& to : cell) {
    if (orientation(*from, to, point) < 0) return false;
    from = &to;
  }
  return cell.size() > 2 || (cell[0] <= point) == (point <= cell[1]) || point == cell[0] || point == cell[1];
}

}  // namespace geobound::detail
