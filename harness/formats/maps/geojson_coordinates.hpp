/// The "coordinates" member of a GeoJSON geometry.
#pragma once

#include <vector>

#include "geobound/harness/formats/maps/feature_builder.hpp"
#include "geobound/harness/formats/text/json_scanner.hpp"

namespace geobound {

struct GeoJsonShape {
  std::string_view name;
  int levels_above_paths;  // How many arrays enclose each path: a MultiPolygon is a list of lists of rings, so 2.
  bool of_points;
  bool of_rings;
};

/// Null unless `type` is one of the six types that have coordinates.
const GeoJsonShape* geojson_shape(std::string_view type);

/// The type of a geometry may come after its coordinates. So the nested arrays are stored first, and become paths when
/// the type is known.
class GeoJsonCoordinates {
 public:
  explicit GeoJsonCoordinates(std::string file) : file_(std::move(file)) {}

  /// Stores the next value of any kind, in place of the last one.
  void read(JsonScanner& json);

  /// Throws InputError if the arrays do not have this shape.
  void add_paths(const GeoJsonShape& shape, FeatureBuilder& builder);

 private:
  struct Array {
    std::size_t line = 0;
    Point3 position{};
    std::size_t numbers = 0;
    std::size_t nulls = 0;  // NaN and texts such as "" and "NA" count too.
    std::size_t arrays = 0;
    bool has_others = false;
  };

  void read_array(JsonScanner& json);
  const Array& next_list();
  void add_position(FeatureBuilder& builder);
  void add_level(const GeoJsonShape& shape, int levels, bool is_first, FeatureBuilder& builder);

  std::string file_;
  std::vector<Array> arrays_;  // In the order of their opening brackets.
  std::size_t next_ = 0;
};

}  // namespace geobound
