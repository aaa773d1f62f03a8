/// Tells the formats of maps apart, by a file's first bytes or by its name.
#pragma once

#include "geobound/harness/formats/maps/geojson.hpp"

namespace geobound {

enum class MapFormat : std::uint8_t {
  kNone,  // A table with a column of geometries is found by find_geometry_layout() instead.
  kJson,
  kShapefile,
  kGeoPackage,
  kFlatGeobuf,
  kKml,
  kZip,
  kPartOfShapefile,  // The last two are known only so that the message can say what to do.
  kOtherXml,
};

/// Consumes nothing. JSON is recognised by its content only.
MapFormat map_format_of(LineReader& lines);

/// For messages, such as "a GeoPackage".
std::string name_of_format(MapFormat format);

/// As read_features() in geo_paths.hpp, for the formats from kShapefile to kZip.
void read_through_gdal(LineReader& lines, MapFormat format, FunctionRef<const GeoFeature&> take);

inline constexpr std::string_view kShapefileMagic("\0\0\x27\x0A", 4);

}  // namespace geobound
