#include "geobound/generators/windowing.hpp"

#include "geobound/generators/instances.hpp"
#include "geobound/generators/shapes.hpp"
#include "geobound/generators/warps.hpp"

namespace geobound {
namespace {

/// A query that reaches right to x, with a y-range of this height at a random place.
ThreeSided draw_band(Random& random, double x, double height) {
  const Box<1> band = draw_box<1>(random, {std::min(1.0, height)});
  return {x, band.lo[0], band.hi[0]};
}

Instance<Point2, ThreeSided> uniform_bands(const WorkloadSpec& spec) {
  return drawn(spec, draw_point<2>, [&](Random& random) {
    const double x = random.uniform(0.25, 1);
    return draw_band(random, x, spec.selectivity() / x);
  });
}

/// The y-range of a query holds at least a quarter of the points. This breaks methods that search by y and filter by x.
Instance<Point2, ThreeSided> narrow_bands(const WorkloadSpec& spec) {
  return drawn(spec, draw_point<2>, [&](Random& random) {
    const double height = random.uniform(0.25, 1);
    return draw_band(random, spec.selectivity() / height, height);
  });
}

Instance<Point2, ThreeSided> large_bands(const WorkloadSpec& spec) {
  return drawn(spec, draw_point<2>, [](Random& random) {
    const Box<1> band = draw_spanned_box<1>(random);
    return ThreeSided{random.uniform(), band.lo[0], band.hi[0]};
  });
}

/// The x-range and the y-range of a query typically both hold many points, but few points lie in both. This breaks
/// methods that search one axis and filter by the other, whichever axis they choose.
Instance<Point2, ThreeSided> diagonal_bands(const WorkloadSpec& spec) {
  return drawn(
      spec, [](Random& random) { return filled<2>(random.uniform()); },
      [&](Random& random) {
        const Box<1> hit = draw_box<1>(random, {spec.selectivity()});
        return ThreeSided{hit.hi[0], hit.lo[0], 1};
      });
}

/// Many equal points, to break code that assumes distinct coordinates. Each query takes one row of the lattice, up to a
/// random column. That is about 0.55 of the row on average, which sets the number of rows.
Instance<Point2, ThreeSided> lattice_bands(const WorkloadSpec& spec) {
  constexpr std::size_t kColumns = 8;
  const auto rows = static_cast<std::size_t>(std::ceil(0.55 / std::max(spec.selectivity(), 1e-9)));
  const auto site = [&](Random& random) {
    return Point2{static_cast<double>(random.below(kColumns)), static_cast<double>(random.below(rows))};
  };
  return drawn(spec, site, [&](Random& random) {
    const auto [x, y] = site(random);
    return ThreeSided{x, y, y};
  });
}

using Segments = Instance<Segment, Box2>;

/// The side s of a square window that meets k segments on average. There are `density` segments to the unit of area,
/// and a segment's width and height add up to `extent` on average, so s solves density * (s^2 + extent * s) = k.
double window_side(double k, double density, double extent) {
  return std::min(1.0, (std::sqrt(extent * extent + 4 * k / density) - extent) / 2);
}

auto squares_of(double side) {
  return [side](Random& random) { return draw_box(random, filled<2>(std::min(1.0, side))); };
}

/// A segment that is horizontal or vertical, at random. It runs from `from` to `to`, and its other coordinate is
/// `across`.
Segment draw_turned(Random& random, double from, double to, double across) {
  return random.below(2) == 0 ? Segment{{from, across}, {to, across}} : Segment{{across, from}, {across, to}};
}

Segments short_wires(const WorkloadSpec& spec) {
  const double length = 1 / std::sqrt(spec.size());
  const auto wire = [&](Random& random) {
    const Point2 start = draw_point<2>(random);
    const double end = start[0] + random.uniform(-2 * length, 2 * length);
    return draw_turned(random, start[0], end, start[1]);
  };
  return drawn(spec, wire, squares_of(window_side(spec.k, spec.size(), length)));
}

/// The windows are tiny, so nearly every wire that is found has both ends outside. Many more wires span the window on
/// one axis and miss it on the other. This breaks methods that look only for endpoints, or search one axis and filter.
Segments long_wires(const WorkloadSpec& spec) {
  const auto wire = [](Random& random) {
    const Point3 at = draw_point<3>(random);
    return draw_turned(random, at[0], at[1], at[2]);
  };
  return drawn(spec, wire, squares_of(window_side(spec.k, spec.size(), 1.0 / 3)));
}

/// Every wire crosses the middle of the square, so an interval tree keeps all wires of one direction in a single node.
/// This breaks a tree that scans the wires of a node.
Segments spanning_wires(const WorkloadSpec& spec) {
  const auto wire = [](Random& random) {
    const Point3 at = draw_point<3>(random);
    return draw_turned(random, at[0] / 2, (1 + at[1]) / 2, at[2]);
  };
  return drawn(spec, wire, squares_of(window_side(spec.k, spec.size(), 0.5)));
}

/// Each window is a horizontal line across the square. It has no area, yet cuts about sqrt(n) cells of a grid or
/// kd-tree.
Segments wires_in_strips(const WorkloadSpec& spec) {
  Segments instance = short_wires(spec);
  for (Box2& window : instance.queries) window = {{0, window.lo[1]}, {1, window.lo[1]}};
  return instance;
}

/// Rounding down to a lattice makes wires touch, overlap, repeat and shrink to points. This breaks code that assumes
/// general position, or that reports a wire once for each way in which it meets the window.
Segments lattice_wires(WorkloadSpec spec) {
  const double steps = std::ceil(std::sqrt(spec.size()));
  spec.k *= 0.6;  // The contacts that rounding creates supply the rest of k.
  return warped(short_wires(spec), [steps](double x) { return std::floor(x * steps); });
}

/// Short horizontal wires, and flat windows across the square that hold only k of them. This breaks a bound of
/// log n + k for trees of boxes: a window cuts about sqrt(n) leaves, however little it finds.
Segments wires_in_rows(const WorkloadSpec& spec) {
  const double length = 1 / std::sqrt(spec.size());
  const auto wire = [&](Random& random) {
    const Point2 start = draw_point<2>(random);
    return Segment{start, {start[0] + random.uniform(0, 2 * length), start[1]}};
  };
  return drawn(spec, wire, [&](Random& random) { return draw_box<2>(random, {1, std::min(1.0, spec.selectivity())}); });
}

/// The rows, squeezed to a tiny height, with wires that are as tiny. A tree that splits where its objects are widest
/// then cuts them mostly by x, and each window runs through all the pieces. The adversary finds this against trees of
/// boxes.
Segments wires_in_a_sliver(const WorkloadSpec& spec) {
  constexpr double kHeight = 0x1p-30;
  Segments instance = wires_in_rows(spec);
  for (auto& [from, to] : instance.objects) {
    from[1] *= kHeight;
    to = {from[0] + (to[0] - from[0]) * kHeight, from[1]};
  }
  for (auto& [lo, hi] : instance.queries) {
    lo[1] *= kHeight;
    hi[1] *= kHeight;
  }
  return instance;
}

/// One segment strictly inside each cell of a grid, so that no two meet.
Segments short_segments(const WorkloadSpec& spec) {
  const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(spec.size())));
  const double cell = 1 / static_cast<double>(columns);
  const auto segment = [&](std::size_t i, Random& random) {
    const std::array corner{i % columns, i / columns};
    const auto inside = [&](std::size_t axis) {
      return (static_cast<double>(corner[axis]) + random.uniform(0.001, 0.999)) * cell;
    };
    return Segment{{inside(0), inside(1)}, {inside(0), inside(1)}};
  };
  return shuffled(drawn(spec, segment, squares_of(window_side(spec.k, spec.size(), 2 * cell / 3))), spec);
}

