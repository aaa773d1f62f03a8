/// The geometry of a map, as features and paths in the order of the file. We parse GeoJSON and WKT ourselves, and leave
/// shapefiles, GeoPackage, FlatGeobuf and KML to GDAL.
#pragma once

#include <optional>
#include <vector>

#include "geobound/harness/formats/maps/geojson.hpp"
#include "geobound/harness/formats/tables/table.hpp"

namespace geobound {

/// Collects the vertices of one path, and hands them over as a GeoPath. Use a new builder for each path. It throws only
/// what `take` throws.
class PathBuilder {
 public:
  void add(const Point2& vertex, std::optional<double> height);

  /// Calls take(path), unless the path is empty. A ring that does not end with its first vertex is closed first.
  void deliver(std::size_t feature, std::size_t line, bool is_ring, FunctionRef<const GeoPath&> take);

 private:
  std::vector<Point2> vertices_;
  std::vector<double> heights_;
};

/// A shapefile is recognised by its extension or its first bytes. It has no lines, so GeoPath::line is the number of
/// the record, from 1.
bool looks_like_shapefile(LineReader& lines);
void read_shapefile(LineReader& lines, FunctionRef<const GeoPath&> take);

/// Whether the name or the start of the file shows a map of any format. Consumes no record. A table with a
/// column of WKT is a map, unless its header names all the `columns` of numbers that the caller could read instead, or
/// the user has `chosen` several columns.
bool looks_like_map(LineReader& lines, const std::vector<ColumnNames>& columns = {},
                    const std::vector<std::string>& chosen = {});

/// Calls take(feature) for every feature in order, also for one with no geometry. `take` may throw RecordError, which
/// becomes an InputError. `chosen` is the user's --columns: nothing, or the geometry column of a table.
///
/// This sets coordinate_system and has_names in the file's notes. The caller knows what a record is, so it is the
/// caller who pushes names (if ReadOptions::label is set) and calls note_unlocated().
void read_features(LineReader& lines, FunctionRef<const GeoFeature&> take, const std::vector<std::string>& chosen = {});

/// Calls take(path) for each path of each feature.
void read_map(LineReader& lines, FunctionRef<const GeoPath&> take);

/// Like looks_like_map(), but GeoJSON is recognised by its content only, so a table named *.json is not taken for a
/// map. By default the `columns` are those of a point in the plane.
bool starts_like_map(LineReader& lines, const std::vector<ColumnNames>& columns = {},
                     const std::vector<std::string>& chosen = {});

/// Calls take(coordinates) for every vertex, except the repeated one that closes a ring. If `dimensions` is 3, a vertex
/// without a height is an error. A feature with no vertex counts as one record with no location.
void read_map_points(LineReader& lines, std::size_t dimensions, FunctionRef<std::span<const double>> take,
                     const std::vector<std::string>& chosen = {});

}  // namespace geobound
