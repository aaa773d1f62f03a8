/// One geometry as well-known text (WKT), or as well-known binary (WKB) in hexadecimal digits. PostGIS extends both
/// with an SRID, the number of the coordinate system.
#pragma once

#include <string_view>

#include "geobound/harness/formats/maps/feature_builder.hpp"

namespace geobound {

/// If the text starts with a geometry in WKT, the position of its first bracket, or that after the word EMPTY.
/// Otherwise 0. This looks at the first few words only.
std::size_t wkt_head_length(std::string_view text);

/// If the text starts with a geometry in hexadecimal WKB, its length. Otherwise 0.
std::size_t hex_wkb_length(std::string_view text);

/// These two add the paths of the geometry, and return its SRID, or 0 if it has none. They throw RecordError unless the
/// whole text is one geometry made of points, straight lines and polygons.
int add_wkt(std::string_view text, std::size_t line, FeatureBuilder& builder);
int add_hex_wkb(std::string_view text, std::size_t line, FeatureBuilder& builder);

/// The types of geometry, with the numbers that WKB and GDAL give them. Curves and surfaces follow after these.
enum class WkbType : std::uint8_t {
  kPoint = 1,
  kLineString,
  kPolygon,
  kMultiPoint,
  kMultiLineString,
  kMultiPolygon,
  kCollection
};

/// Throws RecordError, naming the type, unless its number is that of a WkbType.
WkbType straight_type(std::uint32_t number);

/// Throws RecordError if collections are nested so deep that the stack could overflow.
void check_collection_depth(int depth);

}  // namespace geobound
