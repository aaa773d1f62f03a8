#include "geobound/harness/formats/maps/coordinate_system.hpp"

#include <charconv>
#include <cmath>
#include <utility>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

constexpr std::string_view kInDegrees = " (degrees)";
constexpr std::string_view kUnnamedSystem = "unnamed";
constexpr std::string_view kNotInDegrees = " (not degrees)";
constexpr std::string_view kDegreeColumns = "longitude and latitude (degrees)";
constexpr std::string_view kGridColumns = "easting and northing";

/// Some maps count longitude up to 360, and some pass a pole by a rounding error.
bool fits_degrees(const Point2& point) { return std::abs(point[0]) < 361 && std::abs(point[1]) < 91; }

bool comes_from_columns(std::string_view system) { return system == kDegreeColumns || system == kGridColumns; }

/// The EPSG code that the name stands for, or 0.
int epsg_code(const std::string& name) {
  for (const auto& [ending, code] : {std::pair("crs84", 4326), std::pair("crs84h", 4326), std::pair("crs:84", 4326),
                                     std::pair("wgs84", 4326), std::pair("crs83", 4269), std::pair("crs27", 4267)}) {
    if (name.ends_with(ending) && !name.starts_with('+')) return code;
  }
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  if (digits > 0 && name.find("epsg") == std::string::npos && name.find("esri") == std::string::npos) return 0;
  int code = 0;
  std::from_chars(name.data() + digits, name.data() + name.size(), code);
  if (code == 4979) return 4326;                                      // The same, with heights.
  if (code == 900913 || code == 102100 || code == 3785) return 3857;  // Older numbers of Web Mercator.
  return code;
}

/// EPSG gave the numbers from 4000 to longitude and latitude. The others are the datums of the USA, Japan, Italy and
/// Australia that came later.
bool is_code_in_degrees(int code) {
  return (code >= 4000 && code < 5000) || code == 6318 || code == 6668 || code == 6706 || code == 7844;
}

std::string_view without_unit(std::string_view system) { return system.substr(0, system.rfind(kInDegrees)); }

}  // namespace

std::string canonical_system(std::string_view name, bool is_in_degrees) {
  const int code = epsg_code(lower_case(trimmed(name)));
  std::string system(trimmed(name));
  if (code != 0) system = (code < 32768 ? "EPSG:" : "ESRI:") + std::to_string(code);
  if (is_in_degrees || is_code_in_degrees(code)) system += kInDegrees;
  return system;
}

std::string system_of_columns(bool are_named_as_degrees, const Point2& first) {
  // Columns often keep the names lon and lat after they have been projected.
  if (are_named_as_degrees) return std::string(fits_degrees(first) ? kDegreeColumns : "");
  // A small local grid does not contradict a map that is only guessed to be in degrees.
  return fits_degrees(first) ? std::string(kUnnamedSystem).append(kNotInDegrees) : std::string(kGridColumns);
}

bool systems_differ(std::string_view first, std::string_view second) {
  if (first.empty() || second.empty()) return false;
  const bool units_differ = first.ends_with(kInDegrees) != second.ends_with(kInDegrees);
  if (comes_from_columns(first) || comes_from_columns(second)) return units_differ;
  const int unnamed = first.starts_with(kUnnamedSystem) + second.starts_with(kUnnamedSystem);
  if (unnamed == 0) return without_unit(first) != without_unit(second);
  return unnamed == 1 && units_differ;
}

void SystemEvidence::add_name(std::string_view name, std::size_t line) {
  if (name == last_name_) return;
  last_name_ = name;
  const std::string system = canonical_system(name);
  if (system_.empty()) system_ = system;
  if (systems_differ(system_, system) && !std::exchange(has_warned_, true)) {
    warn(lines_->name(), line,
         "the features have different coordinate systems (CRS), " + excerpt(system_) + " and " + excerpt(system) +
             "; coordinates are compared as they stand");
  }
}

void SystemEvidence::add_coordinates(const GeoFeature& feature) {
  for (const GeoPath& path : feature.paths) {
    for (const Point2& vertex : path.vertices) {
      (fits_degrees(vertex) ? some_fit_degrees_ : some_exceed_degrees_) = true;
    }
  }
}

void SystemEvidence::finish() const {
  FileNotes* const notes = lines_->options().notes;
  if (notes == nullptr) return;
  notes->coordinate_system = system_;
  if (system_.empty() && some_fit_degrees_ != some_exceed_degrees_)
    notes->coordinate_system.assign(kUnnamedSystem).append(some_fit_degrees_ ? kInDegrees : kNotInDegrees);
}

}  // namespace geobound
