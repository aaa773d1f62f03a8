#include "geobound/harness/formats/clouds/point_cloud.hpp"

#include "geobound/harness/formats/clouds/cloud_formats.hpp"
#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/maps/geo_paths.hpp"

namespace geobound {
namespace {

using MeshReader = Buffer<Point3> (*)(LineReader&);

/// A PTX scan starts with its columns and rows, the scanner's position and three axes, and a matrix of width 4.
bool starts_like_ptx(const FileHead& head) {
  constexpr std::array<std::size_t, 7> kWidths{1, 1, 3, 3, 3, 3, 4};
  return head.size() >= kWidths.size() &&
         std::ranges::equal(std::span(head).first(kWidths.size()), kWidths, {}, leading_numbers);
}

bool starts_like_grid(const FileHead& head) {
  const auto has_line = [&](const char* keyword) {
    return std::ranges::any_of(head, [&](const std::string& line) { return lower_case(line).starts_with(keyword); });
  };
  return has_line("ncols") && has_line("nrows");
}

/// Names the formats that we do not read. The text ones among them could otherwise pass for rows of points.
void refuse_other_clouds(LineReader& lines, const FileHead& head) {
  const std::string_view start = lines.peek(kStlProbeBytes);
  const bool is_binary = start.find('\0') != std::string_view::npos;
  if (lines.has_extension(".las") || lines.has_extension(".laz") || (start.starts_with("LASF") && is_binary))
    throw RecordError("LAS and LAZ are not read; convert the file, for example with 'pdal translate IN OUT.ply'");
  if (lines.has_extension(".e57") || start.starts_with("ASTM-E57"))
    throw RecordError("E57 is not read; save the cloud as PLY or PTS, for example with CloudCompare");
  if (lines.has_extension(".ptx") || starts_like_ptx(head))
    throw RecordError("PTX is not read; save the cloud as PLY or PTS, for example with CloudCompare");
  if (starts_like_grid(head))
    throw RecordError(
        "an ESRI ASCII grid is not a list of points; convert it with 'gdal_translate -of XYZ IN OUT.xyz'");
}

/// Binary STL has no mark of its own, so the binary maps must be ruled out by theirs.
bool is_binary_map(LineReader& lines) {
  const std::string_view start = lines.peek(kStlProbeBytes);
  return std::ranges::any_of(std::array{"SQLite format", "fgb\3", "PK\3\4", "\xD0\xCF\x11\xE0"},
                             [&](const char* mark) { return start.starts_with(mark); }) ||
         lines.has_extension(".dbf") || lines.has_extension(".shx") || looks_like_shapefile(lines);
}

/// Chooses a reader by the file's extension, or else by its first bytes. Returns null if the file is no mesh.
MeshReader mesh_reader_for(LineReader& lines, const FileHead& head, bool has_chosen_columns) {
  if (lines.has_extension(".off")) return read_off;
  if (lines.has_extension(".obj")) return read_obj;
  if (lines.has_extension(".ply")) return read_ply;
  if (lines.has_extension(".stl")) return read_stl;
  if (is_binary_map(lines)) return nullptr;
  const std::string_view start = lines.peek(kStlProbeBytes);
  if (start.starts_with("ply\n") || start.starts_with("ply\r")) return read_ply;
  if (is_binary_stl(start)) return read_stl;
  if (head.empty()) return nullptr;
  Words words;
  split_words(head[0], words);
  if (is_off_keyword(words.front().substr(0, words.front().find("OFF") + 3))) return read_off;
  // The words below might also begin the title or the header of a table.
  if (has_chosen_columns || std::ranges::any_of(head, names_three_axes)) return nullptr;
  const std::string first = lower_case(words.front());
  if (first == "solid") return read_stl;
  const bool is_obj = first == "v" || first == "o" || first == "g" || first == "mtllib" || first == "usemtl";
  return is_obj ? read_obj : nullptr;
}

bool read_if_mesh(const RowSink& sink, LineReader& lines, const FileHead& head,
                  const std::vector<std::string>& chosen) {
  const MeshReader read = sink.point_dimensions == 3 ? mesh_reader_for(lines, head, !chosen.empty()) : nullptr;
  if (read == nullptr) return false;
  if (!chosen.empty()) throw InputError(lines.name() + ": a mesh has no columns to choose");
  const Buffer<Point3> points = read(lines);
  const std::span<const std::byte> bytes = std::as_bytes(std::span(points));
  std::copy_n(bytes.data(), bytes.size(), sink.extend(points.size()).data());
  return true;
}

}  // namespace

bool read_if_cloud(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen) {
  if (sink.point_dimensions < 2 || lines.line_number() > 0) return false;
  const FileHead head = peek_head(lines);
  try {
    refuse_other_clouds(lines, head);
    return read_if_pcd(sink, lines, head, chosen) || read_if_mesh(sink, lines, head, chosen) ||
           read_if_qhull(sink, lines, head, chosen) || read_if_scan(sink, lines, head, chosen);
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
}

Buffer<Point3> read_point_cloud(const std::string& path, const std::vector<std::string>& columns,
                                const ReadOptions& options) {
  LineReader lines(path, options);
  return read_records<Point3>(lines, columns);
}

}  // namespace geobound
