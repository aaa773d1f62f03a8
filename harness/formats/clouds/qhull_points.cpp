/// Qhull's input. Its first two numbers are the dimension and the count, in either order, on one line or on two. A word
/// that is not a number begins a comment.
#include <fmt/format.h>

#include "geobound/harness/formats/clouds/cloud_formats.hpp"
#include "geobound/harness/formats/clouds/cloud_rows.hpp"
#include "geobound/harness/formats/clouds/mesh_text.hpp"

namespace geobound {
namespace {

struct QhullHeader {
  std::size_t dimension = 0;
  std::size_t count = 0;
  std::size_t lines = 0;      // Those that next_record() returns before the coordinates.
  std::size_t row_width = 0;  // The numbers in the next line.
  bool is_one_bare_line = false;
};

bool is_qhull_comment(std::string_view line) { return line.find_first_of("0123456789+-.") != 0; }

std::optional<QhullHeader> find_qhull_header(const FileHead& head) {
  QhullHeader header;
  std::vector<std::size_t> numbers;
  std::size_t lines_with_numbers = 0;
  for (; header.lines < head.size(); ++header.lines) {
    const std::string& line = head[header.lines];
    if (is_qhull_comment(line) && leading_numbers(line) == 0) continue;
    if (numbers.size() == 2) break;
    const std::vector<std::size_t> counts = leading_counts(line);
    numbers.insert(numbers.end(), counts.begin(), counts.end());
    if (counts.empty() || numbers.size() > 2) return std::nullopt;
    ++lines_with_numbers;
  }
  if (numbers.size() != 2 || numbers[0] + numbers[1] == 0) return std::nullopt;
  // With a header that names the axes, the file is a table, and what we took for counts is its title or its rows.
  const auto top = std::span(head).first(header.lines);
  const bool is_from_rbox = head[0].find(" rbox") != std::string::npos;
  if (!is_from_rbox && std::ranges::any_of(top, names_three_axes)) return std::nullopt;
  header.is_one_bare_line = lines_with_numbers == 1 && !is_from_rbox;
  if (header.is_one_bare_line && is_qhull_comment(head[0])) return std::nullopt;
  if (header.lines < head.size()) header.row_width = leading_numbers(head[header.lines]);

  // Qhull takes the smaller number for the dimension. The first row is better evidence, since rbox can write fewer
  // points than there are dimensions.
  const bool row_fits = header.row_width >= 2 && std::ranges::count(numbers, header.row_width) > 0;
  const bool is_empty = header.lines == head.size() && (is_from_rbox || numbers[1] == 0);
  if (row_fits ? numbers[0] != header.row_width : !is_empty && numbers[0] > numbers[1])
    std::swap(numbers[0], numbers[1]);
  header.dimension = numbers[0];
  header.count = numbers[1];
  const bool is_wrapped = !header.is_one_bare_line && header.row_width >= (is_from_rbox ? 1 : 2);
  if (header.dimension < 2 || !(row_fits || is_wrapped || (is_empty && !header.is_one_bare_line))) return std::nullopt;
  return header;
}

/// Qhull pays no heed to line ends, so a line may hold several points or part of one. Returns the number of points.
std::size_t read_wrapped_points(const RowSink& sink, LineReader& lines) {
  std::vector<double> coordinates;
  Words words;
  while (lines.next_record()) {
    split_words(lines.line(), words);
    for (const std::string_view word : words) coordinates.push_back(parse_coordinate(word));
  }
  if (coordinates.size() % sink.point_dimensions != 0) throw RecordError("the file ends inside a point");
  append_points(sink, coordinates);
  return coordinates.size() / sink.point_dimensions;
}

/// Reads the rest of the file as a table, and returns the number of its records.
std::size_t read_and_count(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen) {
  std::size_t located = 0;
  RowSink counting = sink;
  counting.extend = [&](std::size_t count) {
    located += count;
    return sink.extend(count);
  };
  read_into(counting, lines, chosen);
  const FileNotes* const notes = lines.options().notes;
  return located + (notes != nullptr ? notes->unlocated.size() : 0);
}

/// In the plane, the line "2 50" is also a point. It stays one, but the user is told if the count happens to fit.
void read_doubtful_table(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen,
                         std::size_t count) {
  lines.next_record();
  lines.put_back();
  const std::size_t first_line = lines.line_number();
  if (read_and_count(sink, lines, chosen) != count + 1) return;
  warn(lines.name(), first_line,
       "this line is read as a point; if it holds Qhull's dimension and count, put them on two lines");
}

}  // namespace

bool read_if_qhull(const RowSink& sink, LineReader& lines, const FileHead& head,
                   const std::vector<std::string>& chosen) {
  const std::optional<QhullHeader> header = find_qhull_header(head);
  if (!header) return false;
  if (header->is_one_bare_line && (sink.point_dimensions == 2 || header->dimension == 2)) {
    if (sink.point_dimensions != 2 || header->dimension != 2 || header->count <= 2 || !chosen.empty()) return false;
    read_doubtful_table(sink, lines, chosen, header->count);
    return true;
  }
  const bool has_whole_rows = header->row_width == header->dimension;
  lines.next_record();
  if (header->dimension != sink.point_dimensions && chosen.empty()) {
    throw RecordError(fmt::format("these are Qhull's points of dimension {}, but the problem needs dimension {}",
                                  header->dimension, sink.point_dimensions));
  }
  for (std::size_t i = 1; i < header->lines; ++i) lines.next_record();
  if (!has_whole_rows && !chosen.empty()) throw RecordError("columns can be chosen only if each point has a line");
  const std::size_t count_line_number = lines.line_number();
  check_point_count(lines, count_line_number, header->count,
                    has_whole_rows ? read_and_count(sink, lines, chosen) : read_wrapped_points(sink, lines));
  return true;
}

}  // namespace geobound
