/// Builds a small simplicial partition and a small cutting, so that the report can draw their cells.
#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/simplex/cutting.hpp"
#include "geobound/algorithms/simplex/partition_tree.hpp"
#include "geobound/generators/random.hpp"
#include "geobound/harness/families/common/trapezoid_outline.hpp"
#include "geobound/harness/families/simplex/family.hpp"
#include "geobound/harness/model/record_outlines.hpp"

namespace geobound {
namespace {

Buffer<Point2> points_in_square(std::size_t count, double lo, double hi, std::uint64_t seed) {
  return draw_many(count, seed, Stream::kObjects, [&](std::size_t /*i*/, Random& random) {
    return Point2{random.uniform(lo, hi), random.uniform(lo, hi)};
  });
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
    return [&points, id, otherwise](double x) {
      return id == detail::kNoSite ? otherwise : points[id][0] * x - points[id][1];
    };
  };
  const auto wall_at = [&](detail::Slope slope) {
    if (!slope.is_finite()) return slope == detail::kLeastSlope ? -kReach : kReach;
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
    // Duality reverses above and below, so the cell's ceiling is drawn as its lower side.
    if (span.lo < span.hi)
      add_trapezoid(span, dual_of(cell.shape.ceiling, -kFar), dual_of(cell.shape.floor, kFar), scene.cells);
  }
  return scene;
}

}  // namespace

void add_simplex_illustrations(Registry& registry) {
  registry.add(Illustration{"halfplane", "simplicial-partition", "A simplicial partition of 1,500 points, r = 64",
                            partition_scene});
  registry.add(Illustration{"halfplane", "cutting", "A 1/4-cutting of 48 dual lines", cutting_scene});
}

}  // namespace geobound
