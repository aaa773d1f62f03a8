#include "geobound/harness/formats/maps/map_format.hpp"

#include "geobound/harness/formats/maps/geometry_table.hpp"
#include "geobound/harness/formats/maps/kml_text.hpp"
#include "geobound/harness/formats/shared_library.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

constexpr std::size_t kSniffedBytes = 1 << 14;

/// The text after any white space and comment lines.
std::string_view after_comments(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n\x1E"), text.size()));
    if (!text.starts_with('#')) return text;
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
  }
}

/// A table may start with a bracket too, as in "{1},2" or "[m],[m]".
bool starts_like_json(std::string_view text) {
  text = after_comments(text);
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  const std::string_view next = after_comments(text.substr(1));
  if (text.front() == '{') return next.empty() || next.starts_with('"') || next.starts_with('}');
  return next.starts_with('{') || next.starts_with(']') || next.starts_with("null");
}

/// A spreadsheet is a zip archive too. The names of the members stand before each one, and together at the end.
bool zip_holds_a_map(LineReader& lines) {
  if (lines.has_extension(".kmz") || lines.has_extension(".shz")) return true;
  std::string names(lines.peek(kSniffedBytes));
  if (const std::size_t left = lines.bytes_left(); left > 0) {
    std::string end(std::min(left, 16 * kSniffedBytes), '\0');
    end.resize(lines.read_ahead(left - end.size(), end));
    names += end;
  }
  names = lower_case(names);
  return std::ranges::any_of(std::array{".shp", ".dbf", ".prj", ".kml", ".gpkg", ".fgb"},
                             [&](const char* extension) { return names.find(extension) != std::string::npos; });
}

}  // namespace

MapFormat map_format_of(LineReader& lines) {
  using enum MapFormat;
  const std::string text = text_ahead(lines, kSniffedBytes);
  if (text.starts_with("PK\3\4")) return zip_holds_a_map(lines) ? kZip : kNone;
  for (const char* extension : {".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix"}) {
    if (lines.has_extension(extension)) return kPartOfShapefile;
  }
  if (text.starts_with(kShapefileMagic)) return kShapefile;
  if (text.starts_with("SQLite format 3")) return kGeoPackage;
  if (text.starts_with("fgb\3")) return kFlatGeobuf;
  if (starts_like_json(text)) return kJson;
  if (starts_like_kml(text)) return kKml;
  if (starts_like_xml(text)) return kOtherXml;
  for (const auto& [extension, format] :
       {std::pair(".shp", kShapefile), std::pair(".gpkg", kGeoPackage), std::pair(".fgb", kFlatGeobuf),
        std::pair(".kml", kKml), std::pair(".kmz", kZip)}) {
    if (lines.has_extension(extension)) return format;
  }
  return kNone;
}

std::string name_of_format(MapFormat format) {
  constexpr std::array kNames{"a table",
                              "GeoJSON",
                              "a shapefile",
                              "a GeoPackage",
                              "FlatGeobuf",
                              "KML",
                              "KMZ or a zipped shapefile",
                              "a part of a shapefile",
                              "XML"};
  return kNames.at(static_cast<std::size_t>(format));
}

#ifdef GEOBOUND_WITHOUT_GDAL
void read_through_gdal(LineReader& lines, MapFormat format, FunctionRef<const GeoFeature&> /*take*/) {
  throw SharedLibrary::not_built({lines.name(), name_of_format(format), "GDAL", "libgdal-dev"});
}
#endif

}  // namespace geobound
