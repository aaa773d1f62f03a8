/// Point location with CGAL for regions that cannot go into an arrangement of doubles, because their sides cross. An
/// AABB_tree finds the regions whose boxes contain the point, and bounded_side_2 tests their rings exactly.
#pragma once

#include <CGAL/AABB_traits.h>
#include <CGAL/AABB_tree.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_2_algorithms.h>

#include <boost/iterator/function_output_iterator.hpp>

#include "geobound/harness/families/location/peers/flat_regions.hpp"

namespace geobound {

class CgalPolygons {
 public:
  explicit CgalPolygons(std::span<const Region> regions) : regions_(regions) {
    for (Id i = 0; i < regions.size(); ++i) tree_.insert(RegionBox{bounds_of(regions[i]), i});
    tree_.build();
  }

  void report(const Point2& point, IdSink auto& sink) const {
    const auto side_of = [&](std::span<const Kernel::Point_2> ring) {
      const auto side =
          CGAL::bounded_side_2(ring.begin(), ring.end() - 1, Kernel::Point_2(point[0], point[1]), Kernel());
      if (side == CGAL::ON_BOUNDARY) return RingSide::kBoundary;
      return side == CGAL::ON_BOUNDED_SIDE ? RingSide::kInside : RingSide::kOutside;
    };
    const auto test = [&](Id region) { regions_.report_if_inside(region, side_of, sink); };
    tree_.all_intersected_primitives(lifted(point), boost::make_function_output_iterator(std::cref(test)));
  }

 private:
  using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
  using BoxKernel = CGAL::Simple_cartesian<double>;  // Boxes are only compared, which needs no filter.

  /// The tree exists only in three dimensions.
  static BoxKernel::Point_3 lifted(const Point2& point) { return {point[0], point[1], 0}; }

  struct RegionBox {
    using Id = geobound::Id;
    using Point = BoxKernel::Point_3;
    using Datum = BoxKernel::Iso_cuboid_3;

    Box2 box;
    Id region;

    [[nodiscard]] Id id() const { return region; }
    [[nodiscard]] Datum datum() const { return {lifted(box.lo), lifted(box.hi), 0}; }
    [[nodiscard]] Point reference_point() const { return CGAL::midpoint(lifted(box.lo), lifted(box.hi)); }
  };

  FlatRegions<Kernel::Point_2> regions_;
  CGAL::AABB_tree<CGAL::AABB_traits<BoxKernel, RegionBox>> tree_;
};

}  // namespace geobound
