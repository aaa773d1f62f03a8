/// CGAL's point locators on an arrangement, as peers. They replace only our trapezoidal map. Merging, checking and
/// labelling the edges is left to SubdivisionLocator, as for our textbook structures.
#include <CGAL/Arr_extended_dcel.h>
#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_non_caching_segment_traits_2.h>
#include <CGAL/Arr_trapezoid_ric_point_location.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <mutex>

#include "geobound/algorithms/location/subdivision_locator.hpp"
#include "geobound/harness/families/location/problems.hpp"

namespace geobound {
namespace {

using Traits = CGAL::Arr_non_caching_segment_traits_2<CGAL::Exact_predicates_inexact_constructions_kernel>;
using Arrangement = CGAL::Arrangement_2<Traits, CGAL::Arr_extended_dcel<Traits, Id, Id, Id>>;

/// CGAL can rebuild its map until the size and depth are good. That is turned off, to match our `trapezoid-map`.
struct TrapezoidLocator : CGAL::Arr_trapezoid_ric_point_location<Arrangement> {
  explicit TrapezoidLocator(const Arrangement& arrangement) : Arr_trapezoid_ric_point_location(arrangement, false) {}
};

template <class Locator>
class CgalMap {
 public:
  CgalMap(const detail::PlanarGraph& graph, Counter auto& /*ops*/) {
    std::vector<Traits::X_monotone_curve_2> curves;
    curves.reserve(graph.segments.size());
    for (const Segment& segment : graph.segments) curves.emplace_back(convert(segment.from), convert(segment.to));
    CGAL::insert_non_intersecting_curves(arrangement_, curves.begin(), curves.end());
    number_cells(graph);
    if (!curves.empty()) locator_.emplace(arrangement_);
  }

  /// In the result, `below` is any edge that has the point's face above it. CGAL's locators change their state during a
  /// query, so a mutex lets only one thread in at a time.
  [[nodiscard]] Location locate(const Point2& point, Counter auto& /*ops*/) const {
    if (!locator_) return {};
    const std::lock_guard turn(mutex_);
    const auto cell = locator_->locate(convert(point));
    if (const auto* face = boost::get<Arrangement::Face_const_handle>(&cell)) return {.below = (*face)->data()};
    if (const auto* edge = boost::get<Arrangement::Halfedge_const_handle>(&cell)) {
      return {.below = (*edge)->data(), .on_edge = true};
    }
    const auto vertex = boost::get<Arrangement::Vertex_const_handle>(cell);
    return {.below = vertex->incident_halfedges()->face()->data(), .vertex = vertex->data()};
  }

 private:
  static Traits::Point_2 convert(const Point2& point) { return {point[0], point[1]}; }

  /// Stores our ids in CGAL's vertices and edges. Each face gets the id of an edge that it lies above, or kNoId.
  void number_cells(const detail::PlanarGraph& graph) {
    for (const auto vertex : arrangement_.vertex_handles()) {
      const Point2 point{vertex->point().x(), vertex->point().y()};
      vertex->set_data(static_cast<Id>(std::ranges::lower_bound(graph.vertices, point) - graph.vertices.begin()));
    }
    for (const auto face : arrangement_.face_handles()) face->set_data(kNoId);
    for (const auto half : arrangement_.halfedge_handles()) {
      const detail::Edge edge{half->source()->data(), half->target()->data()};
      if (edge.from > edge.to) continue;
      const auto precedes = [&](const detail::Edge& other) {
        if (other.from != edge.from || other.to == edge.to) return other.from < edge.from;
        return orientation(graph.vertices[edge.from], graph.vertices[other.to], graph.vertices[edge.to]) > 0;
      };
      const auto id = static_cast<Id>(std::ranges::partition_point(graph.edges, precedes) - graph.edges.begin());
      half->set_data(id);
      half->twin()->set_data(id);
      half->face()->set_data(id);
    }
  }

  Arrangement arrangement_;
  std::optional<Locator> locator_;
  mutable std::mutex mutex_;
};

/// Hides the constructor that takes a counter. CGAL counts no operations, so a count would cover only our own part.
template <class Locator>
struct CgalLocator : SubdivisionLocator<CgalMap<Locator>> {
  explicit CgalLocator(std::span<const Ring> rings) : SubdivisionLocator<CgalMap<Locator>>(rings) {}
};

}  // namespace

void add_cgal_location(Registry& registry) {
  add_structure<Locate, CgalLocator<TrapezoidLocator>>(registry, {.name = "cgal-trapezoid",
                                                                  .kind = Kind::kPeer,
                                                                  .summary = "CGAL Arr_trapezoid_ric_point_location",
                                                                  .space = "n",
                                                                  .build = "n log n",
                                                                  .query = "log n + k"});
  add_structure<Locate, CgalLocator<CGAL::Arr_landmarks_point_location<Arrangement>>>(
      registry, {.name = "cgal-landmarks",
                 .kind = Kind::kPeer,
                 .summary = "CGAL Arr_landmarks_point_location",
                 .space = "n",
                 .build = "n log n",
                 .query = "n"});
}

}  // namespace geobound