/// A random height in the i-th of n equal lanes of [0, 1]. It keeps clear of the lane's borders, so lanes never touch.
double draw_lane(const WorkloadSpec& spec, std::size_t i, Random& random) {
  return (static_cast<double>(i) + random.uniform(0.1, 0.9)) / spec.size();
}

/// Parallel segments on the lines y = (lane + x) / 2, from x below 0.1 to x above 0.9. A tiny window meets few of them,
/// but lies in the bounding boxes of a large share. This breaks R-trees, and any other filter by bounding box.
Segments diagonals(const WorkloadSpec& spec) {
  const auto segment = [&](std::size_t i, Random& random) {
    const double lane = draw_lane(spec, i, random);
    const auto at = [lane](double x) { return Point2{x, (lane + x) / 2}; };
    return Segment{at(random.uniform(0, 0.1)), at(random.uniform(0.9, 1))};
  };
  const auto window = [&](Random& random) {
    const double x = random.uniform(0.1, 0.9);
    return cube_around(Point2{x, (random.uniform() + x) / 2}, spec.selectivity() / 3);
  };
  return shuffled(drawn(spec, segment, window), spec);
}

/// Nearly level segments between two uniform x, each in its own lane. This is the worst case of a segment tree: each
/// segment has about log n canonical nodes, and the nodes along a query's path hold long lists.
Segments stacked(const WorkloadSpec& spec) {
  const auto segment = [&](std::size_t i, Random& random) {
    return Segment{{random.uniform(), draw_lane(spec, i, random)}, {random.uniform(), draw_lane(spec, i, random)}};
  };
  return shuffled(drawn(spec, segment, squares_of(window_side(spec.k, spec.size(), 1.0 / 3))), spec);
}

