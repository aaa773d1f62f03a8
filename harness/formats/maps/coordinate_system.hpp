/// Names coordinate systems so that two files can be compared. The canonical text is a name such as "EPSG:3857",
/// followed by " (degrees)" if the coordinates are longitude and latitude.
#pragma once

#include <string>
#include <string_view>

#include "geobound/harness/formats/maps/geojson.hpp"

namespace geobound {

/// The canonical text for a name as files write it: "urn:ogc:def:crs:EPSG::3857", "CRS84", "4326" or a URL. The
/// argument `is_in_degrees` may be false if that is not known.
std::string canonical_system(std::string_view name, bool is_in_degrees = false);

/// The canonical text for a table whose columns are named longitude and latitude, or else easting and northing. It
/// agrees with every system of that kind. It is empty if the table's `first` point belies the names.
std::string system_of_columns(bool are_named_as_degrees, const Point2& first);

/// Whether two canonical texts are known to disagree. An empty text agrees with every other.
bool systems_differ(std::string_view first, std::string_view second);

/// Finds the coordinate system of a text file, in which any feature may name one, or none does.
class SystemEvidence {
 public:
  explicit SystemEvidence(const LineReader& lines) : lines_(&lines) {}

  /// Warns, once, if an earlier feature named another system.
  void add_name(std::string_view name, std::size_t line);

  /// Coordinates show whether a system with no name could be longitude and latitude.
  void add_coordinates(const GeoFeature& feature);

  /// Leaves the result in the file's notes.
  void finish() const;

 private:
  const LineReader* lines_;
  std::string last_name_;
  std::string system_;
  bool has_warned_ = false;
  bool some_fit_degrees_ = false;
  bool some_exceed_degrees_ = false;
};

}  // namespace geobound
