/// Builds a small hull, so that the report can draw it.
#include "geobound/algorithms/hull/plain_incremental_hull.hpp"
#include "geobound/generators/clouds.hpp"
#include "geobound/harness/families/hull/family.hpp"
#include "geobound/harness/model/record_outlines.hpp"

namespace geobound {
namespace {

Scene hull_scene(std::uint64_t seed) {
  const Buffer<Point3> points = hull_workloads().front().generate({.n = 200, .seed = seed}).objects;
  OperationCounter ops;
  const Hull hull = PlainIncrementalHull::hull(points, {seed}, ops);
  Scene scene{.objects = outlines_of<Point3>(points), .cells = {Glyph::kRing, 3}};
  for (std::size_t i = 0; i < hull.facet_count(); ++i) {
    for (const Id corner : hull.facet(i)) scene.cells.points.push_back(points[corner]);
    scene.cells.end_outline();
  }
  return scene;
}

}  // namespace

void add_hull_illustrations(Registry& registry) {
  registry.add(Illustration{"hull", "plain-incremental", "The hull of 200 points in a ball", hull_scene});
}

}  // namespace geobound
