/// CGAL's quickhull with exact predicates. We ask for indexed triangles, which is its fastest form of output.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/convex_hull_3.h>

#include <boost/iterator/transform_iterator.hpp>

#include "geobound/algorithms/hull/detail/equal_points.hpp"
#include "geobound/harness/families/hull/problems.hpp"

namespace geobound {
namespace {

class CgalHull {
 public:
  explicit CgalHull(std::span<const Point3> points) : points_(points) {
    // CGAL copies the points into a list of its own, so they are converted on the way.
    const auto convert = [](const Point3& point) { return Vertex(point[0], point[1], point[2]); };
    // CGAL's public overload for indexed triangles picks traits that round their planes, so we use the internal type.
    CGAL::Convex_hull_3::internal::Indexed_triangle_set output(vertices_, triangles_);
    CGAL::convex_hull_3(boost::make_transform_iterator(points.data(), convert),
                        boost::make_transform_iterator(points.data() + points.size(), convert), output);
  }

  [[nodiscard]] Hull facets() const {
    std::vector<Point3> all(points_.begin(), points_.end());
    for (const Vertex& vertex : vertices_) all.push_back({vertex.x(), vertex.y(), vertex.z()});
    NoCounter ops;
    const Buffer<Id> ids = detail::first_copies(all, ops);
    // If the hull is a tetrahedron, CGAL may orient its triangles inward. They are then reversed.
    const auto corner = [&](std::size_t i) { return vertices_[triangles_[0][i]]; };
    const bool is_inverted = std::ranges::any_of(vertices_, [&](const Vertex& vertex) {
      return CGAL::orientation(corner(0), corner(1), corner(2), vertex) == CGAL::POSITIVE;
    });
    Hull hull{.dimension = 3};
    for (std::array triangle : triangles_) {
      if (is_inverted) std::swap(triangle[0], triangle[1]);
      for (const int vertex : triangle) hull.corners.push_back(ids[points_.size() + vertex]);
      hull.end_facet();
    }
    return hull;
  }

 private:
  using Vertex = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3;

  std::span<const Point3> points_;
  std::vector<Vertex> vertices_;
  std::vector<std::array<int, 3>> triangles_;
};

}  // namespace

void add_cgal_hull(Registry& registry) {
  add_hull_peer<CgalHull>(registry, {.name = "cgal-hull",
                                     .kind = Kind::kPeer,
                                     .summary = "CGAL convex_hull_3",
                                     .space = "n",
                                     .build = "n log n, typically",
                                     .query = ""});
}

}  // namespace geobound
