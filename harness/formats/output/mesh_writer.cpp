#include "geobound/harness/formats/output/mesh_writer.hpp"

#include <fmt/format.h>

#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

std::string mesh_header(const std::string& extension, const Hull& hull, std::size_t vertices, std::size_t faces) {
  if (extension == ".obj") return "";
  if (extension == ".off") return fmt::format("OFF\n{} {} 0\n", vertices, faces);
  // Many programs accept only uchar as the type of a face's length, so int is used only if a face needs it.
  bool has_long_face = false;
  for (std::size_t i = 0; i < faces; ++i) has_long_face |= hull.facet(i).size() > 255;
  return fmt::format(
      "ply\nformat ascii 1.0\nelement vertex {}\nproperty double x\nproperty double y\nproperty double z\n"
      "element face {}\nproperty list {} int vertex_indices\nend_header\n",
      vertices, faces, has_long_face ? "int" : "uchar");
}

}  // namespace

void check_mesh_name(const std::filesystem::path& path) {
  const std::string extension = lower_case(path.extension().string());
  if (extension != ".off" && extension != ".obj" && extension != ".ply") {
    throw InputError(path.string() + ": the name of a mesh ends in .off, .obj or .ply");
  }
}

void write_mesh(const std::filesystem::path& path, const Hull& hull, std::span<const Point3> points) {
  check_mesh_name(path);
  const std::string extension = lower_case(path.extension().string());
  const bool is_obj = extension == ".obj";
  const Buffer<Id> vertices = hull.vertices();
  Buffer<Id> numbers(points.size());
  for (Id i = 0; i < vertices.size(); ++i) numbers[vertices[i]] = is_obj ? i + 1 : i;
  const std::size_t faces = hull.dimension < 2 ? 0 : hull.facet_count();
  write_lines(path, 1 + vertices.size() + faces, [&](std::size_t line, std::string& text) {
    if (line == 0) {
      text += mesh_header(extension, hull, vertices.size(), faces);
    } else if (line <= vertices.size()) {
      if (is_obj) text += "v ";
      append_record(points[vertices[line - 1]], text);
    } else {
      const std::span<const Id> ring = hull.facet(line - 1 - vertices.size());
      text += is_obj ? "f" : std::to_string(ring.size());
      for (const Id id : ring) text += " " + std::to_string(numbers[id]);
      text += '\n';
    }
  });
}

}  // namespace geobound
