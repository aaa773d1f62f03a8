#include "geobound/harness/formats/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "geobound/harness/formats/fields.hpp"
#include "geobound/harness/formats/number_reader.hpp"

namespace geobound {
namespace {

using Fields = std::vector<std::string_view>;

constexpr const char* kColumnOptions = "--columns or --query-columns";

std::string describe_record(const std::vector<ColumnNames>& columns) {
  std::string names;
  for (const ColumnNames& column : columns) names += (names.empty() ? "" : " ") + column.front();
  return fmt::format("{} number{} ({})", columns.size(), columns.size() == 1 ? "" : "s", names);
}

/// Whether the field could name a column. A mistyped number such as "1.2x" cannot, nor can a missing value such as
/// "NA".
bool is_name(std::string_view field) {
  const std::string text = lower_case(field);
  return !text.empty() && text.find_first_of("0123456789+-.?") != 0 && !is_number(text) && text != "na" &&
         text != "n/a" && text != "#n/a" && text != "null" && text != "none";
}

std::string canonical(std::string_view name) {
  std::string result = lower_case(name);
  std::erase_if(result, [](char c) { return c == ' ' || c == '_' || c == '-'; });
  return result;
}

/// The position of the column with one of the `names`. If no field matches exactly, a second pass ignores units in
/// brackets, so that "x (m)" matches "x".
std::optional<std::size_t> find_column(const Fields& header, const ColumnNames& names, const char* unit_marks = "") {
  for (const std::string& name : names) {
    const auto is_it = [&](std::string_view field) {
      return canonical(field.substr(0, field.find_first_of(unit_marks))) == canonical(name);
    };
    const auto found = std::ranges::count_if(header, is_it);
    if (found > 1)
      throw RecordError("two columns are named " + excerpt(name) + "; choose by position with " + kColumnOptions);
    if (found == 1) return std::ranges::find_if(header, is_it) - header.begin();
  }
  return *unit_marks == 0 ? find_column(header, names, "([") : std::nullopt;
}

/// Returns whether the first record is a header.
bool choose_columns(const Fields& first, const std::vector<std::string>& chosen, TableLayout& layout) {
  bool by_name = false;
  for (const std::string& choice : chosen) {
    const std::optional<double> number = parse_number(choice);
    if (number && *number >= 1 && *number <= static_cast<double>(first.size()) &&
        choice.find('.') == std::string::npos) {
      layout.positions.push_back(static_cast<std::size_t>(*number) - 1);
    } else if (const auto position = find_column(first, {choice})) {
      layout.positions.push_back(*position);
      by_name = true;
    } else {
      throw RecordError("there is no column " + excerpt(choice));
    }
  }
  return by_name || std::ranges::all_of(layout.positions, [&](std::size_t i) { return is_name(first[i]); });
}

/// Returns false if the first record is not a header at all.
bool match_header(const Fields& first, const std::vector<ColumnNames>& columns, TableLayout& layout) {
  for (const ColumnNames& names : columns) {
    if (const auto position = find_column(first, names)) {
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
      if (split_fields(line, candidate, fields) && fields.size() > 1 && find_column(fields, wanted)) return candidate;
    } catch (const RecordError&) {
      continue;  // If this is the separator after all, the caller meets the same error.
    }
  }
  return guess_separator(line);
}

TableLayout find_layout(std::string_view line, const std::vector<ColumnNames>& columns,
                        const std::vector<std::string>& chosen) {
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
  if (!chosen.empty()) {
    if (chosen.size() != columns.size()) {
      throw RecordError(
          fmt::format("{} columns were chosen, but a record is {}", chosen.size(), describe_record(columns)));
    }
    if (choose_columns(first, chosen, layout)) layout.header = line;
  } else if (match_header(first, columns, layout)) {
    layout.header = line;
  } else {
    layout.width = layout.padded_width = columns.size();
    layout.positions.resize(columns.size());
    std::iota(layout.positions.begin(), layout.positions.end(), 0);
  }
  return layout;
}

/// Like find_layout(), but returns nullopt if the line is neither a header nor a row with numbers in the wanted
/// columns.
std::optional<TableLayout> try_layout(std::string_view line, const std::vector<ColumnNames>& columns,
                                      const std::vector<std::string>& chosen) {
  try {
    TableLayout layout = find_layout(line, columns, chosen);
    Fields fields;
    split_fields(line, layout.separator, fields);
    const auto holds_number = [&](std::size_t i) { return i < fields.size() && is_number(fields[i]); };
    if (!layout.header.empty() || std::ranges::all_of(layout.positions, holds_number)) return layout;
  } catch (const RecordError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// NumPy and gnuplot write the header as a comment, such as `# x y`. The last comment is taken as the header if it has
/// a name for each field of the first record.
std::optional<TableLayout> commented_header(const LineReader& lines, const std::vector<ColumnNames>& columns,
                                            const std::vector<std::string>& chosen) {
  if (!chosen.empty() && is_number(chosen.front())) return std::nullopt;
  std::optional<TableLayout> layout = try_layout(lines.last_comment(), columns, chosen);
  if (!layout || layout->header.empty()) return std::nullopt;
  layout->separator = guess_separator(lines.line());
  if (layout->separator == '\t') layout->separator = kBlanks;
  Fields fields;
  const bool fits = lines.line().find('"') == std::string_view::npos &&
                    split_fields(lines.line(), layout->separator, fields) && fields.size() == layout->width &&
                    std::ranges::all_of(fields, is_number);
  return fits ? layout : std::nullopt;
}

}  // namespace

std::optional<TableLayout> read_layout(LineReader& lines, const std::vector<ColumnNames>& columns,
                                       const std::vector<std::string>& chosen) {
  if (!lines.next_record()) return std::nullopt;
  std::optional<TableLayout> layout = commented_header(lines, columns, chosen);
  if (layout) {
    lines.put_back();
    return layout;
  }
  const std::string first(lines.line());
  const std::size_t first_line = lines.line_number();
  for (std::size_t titles = 0; !(layout = try_layout(lines.line(), columns, chosen)); ++titles) {
    if (titles == kMostTitleLines || !lines.next_record()) break;
  }
  // Skipped lines are accepted as a title only if a header follows. Otherwise they may be mistyped records, and the
  // code below reports what is wrong with the first.
  if (layout && !layout->header.empty()) return layout;
  if (layout && lines.line_number() == first_line) {
    lines.put_back();
    return layout;
  }
  try {
    const TableLayout mistyped = find_layout(first, columns, chosen);
    Fields fields;
    split_fields(first, mistyped.separator, fields);
    check_width(fields, mistyped, columns, chosen.empty());
    for (const std::size_t position : mistyped.positions) {
      if (!is_number(fields[position])) parse_coordinate(fields[position]);
    }
    throw RecordError("expected " + describe_record(columns));
  } catch (const RecordError& error) {
    throw InputError(lines.name(), first_line, error.what());
  }
}

void check_width(const std::vector<std::string_view>& fields, const TableLayout& layout,
                 const std::vector<ColumnNames>& columns, bool columns_are_implied) {
  if (fields.size() >= layout.width && filled_width(fields) <= layout.padded_width &&
      fields.size() > std::ranges::max(layout.positions)) {
    return;
  }
  const bool is_bare = layout.header.empty() && columns_are_implied;
  const bool has_spare_commas = layout.separator == ',' && fields.size() > layout.width;
  throw RecordError(
      fmt::format("expected {}, found {}{}",
                  is_bare ? describe_record(columns) : fmt::format("{} fields as in the first line", layout.width),
                  fields.size(), has_spare_commas ? "; decimal commas need semicolons, tabs or quotes" : ""));
}

}  // namespace geobound
