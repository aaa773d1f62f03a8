#include "geobound/harness/formats/maps/geojson_coordinates.hpp"

#include <cmath>

#include "geobound/harness/formats/tables/ragged_rows.hpp"

namespace geobound {

const GeoJsonShape* geojson_shape(std::string_view type) {
  static constexpr std::array<GeoJsonShape, 6> kShapes{{{"Point", 0, true, false},
                                                        {"MultiPoint", 1, true, false},
                                                        {"LineString", 0, false, false},
                                                        {"MultiLineString", 1, false, false},
                                                        {"Polygon", 1, false, true},
                                                        {"MultiPolygon", 2, false, true}}};
  const auto* const found = std::ranges::find(kShapes, type, &GeoJsonShape::name);
  return found == kShapes.end() ? nullptr : found;
}

void GeoJsonCoordinates::read(JsonScanner& json) {
  arrays_.clear();
  const int first = json.peek();
  if (first == '[') return read_array(json);
  arrays_.push_back({.line = json.line(), .has_others = true});
  if (first != 'n') return json.skip_value();
  arrays_.back().has_others = json.scalar() != "null";
}

void GeoJsonCoordinates::read_array(JsonScanner& json) {
  const std::size_t index = arrays_.size();
  arrays_.push_back({.line = json.line(), .position = {0, 0, NAN}});
  json.elements([&] {
    Array& array = arrays_[index];
    const int first = json.peek();
    if (JsonScanner::starts_number(first)) {
      const double number = json.number();
      if (array.numbers < 3 && array.nulls == 0) array.position[array.numbers++] = number;
    } else if (first == '[') {
      ++array.arrays;
      read_array(json);
    } else if (first == 'n' || first == 'N' || first == '"') {
      ++array.nulls;
      array.has_others |= !is_missing_coordinate(json.scalar());
    } else {
      array.has_others = true;
      json.skip_value();
    }
  });
}

const GeoJsonCoordinates::Array& GeoJsonCoordinates::next_list() {
  const Array& array = arrays_[next_++];
  if (array.numbers > 0) throw InputError(file_, array.line, "found numbers where an array should be nested deeper");
  if (array.has_others || array.nulls > 0) throw InputError(file_, array.line, "expected an array");
  return array;
}

void GeoJsonCoordinates::add_position(FeatureBuilder& builder) {
  const Array& array = arrays_[next_++];
  if (array.numbers < 2 || array.arrays > 0 || array.has_others)
    throw InputError(file_, array.line, "a position is an array of two or more finite numbers");
  builder.add({array.position[0], array.position[1]}, array.position[2]);
}

void GeoJsonCoordinates::add_level(const GeoJsonShape& shape, int levels, bool is_first, FeatureBuilder& builder) {
  using enum FeatureBuilder::Path;
  const Array& array = arrays_[next_];
  if (levels > 0) {
    for (std::size_t i = 0, parts = next_list().arrays; i < parts; ++i) add_level(shape, levels - 1, i == 0, builder);
    return;
  }
  if (!shape.of_points) {
    for (std::size_t i = next_list().arrays; i > 0; --i) add_position(builder);
  } else if (array.numbers > (array.nulls > 0 ? 1 : 0) || array.arrays > 0 || array.has_others) {
    add_position(builder);
  } else {
    ++next_;  // An empty point, written as [], [null, null], [NaN, NaN] or ["", ""].
  }
  const FeatureBuilder::Path ring = is_first ? kOuterRing : kHole;
  builder.end_path(shape.of_rings ? ring : kOpen, array.line);
}

void GeoJsonCoordinates::add_paths(const GeoJsonShape& shape, FeatureBuilder& builder) {
  next_ = 0;
  add_level(shape, shape.levels_above_paths, true, builder);
}

}  // namespace geobound
