#include "geobound/harness/formats/maps/gdal_library.hpp"

#include <atomic>
#include <mutex>

#include "geobound/harness/formats/maps/coordinate_system.hpp"

#ifndef GEOBOUND_GDAL_SONAME
#define GEOBOUND_GDAL_SONAME "libgdal.so"
#endif

namespace geobound {
namespace {

std::string& first_gdal_error() {
  thread_local std::string error;
  return error;
}

void keep_gdal_error(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  if (level >= CE_Failure && first_gdal_error().empty()) first_gdal_error() = std::string("GDAL reports: ") + message;
}

/// GDAL has over 200 drivers, and many of them reach the network or open other files. We register only these.
void register_drivers(const SharedLibrary& library) {
  static std::once_flag once;
  std::call_once(once, [&] {
    for (const char* driver : {"Shape", "GeoPackage", "FlatGeobuf", "LIBKML"})
      library.function<void()>((std::string("RegisterOGR") + driver).c_str())();
  });
}

std::string authority_name(GdalSession& gdal, OGRSpatialReferenceH system) {
  const char* const authority = gdal->OSRGetAuthorityName(system, nullptr);
  const char* const code = gdal->OSRGetAuthorityCode(system, nullptr);
  return authority != nullptr && code != nullptr ? std::string(authority) + ":" + code : "";
}

/// A .prj file describes its system without a code. We look for the code, or else use the parameters.
std::string name_by_parameters(GdalSession& gdal, OGRSpatialReferenceH system) {
  constexpr int kSameButForNames = 70;  // On GDAL's scale of confidence.
  int count = 0;
  int* scores = nullptr;
  const auto matches = gdal_owned(gdal->OSRFindMatches(system, nullptr, &count, &scores), gdal->OSRFreeSRSArray);
  const auto confidence = gdal_owned(scores, gdal->VSIFree);
  if (count > 0 && *confidence >= kSameButForNames) return authority_name(gdal, *matches);
  char* text = nullptr;
  gdal->OSRExportToProj4(system, &text);
  const auto parameters = gdal_owned(text, gdal->VSIFree);
  return parameters ? parameters.get() : "";
}

}  // namespace

GdalSession::GdalSession(const LineReader& lines, const std::string& format)
    : lines_(&lines), gdal_{SharedLibrary(GEOBOUND_GDAL_SONAME, {lines.name(), format, "GDAL", "libgdal-dev"})} {
  static std::atomic<std::size_t> sessions = 0;
  folder_ = "/vsimem/geobound-" + std::to_string(sessions++) + "/";
  register_drivers(gdal_.library);
  forget_error();
  gdal_.CPLPushErrorHandler(keep_gdal_error);
  // The virtual tables of a database and the styles of KML can name other files. An overlay is a picture.
  for (const char* name : {"SPATIALITE_LOAD", "OGR_SQLITE_STATIC_VIRTUAL_OGR", "LIBKML_EXTERNAL_STYLE",
                           "LIBKML_RESOLVE_STYLE", "LIBKML_READ_GROUND_OVERLAY"}) {
    set_option(name, "NO");
  }
}

GdalSession::~GdalSession() {
  for (const auto& [path, bytes] : files_) gdal_.VSIUnlink(path.c_str());
  for (const auto& [name, value] : old_options_)
    gdal_.CPLSetThreadLocalConfigOption(name, value ? value->c_str() : nullptr);
  gdal_.CPLPopErrorHandler();
}

void GdalSession::set_option(const char* name, const char* value) {
  const char* const old = gdal_.CPLGetThreadLocalConfigOption(name, nullptr);
  old_options_.try_emplace(name, old != nullptr ? std::optional<std::string>(old) : std::nullopt);
  gdal_.CPLSetThreadLocalConfigOption(name, value);
}

std::string GdalSession::add_file(const std::string& extension, std::string bytes) {
  auto& [path, kept] = files_.emplace_back(folder_ + "map" + extension, std::move(bytes));
  gdal_.VSIFCloseL(gdal_.VSIFileFromMemBuffer(path.c_str(), reinterpret_cast<GByte*>(kept.data()), kept.size(), FALSE));
  return path;
}

void GdalSession::check() const {
  if (first_gdal_error().empty()) return;
  std::string cause = first_gdal_error().substr(0, 300);
  for (std::size_t at = cause.find(folder_); at != std::string::npos; at = cause.find(folder_))
    cause.erase(at, folder_.size());
  std::ranges::replace_if(cause, [](unsigned char c) { return c < ' '; }, ' ');
  throw RecordError(cause);
}

void GdalSession::forget_error() { first_gdal_error().clear(); }

std::string gdal_coordinate_system(GdalSession& gdal, OGRLayerH layer) {
  OGRSpatialReferenceH given = gdal->OGR_L_GetSpatialRef(layer);
  if (given == nullptr) return "";
  const char* const title = gdal->OSRGetName(given);
  if (title != nullptr && std::string_view(title).starts_with("Undefined")) return "";  // GeoPackage's word for none.
  const auto system = gdal_owned(gdal->OSRClone(given), gdal->OSRRelease);
  gdal->OSRDemoteTo2D(system.get(), nullptr);  // How heights are measured does not move a point on the map.
  const bool is_in_degrees = gdal->OSRIsGeographic(system.get()) != 0;
  if (!is_in_degrees && gdal->OSRIsProjected(system.get()) == 0) return "";
  std::string name = authority_name(gdal, system.get());
  if (name.empty()) name = name_by_parameters(gdal, system.get());
  return name.empty() ? "" : canonical_system(name, is_in_degrees);
}

}  // namespace geobound
