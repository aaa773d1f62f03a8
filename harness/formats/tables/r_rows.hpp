/// Two habits of R that make a row longer than its header: row names, and vectors with no quotes around them.
#pragma once

#include <cstdint>

#include "geobound/harness/formats/tables/table_layout.hpp"

namespace geobound {

/// Makes one field of each vector, such as `c(5, 5)`, that was split at its commas or blanks.
///
/// Requires: the fields point into one line, in order.
void join_r_vectors(std::vector<std::string_view>& fields);

enum class RowNames : std::uint8_t {
  kNone,
  kQuoted,    // As R writes them by default.
  kText,      // With no quotes, where the header has a coordinate.
  kNumbered,  // With no quotes, so they must go on to count 2, 3 and so on.
};

/// R's write.table() starts each row with its name, and gives that column no header. A stray field elsewhere makes the
/// row just as long, so the answer is kNone wherever there is doubt. The `fields` are those of the first record.
RowNames find_row_names(const TableLayout& layout, const std::vector<std::string_view>& fields, bool starts_with_quote);

}  // namespace geobound
