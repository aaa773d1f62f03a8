/// Finds out from the top of a table how its rows are laid out.
#pragma once

#include <optional>

#include "geobound/harness/formats/tables/table.hpp"

namespace geobound {

struct TableLayout {
  char separator = ' ';
  std::string header;                  // Empty if there is none.
  std::size_t width = 0;               // The number of fields in a row, without the empty ones at the end.
  std::size_t padded_width = 0;        // The number of fields with those empty ones.
  std::vector<std::size_t> positions;  // For each wanted column, the index of its field.
  std::vector<std::string> names{};    // The fields of the header.
  std::optional<std::size_t> label{};  // The index of the field that --label names.
  std::string warning{};               // About the choice of columns.
  bool is_scan = false;                // Whether the file is named as a scanner's text.

  /// In a table without a header, the lines before the first complete row, each after its number.
  std::vector<std::pair<std::size_t, std::string>> early_rows{};

  /// Whether a row has enough fields, and no further ones but empty ones.
  [[nodiscard]] bool fits(const std::vector<std::string_view>& fields) const;

  /// Under a header, NaN is a missing value too, as pandas and NumPy write it. So it is in a scan,
  /// where a ray met nothing. In other bare numbers it is an error.
  [[nodiscard]] bool is_missing(std::string_view field) const;

  /// Tabs between bare numbers are read as blanks, which hides an empty field. This splits such a line again.
  void split_at_tabs_if_short(std::string_view line, std::vector<std::string_view>& fields) const;
};

/// Whether the field is a missing value in a column of numbers. Unlike in text, Stata's "." is one there.
bool is_missing_number(std::string_view field);

/// Whether the name ends in .xyz, .pts or the like.
bool has_scan_extension(const LineReader& lines);

/// Such as "2 numbers (x y)".
std::string describe_record(const std::vector<ColumnNames>& columns);

/// The column that the user chose by name, or by position from 1 up to `width`. Throws RecordError if there is none.
std::size_t find_chosen_column(std::span<const std::string_view> header, const std::string& choice, std::size_t width);

/// The layout of a table whose header or first row is this line. Throws RecordError if it can be neither.
TableLayout layout_of_line(std::string_view line, const std::vector<ColumnNames>& columns,
                           const std::vector<std::string>& chosen);

/// Finds the layout, and moves `lines` past any title and header. Returns nullopt if the file has no record. Throws
/// InputError if the wanted columns cannot be found.
std::optional<TableLayout> read_layout(LineReader& lines, const std::vector<ColumnNames>& columns,
                                       const std::vector<std::string>& chosen);

/// Throws RecordError if a row has too few fields, or too many that are not empty.
void check_width(const std::vector<std::string_view>& fields, const TableLayout& layout,
                 const std::vector<ColumnNames>& columns, bool columns_are_implied);

}  // namespace geobound
