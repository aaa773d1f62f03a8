/// The text that scanners and their programs write. In PTS, a count comes before the points of each scan. CloudCompare
/// may write a header such as `//X Y Z R G B`, a count, or both. Without a header, x, y and z come first.
#include <fmt/format.h>

#include "geobound/harness/formats/clouds/cloud_formats.hpp"
#include "geobound/harness/formats/clouds/cloud_rows.hpp"
#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/tables/table_layout.hpp"

namespace geobound {
namespace {

/// What stands above the first row of a counted cloud.
struct ScanHeader {
  std::size_t lines = 0;
  std::size_t count = 0;
  std::string names;  // The line that names the columns, if there is one.
};

std::optional<ScanHeader> find_scan_header(const FileHead& head, bool is_named_as_scan) {
  ScanHeader header;
  bool has_count = false;
  for (; header.lines < head.size(); ++header.lines) {
    const std::string& line = head[header.lines];
    if (const std::optional<std::size_t> count = count_line(line); count && header.count == 0) {
      header.count = *count;  // A scan of no points may come first.
      has_count = true;
    } else if (line.starts_with("//")) {
      if (!names_three_axes(header.names)) header.names = trimmed(std::string_view(line).substr(2));
    } else if (is_named_as_scan && header.names.empty() && names_three_axes(line)) {
      header.names = line;
    } else {
      break;
    }
  }
  if (!has_count) return std::nullopt;
  if (!header.names.empty()) return header;
  const bool is_cloud = header.lines == head.size() ? is_named_as_scan : leading_numbers(head[header.lines]) >= 2;
  return is_cloud ? std::optional(header) : std::nullopt;
}

/// Splits at the line's own separator, which it returns. Tabs between numbers are just blanks.
char split_scan_line(std::string_view line, Words& fields) {
  char separator = guess_separator(line);
  if (separator == '\t' && line.find(',') == std::string_view::npos) separator = kBlanks;
  if (!split_fields(line, separator, fields)) throw RecordError("a quote is not closed");
  fields.resize(filled_width(fields));
  return separator;
}

/// NumPy and others write the header as a comment, such as `# x y z intensity`.
std::string commented_names(const LineReader& lines, std::size_t width) {
  const std::string& comment = lines.last_comment();
  if (comment.find('"') != std::string::npos || !names_three_axes(comment)) return "";
  Words names;
  split_scan_line(comment, names);
  return names.size() == width ? comment : "";
}

void read_counted_scans(const RowSink& sink, LineReader& lines, ScanHeader header, std::string_view first_row,
                        const std::vector<std::string>& chosen) {
  for (std::size_t i = 0; i < header.lines; ++i) lines.next_record();
  if (first_row.empty()) return check_point_count(lines, lines.line_number(), header.count, 0);
  Words fields;
  CloudRows rows{.count = header.count, .has_scans = true};
  rows.separator = split_scan_line(first_row.substr(0, first_row.find('#')), fields);
  rows.width = fields.size();
  if (header.names.empty()) header.names = commented_names(lines, rows.width);
  std::vector<std::string> names{"x", "y", "z"};
  if (!header.names.empty()) {
    split_scan_line(header.names, fields);
    names.assign(fields.begin(), fields.end());
  }
  const bool is_bare = header.names.empty() && chosen.empty();
  if (is_bare && (rows.width < sink.point_dimensions || (sink.point_dimensions == 2 && rows.width > 2))) {
    throw RecordError(fmt::format("the points after this count have {} values, but the problem needs {} coordinates",
                                  rows.width, sink.point_dimensions));
  }
  // A name such as "Scalar field" splits in two, and the names after it no longer stand over their columns.
  if (!header.names.empty() && names.size() > rows.width) names.resize(starts_with_xyz(names) ? 3 : 0);
  names.resize(rows.width);
  rows.positions = find_axes(names, sink, chosen);
  // Without the extension, only the full row of PTS rules out that the first column is an id.
  constexpr std::size_t kPtsWidth = 7;
  if (is_bare && !has_scan_extension(lines) && rows.width > 3 && rows.width != kPtsWidth)
    warn(lines.name(), lines.line_number(), "the file is read as PTS, so its first three columns are x, y and z");
  read_cloud_rows(sink, lines, std::move(rows));
}

/// A line that starts with // is a comment, unless it names the coordinates.
bool is_scan_comment(const std::string& line, const RowSink& sink) {
  if (!line.starts_with("//") || names_three_axes(line)) return false;
  try {
    return layout_of_line(line, sink.columns, {}).header.empty();
  } catch (const AmbiguousColumns&) {
    return false;
  } catch (const RecordError&) {
    return true;
  }
}

}  // namespace

bool read_if_scan(const RowSink& sink, LineReader& lines, const FileHead& head,
                  const std::vector<std::string>& chosen) {
  const bool is_named_as_scan = has_scan_extension(lines);
  const std::optional<ScanHeader> header = find_scan_header(head, is_named_as_scan);
  if (header && (sink.point_dimensions == 3 || is_named_as_scan || !header->names.empty())) {
    read_counted_scans(sink, lines, *header, header->lines < head.size() ? head[header->lines] : "", chosen);
    return true;
  }
  if (!is_named_as_scan || !std::ranges::all_of(chosen, is_number)) return false;
  const auto row = std::ranges::find_if_not(head, [&](const std::string& line) { return is_scan_comment(line, sink); });
  const std::size_t width = row == head.end() ? 0 : leading_numbers(*row);
  if (width < sink.point_dimensions) return false;
  for (auto line = head.begin(); line <= row; ++line) lines.next_record();
  lines.put_back();
  Words fields;
  split_scan_line(std::string_view(*row).substr(0, row->find('#')), fields);
  const bool is_plain_table =
      sink.point_dimensions == 2 || !chosen.empty() || fields.size() == 3 || !commented_names(lines, width).empty();
  read_into(sink, lines, is_plain_table ? chosen : std::vector<std::string>{"1", "2", "3"});
  return true;
}

}  // namespace geobound
