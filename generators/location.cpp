#include "geobound/generators/location.hpp"

#include <cmath>

#include "geobound/generators/shapes.hpp"
#include "geobound/generators/warps.hpp"

namespace geobound {
namespace {

using Map = Instance<Ring, Point2>;

/// Collects rings, labelled in order, until the next would make more than n edges.
class MapMaker {
 public:
  explicit MapMaker(const WorkloadSpec& spec) : spec_(spec), edges_left_(checked_object_count(spec.n)) {}

  /// Adds a ring, of whose edges `new_edges` belong to no earlier ring. Returns false, and adds nothing, if too many.
  bool add(std::size_t new_edges, std::vector<Point2> corners) {
    if (new_edges > edges_left_) return false;
    edges_left_ -= new_edges;
    rings_.push_back({static_cast<Id>(rings_.size()), std::move(corners)});
    return true;
  }

  void add_box(const Box2& box) { add(4, {box.lo, {box.hi[0], box.lo[1]}, box.hi, {box.lo[0], box.hi[1]}}); }

  Map finish(const auto& query) {
    return {std::move(rings_), draw_many(spec_.queries, spec_.seed, Stream::kQueries,
                                         [&](std::size_t /*i*/, Random& random) { return query(random); })};
  }

 private:
  WorkloadSpec spec_;
  std::size_t edges_left_;
  Buffer<Ring> rings_;
};

double ratio(std::size_t part, std::size_t whole) { return static_cast<double>(part) / static_cast<double>(whole); }

std::size_t root_of(double value) { return static_cast<std::size_t>(std::ceil(std::sqrt(value))); }

/// A function from (column, row) to the point (column, row) / side, moved at random by up to a fifth of a cell on each
/// axis. So small a move keeps every cell convex.
auto jittered_sites(std::size_t side, std::size_t columns, std::size_t rows, const WorkloadSpec& spec) {
  auto sites = draw_many(columns * rows, spec.seed, Stream::kObjects, [&](std::size_t i, Random& random) {
    const auto moved = [&](std::size_t at) { return ratio(at, side) + random.uniform(-0.2, 0.2) * ratio(1, side); };
    return Point2{moved(i % columns), moved(i / columns)};
  });
  return [columns, sites = std::move(sites)](std::size_t x, std::size_t y) { return sites[y * columns + x]; };
}

Map mesh(const WorkloadSpec& spec) {
  const std::size_t side = root_of(spec.size() / 3);
  const auto site = jittered_sites(side, side + 1, side + 1, spec);
  MapMaker map(spec);
  for (std::size_t cell = 0; cell < side * side; ++cell) {
    const std::size_t x = cell % side;
    const std::size_t y = cell / side;
    if (!map.add(1 + (x == 0 ? 1 : 0) + (y == 0 ? 1 : 0), {site(x, y), site(x + 1, y), site(x, y + 1)})) break;
    if (!map.add(2, {site(x + 1, y), site(x + 1, y + 1), site(x, y + 1)})) break;
  }
  return map.finish(draw_point<2>);
}

/// The dual of a mesh: a hexagon around each site, through the centroids of its triangles.
Map cells(const WorkloadSpec& spec) {
  const std::size_t side = root_of(spec.size() / 3);
  const auto site = jittered_sites(side, side + 2, side + 2, spec);
  const auto centroid = [&](std::size_t x, std::size_t y, std::size_t upper) {
    Point2 point = site(x + upper, y + upper);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      point[axis] = (point[axis] + site(x + 1, y)[axis] + site(x, y + 1)[axis]) / 3 - ratio(1, 2 * side);
    }
    return point;
  };
  MapMaker map(spec);
  for (std::size_t cell = 0; cell < side * side; ++cell) {
    const std::size_t x = cell % side + 1;
    const std::size_t y = cell / side + 1;
    const std::size_t shared = (x > 1 ? 1 : 0) + (y > 1 ? 1 : 0) + (y > 1 && x < side ? 1 : 0);
    if (!map.add(6 - shared, {centroid(x, y, 0), centroid(x - 1, y, 1), centroid(x - 1, y, 0),
                              centroid(x - 1, y - 1, 1), centroid(x, y - 1, 0), centroid(x, y - 1, 1)})) {
      break;
    }
  }
  return map.finish(draw_point<2>);
}

/// A grid of squares, with `warp` applied to every coordinate. Sides stay axis-parallel, so no warp makes them cross.
/// Vertical edges, equal x-coordinates and, with `queries_on_lattice`, queries on edges and vertices break code that
/// assumes general position. The uneven warps break grids (see warps.hpp).
auto squares(double (*warp)(double), bool queries_on_lattice) {
  return [=](const WorkloadSpec& spec) {
    const std::size_t side = root_of(spec.size() / 2);
    const auto site = [&](std::size_t x, std::size_t y) { return Point2{warp(ratio(x, side)), warp(ratio(y, side))}; };
    MapMaker map(spec);
    for (std::size_t cell = 0; cell < side * side; ++cell) {
      const std::size_t x = cell % side;
      const std::size_t y = cell / side;
      const std::size_t new_edges = 2 + (x == 0 ? 1 : 0) + (y == 0 ? 1 : 0);
      if (!map.add(new_edges, {site(x, y), site(x + 1, y), site(x + 1, y + 1), site(x, y + 1)})) break;
    }
    return map.finish([&](Random& random) {
      const auto draw = [&] { return queries_on_lattice ? ratio(random.below(2 * side), 2 * side) : random.uniform(); };
      return Point2{warp(draw()), warp(draw())};
    });
  };
}

/// The worst case of the slab method. Each of the n/4 boxes spans about half of the n/2 slabs, so the space is
/// quadratic.
Map staircase(const WorkloadSpec& spec) {
  const std::size_t steps = spec.n / 4;
  MapMaker map(spec);
  for (std::size_t i = 0; i < steps; ++i) {
    const double left = ratio(i, 2 * steps);
    map.add_box({{left, ratio(2 * i, 2 * steps)}, {left + 0.5, ratio(2 * i + 1, 2 * steps)}});
  }
  return map.finish(draw_point<2>);
}

/// The worst order for a trapezoidal map that does not shuffle. The small triangles come first, and the vertical lines
/// through their corners reach to the top. Each long edge is then added below the earlier ones and cuts through all of
/// those lines, so the search structure gets quadratic size and long paths.
Map bad_order(const WorkloadSpec& spec) {
  const std::size_t count = spec.n / 6;
  MapMaker map(spec);
  for (std::size_t i = 0; i < count; ++i) {
    const auto x = [&](std::size_t offset) { return ratio(4 * i + offset, 4 * count); };
    map.add(3, {{x(1), 0}, {x(3), 0}, {x(2), 0.125}});
  }
  for (std::size_t i = 0; i < count; ++i) {
    const auto y = [&](std::size_t offset) { return 1 - 0.75 * ratio(3 * i + offset, 3 * count); };
    map.add(3, {{0, y(2)}, {0, y(0)}, {1, y(1)}});
  }
  return map.finish(draw_point<2>);
}

/// No two segments share an endpoint, so a trapezoidal map attains its bound of 3n + 1 trapezoids.
Map disjoint_segments(const WorkloadSpec& spec) {
  Random random(spec.seed, Stream::kObjects);
  MapMaker map(spec);
  for (std::size_t i = 0; i < spec.n; ++i) {
    const auto end = [&] { return Point2{random.uniform(), ratio(i, spec.n) + random.uniform(0, 0.5) / spec.size()}; };
    map.add(1, {end(), end()});
  }
  return map.finish(draw_point<2>);
}

/// Thin triangles around the origin. A typical point lies in one triangle, but in the bounding boxes of a constant
/// share of them. This breaks methods that filter by bounding box, and code that assumes vertices of small degree.
Map fan(const WorkloadSpec& spec) {
  const std::size_t count = spec.n / 2;
  const auto rim = [&](std::size_t i) {
    return 2 * i <= count ? Point2{1, ratio(2 * i, count)} : Point2{2 - ratio(2 * i, count), 1};
  };
  MapMaker map(spec);
  for (std::size_t i = 0; i < count && map.add(i == 0 ? 3 : 2, {{0, 0}, rim(i), rim(i + 1)});) ++i;
  return map.finish(draw_point<2>);
}

/// Concentric squares, each a region of its own. This breaks methods that assume that a point lies in one region only.
/// The points lie near the left side, where about k squares contain them.
Map nested(const WorkloadSpec& spec) {
  const std::size_t count = spec.n / 4;
  MapMaker map(spec);
  for (std::size_t i = 1; i <= count; ++i) {
    const double margin = ratio(i, 2 * count + 2);
    map.add_box({filled<2>(margin), filled<2>(1 - margin)});
  }
  const double reach = std::min(0.5, (2 * spec.k + 1) * ratio(1, 2 * count + 2));
  return map.finish([&](Random& random) { return Point2{random.uniform(0, reach), random.uniform(0.25, 0.75)}; });
}

/// Up to 16 bands between ragged borders that run from left to right. Each border is a random walk, reflected so that
/// it stays in its own horizontal lane. This breaks methods that find a candidate region and then test all of its
/// sides.
Map coasts(const WorkloadSpec& spec) {
  const std::size_t bands = std::clamp<std::size_t>(spec.n / 64, 1, 16);
  const std::size_t steps = std::max<std::size_t>(spec.n, 2 * bands) / (bands + 1) - (spec.n > 2 * bands ? 2 : 0);
  Random random(spec.seed, Stream::kObjects);
  const auto border = [&](std::size_t lane) {
    std::vector<Point2> points;
    double height = 0.5;
    for (std::size_t i = 0; i <= steps; ++i) {
      height = 1 - std::abs(1 - std::abs(height + random.bell() / std::sqrt(static_cast<double>(steps + 1))));
      points.push_back({ratio(i, steps), ratio(lane, bands + 1) + 0.9 * height * ratio(1, bands + 1)});
    }
    return points;
  };
  MapMaker map(spec);
  std::vector<Point2> lower = border(0);
  for (std::size_t band = 1; band <= bands && steps > 0 && steps < spec.n; ++band) {
    std::vector<Point2> corners = std::exchange(lower, border(band));
    corners.insert(corners.end(), lower.rbegin(), lower.rend());
    map.add((band == 1 ? 2 : 1) * steps + 2, std::move(corners));
  }
  return map.finish(draw_point<2>);
}

/// Triangles whose sides cross. This breaks methods that assume a planar subdivision, where no two edges cross.
Map tangled(const WorkloadSpec& spec) {
  constexpr double kMeanArea = 11.0 / 144;  // Of a random triangle in a unit square.
  const double side = std::min(1.0, std::sqrt(3 * spec.selectivity() / kMeanArea));
  Random random(spec.seed, Stream::kObjects);
  MapMaker map(spec);
  for (std::size_t i = 0; i < spec.n / 3; ++i) {
    const Box2 box = cube_around(draw_point<2>(random), side);
    const auto corner = [&] {
      return Point2{random.uniform(box.lo[0], box.hi[0]), random.uniform(box.lo[1], box.hi[1])};
    };
    map.add(3, {corner(), corner(), corner()});
  }
  return map.finish(draw_point<2>);
}

/// Long thin triangles in all directions, so that each crosses a constant share of the others, and about k contain a
/// point. This breaks bounding boxes and planar subdivisions at once.
Map needles(const WorkloadSpec& spec) {
  const double width = std::min(1.0, 6 * spec.selectivity());  // A triangle's area is half its width.
  Random random(spec.seed, Stream::kObjects);
  MapMaker map(spec);
  for (std::size_t i = 0; i < spec.n / 3; ++i) {
    const double tip = random.below(2) == 0 ? 0 : 1;
    const double base = random.uniform(0, 1 - width);
    std::vector<Point2> corners{{tip, random.uniform()}, {1 - tip, base}, {1 - tip, base + width}};
    if (i % 2 == 1) std::ranges::for_each(corners, [](Point2& corner) { std::swap(corner[0], corner[1]); });
    map.add(3, std::move(corners));
  }
  return map.finish(draw_point<2>);
}

/// A single ring that runs back and forth between random heights, so that each side crosses a constant share of the
/// others. The region has about n² corners where sides cross, and so cannot be cut into O(n) simple pieces.
Map scribble(const WorkloadSpec& spec) {
  Random random(spec.seed, Stream::kObjects);
  MapMaker map(spec);
  std::vector<Point2> corners;
  corners.reserve(spec.n);
  for (std::size_t i = 0; i < spec.n; ++i) corners.push_back({i % 2 == 0 ? 0.0 : 1.0, random.uniform()});
  if (!corners.empty()) map.add(spec.n, std::move(corners));
  return map.finish(draw_point<2>);
}

}  // namespace

