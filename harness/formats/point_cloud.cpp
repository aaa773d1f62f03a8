#include "geobound/harness/formats/point_cloud.hpp"

#include "geobound/harness/formats/geo_paths.hpp"
#include "geobound/harness/formats/mesh_text.hpp"
#include "geobound/harness/formats/records.hpp"

namespace geobound {
namespace {

using MeshReader = Buffer<Point3> (*)(LineReader&);

/// Chooses a reader by the file's extension, or else by its first bytes. Returns null for a table or a map.
MeshReader mesh_reader_for(LineReader& lines) {
  if (lines.has_extension(".off")) return read_off;
  if (lines.has_extension(".obj")) return read_obj;
  if (lines.has_extension(".ply")) return read_ply;
  if (lines.has_extension(".stl")) return read_stl;
  if (looks_like_shapefile(lines)) return nullptr;
  const std::string_view start = lines.peek(kStlProbeBytes);
  if (start.starts_with("ply\n") || start.starts_with("ply\r")) return read_ply;
  if (is_binary_stl(start)) return read_stl;
  if (!lines.next_record()) return nullptr;
  lines.put_back();
  Words words;
  split_words(lines.line(), words);
  const std::string first = lower_case(words.front());
  if (is_off_keyword(words.front().substr(0, words.front().find("OFF") + 3))) return read_off;
  const bool is_header = std::ranges::any_of(words, [](std::string_view word) { return lower_case(word) == "z"; });
  if (is_header) return nullptr;
  if (first == "solid") return read_stl;
  const bool is_obj = first == "v" || first == "o" || first == "g" || first == "mtllib" || first == "usemtl";
  return is_obj ? read_obj : nullptr;
}

/// In an XYZ file, normals or colours may follow the coordinates.
bool has_bare_extra_columns(LineReader& lines) {
  if (!lines.has_extension(".xyz") || !lines.next_record()) return false;
  lines.put_back();
  Words fields;
  return split_fields(lines.line(), guess_separator(lines.line()), fields) && fields.size() > 3 &&
         parse_number(fields.front()).has_value();
}

}  // namespace

Buffer<Point3> read_point_cloud(const std::string& path, const std::vector<std::string>& columns,
                                const ReadOptions& options) {
  LineReader lines(path, options);
  try {
    if (const MeshReader read = mesh_reader_for(lines)) {
      if (!columns.empty()) throw InputError(lines.name() + ": a mesh has no columns to choose");
      Buffer<Point3> points = read(lines);
      checked_object_count(points.size());
      return points;
    }
    if (columns.empty() && has_bare_extra_columns(lines)) return read_records<Point3>(lines, {"1", "2", "3"});
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
  return read_records<Point3>(lines, columns);
}

}  // namespace geobound
