/// STL, as text or binary: triangles that each repeat their corners.
#include <boost/endian/conversion.hpp>
#include <cmath>

#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/clouds/point_cloud.hpp"

namespace geobound {
namespace {

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  return boost::endian::load_little_u32(reinterpret_cast<const unsigned char*>(bytes.data() + offset));
}

Buffer<Point3> read_binary_stl(LineReader& file) {
  constexpr std::size_t kTriangleBytes = 50;  // A normal, three corners, and two spare bytes.
  const std::size_t count = word_at(file.take(kStlProbeBytes), kStlProbeBytes - 4);
  Buffer<Point3> points;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string_view bytes = file.take(kTriangleBytes);
    if (bytes.size() < kTriangleBytes) throw InputError(file.name() + ": " + cut_short(i, count, "triangles"));
    for (std::size_t offset = 12; offset < 48; offset += 12) {
      Point3& point = points.emplace_back();
      for (std::size_t axis = 0; axis < 3; ++axis) {
        point[axis] = std::bit_cast<float>(word_at(bytes, offset + 4 * axis));
        if (std::isfinite(point[axis])) continue;
        throw InputError(file.name() + ": triangle " + std::to_string(i + 1) + ": a coordinate is not a finite number");
      }
    }
  }
  if (file.peek(kTriangleBytes).size() == kTriangleBytes) {
    throw InputError(file.name() + ": there are more triangles than the " + std::to_string(count) + " in the header");
  }
  return points;
}

}  // namespace

Buffer<Point3> read_stl(LineReader& lines) {
  if (lines.line_number() == 0 && is_binary_stl(lines.peek(kStlProbeBytes))) return read_binary_stl(lines);
  Buffer<Point3> points;
  Words words;
  bool is_open = false;
  while (lines.next_record()) {
    split_words(lines.line(), words);
    const std::string keyword = lower_case(words[0]);
    if (keyword == "vertex") {
      if (words.size() > 4) throw RecordError("text follows the vertex");
      points.push_back(parse_vertex(std::span(words).subspan(1)));
    } else if (keyword == "solid" || keyword == "endsolid" || keyword == "end") {
      is_open = keyword == "solid";
    } else if (keyword != "facet" && keyword != "outer" && keyword != "endloop" && keyword != "endfacet" &&
               keyword != "color") {
      throw RecordError(excerpt(words[0]) + " is not a keyword of STL");
    }
  }
  if (is_open) throw RecordError("the file ends before 'endsolid'");
  return points;
}

}  // namespace geobound