Workloads<Ring, Point2> location_workloads() {
  return {
      {{"mesh", "a triangulated jittered grid, uniform points", std::nullopt}, mesh},
      {{"cells", "irregular hexagons, like a Voronoi diagram", std::nullopt}, cells},
      {{"lattice", "squares, so half the edges are vertical; most points lie on an edge or a vertex", std::nullopt},
       squares([](double x) { return x; }, true)},
      {{"coasts", "up to 16 regions with long ragged borders", std::nullopt}, coasts},
      {{"staircase", "long flat boxes, each a step to the right; the worst case of slabs", std::nullopt}, staircase},
      {{"bad-order", "small triangles from left to right, then long ones above from top to bottom; the worst order",
        std::nullopt},
       bad_order},
      {{"segments", "long disjoint segments as rings without area; 3n + 1 trapezoids", std::nullopt},
       disjoint_segments},
      {{"fan", "thin triangles that share a corner; the worst case of bounding boxes", std::nullopt}, fan},
      {{"nested", "concentric squares, points near the outside", 10}, nested},
      {{"tangled", "random triangles that cross each other", 2}, tangled},
      {{"clustered", "squares, squeezed into 32 by 32 narrow clusters", std::nullopt},
       squares(squeeze_into_clusters, false)},
      {{"geometric", "squares, stretched from 1e-300 to 1e300", std::nullopt}, squares(spread_geometrically, false)},
      {{"needles", "long thin triangles that cross each other", 2}, needles},
      {{"scribble", "one ring whose long sides cross each other", std::nullopt}, scribble},
  };
}

}  // namespace geobound
