#include "harness/formats/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "harness/formats/fields.hpp"

namespace geobound {
namespace {

using Fields = std::vector<std::string_view>;

constexpr const char* kColumnOptions = "--columns or --query-columns";

/// What the first record says about the whole file.
struct Layout {
  char separator = kBlanks;
  bool has_header = false;
  std::size_t width = 0;
  std::vector<std::size_t> positions;
};

bool is_number(std::string_view field) { return parse_number(field).has_value(); }

/// Not a mistyped number, and not a mark for a missing one.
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

std::string describe(const std::vector<ColumnNames>& columns) {
  std::string names;
  for (const ColumnNames& column : columns) names += (names.empty() ? "" : " ") + column.front();
  return fmt::format("{} number{} ({})", columns.size(), columns.size() == 1 ? "" : "s", names);
}

std::optional<std::size_t> find_column(const Fields& header, const ColumnNames& names) {
  for (const std::string& name : names) {
    const auto is_it = [&](std::string_view field) { return canonical(field) == canonical(name); };
    const auto found = std::ranges::count_if(header, is_it);
    if (found > 1)
      throw RecordError("two columns are named " + excerpt(name) + "; choose by position with " + kColumnOptions);
    if (found == 1) return std::ranges::find_if(header, is_it) - header.begin();
  }
  return std::nullopt;
}

void choose_columns(const Fields& first, const std::vector<std::string>& chosen, Layout& layout) {
  for (const std::string& choice : chosen) {
    const std::optional<double> number = parse_number(choice);
    if (number && *number >= 1 && *number <= static_cast<double>(first.size()) &&
        choice.find('.') == std::string::npos) {
      layout.positions.push_back(static_cast<std::size_t>(*number) - 1);
    } else if (const auto position = find_column(first, {choice})) {
      layout.positions.push_back(*position);
      layout.has_header = true;
    } else {
      throw RecordError("there is no column " + excerpt(choice));
    }
  }
  layout.has_header |= std::ranges::all_of(layout.positions, [&](std::size_t i) { return is_name(first[i]); });
}

/// Returns false if the first record is not a header at all.
bool match_header(const Fields& first, const std::vector<ColumnNames>& columns, Layout& layout) {
  for (const ColumnNames& names : columns) {
    if (const auto position = find_column(first, names)) {
      layout.positions.push_back(*position);
    } else if (std::ranges::any_of(first, is_number)) {
      return false;
    } else {
      throw RecordError(fmt::format("expected {}, or a header with a column named {}; {} chooses others",
                                    describe(columns), fmt::join(names, ", "), kColumnOptions));
    }
  }
  return true;
}

/// A header may hold other separators as text, so the one that sets the wanted name apart comes first.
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

Layout find_layout(std::string_view line, const std::vector<ColumnNames>& columns,
                   const std::vector<std::string>& chosen) {
  Layout layout;
  const bool by_name = !chosen.empty() && !is_number(chosen.front());
  layout.separator = find_separator(line, by_name ? ColumnNames{chosen.front()} : columns.front());
  Fields first;
  // Tabs between bare numbers are just blanks.
  if (layout.separator == '\t' && line.find('"') == std::string_view::npos && split_fields(line, kBlanks, first) &&
      std::ranges::all_of(first, is_number)) {
    layout.separator = kBlanks;
  }
  if (!split_fields(line, layout.separator, first)) throw RecordError("a quote is not closed");
  layout.width = first.size();
  if (!chosen.empty()) {
    if (chosen.size() != columns.size()) {
      throw RecordError(fmt::format("{} columns were chosen, but a record is {}", chosen.size(), describe(columns)));
    }
    choose_columns(first, chosen, layout);
  } else if (match_header(first, columns, layout)) {
    layout.has_header = true;
  } else {
    layout.width = columns.size();
    layout.positions.resize(columns.size());
    std::iota(layout.positions.begin(), layout.positions.end(), 0);
  }
  return layout;
}

/// A row such as "#1 shop,4,5" is data: no blank follows its #, and it fits the table.
bool is_comment(std::string_view line, const Layout& layout, Fields& fields) {
  if (!trimmed(line).starts_with('#')) return false;
  try {
    return trimmed(line).starts_with("# ") || !split_fields(line, layout.separator, fields) ||
           fields.size() != layout.width ||
           !std::ranges::all_of(layout.positions, [&](std::size_t i) { return is_number(fields[i]); });
  } catch (const RecordError&) {
    return true;
  }
}

/// A quoted field may hold line breaks; then the fields point into `joined`.
void split_record(LineReader& lines, char separator, std::string& joined, Fields& fields) {
  constexpr std::size_t kMostLines = 1000;
  if (split_fields(lines.line(), separator, fields)) return;
  joined = lines.line();
  for (std::size_t i = 1; i < kMostLines && lines.next(); ++i) {
    joined.append("\n").append(lines.line());
    if (split_fields(joined, separator, fields)) return;
  }
  throw RecordError("a quote is not closed");
}

}  // namespace

void read_table(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen,
                FunctionRef<std::span<const double>> take) {
  if (!lines.next_record()) return;
  std::size_t record_line = lines.line_number();
  try {
    const Layout layout = find_layout(lines.line(), columns, chosen);
    if (!layout.has_header) lines.put_back();
    std::string joined;
    Fields fields;
    std::vector<double> numbers(columns.size());
    while (lines.next()) {
      record_line = lines.line_number();
      if (trimmed(lines.line()).empty() || is_comment(lines.line(), layout, fields)) continue;
      split_record(lines, layout.separator, joined, fields);
      if (std::ranges::all_of(fields, &std::string_view::empty)) continue;  // A spreadsheet's blank row.
      if (fields.size() != layout.width) {
        const bool bare = !layout.has_header && chosen.empty();
        throw RecordError(fmt::format(
            "expected {}, found {}",
            bare ? describe(columns) : fmt::format("{} fields as in the first line", layout.width), fields.size()));
      }
      for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = parse_coordinate(fields[layout.positions[i]]);
      take(numbers);
    }
  } catch (const RecordError& error) {
    throw InputError(lines.name(), record_line, error.what());
  }
}

}  // namespace geobound
