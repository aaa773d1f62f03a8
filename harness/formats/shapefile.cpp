/// Esri's shapefiles, through shapelib. The attributes in the .dbf file are not read.
#include <shapefil.h>

#include <boost/endian/conversion.hpp>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "geobound/harness/formats/feature_builder.hpp"
#include "geobound/harness/formats/fields.hpp"
#include "geobound/harness/formats/geo_paths.hpp"

namespace geobound {
namespace {

constexpr std::string_view kShapefileMagic("\0\0\x27\x0A", 4);

/// The last error message of shapelib. Its error callback has no user argument, so the message is kept per thread.
std::string& shapelib_complaint() {
  thread_local std::string complaint;
  return complaint;
}

/// Throws InputError if the file is shorter than its header says. Without this check, shapelib would take a large
/// truncated index for a complete one with fewer shapes.
void check_length(const std::filesystem::path& path) {
  std::array<unsigned char, 100> header{};
  std::ifstream(path, std::ios::binary).read(reinterpret_cast<char*>(header.data()), header.size());
  const std::uintmax_t announced = 2 * std::uintmax_t{boost::endian::load_big_u32(&header[24])};
  if (file_size(path) >= std::max<std::uintmax_t>(announced, header.size())) return;
  throw InputError(path.string() + ": the file ends after " + std::to_string(file_size(path)) + " of " +
                   std::to_string(std::max<std::uintmax_t>(announced, header.size())) + " bytes");
}

void check_files(const std::filesystem::path& shapes) {
  if (!is_regular_file(shapes) || lower_case(shapes.extension().string()) != ".shp") {
    throw InputError(shapes.string() + ": a shapefile is given by the name of its .shp file, unpacked");
  }
  check_length(shapes);
  for (const char* extension : {".shx", ".SHX"}) {
    if (const auto index = std::filesystem::path(shapes).replace_extension(extension); exists(index))
      return check_length(index);
  }
  throw InputError(shapes.string() + ": its index, the .shx file of the same name, is missing");
}

void visit_shape(const SHPObject& shape, FeatureBuilder& builder) {
  // The types with heights or measures are the plain ones plus 10 or 20.
  const int plain_type = shape.nSHPType % 10;
  const bool of_points = plain_type == SHPT_POINT || plain_type == SHPT_MULTIPOINT;
  const bool of_rings = plain_type == SHPT_POLYGON;
  if (shape.nSHPType == SHPT_NULL) return;
  if (shape.nSHPType >= 30 || !(of_points || of_rings || plain_type == SHPT_ARC)) {
    throw RecordError("the shape is no point, line or polygon, but of type " + std::to_string(shape.nSHPType));
  }
  const int parts = of_points ? shape.nVertices : shape.nParts;
  const auto start_of = [&](int part) {
    if (part == parts) return shape.nVertices;
    return of_points ? part : shape.panPartStart[part];
  };
  if (start_of(0) != 0) throw RecordError("some vertices belong to no part");
  for (int part = 0; part < parts; ++part) {
    for (int i = start_of(part); i < start_of(part + 1); ++i) {
      const Point2 vertex{shape.padfX[i], shape.padfY[i]};
      if (!std::isfinite(vertex[0]) || !std::isfinite(vertex[1]))
        throw RecordError("a coordinate is not a finite number");
      builder.add(vertex, shape.nSHPType / 10 == 1 ? shape.padfZ[i] : NAN);
    }
    using enum FeatureBuilder::Path;
    builder.end_path(!of_rings ? kOpen : part == 0 ? kOuterRing : kHole, builder.position() + 1);
  }
}

}  // namespace

bool looks_like_shapefile(LineReader& lines) {
  return lines.has_extension(".shp") || (lines.line_number() == 0 && lines.peek(4) == kShapefileMagic);
}

void read_shapefile_features(LineReader& lines, FunctionRef<const GeoFeature&> take) {
  FeatureBuilder builder;
  const std::string& name = lines.name();
  check_files(name);
  if (lines.peek(4) != kShapefileMagic) throw InputError(name + ": does not start as a shapefile does");
  SAHooks hooks;
  SASetupDefaultHooks(&hooks);
  hooks.Error = [](const char* message) { shapelib_complaint() = message; };
  const std::unique_ptr<SHPInfo, void (*)(SHPHandle)> file(SHPOpenLL(name.c_str(), "rb", &hooks), SHPClose);
  if (!file) throw InputError(name + ": " + shapelib_complaint());
  for (int record = 0; record < file->nRecords; ++record) {
    const std::unique_ptr<SHPObject, void (*)(SHPObject*)> shape(SHPReadObject(file.get(), record), SHPDestroyObject);
    try {
      if (!shape) throw RecordError(shapelib_complaint());
      visit_shape(*shape, builder);
      builder.deliver(builder.position() + 1, {}, take);
    } catch (const RecordError& error) {
      throw InputError(name + ": record " + std::to_string(record + 1) + ": " + error.what());
    }
  }
}

}  // namespace geobound
