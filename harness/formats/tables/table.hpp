/// Reads records of numbers from plain text or CSV.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// The header names that mean one column, best first. Case, blanks, dots, hyphens and underscores do not matter.
using ColumnNames = std::vector<std::string>;

/// At most this many lines of title may come before a header.
inline constexpr std::size_t kMostTitleLines = 30;

/// Splits the current line. A quoted field may hold line breaks; then the fields point into `joined`. Throws
/// RecordError.
void split_record(LineReader& lines, char separator, std::string& joined, std::vector<std::string_view>& fields);

/// Calls take(numbers) for each record, with one number for each of `columns`. A file without a header must have
/// exactly these columns, in this order, unless `chosen` picks the columns by name or by 1-based position. Throws
/// InputError for a malformed row, or if `take` throws RecordError. Records with no location, and labels, go to the
/// notes of `lines`.
void read_table(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen,
                FunctionRef<std::span<const double>> take);

struct RowSink;

/// Like read_table(), but on all threads.
void read_table_into(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen);

}  // namespace geobound
