/// The geometry of a map, GeoJSON or a shapefile, as paths in the order of the file.
#pragma once

#include <optional>
#include <vector>

#include "geobound/harness/formats/geojson.hpp"

namespace geobound {

/// Collects the vertices of one path.
class PathBuilder {
 public:
  void add(const Point2& vertex, std::optional<double> height);

  /// Closes a ring. An empty path gives nothing.
  void deliver(std::size_t feature, std::size_t line, bool is_ring, FunctionRef<const GeoPath&> take);

 private:
  std::vector<Point2> vertices_;
  std::vector<double> heights_;
};

/// By its extension or its first bytes. A record's number stands for its line.
bool looks_like_shapefile(LineReader& lines);
void read_shapefile(LineReader& lines, FunctionRef<const GeoPath&> take);

/// These take either format. `take` may throw RecordError.
bool looks_like_map(LineReader& lines);
void read_map(LineReader& lines, FunctionRef<const GeoPath&> take);

/// As looks_like_map(), but a table may be named .json.
bool starts_like_map(LineReader& lines);

/// Calls take(coordinates) for every vertex but the closing one of a ring. With three dimensions, each needs a height.
void read_map_points(LineReader& lines, std::size_t dimensions, FunctionRef<std::span<const double>> take);

}  // namespace geobound
