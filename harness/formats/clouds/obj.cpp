/// Reads Wavefront's OBJ format. Each line is a statement, and the statement `v x y z` gives a vertex.
#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/clouds/point_cloud.hpp"

namespace geobound {

Buffer<Point3> read_obj(LineReader& lines) {
  Buffer<Point3> points;
  Words words;
  std::string statement;
  while (lines.next_record()) {
    statement = trimmed(lines.line());
    while (statement.ends_with('\\') && lines.next()) {
      statement.back() = ' ';
      statement += trimmed(lines.line());
    }
    split_words(statement, words);
    if (words.empty()) continue;
    if (words[0] == "v") {
      points.push_back(parse_vertex(std::span(words).subspan(1)));
    } else if (words[0].find_first_not_of("abcdefghijklmnopqrstuvwxyz_2") != std::string_view::npos ||
               parse_number(words[0])) {
      throw RecordError(excerpt(words[0]) + " is not a statement of OBJ");
    }
  }
  return points;
}

}  // namespace geobound
