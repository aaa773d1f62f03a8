#include "geobound/generators/simplex.hpp"

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/generators/instances.hpp"
#include "geobound/generators/shapes.hpp"

namespace geobound {
namespace {

using DrawPoint = std::function<Point2(Random&)>;

/// A distribution of points. `of` gives the points that objects are made of, and `of_queries` those that define
/// queries. The two are usually the same, so that the queries go where the objects are.
struct Cloud {
  WorkloadInfo info;
  DrawPoint (*of)(const WorkloadSpec&);
  DrawPoint (*of_queries)(const WorkloadSpec&) = of;
};

DrawPoint uniform(const WorkloadSpec& /*spec*/) { return draw_point<2>; }

/// The clusters' radii differ by a factor of up to 512, so no one cell size suits them all. This breaks uniform grids.
DrawPoint clustered(const WorkloadSpec& spec) {
  const auto centres = draw_many(32, spec.seed, Stream::kLayout,
                                 [](std::size_t /*i*/, Random& random) { return draw_point<2>(random); });
  return [centres](Random& random) {
    const std::size_t cluster = random.below(centres.size());
    Point2 point = centres[cluster];
    for (double& coordinate : point) coordinate += std::ldexp(random.bell(), -4 - static_cast<int>(cluster % 10));
    return point;
  };
}

/// Many repeated and collinear points, to break cuts and duality transforms that assume general position.
DrawPoint lattice(const WorkloadSpec& spec) {
  return [side = std::max(3.0, std::ceil(std::sqrt(spec.size())))](Random& random) {
    return Point2{std::floor(random.uniform() * side), std::floor(random.uniform() * side)};
  };
}

/// The query points for `lattice`. They come from only five of its rows and five of its columns, so the boundary of a
/// query often runs exactly through a whole row, column or diagonal of objects.
DrawPoint coarse_lattice(const WorkloadSpec& spec) {
  return [step = std::max(1.0, std::floor(std::sqrt(spec.size()) / 5))](Random& random) {
    return Point2{step * static_cast<double>(random.below(5)), step * static_cast<double>(random.below(5))};
  };
}

/// Up to rounding, every point is a vertex of the convex hull. This breaks methods that rely on hulls being small.
DrawPoint circle(const WorkloadSpec& /*spec*/) {
  return [](Random& random) {
    while (true) {
      const Point2 point{random.uniform(-1, 1), random.uniform(-1, 1)};
      const double length = std::sqrt(point[0] * point[0] + point[1] * point[1]);
      if (length > 0.1 && length <= 1) return Point2{point[0] / length, point[1] / length};
    }
  };
}

/// A slanted band of width 1/n. The bounding box of a part of it is far thicker than the band, so a query line along
/// the band cuts nearly every such box. This breaks kd-trees and R-trees, which then take linear time.
DrawPoint band(const WorkloadSpec& spec) {
  return [width = 1 / spec.size()](Random& random) {
    const Point2 point = draw_point<2>(random);
    return Point2{point[0], 0.7 * point[0] + width * point[1]};
  };
}

/// Points of one slanted line, each rounded to the nearest doubles, and 1 in 16 well off it. A query through two of
/// them is within a rounding error of nearly all, so a filter in double precision decides nothing.
DrawPoint rounded_line(const WorkloadSpec& /*spec*/) {
  return [](Random& random) {
    const Point2 point = draw_point<2>(random);
    return Point2{1 + point[0], 1 + (random.below(16) == 0 ? point[1] : point[0] / 3)};
  };
}

/// Each coordinate has its own scale, between 2^-200 and 1. Seen from any point, nearly all smaller ones are at the
/// origin or on an axis, which defeats every filter whose error is relative to the largest coordinate of a cell.
DrawPoint scales(const WorkloadSpec& /*spec*/) {
  return [](Random& random) {
    Point2 point = draw_point<2>(random);
    for (double& coordinate : point) coordinate = std::ldexp(1 + coordinate, -1 - static_cast<int>(random.below(200)));
    return point;
  };
}

/// A slanted band that narrows toward the origin, with equally many points at each of 200 scales. It combines the
/// difficulties of `band` and `scales`: neither a bounding box nor a grid over a cell tells its points' side.
DrawPoint ray(const WorkloadSpec& /*spec*/) {
  return [](Random& random) {
    const Point2 point = draw_point<2>(random);
    const double x = std::ldexp(1 + point[0], -1 - static_cast<int>(random.below(200)));
    return Point2{x, x * (0.7 + 0x1p-20 * point[1])};
  };
}

/// The kinds of input on which the adversary has made filters in floating point fail.
const std::array<Cloud, 3>& hostile_clouds() {
  static const std::array<Cloud, 3> all{{
      {{"rounded-line", "points within a rounding error of one line, with queries along it", std::nullopt},
       rounded_line},
      {{"scales", "coordinates of 200 different powers of two", std::nullopt}, scales},
      {{"ray", "a thin slanted band through 200 powers of two, with queries along it", std::nullopt}, ray},
  }};
  return all;
}

const std::array<Cloud, 5>& clouds() {
  static const std::array<Cloud, 5> all{{
      {{"uniform", "objects and queries from uniform points", std::nullopt}, uniform},
      {{"clustered", "32 bell-shaped clusters of very different sizes", std::nullopt}, clustered},
      {{"lattice", "repeated integer points, with borders along their rows and diagonals", std::nullopt},
       lattice,
       coarse_lattice},
      {{"circle", "points on a circle, so every point is extreme", std::nullopt}, circle},
      {{"band", "a slanted band of width 1/n with queries along it; the worst case of boxes", std::nullopt}, band},
  }};
  return all;
}

/// An x-monotone polygon with up to eight corners. Of eight points, the leftmost and the rightmost are joined by two
/// chains: one through the points below the line between them, and one through the points above it.
SimplePolygon monotone_polygon(const DrawPoint& draw, Random& random) {
  while (true) {
    std::array<Point2, 8> points;
    for (Point2& point : points) point = draw(random);
    std::ranges::sort(points);
    SimplePolygon polygon;
    for (int chain = 0; chain < 2; ++chain, std::ranges::reverse(points)) {
      polygon.corners.push_back(points.front());
      for (const Point2& point : points) {
        if (orientation(points.front(), points.back(), point) < 0 && point != polygon.corners.back()) {
          polygon.corners.push_back(point);
        }
      }
    }
    if (polygon.corners.size() > 2) return polygon;
  }
}

template <class Query>
Query query_from(const DrawPoint& draw, Random& random) {
  if constexpr (std::same_as<Query, Wedge>) {
    return {query_from<Halfplane>(draw, random), query_from<Halfplane>(draw, random)};
  } else if constexpr (std::same_as<Query, Triangle>) {
    return {{draw(random), draw(random), draw(random)}};
  } else if constexpr (std::same_as<Query, SimplePolygon>) {
    return monotone_polygon(draw, random);
  } else {
    Query line{draw(random), draw(random)};
    while (line.to == line.from) line.to = draw(random);
    return line;
  }
}

/// A long thin query of about this area in the unit square; a halfplane cuts off the corner at the origin. The output
/// is small and the boundary is long, so the cost of searching along the boundary cannot hide behind the "+ k" of a
/// bound.
template <class Query>
Query sliver(double area, Random& random) {
  const double base = std::clamp(2 * area, 0x1p-40, 1.0);
  if constexpr (std::same_as<Query, Halfplane>) {
    const double length = random.uniform(std::sqrt(base), 1);
    return {{length, 0}, {0, base / length}};
  } else {
    const Point2 tip{0, random.uniform()};
    const Point2 low{1, random.uniform(0, 1 - base)};
    const Point2 high{1, low[1] + base};
    if constexpr (std::same_as<Query, Wedge>) return {{tip, low}, {high, tip}};
    if constexpr (std::same_as<Query, Triangle>) return {{tip, low, high}};
    if constexpr (std::same_as<Query, SimplePolygon>)
      return {{tip, low, {0.875, tip[1] / 8 + (low[1] + high[1]) * 7 / 16}, high}};
  }
}

template <class Object>
Object object_from(const DrawPoint& draw, Random& random) {
  if constexpr (std::same_as<Object, Segment>) {
    return {draw(random), draw(random)};
  } else {
    return draw(random);
  }
}

template <class Object, class Query>
void add_clouds(Workloads<Object, Query>& workloads, std::span<const Cloud> kinds) {
  for (const Cloud& cloud : kinds) {
    workloads.push_back({cloud.info, [=](const WorkloadSpec& spec) {
                           const DrawPoint draw = cloud.of(spec);
                           const DrawPoint draw_corner = cloud.of_queries(spec);
                           return drawn(
                               spec, [&](Random& random) { return object_from<Object>(draw, random); },
                               [&](Random& random) { return query_from<Query>(draw_corner, random); });
                         }});
  }
}

Instance<Segment, Line> short_segments(const WorkloadSpec& spec) {
  // A line meets a segment with a probability of about kHitsPerLength * 2 * reach. That is the mean length of the line
  // within the square, times the mean extent of a segment at right angles to the line.
  constexpr double kHitsPerLength = 0.33;
  const double reach = spec.selectivity() / kHitsPerLength / 2;
  const auto segment = [&](Random& random) {
    const Point2 from = draw_point<2>(random);
    return Segment{from, {from[0] + random.uniform(-reach, reach), from[1] + random.uniform(-reach, reach)}};
  };
  return drawn(spec, segment, [draw = uniform(spec)](Random& random) { return query_from<Line>(draw, random); });
}

}  // namespace

template <class Query>
Workloads<Point2, Query> simplex_workloads() {
  Workloads<Point2, Query> workloads;
  add_clouds(workloads, clouds());
  workloads.push_back({{"slivers", "uniform points, long thin queries", 10}, [](const WorkloadSpec& spec) {
                         return drawn(spec, draw_point<2>,
                                      [&](Random& random) { return sliver<Query>(spec.selectivity(), random); });
                       }});
  add_clouds(workloads, hostile_clouds());
  return workloads;
}

template Workloads<Point2, Halfplane> simplex_workloads();
template Workloads<Point2, Wedge> simplex_workloads();
template Workloads<Point2, Triangle> simplex_workloads();
template Workloads<Point2, SimplePolygon> simplex_workloads();

Workloads<Segment, Line> line_cross_workloads() {
  Workloads<Segment, Line> workloads;
  add_clouds(workloads, clouds());
  workloads.push_back({{"short", "short uniform segments", 10}, short_segments});
  add_clouds(workloads, hostile_clouds());
  return workloads;
}

}  // namespace geobound