/// Segments from the origin to the line x = 1, cut by vertical windows of zero width. This breaks code that orders
/// segments by their left endpoints alone, since all share one, and filters by bounding box.
Segments fan(const WorkloadSpec& spec) {
  const auto segment = [&](std::size_t i, Random& random) { return Segment{{0, 0}, {1, draw_lane(spec, i, random)}}; };
  const auto window = [&](Random& random) {
    const double x = random.uniform(0.01, 1);
    const Box<1> lanes = draw_box<1>(random, {spec.selectivity()});
    return Box2{{x, x * lanes.lo[0]}, {x, x * lanes.hi[0]}};
  };
  return shuffled(drawn(spec, segment, window), spec);
}

/// From each lattice point: a segment to the right, one up, one diagonal, and one of zero length. The sides of the
/// windows run along segments and through endpoints, which breaks code that assumes general position.
Segments lattice(const WorkloadSpec& spec) {
  const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(spec.size() / 4)));
  const auto segment = [&](std::size_t i, Random& /*random*/) {
    const auto point = [](std::size_t x, std::size_t y) {
      return Point2{static_cast<double>(x), static_cast<double>(y)};
    };
    const std::size_t x = i / 4 % columns;
    const std::size_t y = i / 4 / columns;
    return Segment{point(x, y), point(x + i % 2, y + i / 2 % 2)};
  };
  const auto window = [&](Random& random) {
    Box2 box{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      box.lo[axis] = static_cast<double>(random.below(columns));
      box.hi[axis] = box.lo[axis] + std::max(0.0, std::floor(std::sqrt(spec.k) / 2 - 1.5 + random.uniform()));
    }
    return box;
  };
  return shuffled(drawn(spec, segment, window), spec);
}

/// Short segments in the unit square, and diagonals in the square to its right; the queries alternate between the two.
/// This breaks methods that choose one strategy, for short segments or for long ones, for the whole input.
Segments mixed(const WorkloadSpec& spec) {
  Segments instance = short_segments({spec.n - spec.n / 2, spec.queries, spec.k, spec.seed});
  const Segments right = diagonals({spec.n / 2, spec.queries, spec.k, spec.seed});
  const auto moved = [](const Point2& point) { return Point2{point[0] + 1, point[1]}; };
  for (const Segment& segment : right.objects) instance.objects.push_back({moved(segment.from), moved(segment.to)});
  for (std::size_t i = 1; i < spec.queries; i += 2)
    instance.queries[i] = {moved(right.queries[i].lo), moved(right.queries[i].hi)};
  return shuffled(std::move(instance), spec);
}

