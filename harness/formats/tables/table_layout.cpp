#include "geobound/harness/formats/tables/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "geobound/harness/formats/tables/column_names.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

using Fields = std::vector<std::string_view>;

constexpr const char* kColumnOptions = "--columns or --query-columns";

/// Whether the field could name a column. A mistyped number such as "1.2x" cannot, nor can a missing value such as
/// "NA".
bool is_name(std::string_view field) {
  return !is_missing_number(field) && field.find_first_of("0123456789+-.?") != 0 && !is_number(field);
}

/// Returns whether the first record is a header.
bool choose_columns(const Fields& first, const std::vector<std::string>& chosen, TableLayout& layout) {
  bool by_name = false;
  for (const std::string& choice : chosen) {
    layout.positions.push_back(find_chosen_column(first, choice, first.size()));
    by_name |= !chosen_position(choice, first.size());
  }
  return by_name || std::ranges::all_of(layout.positions, [&](std::size_t i) { return is_name(first[i]); });
}

/// Returns false if the first record is not a header at all.
bool match_header(const Fields& first, std::vector<ColumnNames> columns, TableLayout& layout) {
  if (const auto pair = is_point(columns) ? find_coordinate_columns(first) : std::nullopt) {
    layout.positions = {pair->x, pair->y};
    layout.warning = pair->warning;
    if (columns.size() > 2) columns[2].insert(columns[2].begin() + 1, pair->z_names.begin(), pair->z_names.end());
  }
  for (const ColumnNames& names : std::span(columns).subspan(layout.positions.size())) {
    if (const auto position = find_named_column(first, names)) {
      layout.positions.push_back(*position);
    } else if (std::ranges::any_of(first, is_number)) {
      return false;
    } else {
      throw RecordError(fmt::format("expected {}, or a header with a column named {}; {} chooses others",
                                    describe_record(columns), fmt::join(names, ", "), kColumnOptions));
    }
  }
  return true;
}

/// Prefers the separator that makes the `wanted` name a field of its own. In the header `x,y,size; approx`, that is the
/// comma, although guess_separator() would choose the semicolon.
char find_separator(std::string_view line, const ColumnNames& wanted) {
  for (const char candidate : {';', ',', '\t'}) {
    Fields fields;
    try {
      if (split_fields(line, candidate, fields) && fields.size() > 1 && find_named_column(fields, wanted))
        return candidate;
    } catch (const RecordError&) {
      continue;  // If this is the separator after all, the caller meets the same error.
    }
  }
  return guess_separator(line);
}

}  // namespace

bool TableLayout::fits(const Fields& fields) const {
  return fields.size() >= width && filled_width(fields) <= padded_width && fields.size() > std::ranges::max(positions);
}

bool TableLayout::is_missing(std::string_view field) const {
  if (is_missing_number(field)) return true;
  if ((header.empty() && !is_scan) || (field.back() != 'n' && field.back() != 'N')) return false;
  return std::isnan(parse_number(field).value_or(0));
}

void TableLayout::split_at_tabs_if_short(std::string_view line, Fields& fields) const {
  if (separator != kBlanks || fields.size() >= width || line.find('"') != std::string_view::npos) return;
  if (static_cast<std::size_t>(std::ranges::count(line, '\t')) + 1 == width) split_fields(line, '\t', fields);
}

bool is_missing_number(std::string_view field) {
  return is_missing_value(field) || field == "." || (field.starts_with('<') && lower_case(field) == "<null>");
}

bool has_scan_extension(const LineReader& lines) {
  return std::ranges::any_of(std::array{".pts", ".xyz", ".asc", ".xyzi", ".xyzn", ".xyzrgb"},
                             [&](const char* extension) { return lines.has_extension(extension); });
}

std::string describe_record(const std::vector<ColumnNames>& columns) {
  std::string names;
  for (const ColumnNames& column : columns) names += (names.empty() ? "" : " ") + column.front();
  return fmt::format("{} number{} ({})", columns.size(), columns.size() == 1 ? "" : "s", names);
}

std::size_t find_chosen_column(std::span<const std::string_view> header, const std::string& choice, std::size_t width) {
  if (const auto position = chosen_position(choice, width)) return *position;
  // The exact spelling tells X from x.
  if (std::ranges::count(header, choice) == 1) return std::ranges::find(header, choice) - header.begin();
  if (const auto position = find_named_column(header, {choice})) return *position;
  constexpr std::size_t kMostListed = 40;
  std::string others;
  for (const std::string_view name : header.first(std::min(header.size(), kMostListed)))
    others += (others.empty() ? " among " : ", ") + excerpt(name);
  throw RecordError("there is no column " + excerpt(choice) + others);
}

TableLayout layout_of_line(std::string_view line, const std::vector<ColumnNames>& columns,
                           const std::vector<std::string>& chosen) {
  const std::string_view whole_line = line;
  if (line.starts_with("//")) line.remove_prefix(2);  // As in CloudCompare's header.
  TableLayout layout;
  const bool by_name = !chosen.empty() && !is_number(chosen.front());
  layout.separator = find_separator(line, by_name ? ColumnNames{chosen.front()} : columns.front());
  Fields first;
  // Tabs between bare numbers are just blanks.
  if (layout.separator == '\t' && line.find('"') == std::string_view::npos && split_fields(line, kBlanks, first) &&
      std::ranges::all_of(first, is_number)) {
    layout.separator = kBlanks;
  }
  if (!split_fields(line, layout.separator, first)) throw RecordError("a quote is not closed");
  layout.padded_width = first.size();
  layout.width = filled_width(first);
  // After CloudCompare's X Y Z, a name such as "Coord. Z" must not count as a second Z.
  const std::vector<std::string> names(first.begin(), first.end());
  const bool is_cloud = whole_line.starts_with("//") && is_point(columns) && starts_with_xyz(names);
  if (!chosen.empty()) {
    if (chosen.size() != columns.size()) {
      throw RecordError(
          fmt::format("{} columns were chosen, but a record is {}", chosen.size(), describe_record(columns)));
    }
    if (choose_columns(first, chosen, layout)) layout.header = whole_line;
  } else if (match_header(is_cloud ? Fields(first.begin(), first.begin() + 3) : first, columns, layout)) {
    layout.header = whole_line;
  } else {
    layout.width = layout.padded_width = columns.size();
    layout.positions.resize(columns.size());
    std::iota(layout.positions.begin(), layout.positions.end(), 0);
  }
  if (!layout.header.empty()) layout.names = names;
  return layout;
}

void check_width(const std::vector<std::string_view>& fields, const TableLayout& layout,
                 const std::vector<ColumnNames>& columns, bool columns_are_implied) {
  if (layout.fits(fields)) return;
  const bool is_bare = layout.header.empty() && columns_are_implied;
  const bool has_spare_commas = layout.separator == ',' && fields.size() > layout.width;
  throw RecordError(
      fmt::format("expected {}, found {}{}",
                  is_bare ? describe_record(columns) : fmt::format("{} fields as in the first line", layout.width),
                  fields.size(), has_spare_commas ? "; decimal commas need semicolons, tabs or quotes" : ""));
}

}  // namespace geobound
