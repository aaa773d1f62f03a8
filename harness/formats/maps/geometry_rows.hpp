/// Splits the rows of a table that holds geometries. Unlike in other tables, a cell with no quotes may hold commas and
/// blanks, if they are between the brackets of WKT.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace geobound {

/// Whether the text starts with WKT or with hexadecimal WKB.
bool starts_with_geometry(std::string_view text);

/// The length of the geometry that the text starts with: 0 if there is none, and npos if a bracket stays open.
std::size_t geometry_length(std::string_view text);

/// Whether the cell is empty, or holds a word such as NA or NULL.
bool is_missing_geometry(std::string_view cell);

struct GeometryRow {
  std::vector<std::string_view> cells;  // Without their quotes.

  /// Splits the row that the text starts with, and returns its length without the line end. Returns npos if a quote or
  /// a bracket is open at the end of the text. Throws RecordError if text follows a closing quote.
  std::size_t split(std::string_view text, char separator);
};

}  // namespace geobound
