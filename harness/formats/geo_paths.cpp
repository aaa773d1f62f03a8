#include "geobound/harness/formats/geo_paths.hpp"

#include <cmath>

#include "geobound/harness/formats/fields.hpp"

namespace geobound {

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

bool looks_like_map(LineReader& lines) { return looks_like_shapefile(lines) || looks_like_geojson(lines); }

void read_features(LineReader& lines, FunctionRef<const GeoFeature&> take, const std::vector<std::string>& chosen) {
  if (!chosen.empty()) throw InputError(lines.name() + ": a map has no columns to choose");
  looks_like_shapefile(lines) ? read_shapefile_features(lines, take) : read_geojson_features(lines, take);
}

void read_map(LineReader& lines, FunctionRef<const GeoPath&> take) {
  read_features(lines, [&](const GeoFeature& feature) { std::ranges::for_each(feature.paths, take); });
}

void read_shapefile(LineReader& lines, FunctionRef<const GeoPath&> take) {
  read_shapefile_features(lines, [&](const GeoFeature& feature) { std::ranges::for_each(feature.paths, take); });
}

void read_geojson(LineReader& lines, FunctionRef<const GeoPath&> take) {
  read_geojson_features(lines, [&](const GeoFeature& feature) { std::ranges::for_each(feature.paths, take); });
}

bool starts_like_map(LineReader& lines) {
  if (looks_like_shapefile(lines)) return true;
  if (!lines.next_record()) return false;
  lines.put_back();
  const std::string_view start = trimmed(lines.line());
  return start.starts_with('{') && (start.size() == 1 || trimmed(start.substr(1)).starts_with('"'));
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
