/// Builds a few structures on small inputs, and reads their cells off them for the report.
#include "algorithms/hull/incremental_hull.hpp"
#include "algorithms/location/trapezoid_map.hpp"
#include "algorithms/simplex/cutting.hpp"
#include "algorithms/simplex/partition_tree.hpp"
#include "generators/clouds.hpp"
#include "generators/random.hpp"
#include "harness/problems/families.hpp"
#include "harness/problems/record_outlines.hpp"

namespace geobound {
namespace {

Buffer<Point2> points_in_square(std::size_t count, double lo, double hi, std::uint64_t seed) {
  return draw_many(count, seed, Stream::kObjects, [&](std::size_t /*i*/, Random& random) {
    return Point2{random.uniform(lo, hi), random.uniform(lo, hi)};
  });
}

void add_trapezoid(Interval span, const auto& floor_at, const auto& ceiling_at, Outlines& cells) {
  cells.points.insert(cells.points.end(), {{span.lo, floor_at(span.lo), 0},
                                           {span.hi, floor_at(span.hi), 0},
                                           {span.hi, ceiling_at(span.hi), 0},
                                           {span.lo, ceiling_at(span.lo), 0}});
  cells.end_outline();
}

/// A leaf keeps no walls. Its trapezoid spans the abscissae that the paths to it let through.
void find_spans(const SearchDag& dag, Id at, Interval span, std::map<Id, Interval>& spans) {
  const SearchDag::Node& node = dag.nodes[at];
  if (span.lo >= span.hi) return;
  if (node.is_leaf()) {
    Interval& known = spans.emplace(at, span).first->second;
    known = {std::min(known.lo, span.lo), std::max(known.hi, span.hi)};
    return;
  }
  std::array parts{span, span};
  if (node.test == SearchDag::Test::kVertex) {
    parts[0].hi = parts[1].lo = std::clamp(dag.vertices[node.key][0], span.lo, span.hi);
  }
  for (std::size_t side = 0; side < 2; ++side) find_spans(dag, node.children[side], parts[side], spans);
}

Scene trapezoid_scene(std::uint64_t seed) {
  constexpr std::size_t kSegments = 12;
  Random random(seed, Stream::kObjects);
  const auto draw = [&] { return Point2{random.uniform(0.03, 0.97), random.uniform(0.03, 0.97)}; };
  std::vector<Segment> segments;
  while (segments.size() < kSegments) {
    const Segment next = left_to_right({draw(), draw()});
    if (std::ranges::all_of(segments, [&](const Segment& other) { return are_clean(next, other); })) {
      segments.push_back(next);
    }
  }
  const TrapezoidMap<> map(segments, {seed});
  std::map<Id, Interval> spans;
  find_spans(map.dag(), 0, {0, 1}, spans);
  const auto height_of = [&](Id edge, double otherwise) {
    return [&segments, edge, otherwise](double x) {
      if (edge == kNoId) return otherwise;
      const auto& [from, to] = segments[edge];
      return std::lerp(from[1], to[1], (x - from[0]) / (to[0] - from[0]));
    };
  };
  Scene scene{outlines_of<Segment>(segments)};
  for (const auto& [leaf, span] : spans) {
    const auto [below, above] = map.dag().nodes[leaf].children;
    add_trapezoid(span, height_of(below, 0), height_of(above, 1), scene.cells);
  }
  return scene;
}

Scene partition_scene(std::uint64_t seed) {
  const Buffer<Point2> points = points_in_square(1500, 0, 1, seed);
  const PartitionTree partition(points, {.r = 64, .leaf_size = 1, .seed = {seed}, .most_levels = 1});
  Scene scene{outlines_of<Point2>(points)};
  for (std::size_t node = 1; node < partition.tree().nodes().size(); ++node) {
    for (const auto& [x, y] : partition.tree().cell_of(node)) scene.cells.points.push_back({x, y, 0});
    scene.cells.end_outline();
  }
  return scene;
}

Scene cutting_scene(std::uint64_t seed) {
  constexpr double kReach = 2;
  constexpr double kFar = 4 * kReach;
  const Buffer<Point2> points = points_in_square(48, -1, 1, seed);
  OperationCounter ops;
  const Buffer<Id> lines = all_ids(points.size(), ops);
  const Cutting cutting = make_cutting(DualPlane(points), {.lines = lines, .most_weight = 12, .seed = {seed}}, ops);
  const auto dual_of = [&](Id id, double otherwise) {
    return [&points, id, otherwise](double x) { return id == kNoSite ? otherwise : points[id][0] * x - points[id][1]; };
  };
  const auto wall_at = [&](Slope slope) {
    if (!slope.is_finite()) return slope == kLeastSlope ? -kReach : kReach;
    const auto& [from, to] = std::tie(points[slope.from], points[slope.to]);
    return std::clamp((to[1] - from[1]) / (to[0] - from[0]), -kReach, kReach);
  };
  Scene scene{.objects = {Glyph::kLines}, .view = Box2{{-kReach, -kReach}, {kReach, kReach}}};
  for (const Id line : lines) {
    for (const double x : {-kReach, kReach}) scene.objects.points.push_back({x, dual_of(line, 0)(x), 0});
    scene.objects.end_outline();
  }
  for (const Cutting::Cell& cell : cutting.cells) {
    const Interval span{wall_at(cell.shape.left), wall_at(cell.shape.right)};
    // Duality turns the plane upside down.
    if (span.lo < span.hi)
      add_trapezoid(span, dual_of(cell.shape.ceiling, -kFar), dual_of(cell.shape.floor, kFar), scene.cells);
  }
  return scene;
}

Scene hull_scene(std::uint64_t seed) {
  const Buffer<Point3> points = hull_workloads().front().generate({.n = 200, .seed = seed}).objects;
  OperationCounter ops;
  const Hull hull = IncrementalHull::hull(points, {seed}, ops);
  Scene scene{.objects = outlines_of<Point3>(points), .cells = {Glyph::kRing, 3}};
  for (std::size_t i = 0; i < hull.facet_count(); ++i) {
    for (const Id corner : hull.facet(i)) scene.cells.points.push_back(points[corner]);
    scene.cells.end_outline();
  }
  return scene;
}

}  // namespace

void add_illustrations(Registry& registry) {
  registry.add(Illustration{"locate", "trapezoid-map", "The trapezoidal map of 12 segments", trapezoid_scene});
  registry.add(Illustration{"halfplane", "simplicial-partition", "A simplicial partition of 1,500 points, r = 64",
                            partition_scene});
  registry.add(Illustration{"halfplane", "cutting", "A 1/4-cutting of 48 dual lines", cutting_scene});
  registry.add(Illustration{"hull", "incremental", "The hull of 200 points in a ball", hull_scene});
}

}  // namespace geobound
