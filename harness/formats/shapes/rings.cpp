#include "geobound/harness/formats/shapes/rings.hpp"

#include <charconv>
#include <cmath>

#include "geobound/harness/formats/maps/geo_paths.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/shapes/map_rings.hpp"
#include "geobound/harness/formats/shapes/vertex_table.hpp"

namespace geobound {
namespace {

std::vector<Point2> parse_ring_corners(std::span<const std::string_view> fields, RaggedRows& rows) {
  if (fields.empty() || fields.size() % 2 == 1) {
    throw RecordError("a ring is a label and one or more pairs of coordinates, but this line has " +
                      std::to_string(fields.size()) + " after its label");
  }
  std::vector<Point2> corners(fields.size() / 2);
  for (std::size_t i = 0; i < fields.size(); ++i) corners[i / 2][i % 2] = rows.coordinate(fields[i]);
  return corners;
}

/// A ring may be a point or a segment. But if every ring is, the file is most likely a table of something else.
void doubt_short_rings(const LineReader& lines, const RingFile& file, std::size_t most_pairs, bool has_header) {
  if (most_pairs >= 3 || file.rings.empty()) return;
  const std::string finding = most_pairs == 1 ? "every ring is a single point" : "no ring has three corners";
  if (!has_header && (most_pairs == 2 || file.rings.size() == 1) && !lines.options().strict)
    return warn(lines.name(), file.lines.front(), finding + ", so no region has any area");
  throw InputError(lines.name(), file.lines.front(),
                   finding + "; a ring is one line, label x1 y1 x2 y2 ..., and a table with a row for each vertex " +
                       "needs a header such as id,x,y, or --columns LABEL,X,Y");
}

/// `fields` is the first record.
RingFile read_ring_lines(LineReader& lines, RaggedRows& rows, std::vector<std::string_view>& fields) {
  RingFile file;
  Buffer<std::int64_t> labels;
  std::size_t total = 0;
  std::size_t most_pairs = 0;
  std::size_t unlocated = 0;
  for (bool more = true; more; more = rows.next(fields)) {
    if (rows.has_header() && fields.size() > 2 * most_pairs + 1) rows.header().check_pairs(1, fields.size());
    const std::optional<std::int64_t> label = parse_label(fields[0]);
    if (!label) {
      throw RecordError("the label " + excerpt(fields[0]) +
                        " is not a whole number of at most 64 bits; a ring is label x1 y1 x2 y2 ...");
    }
    // The empty fields of `5,,,` have been dropped, but a label alone is a line that was cut short.
    const bool has_fields = fields.size() > 1 || lines.line().find_first_of(",;\t") != std::string_view::npos;
    if (has_fields && rows.are_missing(std::span(fields).subspan(1))) {
      note_unlocated(lines.options(), labels.size() + unlocated++, lines.line_number(), "the coordinates are missing");
      continue;
    }
    std::vector<Point2> corners = parse_ring_corners(std::span(fields).subspan(1), rows);
    most_pairs = std::max(most_pairs, corners.size());
    if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
    checked_object_count(total += corners.size());
    file.rings.push_back({0, std::move(corners)});
    file.lines.push_back(lines.line_number());
    labels.push_back(*label);
  }
  doubt_short_rings(lines, file, most_pairs, rows.has_header());
  set_labels(file, labels);
  return file;
}

}  // namespace

std::optional<std::int64_t> parse_label(std::string_view field) {
  std::int64_t label = 0;
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), label);
  if (error == std::errc() && end == field.data() + field.size()) return label;
  std::string with_point(field);
  if (field.ends_with(",0") || field.ends_with(",00")) std::ranges::replace(with_point, ',', '.');
  const std::optional<double> number = parse_number(with_point);
  if (number && std::abs(*number) < 0x1p53 && *number == std::floor(*number)) return static_cast<std::int64_t>(*number);
  return std::nullopt;
}

void set_labels(RingFile& file, std::span<const std::int64_t> labels) {
  file.labels.assign(labels.begin(), labels.end());
  std::ranges::sort(file.labels);
  file.labels.erase(std::unique(file.labels.begin(), file.labels.end()), file.labels.end());
  file.features = file.labels.size();
  for (std::size_t i = 0; i < labels.size(); ++i) {
    file.rings[i].label = static_cast<Id>(std::ranges::lower_bound(file.labels, labels[i]) - file.labels.begin());
  }
}

RingFile read_rings(LineReader& lines, const std::vector<std::string>& chosen) {
  if (looks_like_map(lines, {}, chosen)) {
    RingFile file = read_map_rings(lines, chosen);
    join_separate_polygons(file);
    return file;
  }
  RaggedRows rows(lines, 3);
  std::vector<std::string_view> fields;
  try {
    if (!rows.next(fields)) return {};
    if (!is_vertex_table(rows, lines, chosen)) return read_ring_lines(lines, rows, fields);
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
  RingFile file = read_vertex_table(lines, rows.header(), chosen, Numbering::kAsWritten);
  join_separate_polygons(file);
  return file;
}

void write_rings(const std::filesystem::path& path, std::span<const Ring> rings, std::span<const std::int64_t> labels) {
  std::vector<double> numbers;
  write_lines(path, rings.size(), [&](std::size_t i, std::string& text) {
    text += std::to_string(labels.empty() ? std::int64_t{rings[i].label} : labels[rings[i].label]) + ' ';
    numbers.clear();
    for (const Point2& corner : rings[i].corners) numbers.insert(numbers.end(), corner.begin(), corner.end());
    append_record(numbers, text);
  });
}

}  // namespace geobound
