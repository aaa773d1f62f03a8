/// Reads the geometry of a GeoJSON file (RFC 7946) as paths, in the order of the file. Coordinates are not projected or
/// rounded.
#pragma once

#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// A point, a line string, or a ring of a polygon.
struct GeoPath {
  std::size_t feature;  // The position of its feature in the collection. Features with no geometry count too.
  std::size_t line;
  bool is_ring;
  std::span<const Point2> vertices;   // Not empty. A ring ends with its first vertex, even if the file omits that.
  std::span<const double> heights{};  // One for each vertex, or none.
  std::size_t polygon = 0;            // For a ring: which polygon of the feature it belongs to, from 0.
  bool is_hole = false;               // In a shapefile, a hole need not follow its outer ring.
};

/// One record of a map. The views are valid only during the call that passes it.
struct GeoFeature {
  std::size_t position;            // From 0. Features with no geometry count too.
  std::size_t line;                // In a binary file, which has no lines, position + 1.
  std::string_view name;           // The attribute that ReadOptions::label asks for. Empty if it is null or missing.
  std::span<const GeoPath> paths;  // Empty if the geometry is null or empty.
};

/// Whether the name ends in .geojson or .json, or the like, or the text starts as JSON does. Consumes no record.
bool looks_like_geojson(LineReader& lines);

/// Calls take(path) for each path. Throws InputError if the file is not valid GeoJSON, or if `take` throws RecordError.
void read_geojson(LineReader& lines, FunctionRef<const GeoPath&> take);

/// As read_features() in geo_paths.hpp, for a file that is known to be JSON.
void read_geojson_features(LineReader& lines, FunctionRef<const GeoFeature&> take);

}  // namespace geobound
