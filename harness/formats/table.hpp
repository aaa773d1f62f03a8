/// Reads records of numbers from plain text or CSV.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "algorithms/core/function_ref.hpp"
#include "harness/formats/line_reader.hpp"

namespace geobound {

/// The header names that mean one column, best first. Case, blanks, hyphens and underscores do not matter.
using ColumnNames = std::vector<std::string>;

/// Calls take(numbers) for each record, with one number for each of `columns`. A file without a header must have
/// exactly those. `chosen`, if not empty, picks the columns by name or by 1-based position. `take` may throw
/// RecordError.
void read_table(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen,
                FunctionRef<std::span<const double>> take);

}  // namespace geobound
