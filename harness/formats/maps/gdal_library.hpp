/// GDAL, loaded when the first file needs it. Only the files whose names start with gdal_ include this header, and they
/// are compiled only if GDAL's headers were found.
#pragma once

#include <gdal/cpl_conv.h>
#include <gdal/cpl_string.h>
#include <gdal/gdal.h>
#include <gdal/ogr_api.h>
#include <gdal/ogr_srs_api.h>

#include <deque>
#include <map>
#include <memory>
#include <optional>

#include "geobound/harness/formats/maps/geojson.hpp"
#include "geobound/harness/formats/shared_library.hpp"

namespace geobound {

/// The functions of GDAL that we call, under their own names.
struct Gdal {
  SharedLibrary library;

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name that is declared
#define GEOBOUND_FROM_GDAL(name) decltype(&::name) name = library.function<decltype(::name)>(#name);
  GEOBOUND_FROM_GDAL(CPLGetThreadLocalConfigOption)
  GEOBOUND_FROM_GDAL(CPLPopErrorHandler)
  GEOBOUND_FROM_GDAL(CPLPushErrorHandler)
  GEOBOUND_FROM_GDAL(CPLSetThreadLocalConfigOption)
  GEOBOUND_FROM_GDAL(CSLDestroy)
  GEOBOUND_FROM_GDAL(GDALClose)
  GEOBOUND_FROM_GDAL(GDALDatasetGetLayer)
  GEOBOUND_FROM_GDAL(GDALDatasetGetLayerCount)
  GEOBOUND_FROM_GDAL(GDALOpenEx)
  GEOBOUND_FROM_GDAL(OGR_FD_GetFieldCount)
  GEOBOUND_FROM_GDAL(OGR_FD_GetFieldDefn)
  GEOBOUND_FROM_GDAL(OGR_F_Destroy)
  GEOBOUND_FROM_GDAL(OGR_F_GetFID)
  GEOBOUND_FROM_GDAL(OGR_F_GetFieldAsDouble)
  GEOBOUND_FROM_GDAL(OGR_F_GetFieldAsString)
  GEOBOUND_FROM_GDAL(OGR_F_GetGeometryRef)
  GEOBOUND_FROM_GDAL(OGR_F_IsFieldSetAndNotNull)
  GEOBOUND_FROM_GDAL(OGR_Fld_GetNameRef)
  GEOBOUND_FROM_GDAL(OGR_Fld_GetSubType)
  GEOBOUND_FROM_GDAL(OGR_Fld_GetType)
  GEOBOUND_FROM_GDAL(OGR_GT_Flatten)
  GEOBOUND_FROM_GDAL(OGR_G_GetGeometryCount)
  GEOBOUND_FROM_GDAL(OGR_G_GetGeometryRef)
  GEOBOUND_FROM_GDAL(OGR_G_GetGeometryType)
  GEOBOUND_FROM_GDAL(OGR_G_GetPointCount)
  GEOBOUND_FROM_GDAL(OGR_G_GetPoints)
  GEOBOUND_FROM_GDAL(OGR_G_Is3D)
  GEOBOUND_FROM_GDAL(OGR_G_IsEmpty)
  GEOBOUND_FROM_GDAL(OGR_L_GetFIDColumn)
  GEOBOUND_FROM_GDAL(OGR_L_GetFeatureCount)
  GEOBOUND_FROM_GDAL(OGR_L_GetGeomType)
  GEOBOUND_FROM_GDAL(OGR_L_GetLayerDefn)
  GEOBOUND_FROM_GDAL(OGR_L_GetName)
  GEOBOUND_FROM_GDAL(OGR_L_GetNextFeature)
  GEOBOUND_FROM_GDAL(OGR_L_GetSpatialRef)
  GEOBOUND_FROM_GDAL(OGR_L_SetIgnoredFields)
  GEOBOUND_FROM_GDAL(OSRClone)
  GEOBOUND_FROM_GDAL(OSRDemoteTo2D)
  GEOBOUND_FROM_GDAL(OSRExportToProj4)
  GEOBOUND_FROM_GDAL(OSRFindMatches)
  GEOBOUND_FROM_GDAL(OSRFreeSRSArray)
  GEOBOUND_FROM_GDAL(OSRGetAuthorityCode)
  GEOBOUND_FROM_GDAL(OSRGetAuthorityName)
  GEOBOUND_FROM_GDAL(OSRGetName)
  GEOBOUND_FROM_GDAL(OSRIsGeographic)
  GEOBOUND_FROM_GDAL(OSRIsProjected)
  GEOBOUND_FROM_GDAL(OSRRelease)
  GEOBOUND_FROM_GDAL(VSIFCloseL)
  GEOBOUND_FROM_GDAL(VSIFOpenL)
  GEOBOUND_FROM_GDAL(VSIFReadL)
  GEOBOUND_FROM_GDAL(VSIFileFromMemBuffer)
  GEOBOUND_FROM_GDAL(VSIFree)
  GEOBOUND_FROM_GDAL(VSIReadDirRecursive)
  GEOBOUND_FROM_GDAL(VSIStatL)
  GEOBOUND_FROM_GDAL(VSIUnlink)
#undef GEOBOUND_FROM_GDAL
};

/// An object of GDAL's, with the function that frees it.
template <class Handle, class Free>
auto gdal_owned(Handle handle, Free free) {
  return std::unique_ptr<std::remove_pointer_t<Handle>, Free>(handle, free);
}

/// The use of GDAL for one file, on one thread. While it lasts, GDAL prints nothing and opens no further source that a
/// file may name.
class GdalSession {
 public:
  /// Throws InputError, naming the format, if GDAL is not installed.
  GdalSession(const LineReader& lines, const std::string& format);
  GdalSession(const GdalSession&) = delete;
  GdalSession& operator=(const GdalSession&) = delete;
  ~GdalSession();

  const Gdal* operator->() const { return &gdal_; }
  [[nodiscard]] const LineReader& lines() const { return *lines_; }

  /// Sets an option of GDAL's until the session ends. A null value unsets it.
  void set_option(const char* name, const char* value);

  /// Makes a file in memory, named "map" and the extension, and returns the path by which GDAL knows it.
  std::string add_file(const std::string& extension, std::string bytes);

  /// Throws RecordError if GDAL has reported an error. It often carries on after one, and leaves data out.
  void check() const;
  static void forget_error();

 private:
  const LineReader* lines_;
  Gdal gdal_;
  std::string folder_;
  std::deque<std::pair<std::string, std::string>> files_;
  std::map<const char*, std::optional<std::string>> old_options_;
};

/// A file to read with one driver. `path` is an absolute path, or comes from GdalSession::add_file().
struct GdalSource {
  std::string path;
  const char* driver;
  std::optional<std::size_t> features{};  // How many there must be, if we know.
  bool is_layer_chosen = false;           // If so, the file has one layer, whatever its name.
};

/// As read_features() in geo_paths.hpp. Throws RecordError for a fault of the whole file.
void read_gdal_features(GdalSession& gdal, const GdalSource& source, FunctionRef<const GeoFeature&> take);

/// The canonical text of coordinate_system.hpp. Empty if the layer has no coordinate system.
std::string gdal_coordinate_system(GdalSession& gdal, OGRLayerH layer);

}  // namespace geobound
