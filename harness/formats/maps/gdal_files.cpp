/// Finds and checks the files of a map, and hands them to GDAL. To GDAL a name can be a URL or the address of a
/// database. So it gets the bytes in memory, or the absolute path of a regular file, and never a name as it was typed.
#include <fmt/format.h>

#include <boost/endian/conversion.hpp>
#include <filesystem>
#include <fstream>
#include <functional>
#include <mutex>
#include <set>

#include "geobound/harness/formats/maps/gdal_library.hpp"
#include "geobound/harness/formats/maps/kml_text.hpp"
#include "geobound/harness/formats/maps/map_attributes.hpp"
#include "geobound/harness/formats/maps/map_format.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

using TakeFeature = FunctionRef<const GeoFeature&>;

/// The files in a folder, or in a zip archive.
struct FileSet {
  std::vector<std::string> names;
  std::function<std::string(const std::string&)> bytes_of;
};

std::string extension_of(const std::string& name) {
  return lower_case(std::filesystem::path(name).extension().string());
}
std::string without_extension(const std::string& name) {
  return std::filesystem::path(name).replace_extension().string();
}

std::string remaining_bytes(LineReader& lines) {
  std::string bytes;
  bytes.reserve(lines.bytes_left());
  for (std::string_view piece = lines.take(1 << 16); !piece.empty(); piece = lines.take(1 << 16)) bytes += piece;
  return bytes;
}

