/// Turns the features of a layer that GDAL reads into GeoFeatures.
#include <fmt/format.h>

#include <cmath>

#include "geobound/harness/formats/maps/gdal_library.hpp"
#include "geobound/harness/formats/maps/map_attributes.hpp"
#include "geobound/harness/formats/maps/wkt.hpp"

namespace geobound {
namespace {

class GdalLayerReader {
 public:
  GdalLayerReader(GdalSession& gdal, const GdalSource& source, OGRLayerH layer)
      : gdal_(gdal), layer_(layer), is_shapefile_(source.driver == std::string_view("ESRI Shapefile")) {}

  /// Finds the attribute for --label, and tells GDAL not to parse the others.
  void choose_attribute() {
    OGRFeatureDefnH definition = gdal_->OGR_L_GetLayerDefn(layer_);
    const auto count = static_cast<std::size_t>(gdal_->OGR_FD_GetFieldCount(definition));
    std::vector<std::string> names(count);
    for (std::size_t i = 0; i < count; ++i)
      names[i] = gdal_->OGR_Fld_GetNameRef(gdal_->OGR_FD_GetFieldDefn(definition, static_cast<int>(i)));
    // A GeoPackage has a column of ids, which GDAL does not count as a field.
    if (const char* ids = gdal_->OGR_L_GetFIDColumn(layer_); *ids != '\0') names.emplace_back(ids);
    const std::string& label = gdal_.lines().options().label;
    const std::size_t found = label.empty() ? names.size() : position_of_name(names, label);
    if (!label.empty() && found == names.size()) throw no_such_attribute(gdal_.lines(), names);
    is_named_by_id_ = !label.empty() && found == count;
    if (found < count) field_ = static_cast<int>(found);
    std::vector<const char*> ignored;
    for (std::size_t i = 0; i < count; ++i) {
      if (found == names.size() || position_of_name({&names[i], 1}, label) != 0) ignored.push_back(names[i].c_str());
    }
    ignored.push_back(nullptr);
    gdal_->OGR_L_SetIgnoredFields(layer_, ignored.data());
  }

  void read(std::optional<std::size_t> expected, FunctionRef<const GeoFeature&> take) {
    try {
      while (const auto feature = gdal_owned(gdal_->OGR_L_GetNextFeature(layer_), gdal_->OGR_F_Destroy)) {
        if (is_shapefile_) pass_deleted_records(static_cast<std::size_t>(gdal_->OGR_F_GetFID(feature.get())), take);
        gdal_.check();
        add_feature(feature.get());
        builder_.deliver(record(), name_of(feature.get()), take);
      }
      gdal_.check();
      if (is_shapefile_) pass_deleted_records(expected.value_or(0), take);
    } catch (const RecordError& error) {
      throw InputError(fmt::format("{}: record {}: {}", gdal_.lines().name(), record(), error.what()));
    }
    if (expected && *expected != builder_.position()) {
      throw RecordError(fmt::format("the file has {} features, but {} could be read; it may be damaged or cut short",
                                    *expected, builder_.position()));
    }
  }

 private:
  using Path = FeatureBuilder::Path;

  [[nodiscard]] std::size_t record() const { return builder_.position() + 1; }

  /// GDAL skips the records that the .dbf file marks as deleted. They keep their ids, as they do in GDAL and QGIS.
  void pass_deleted_records(std::size_t next_id, FunctionRef<const GeoFeature&> take) {
    while (builder_.position() < next_id) builder_.deliver(record(), {}, take);
  }

  std::string name_of(OGRFeatureH feature) const {
    if (is_named_by_id_) return std::to_string(gdal_->OGR_F_GetFID(feature));
    if (field_ < 0 || gdal_->OGR_F_IsFieldSetAndNotNull(feature, field_) == 0) return "";
    OGRFieldDefnH field = gdal_->OGR_FD_GetFieldDefn(gdal_->OGR_L_GetLayerDefn(layer_), field_);
    // GDAL's own text of a real number is rounded, or padded with zeros.
    if (gdal_->OGR_Fld_GetType(field) == OFTReal && gdal_->OGR_Fld_GetSubType(field) != OFSTFloat32)
      return fmt::to_string(gdal_->OGR_F_GetFieldAsDouble(feature, field_));
    return as_utf8(gdal_->OGR_F_GetFieldAsString(feature, field_));
  }

