/// Finds the separator, the header and the geometry columns of a table, from the text at its top.
#include "geobound/harness/formats/maps/geometry_rows.hpp"
#include "geobound/harness/formats/maps/geometry_table.hpp"
#include "geobound/harness/formats/maps/map_attributes.hpp"
#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

constexpr std::string_view kCellSeparators = ",;\t|";
constexpr std::size_t kNowhere = std::string_view::npos;

using Cells = std::vector<std::string_view>;

struct TopRow {
  Cells cells;
  std::size_t lines_to_end;  // From the top of the text to the end of this row.
};

std::size_t end_of_line(std::string_view text, std::size_t at) {
  const auto is_line_end = [](char c) { return c == '\n' || c == '\r'; };
  return std::ranges::find_if(text.substr(at), is_line_end) - text.begin();
}

/// The position of the first geometry that starts a cell and is not in a comment.
std::size_t find_first_geometry(std::string_view text) {
  char before = '\n';
  for (std::size_t at = 0; at < text.size(); before = text[at++]) {
    const char c = text[at];
    if (c == '#' && (before == '\n' || before == '\r')) at = end_of_line(text, at) - 1;
    const bool starts_cell = before <= ' ' || before == '"' || before == ',' || before == ';' || before == '|';
    if (starts_cell && (c >= 'A' || c == '0') && starts_with_geometry(text.substr(at))) return at;
  }
  return kNowhere;
}

/// The separator is what stands next to the geometry in its row.
char separator_beside(std::string_view before, std::string_view after) {
  before = before.substr(0, before.find_last_not_of(" \"") + 1);
  after.remove_prefix(std::min(after.find_first_not_of(" \""), after.size()));
  const char left = before.empty() ? '\n' : before.back();
  const char right = after.empty() ? '\n' : after.front();
  for (const char c : {left, right}) {
    if (kCellSeparators.find(c) != kNowhere) return c;
  }
  const auto is_line_end = [](char c) { return c == '\n' || c == '\r' || c == '\x1A'; };
  return is_line_end(left) && is_line_end(right) ? '\t' : kBlanks;
}

/// The rows of the text, up to one that is not well formed. Comments and empty rows are left out.
std::vector<TopRow> split_top_rows(std::string_view text, char separator) {
  std::vector<TopRow> rows;
  GeometryRow row;
  for (std::size_t lines = 1; !text.empty(); ++lines) {
    std::size_t length = end_of_line(text, 0);
    if (!starts_like_comment(text.substr(0, length)) && !text.starts_with("sep=")) {
      try {
        length = row.split(text, separator);
      } catch (const RecordError&) {
        break;
      }
      if (length == kNowhere) break;
      const std::string_view whole = text.substr(0, length);
      lines += std::max(std::ranges::count(whole, '\n'), std::ranges::count(whole, '\r'));
      if (filled_width(row.cells) > 0) rows.push_back({row.cells, lines});
    }
    text.remove_prefix(std::min(text.size(), length + (text.substr(length).starts_with("\r\n") ? 2 : 1)));
  }
  return rows;
}

/// A damaged geometry in the first row must not pass for the name of its column.
bool could_name_geometry(std::string_view cell) {
  const auto digits = std::ranges::count_if(cell, [](char c) { return c >= '0' && c <= '9'; });
  return !is_missing_geometry(cell) && (digits == 0 || (cell.find_first_of("()") == kNowhere && cell[0] > '9'));
}

/// The header is the first row above `first` that has a name over the geometry and over most other cells.
void find_header(std::span<const TopRow> above, const Cells& first, GeometryLayout& layout) {
  const std::size_t column = std::ranges::find_if(first, starts_with_geometry) - first.begin();
  for (const TopRow& row : above) {
    Cells names = row.cells;
    // R writes no name over its column of row names.
    if (column > 0 && names.size() + 1 == first.size() && !first.back().empty() &&
        (names.size() > 1 || &row == &above.back()))
      names.insert(names.begin(), "");
    const std::size_t filled = names.size() - std::ranges::count(names, "");
    if (column >= names.size() || !could_name_geometry(names[column]) || names.size() < filled_width(first)) continue;
    if (2 * filled <= filled_width(first) && &row != &above.back()) continue;
    for (const std::string_view name : names) layout.header.push_back(as_utf8(name));
    layout.lines_above_rows = row.lines_to_end;
    layout.width = names.size();
    return;
  }
}

