/// Collects the paths of one feature after another, for the readers of maps.
#pragma once

#include <vector>

#include "geobound/harness/formats/maps/geojson.hpp"

namespace geobound {

/// A reader adds the vertices of a path, ends the path, and after the last path calls deliver(). The memory is reused
/// for the next feature, so a million features need no more allocations than the largest one.
class FeatureBuilder {
 public:
  enum class Path : std::uint8_t { kOpen, kOuterRing, kHole };  // A point or a line string is open.

  /// A height that is not finite counts as none. Throws RecordError if x or y is not finite.
  void add(const Point2& vertex, double height);

  /// Ends the path of the vertices just added, and closes it if it is a ring. An empty path is dropped. Throws
  /// RecordError for a hole whose outer ring is empty.
  void end_path(Path kind, std::size_t line);

  /// For a shapefile, whose rings were all added as outer ones: finds the holes and their polygons. No path moves.
  void find_holes();

  /// Calls take(feature), and starts the next feature.
  void deliver(std::size_t line, std::string_view name, FunctionRef<const GeoFeature&> take);

  /// The number of features delivered, which is the position of the present one.
  [[nodiscard]] std::size_t position() const { return position_; }

 private:
  std::vector<Point2> vertices_;
  std::vector<double> heights_;
  std::vector<GeoPath> paths_;     // Their spans are set in deliver(), when the vertices can no longer move.
  std::vector<std::size_t> ends_;  // For each path, the index after its last vertex.
  std::size_t polygons_ = 0;
  std::size_t position_ = 0;
  bool has_outer_ring_ = false;
};

}  // namespace geobound
