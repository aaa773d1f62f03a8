#include "geobound/harness/formats/maps/geo_paths.hpp"

#include <cmath>

#include "geobound/harness/formats/maps/geometry_table.hpp"
#include "geobound/harness/formats/maps/map_format.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/tables/other_columns.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

/// Columns of numbers come first: a table that has all of the wanted ones is not a map, even if it has WKT too.
bool is_geometry_table(LineReader& lines, const std::vector<ColumnNames>& columns,
                       const std::vector<std::string>& chosen) {
  if (chosen.size() > 1 || columns.size() == 1) return false;
  const std::optional<GeometryLayout> layout = find_geometry_layout(lines);
  return layout && (!chosen.empty() || columns.empty() || !layout->names_all(columns));
}

void refuse_near_misses(const LineReader& lines, MapFormat format) {
  if (format == MapFormat::kPartOfShapefile) {
    throw InputError(lines.name() + ": this is only a part of a shapefile; give its .shp file, " +
                     lines.name().substr(0, lines.name().rfind('.')) + ".shp");
  }
  if (format == MapFormat::kOtherXml) {
    throw lines.error(
        "of XML only KML is read, since GML, VRT and the like may point to other sources; convert the file with "
        "ogr2ogr, for example to a GeoPackage");
  }
}

auto for_each_path(const LineReader& lines, FunctionRef<const GeoPath&> take) {
  return [&lines, take](const GeoFeature& feature) {
    for (const GeoPath& path : feature.paths) {
      try {
        take(path);
      } catch (const RecordError& error) {
        throw InputError(lines.name(), path.line, error.what());
      }
    }
  };
}

}  // namespace

void PathBuilder::add(const Point2& vertex, std::optional<double> height) {
  vertices_.push_back(vertex);
  if (height && std::isfinite(*height)) heights_.push_back(*height);
}

void PathBuilder::deliver(std::size_t feature, std::size_t line, bool is_ring, FunctionRef<const GeoPath&> take) {
  if (vertices_.empty()) return;
  if (heights_.size() < vertices_.size()) heights_.clear();
  if (is_ring && (vertices_.front() != vertices_.back())) {
    add(Point2(vertices_.front()), heights_.empty() ? std::nullopt : std::optional(heights_.front()));
  }
  take({feature, line, is_ring, vertices_, heights_});
}

bool looks_like_geojson(LineReader& lines) {
  const auto has_extension = [&](const char* extension) { return lines.has_extension(extension); };
  return std::ranges::any_of(std::array{".geojson", ".json", ".geojsonl", ".geojsons", ".ndjson", ".jsonl"},
                             has_extension) ||
         map_format_of(lines) == MapFormat::kJson || trimmed(text_ahead(lines, 80)).starts_with('{');
}

bool looks_like_shapefile(LineReader& lines) {
  return lines.has_extension(".shp") || (lines.line_number() == 0 && lines.peek(4) == kShapefileMagic);
}

bool looks_like_map(LineReader& lines, const std::vector<ColumnNames>& columns,
                    const std::vector<std::string>& chosen) {
  return map_format_of(lines) != MapFormat::kNone || looks_like_geojson(lines) ||
         is_geometry_table(lines, columns, chosen);
}

bool starts_like_map(LineReader& lines, const std::vector<ColumnNames>& columns,
                     const std::vector<std::string>& chosen) {
  return map_format_of(lines) != MapFormat::kNone ||
         is_geometry_table(lines, columns.empty() ? point_columns(2) : columns, chosen);
}

void read_features(LineReader& lines, FunctionRef<const GeoFeature&> take, const std::vector<std::string>& chosen) {
  const MapFormat format = map_format_of(lines);
  refuse_near_misses(lines, format);
  refuse_chosen_chromosomes(lines);
  const ReadOptions& options = lines.options();
  if (options.notes != nullptr) options.notes->has_names = !options.label.empty();
  const auto layout = format == MapFormat::kNone ? find_geometry_layout(lines) : std::nullopt;
  if (!layout && !chosen.empty()) throw InputError(lines.name() + ": a map has no columns to choose");
  if (format != MapFormat::kNone && format != MapFormat::kJson) return read_through_gdal(lines, format, take);
  if (!options.layer.empty()) throw InputError(lines.name() + ": the file has no layers to choose from");
  layout ? read_geometry_table(lines, *layout, chosen, take) : read_geojson_features(lines, take);
}

void read_map(LineReader& lines, FunctionRef<const GeoPath&> take) { read_features(lines, for_each_path(lines, take)); }

void read_shapefile(LineReader& lines, FunctionRef<const GeoPath&> take) {
  read_through_gdal(lines, MapFormat::kShapefile, for_each_path(lines, take));
}

void read_geojson(LineReader& lines, FunctionRef<const GeoPath&> take) {
  read_geojson_features(lines, for_each_path(lines, take));
}

void read_map_points(LineReader& lines, std::size_t dimensions, FunctionRef<std::span<const double>> take,
                     const std::vector<std::string>& chosen) {
  const ReadOptions& options = lines.options();
  const bool keeps_names = options.notes != nullptr && !options.label.empty();
  std::size_t records = 0;
  const auto take_feature = [&](const GeoFeature& feature) {
    if (feature.paths.empty()) note_unlocated(options, records++, feature.line, "the geometry is null or empty");
    for (const GeoPath& path : feature.paths) {
      if (dimensions == 3 && path.heights.empty()) throw RecordError("a point in space needs a third coordinate");
      const std::size_t count = path.vertices.size() - (path.is_ring && path.vertices.size() > 1 ? 1 : 0);
      for (std::size_t i = 0; i < count; ++i) {
        const Point3 point{path.vertices[i][0], path.vertices[i][1], dimensions == 3 ? path.heights[i] : 0};
        take(std::span(point).first(dimensions));
      }
      records += count;
    }
    if (keeps_names) options.notes->names.resize(records, std::string(feature.name));
  };
  read_features(lines, take_feature, chosen);
}

}  // namespace geobound