  void load_vertices(OGRGeometryH path) {
    const bool is_empty = gdal_->OGR_G_IsEmpty(path) != 0;
    vertices_.assign(is_empty ? 0 : static_cast<std::size_t>(gdal_->OGR_G_GetPointCount(path)), {0, 0, NAN});
    if (vertices_.empty()) return;
    double* const first = vertices_.front().data();
    constexpr int kStride = sizeof(Point3);
    gdal_->OGR_G_GetPoints(path, first, kStride, first + 1, kStride, gdal_->OGR_G_Is3D(path) != 0 ? first + 2 : nullptr,
                           kStride);
  }

  void add_feature(OGRFeatureH feature) {
    if (OGRGeometryH geometry = gdal_->OGR_F_GetGeometryRef(feature)) add_geometry(geometry, 0);
    // A layer of no one type is a multipatch, which marks its holes itself.
    if (is_shapefile_ && gdal_->OGR_L_GetGeomType(layer_) != wkbUnknown) builder_.find_holes();
  }

  void add_path(OGRGeometryH path, Path kind) {
    load_vertices(path);
    for (const Point3& vertex : vertices_) builder_.add({vertex[0], vertex[1]}, vertex[2]);
    builder_.end_path(kind, record());
  }

  void add_geometry(OGRGeometryH geometry, int depth) {
    check_collection_depth(depth);
    const WkbType type = straight_type(gdal_->OGR_GT_Flatten(gdal_->OGR_G_GetGeometryType(geometry)));
    if (type == WkbType::kPoint || type == WkbType::kLineString) return add_path(geometry, Path::kOpen);
    for (int i = 0, parts = gdal_->OGR_G_GetGeometryCount(geometry); i < parts; ++i) {
      OGRGeometryH part = gdal_->OGR_G_GetGeometryRef(geometry, i);
      if (type == WkbType::kPolygon) {
        add_path(part, i == 0 ? Path::kOuterRing : Path::kHole);
      } else {
        add_geometry(part, depth + 1);
      }
    }
  }

  GdalSession& gdal_;
  OGRLayerH layer_;
  bool is_shapefile_;
  int field_ = -1;
  bool is_named_by_id_ = false;
  std::vector<Point3> vertices_;
  FeatureBuilder builder_;
};

OGRLayerH choose_gdal_layer(GdalSession& gdal, GDALDatasetH file, bool is_layer_chosen) {
  std::vector<OGRLayerH> layers;
  std::vector<std::string> names;
  for (int i = 0; i < gdal->GDALDatasetGetLayerCount(file); ++i) {
    OGRLayerH layer = gdal->GDALDatasetGetLayer(file, i);
    if (gdal->OGR_L_GetGeomType(layer) == wkbNone) continue;
    layers.push_back(layer);
    names.emplace_back(gdal->OGR_L_GetName(layer));
  }
  gdal.check();
  return is_layer_chosen && layers.size() == 1 ? layers.front() : layers[choose_layer(gdal.lines(), names)];
}

}  // namespace

void read_gdal_features(GdalSession& gdal, const GdalSource& source, FunctionRef<const GeoFeature&> take) {
  // GDAL would reorder the rings of a shapefile, and so change the ids of vertices. With this, each ring is a polygon.
  if (source.driver == std::string_view("ESRI Shapefile")) gdal.set_option("OGR_ORGANIZE_POLYGONS", "SKIP");
  const std::array<const char*, 2> drivers{source.driver, nullptr};
  const auto file = gdal_owned(
      gdal->GDALOpenEx(source.path.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(), nullptr, nullptr),
      gdal->GDALClose);
  gdal.check();
  if (!file) throw RecordError(fmt::format("GDAL's driver {} cannot read the file; it may be damaged", source.driver));
  OGRLayerH layer = choose_gdal_layer(gdal, file.get(), source.is_layer_chosen);
  if (FileNotes* const notes = gdal.lines().options().notes) {
    notes->coordinate_system = gdal_coordinate_system(gdal, layer);
    GdalSession::forget_error();  // A coordinate system that cannot be read costs only a warning that we might give.
  }
  std::optional<std::size_t> expected = source.features;
  if (source.driver == std::string_view("FlatGeobuf")) {
    if (const GIntBig count = gdal->OGR_L_GetFeatureCount(layer, FALSE); count > 0) expected = count;
  }
  GdalLayerReader reader(gdal, source, layer);
  reader.choose_attribute();
  reader.read(expected, take);
}

}  // namespace geobound
