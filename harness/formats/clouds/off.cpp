/// Geomview's OFF: a keyword, the counts, a line for each vertex, and the faces.
#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/clouds/point_cloud.hpp"

namespace geobound {

Buffer<Point3> read_off(LineReader& lines) {
  Words words;
  const auto next_words = [&] {
    if (!lines.next_record()) return false;
    split_words(lines.line(), words);
    return true;
  };
  if (!next_words()) return {};
  // Some programs leave out the keyword, and some the blank after it.
  if (const std::size_t at = words[0].find("OFF"); at != std::string_view::npos) {
    const std::string_view keyword = words[0].substr(0, at + 3);
    if (keyword.find_first_of("4n") != std::string_view::npos || !is_off_keyword(keyword)) {
      throw RecordError(excerpt(keyword) + " is not OFF in three dimensions");
    }
    words[0].remove_prefix(keyword.size());
    if (words[0].empty()) words.erase(words.begin());
    if (words.empty() && !next_words()) throw RecordError("the counts of vertices and faces are missing");
  }
  if (words[0] == "BINARY") throw RecordError("binary OFF is not read; save it as text");
  if (words.size() < 2 || words.size() > 3) throw RecordError("expected the counts of vertices, faces and edges");
  const std::size_t count = parse_element_count(words[0]);
  const std::size_t faces = parse_element_count(words[1]);
  Buffer<Point3> points;
  while (points.size() < count) {
    if (!next_words()) throw RecordError(cut_short(points.size(), count, "vertices"));
    points.push_back(parse_vertex(words));
  }
  // The faces are read only to check the header. If its vertex count were wrong, a face would be taken for a vertex, or
  // a vertex would be lost.
  for (std::size_t face = 0; face < faces; ++face) {
    if (!next_words()) throw RecordError(cut_short(face, faces, "faces"));
    if (parse_element_count(words[0]) >= words.size()) throw RecordError("the face has too few corners");
  }
  if (faces == 0 && next_words()) throw RecordError("there are more vertices than the header says");
  return points;
}

}  // namespace geobound
