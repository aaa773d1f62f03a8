/// A look at the first lines of a file, to tell its format. Nothing is consumed, so it works for pipes too.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// The first dozen lines that next_record() will return, without surrounding blanks. There are fewer if the file is
/// short, or if they fill more than a megabyte.
using FileHead = std::vector<std::string>;

/// Requires: no line has been read yet.
FileHead peek_head(LineReader& lines);

/// How many fields at the start of the line are numbers.
std::size_t leading_numbers(std::string_view line);

/// Whether the line names an x, a y and a z column.
bool names_three_axes(std::string_view line);

/// The whole numbers that begin the line, if nothing but a comment follows them. So "3 rbox 5 D3" gives only 3.
std::vector<std::size_t> leading_counts(std::string_view line);

/// The whole number that is alone on the line, but for the empty fields that a spreadsheet adds.
std::optional<std::size_t> count_line(std::string_view line);

}  // namespace geobound