std::optional<GeometryLayout> layout_by_content(std::string_view text, char separator) {
  const std::vector<TopRow> rows = split_top_rows(text, separator);
  const auto has_geometry = [](const TopRow& row) { return std::ranges::any_of(row.cells, starts_with_geometry); };
  const auto first = std::ranges::find_if(rows, has_geometry);
  if (first == rows.end()) return std::nullopt;
  GeometryLayout layout{separator, 0, {}, first->cells.size(), {}};
  find_header({rows.begin(), first}, first->cells, layout);
  std::vector<bool> holds_geometry(layout.width);
  for (const TopRow& row : rows) {
    for (std::size_t i = 0; i < std::min(row.cells.size(), layout.width); ++i) {
      if (starts_with_geometry(row.cells[i])) holds_geometry[i] = true;
    }
  }
  for (std::size_t i = 0; i < layout.width; ++i) {
    if (holds_geometry[i]) layout.geometry_columns.push_back(i);
  }
  return layout;
}

/// For a table whose top rows have no geometry, or only damaged ones, the header must tell.
std::optional<GeometryLayout> layout_by_header(std::string_view text) {
  const std::string_view line = text.substr(0, end_of_line(text, 0));
  const std::string lower = lower_case(line);
  if (lower.find("wkt") == kNowhere && lower.find("geom") == kNowhere) return std::nullopt;
  const char separator = guess_separator(line) == kBlanks ? '\t' : guess_separator(line);
  const std::vector<TopRow> rows = split_top_rows(text, separator);
  if (rows.empty()) return std::nullopt;
  const std::vector<std::string> header(rows[0].cells.begin(), rows[0].cells.end());
  for (const char* name : {"wkt", "geometry", "geom", "the_geom", "wkb_geometry"}) {
    const std::size_t column = position_of_name(header, name);
    if (column == header.size()) continue;
    // The word may also be a title, or stand over numbers.
    const std::string_view cell = rows.size() > 1 && column < rows[1].cells.size() ? rows[1].cells[column] : "";
    if (is_missing_geometry(cell) || cell.find_first_of("({") != kNowhere)
      return GeometryLayout{separator, rows[0].lines_to_end, header, header.size(), {column}};
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::size_t> GeometryLayout::column(const std::string& choice) const {
  if (const std::size_t found = position_of_name(header, choice); found < header.size()) return found;
  return chosen_position(choice, width);
}

bool GeometryLayout::names_all(const std::vector<ColumnNames>& columns) const {
  Cells names(header.begin(), header.end());
  for (const std::size_t i : geometry_columns) {
    if (i < names.size()) names[i] = {};
  }
  const auto is_there = [&](const ColumnNames& column) { return find_named_column(names, column).has_value(); };
  try {
    const bool is_point = columns.size() >= 2 && columns[0].front() == "x" && columns[1].front() == "y";
    const bool has_pair = is_point && find_coordinate_columns(names);
    return std::ranges::all_of(std::span(columns).subspan(has_pair ? 2 : 0), is_there);
  } catch (const RecordError&) {
    return false;  // The columns of x and y are ambiguous, so the column of geometries is used.
  }
}

std::string text_ahead(LineReader& lines, std::size_t count) {
  std::string text;
  if (lines.has_put_back()) text.assign(lines.line().substr(0, count)).push_back('\n');
  if (text.size() < count) text.append(lines.peek(count - text.size()));
  return text;
}

std::optional<GeometryLayout> find_geometry_layout(LineReader& lines) {
  std::size_t count = 1 << 16;
  std::string text = text_ahead(lines, count);
  const std::size_t begin = find_first_geometry(text);
  if (begin == kNowhere) return layout_by_header(text);
  // The first geometry may be megabytes long, and its row must be seen to the end.
  while (true) {
    const std::string_view seen = text;
    const std::size_t length = geometry_length(seen.substr(begin));
    const bool is_whole_file = seen.size() < count;
    if (is_whole_file || (length != kNowhere && begin + length < count / 2)) {
      const std::string_view after = length == kNowhere ? "" : seen.substr(begin + length);
      const char separator = separator_beside(seen.substr(0, begin), after);
      if (auto layout = layout_by_content(seen, separator)) return layout;
      if (auto layout = layout_by_header(seen)) return layout;
      // A geometry that is cut short is best reported by the parser of WKT.
      return begin == 0 ? std::optional(GeometryLayout{separator, 0, {}, 1, {0}}) : std::nullopt;
    }
    text = text_ahead(lines, count *= 2);
  }
}

}  // namespace geobound
