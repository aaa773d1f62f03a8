/// CGAL's point locators on an arrangement, as peers. An arrangement knows faces but not regions, so our code merges
/// equal sides and lists the labels of each face during the build. The search for a point is CGAL's alone.

// The trapezoidal map would otherwise remember its last two answers, which is not safe across threads.
#define CGAL_NO_TRAPEZOIDAL_DECOMPOSITION_2_OPTIMIZATION
namespace CGAL {
inline void locate_opt_empty() {}  // The macro removes this member, but CGAL 5.5 still calls it in one place.
}  // namespace CGAL

#include <CGAL/Arr_extended_dcel.h>
#include <CGAL/Arr_landmarks_point_location.h>
#include <CGAL/Arr_non_caching_segment_traits_2.h>
#include <CGAL/Arr_trapezoid_ric_point_location.h>
#include <CGAL/Arrangement_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <set>

#include "geobound/algorithms/location/detail/face_labels.hpp"
#include "geobound/harness/families/location/peers/cgal_polygons.hpp"

namespace geobound {
namespace {

using Traits = CGAL::Arr_non_caching_segment_traits_2<CGAL::Exact_predicates_inexact_constructions_kernel>;
using Arrangement = CGAL::Arrangement_2<Traits, CGAL::Arr_extended_dcel<Traits, Id, Id, Id>>;

/// CGAL can rebuild its map until the size and depth are good. That is turned off, to match our `trapezoid-map`.
struct TrapezoidLocator : CGAL::Arr_trapezoid_ric_point_location<Arrangement> {
  explicit TrapezoidLocator(const Arrangement& arrangement) : Arr_trapezoid_ric_point_location(arrangement, false) {}
};

/// Queries need no lock. The kernel's points are plain doubles, with no lazy exact value, and the reference counts in
/// the trapezoidal map are atomic.
template <class Locator>
class CgalMap {
 public:
  explicit CgalMap(const detail::PlanarGraph& graph) {
    std::vector<Traits::X_monotone_curve_2> curves;
    curves.reserve(graph.segments.size());
    for (const Segment& segment : graph.segments) curves.emplace_back(convert(segment.from), convert(segment.to));
    CGAL::insert_non_intersecting_curves(arrangement_, curves.begin(), curves.end());
    number_cells(graph);
    if (curves.empty()) return;
    locator_.emplace(arrangement_);
    locator_->locate(curves.front().source());  // The landmarks' kd-tree is built by the first query.
  }

  /// In the result, `below` is any edge that has the point's face above it.
  [[nodiscard]] Location locate(const Point2& point) const {
    if (!locator_) return {};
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
};

/// Regions with clean edges go into the arrangement, and the others into CgalPolygons.
template <class Locator>
class CgalLocator {
 public:
  explicit CgalLocator(std::span<const Ring> rings) {
    NoCounter ops;
    const detail::RegionList list(rings, ops);
    std::optional<detail::RingEdges> edges(std::in_place, list.regions(), ops);
    if (const std::set<Id> labels = unclean_labels(*edges); !labels.empty()) {
      const auto is_unclean = [&](Id i) { return labels.contains(label_of(list.regions()[i])); };
      unclean_.emplace(detail::regions_where(list.regions(), ops, is_unclean));
      edges.emplace(detail::regions_where(list.regions(), ops, std::not_fn(is_unclean)), ops);
    }
    faces_ = detail::FaceLabels(*edges, ops);
    map_.emplace(edges->graph);
  }

  void report(const Point2& point, IdSink auto&& sink) const {
    NoCounter ops;
    faces_.report(map_->locate(point), sink, ops);
    if (unclean_) unclean_->report(point, sink);
  }

 private:
  /// The regions with an edge that crosses, touches or overlaps another, or has zero length.
  static std::set<Id> unclean_labels(const detail::RingEdges& edges) {
    std::set<Id> labels;
    for (const Id edge : edges.offenders) {
      for (const auto& side : edges.sides_of(edge)) labels.insert(side.label);
    }
    for (const auto& side : edges.sides()) {
      if (side.edge.from == side.edge.to) labels.insert(side.label);
    }
    return labels;
  }

  detail::FaceLabels faces_;
  std::optional<CgalMap<Locator>> map_;
  std::optional<CgalPolygons> unclean_;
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