/// Some segments cross. This breaks methods that assume that segments can be ordered from bottom to top.
Segments tangled(const WorkloadSpec& spec) {
  const double reach = 1 / std::sqrt(spec.size());
  const auto segment = [&](Random& random) {
    const Point2 from = draw_point<2>(random);
    return Segment{from, {from[0] + random.uniform(-reach, reach), from[1] + random.uniform(-reach, reach)}};
  };
  return drawn(spec, segment, squares_of(window_side(spec.k, spec.size(), reach)));
}

/// Segments between two uniform points, so that nearly a quarter of all pairs cross. A tiny window meets few of them,
/// but lies in the boxes of a ninth. This breaks filters by bounding box and orders from bottom to top alike.
Segments crossing(const WorkloadSpec& spec) {
  const auto segment = [](Random& random) { return Segment{draw_point<2>(random), draw_point<2>(random)}; };
  return drawn(spec, segment, squares_of(window_side(spec.k, spec.size(), 2.0 / 3)));
}

auto with_warp(const auto& generate, double (*warp)(double)) {
  return [&generate, warp](const WorkloadSpec& spec) { return warped(generate(spec), warp); };
}

}  // namespace

Workloads<Point2, ThreeSided> three_sided_workloads() {
  return {
      {{"uniform", "uniform points, wide flat queries", 10}, uniform_bands},
      {{"narrow", "uniform points, tall queries that end near the left side", 10}, narrow_bands},
      {{"large", "uniform points, x and both y uniform; k = n/6", std::nullopt}, large_bands},
      {{"diagonal", "points on the diagonal, large queries that graze it with a corner", 10}, diagonal_bands},
      {{"duplicated", "points repeated on a lattice of 8 columns, queries of zero height", 100}, lattice_bands},
      {{"clustered", "as uniform, squeezed into 32 by 32 narrow clusters", 10},
       with_warp(uniform_bands, squeeze_into_clusters)},
      {{"geometric", "as uniform, stretched from 1e-300 to 1e300", 10}, with_warp(uniform_bands, spread_geometrically)},
  };
}

Workloads<Segment, Box2> ortho_window_workloads() {
  return {
      {{"short", "horizontal and vertical wires about 1/sqrt(n) long, square windows", 10}, short_wires},
      {{"long", "wires between two uniform ends, tiny windows; the worst case of a query", 10}, long_wires},
      {{"spanning", "wires that all cross the middle, so one interval tree node holds them", 10}, spanning_wires},
      {{"strips", "short wires, windows of full width and zero height; k = sqrt(n)/2", std::nullopt}, wires_in_strips},
      {{"lattice", "short wires on an integer lattice: touching, overlapping, of zero length", 10}, lattice_wires},
      {{"clustered", "as short, squeezed into 32 by 32 narrow clusters", 10},
       with_warp(short_wires, squeeze_into_clusters)},
      {{"geometric", "as short, stretched from 1e-300 to 1e300", 10}, with_warp(short_wires, spread_geometrically)},
      {{"rows", "short horizontal wires, flat windows of full width that hold few of them", 10}, wires_in_rows},
      {{"sliver", "as rows, with tiny wires, squeezed to a height of 1e-9", 10}, wires_in_a_sliver},
  };
}

Workloads<Segment, Box2> window_workloads() {
  return {
      {{"short", "a segment in each cell of a sqrt(n) grid, square windows", 11}, short_segments},
      {{"diagonals", "long parallel diagonals, tiny windows; the worst case of bounding boxes", 7}, diagonals},
      {{"stacked", "nearly level segments between two uniform x; the worst case of a segment tree", 10}, stacked},
      {{"fan", "segments that share one endpoint, windows of zero width", 10}, fan},
      {{"lattice", "a triangulated lattice with its vertices, window edges along the segments", 30}, lattice},
      {{"mixed", "short segments beside diagonals", 10}, mixed},
      {{"tangled", "short random segments, of which about a quarter cross another", 10}, tangled},
      {{"geometric", "as short, stretched from 1e-300 to 1e300", 11}, with_warp(short_segments, spread_geometrically)},
      {{"crossing", "long segments between two uniform points, tiny windows", 10}, crossing},
  };
}

}  // namespace geobound
