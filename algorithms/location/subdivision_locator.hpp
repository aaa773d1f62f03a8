/// Point location among regions, with any map that locates points in a planar graph. Regions may lie on top of each
/// other. One with an edge that is not clean, or with a ring that is a single point, is set aside whole in a tree of
/// bounding boxes, because the rest of its boundary would enclose nothing.
#pragma once

#include <functional>
#include <optional>

#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/location/detail/face_labels.hpp"
#include "geobound/algorithms/location/detail/region_tree.hpp"

namespace geobound {

template <class Map>
class SubdivisionLocator {
 public:
  template <Counter C = NoCounter>
  explicit SubdivisionLocator(std::span<const Ring> rings, Seed seed = {}, C&& ops = {})
      : SubdivisionLocator(detail::RegionList(rings, ops).regions(), seed, ops) {}

  /// The regions are in ascending order of label.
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

  /// The first half of a query, for at most kGroupSize points.
  void locate_group(std::span<const Point2> points, std::span<Location> locations, Counter auto& ops) const {
    if constexpr (requires { map_->locate_group(points, locations, ops); }) {
      map_->locate_group(points, locations, ops);
    } else {
      for (std::size_t i = 0; i < points.size(); ++i) locations[i] = map_->locate(points[i], ops);
    }
    for (const Location& location : locations.first(points.size())) faces_.prefetch(location);
  }

  /// The second half.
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
