/// Finds out from the top of a table how its rows are laid out.
#pragma once

#include <optional>

#include "geobound/harness/formats/table.hpp"

namespace geobound {

struct TableLayout {
  char separator = ' ';
  std::string header;                  // Empty if there is none.
  std::size_t width = 0;               // The number of fields in a row, without the empty ones at the end.
  std::size_t padded_width = 0;        // The number of fields with those empty ones.
  std::vector<std::size_t> positions;  // For each wanted column, the index of its field.
};

/// Finds the layout, and moves `lines` past any title and header. Returns nullopt if the file has no record. Throws
/// InputError if the wanted columns cannot be found.
std::optional<TableLayout> read_layout(LineReader& lines, const std::vector<ColumnNames>& columns,
                                       const std::vector<std::string>& chosen);

/// Throws RecordError if a row has too few fields, or too many that are not empty.
void check_width(const std::vector<std::string_view>& fields, const TableLayout& layout,
                 const std::vector<ColumnNames>& columns, bool columns_are_implied);

}  // namespace geobound