FileSet files_beside(const std::filesystem::path& file) {
  const std::filesystem::path folder = absolute(file).parent_path();
  FileSet files{{}, [folder](const std::string& name) {
                  std::string bytes(file_size(folder / name), '\0');
                  if (!std::ifstream(folder / name, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
                    throw RecordError("cannot read " + name);
                  return bytes;
                }};
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    std::error_code ignored;
    if (entry.is_regular_file(ignored)) files.names.push_back(entry.path().filename().string());
  }
  std::ranges::sort(files.names);
  return files;
}

FileSet files_in_zip(GdalSession& gdal, std::string bytes) {
  const std::string folder = "/vsizip/" + gdal.add_file(".zip", std::move(bytes));
  FileSet files{
      {}, [&gdal, folder](const std::string& name) {
        const auto file = gdal_owned(gdal->VSIFOpenL((folder + "/" + name).c_str(), "rb"), gdal->VSIFCloseL);
        std::string member;
        std::string piece(1 << 16, '\0');
        while (const std::size_t got = file ? gdal->VSIFReadL(piece.data(), 1, piece.size(), file.get()) : 0)
          member.append(piece, 0, got);
        gdal.check();
        VSIStatBufL status{};
        if (gdal->VSIStatL((folder + "/" + name).c_str(), &status) != 0 || status.st_size != std::ssize(member))
          throw RecordError("cannot unpack " + excerpt(name) + "; it may be damaged or encrypted");
        return member;
      }};
  const auto list = gdal_owned(gdal->VSIReadDirRecursive(folder.c_str()), gdal->CSLDestroy);
  if (!list) throw RecordError("the zip archive is damaged or cut short");
  for (char** name = list.get(); *name != nullptr; ++name) {
    // macOS adds a file named ._NAME for each member.
    if (!std::filesystem::path(*name).filename().string().starts_with("._")) files.names.emplace_back(*name);
  }
  return files;
}

/// The file with the same name but this extension, in any letter case.
std::optional<std::string> find_companion(const FileSet& files, const std::string& name, const std::string& extension) {
  std::optional<std::string> found;
  for (const std::string& other : files.names) {
    if (lower_case(other) != lower_case(without_extension(name)) + extension) continue;
    if (!found || without_extension(other) == without_extension(name)) found = other;
  }
  return found;
}

const unsigned char* byte_at(const std::string& bytes, std::size_t at) {
  return reinterpret_cast<const unsigned char*>(bytes.data() + at);
}

/// Returns the length that the header of a .shp or .shx file announces. GDAL would take an index that is cut short for
/// a complete one with fewer shapes.
std::size_t checked_length(const std::string& name, const std::string& bytes) {
  constexpr std::size_t kHeader = 100;
  if (bytes.size() >= kHeader && !bytes.starts_with(kShapefileMagic))
    throw RecordError(name + " does not start as a shapefile does");
  const std::size_t words = bytes.size() < kHeader ? 0 : boost::endian::load_big_u32(byte_at(bytes, 24));
  const std::size_t announced = std::max(2 * words, kHeader);
  if (bytes.size() >= announced) return announced;
  throw RecordError(fmt::format("{}: the file ends after {} of {} bytes", name, bytes.size(), announced));
}

/// GDAL silently drops the shapes for which the .dbf file has no row.
bool has_a_row_for_each(const std::string& table, std::size_t shapes) {
  if (table.size() < 32 || boost::endian::load_little_u32(byte_at(table, 4)) != shapes) return false;
  const std::size_t header = boost::endian::load_little_u16(byte_at(table, 8));
  return table.size() >= header + shapes * boost::endian::load_little_u16(byte_at(table, 10));
}

void read_shapefile_in(GdalSession& gdal, const FileSet& files, const std::string& name, TakeFeature take) {
  std::string shapes = files.bytes_of(name);
  checked_length(name, shapes);
  const std::optional<std::string> index_name = find_companion(files, name, ".shx");
  if (!index_name) throw RecordError("its index, the .shx file of the same name, is missing");
  std::string index = files.bytes_of(*index_name);
  const std::size_t count = (checked_length(*index_name, index) - 100) / 8;
  gdal.add_file(".shx", std::move(index));
  for (const std::string extension : {".dbf", ".prj", ".cpg"}) {
    const std::optional<std::string> companion = find_companion(files, name, extension);
    if (!companion) continue;
    std::string bytes = files.bytes_of(*companion);
    if (extension != ".dbf" || has_a_row_for_each(bytes, count)) {
      gdal.add_file(extension, std::move(bytes));
      continue;
    }
    const std::string cause = fmt::format("{} does not have one row for each of the {} shapes", *companion, count);
    if (!gdal.lines().options().label.empty() || gdal.lines().options().strict) throw RecordError(cause);
    warn(gdal.lines().name() + ": " + cause + ", so it is not used");
  }
  read_gdal_features(gdal, {gdal.add_file(".shp", std::move(shapes)), "ESRI Shapefile", count, true}, take);
}

void read_loose_shapefile(GdalSession& gdal, TakeFeature take) {
  const std::filesystem::path path = gdal.lines().name();
  if (!is_regular_file(path) || extension_of(path.string()) != ".shp")
    throw RecordError("a shapefile is given by the name of its .shp file, unpacked, or as a zip archive");
  choose_layer(gdal.lines(), std::array{path.stem().string()});
  read_shapefile_in(gdal, files_beside(path), path.filename().string(), take);
}

void read_kml(GdalSession& gdal, const KmlText& kml, TakeFeature take) {
  KmlText::Document document = kml.chosen(gdal.lines());
  if (document.placemarks == 0) return;
  read_gdal_features(gdal, {gdal.add_file(".kml", std::move(document.text)), "LIBKML", document.placemarks, true},
                     take);
}

void read_zip(GdalSession& gdal, std::string bytes, TakeFeature take) {
  const FileSet files = files_in_zip(gdal, std::move(bytes));
  std::vector<std::string> maps;
  std::vector<std::string> documents;
  for (const std::string& name : files.names) {
    const std::string extension = extension_of(name);
    if (extension == ".shp" || extension == ".gpkg" || extension == ".fgb") maps.push_back(name);
    if (extension == ".kml") documents.push_back(name);
  }
  const auto stem = [](const std::string& name) { return std::filesystem::path(name).stem().string(); };
  if (maps.empty() && documents.empty())
    throw RecordError("the zip archive holds no shapefile (.shp), GeoPackage, FlatGeobuf or KML; unpack it");
  if (maps.empty()) {
    KmlText kml;
    for (const std::string& name : documents) kml.add(gdal.lines(), files.bytes_of(name), stem(name), documents);
    return read_kml(gdal, kml, take);
  }
  std::vector<std::string> layers(maps.size());
  std::ranges::transform(maps, layers.begin(), stem);
  if (std::set(layers.begin(), layers.end()).size() < layers.size()) layers = maps;
  // If a GeoPackage is alone in the archive, --layer means one of its own layers.
  const bool is_one_package = maps.size() == 1 && extension_of(maps[0]) == ".gpkg";
  const std::string& name = maps[is_one_package ? 0 : choose_layer(gdal.lines(), layers)];
  const std::string extension = extension_of(name);
  if (extension == ".shp") return read_shapefile_in(gdal, files, name, take);
  const char* const driver = extension == ".gpkg" ? "GPKG" : "FlatGeobuf";
  read_gdal_features(gdal, {gdal.add_file(extension, files.bytes_of(name)), driver, {}, !is_one_package}, take);
}

/// A GeoPackage is read in place if possible: it may be large, and its latest changes may be in a journal beside it.
std::string path_for_gdal(GdalSession& gdal, LineReader& lines, const std::string& extension) {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::canonical(lines.name(), error);
  const bool is_plain = !error && is_regular_file(path) && lines.bytes_left() == file_size(path);
  if (is_plain && extension_of(path.string()) == extension && !path.string().starts_with("/vsi")) return path.string();
  return gdal.add_file(extension, remaining_bytes(lines));
}

}  // namespace

void read_through_gdal(LineReader& lines, MapFormat format, FunctionRef<const GeoFeature&> take) {
  // Two files may be read side by side, but the libraries below GDAL set themselves up without a lock.
  static std::recursive_mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  GdalSession gdal(lines, name_of_format(format));
  try {
    if (format == MapFormat::kShapefile) return read_loose_shapefile(gdal, take);
    if (format == MapFormat::kZip) return read_zip(gdal, remaining_bytes(lines), take);
    if (format == MapFormat::kKml) {
      KmlText kml;
      const std::string first_line = lines.has_put_back() && lines.next() ? std::string(lines.line()) + '\n' : "";
      kml.add(lines, first_line + remaining_bytes(lines), "", {});
      return read_kml(gdal, kml, take);
    }
    const bool is_package = format == MapFormat::kGeoPackage;
    read_gdal_features(
        gdal, {path_for_gdal(gdal, lines, is_package ? ".gpkg" : ".fgb"), is_package ? "GPKG" : "FlatGeobuf"}, take);
  } catch (const RecordError& error) {
    throw InputError(lines.name() + ": " + error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    throw InputError(lines.name() + ": cannot read " + error.path1().string() + ": " + error.code().message());
  }
}

}  // namespace geobound
