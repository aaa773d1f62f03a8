#include "geobound/harness/formats/table.hpp"

#include <algorithm>

#include "geobound/harness/formats/fields.hpp"
#include "geobound/harness/formats/number_reader.hpp"
#include "geobound/harness/formats/table_layout.hpp"

namespace geobound {
namespace {

/// A line that starts with # is a comment, unless it is a row like "#1 shop,4,5": no space follows the #, the number of
/// fields is right, and the wanted columns hold numbers.
bool is_comment(std::string_view line, const TableLayout& layout, std::vector<std::string_view>& fields) {
  if (!trimmed(line).starts_with('#')) return false;
  try {
    return trimmed(line).starts_with("# ") || !split_fields(line, layout.separator, fields) ||
           fields.size() != layout.padded_width ||
           !std::ranges::all_of(layout.positions, [&](std::size_t i) { return is_number(fields[i]); });
  } catch (const RecordError&) {
    return true;
  }
}

}  // namespace

void split_record(LineReader& lines, char separator, std::string& joined, std::vector<std::string_view>& fields) {
  constexpr std::size_t kMostLines = 1000;
  constexpr std::size_t kMostBytes = 1 << 20;
  if (split_fields(lines.line(), separator, fields)) return;
  joined = lines.line();
  for (std::size_t i = 1; i < kMostLines && lines.next(); ++i) {
    joined.append("\n").append(lines.line());
    // Each split scans all the joined text. Beyond kMostBytes, we therefore split only after a line with an odd number
    // of quotes, since no other line can close the open quote.
    const bool may_close = joined.size() < kMostBytes || std::ranges::count(lines.line(), '"') % 2 == 1;
    if (may_close && split_fields(joined, separator, fields)) return;
  }
  throw RecordError("a quote is not closed");
}

void read_table(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen,
                FunctionRef<std::span<const double>> take) {
  const std::optional<TableLayout> found = read_layout(lines, columns, chosen);
  if (!found) return;
  const TableLayout& layout = *found;
  NumberReader read_number(lines, layout.separator);
  std::string joined;
  std::vector<std::string_view> fields;
  std::vector<double> numbers(columns.size());
  while (lines.next()) {
    const std::size_t record_line = lines.line_number();
    // Files that were joined repeat their header.
    if (trimmed(lines.line()).empty() || lines.line() == layout.header || is_comment(lines.line(), layout, fields))
      continue;
    try {
      split_record(lines, layout.separator, joined, fields);
      if (filled_width(fields) == 0) continue;  // A spreadsheet's blank row.
      const bool ends_in_comment = fields.size() > layout.padded_width && fields[layout.padded_width].starts_with('#');
      if (ends_in_comment) fields.resize(layout.padded_width);
      check_width(fields, layout, columns, chosen.empty());
      for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = read_number(fields[layout.positions[i]]);
      take(numbers);
    } catch (const RecordError& error) {
      throw InputError(lines.name(), record_line, error.what());
    }
  }
  read_number.finish();
}

}  // namespace geobound
