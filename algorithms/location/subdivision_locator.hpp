/// Point location among regions. The sides of all rings become the edges of one planar graph. A map of that graph
/// (Slabs or TrapezoidMap) finds the edge directly below a point, and a table gives the regions just above that edge.
///
/// The maps need clean edges, which share at most an endpoint. A region that has any other edge, or a ring that is a
/// single point, is therefore set aside in a tree of bounding boxes, which every query searches too. The whole region
/// goes there, because the rest of its boundary would not be closed.
#pragma once

#include <functional>
#include <optional>

#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/location/detail/face_labels.hpp"
#include "geobound/algorithms/location/detail/region_tree.hpp"
#include "geobound/algorithms/location/slabs.hpp"
#include "geobound/algorithms/location/trapezoid_map.hpp"

namespace geobound {

/// Reports the labels of the regions that contain a point. The rings with one label form a region by the even-odd rule,
/// and a region includes its boundary. Rings may cross and overlap. `Map` is Slabs or a TrapezoidMap.
///
/// Requires: finite coordinates.
/// Throws: std::invalid_argument for a label above kMaxLabel. LimitExceeded if there are too many corners, or if the
/// memory limit is reached.
/// Bounds: for n clean sides, those of `Map`, plus O(n log n) to build and O(k) to report k labels. Nested regions can
/// raise the space to O(n log n). Regions that are set aside can raise a query to O(n).
///
/// Example:
///
///     const std::vector<Ring> rings{{.label = 7, .corners = {{0, 0}, {4, 0}, {0, 4}}},
///                                   {.label = 8, .corners = {{4, 0}, {4, 4}, {0, 4}}}};
///     const SubdivisionLocator<TrapezoidMap<>> locator(rings);
///     std::vector<Id> found;
///     locator.report({3, 3}, [&](Id label) { found.push_back(label); });
///     assert(found == std::vector<Id>{8});
template <class Map>
class SubdivisionLocator {
 public:
  template <Counter C = NoCounter>
  explicit SubdivisionLocator(std::span<const Ring> rings, Seed seed = {}, C&& ops = {})
      : SubdivisionLocator(detail::RegionList(rings, ops).regions(), seed, ops) {}

  /// For rings that are already grouped into regions. The regions must be in ascending order of label.
  template <Counter C>
  SubdivisionLocator(std::span<const Region> regions, Seed seed, C& ops) {
    std::optional<detail::RingEdges> edges(std::in_place, regions, ops);
    if (const Buffer<Id> labels = labels_to_set_aside(*edges, ops); !labels.empty()) {
      const auto is_aside = [&](Id i) { return std::ranges::binary_search(labels, label_of(regions[i])); };
      aside_ = detail::RegionTree(detail::regions_where(regions, ops, is_aside), ops);
      edges.emplace(detail::regions_where(regions, ops, std::not_fn(is_aside)), ops);
    }
    faces_ = detail::FaceLabels(*edges, ops);
    detail::PlanarGraph graph = std::move(edges->graph);
    edges.reset();
    if constexpr (std::constructible_from<Map, detail::PlanarGraph, Seed, C&>) {
      map_.emplace(std::move(graph), seed, ops);
    } else {
      map_.emplace(std::move(graph), ops);
    }
  }

  template <Counter C = NoCounter>
  void report(const Point2& point, IdSink auto&& sink, C&& ops = {}) const {
    report_located(point, map_->locate(point, ops), sink, ops);
  }

  void report_batch(std::span<const Point2> points, AnswerList& answers, Counter auto& ops) const {
    for_each_located(points, ops, [&](std::size_t i, const Location& location) {
      report_located(points[i], location, answers, ops);
      answers.end_answer();
    });
  }

  void count_batch(std::span<const Point2> points, std::span<std::size_t> counts, Counter auto& ops) const {
    for_each_located(points, ops, [&](std::size_t i, const Location& location) {
      counts[i] = 0;
      report_located(points[i], location, [&](Id /*label*/) { ++counts[i]; }, ops);
    });
  }

  /// The first half of a query: locates at most kGroupSize points in the map, and starts to load their labels.
  void locate_group(std::span<const Point2> points, std::span<Location> locations, Counter auto& ops) const {
    if constexpr (requires { map_->locate_group(points, locations, ops); }) {
      map_->locate_group(points, locations, ops);
    } else {
      for (std::size_t i = 0; i < points.size(); ++i) locations[i] = map_->locate(points[i], ops);
    }
    for (const Location& location : locations.first(points.size())) faces_.prefetch(location);
  }

  /// The second half: reports the regions at the point's location, and then those set aside that contain the point.
  void report_located(const Point2& point, const Location& location, IdSink auto&& sink, Counter auto& ops) const {
    faces_.report(location, sink, ops);
    if (!aside_.empty()) aside_.report_group({&point, 1}, sink, ops, [](std::size_t /*query*/) {});
  }

  [[nodiscard]] std::size_t bytes() const
    requires requires(const Map& map) { map.bytes(); }
  {
    return bytes_of(faces_, *map_, aside_);
  }

  [[nodiscard]] Shape shape() const
    requires requires(const Map& map) { map.shape(); }
  {
    return map_->shape();
  }

 private:
  /// The labels, ascending, of the regions with an edge that is not clean or has zero length.
  static Buffer<Id> labels_to_set_aside(const detail::RingEdges& edges, Counter auto& ops) {
    Buffer<Id> labels;
    for (const Id edge : edges.offenders) {
      for (const detail::RingEdges::Side& side : edges.sides_of(edge)) labels.push_back(side.label);
    }
    for (const detail::RingEdges::Side& side : edges.sides()) {
      if (side.edge.from == side.edge.to) labels.push_back(side.label);
    }
    ops.add(edges.sides().size());
    merge_sort(labels, std::less<>(), ops);
    return labels;
  }

  void for_each_located(std::span<const Point2> points, Counter auto& ops, const auto& visit) const {
    std::array<Location, kGroupSize> locations;
    for_each_group(points, [&](std::size_t offset, std::span<const Point2> group) {
      locate_group(group, locations, ops);
      for (std::size_t i = 0; i < group.size(); ++i) visit(offset + i, locations[i]);
    });
  }

  detail::FaceLabels faces_;
  std::optional<Map> map_;
  detail::RegionTree aside_;
};

}  // namespace geobound
