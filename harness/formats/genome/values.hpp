/// The single values of a genome file: positions, missing values, and the names of chromosomes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geobound::genome {

using Fields = std::vector<std::string_view>;

/// The field in this column, or an empty one if the row is too short.
inline std::string_view field_at(const Fields& row, std::size_t column) {
  return column < row.size() ? row[column] : std::string_view();
}

/// A double holds every whole number up to 2^53 exactly. Positions are below it.
inline constexpr std::uint64_t kPositionLimit = std::uint64_t{1} << 53;

/// The whole number that the field spells exactly, as `100000`, `1e+05` or `100000.0`. No rounding takes place, so
/// `1.00000000000000000001` is not one. A value over kPositionLimit is returned as kPositionLimit.
std::optional<std::uint64_t> whole_number(std::string_view field);

/// Throws RecordError unless the field is a whole number below kPositionLimit.
std::uint64_t parse_position(std::string_view field);

/// Whether the field is empty, or a mark such as `NA` or `.`.
bool is_missing_value(std::string_view field);

/// Whether the field has the form of a chromosome's name, such as `chr1`, `chrX`, `scaffold_12` or `NC_000001.11`.
bool is_chromosome_like(std::string_view field);

/// Whether the field begins with such a name, as `chr1:100-200` does.
bool mentions_chromosome(std::string_view field);

/// Whether the values are mostly like `chr1`, or are like those of a human: 1 to 22 together with X, Y or MT.
bool are_chromosomes(const Fields& values);

/// A text that is the same for the usual spellings of one chromosome: `chr1`, `Chr01` and `1`, or `chrM` and `MT`.
std::string spelling_key(std::string_view chromosome);

inline constexpr std::size_t kAllFields = std::string_view::npos;

/// Splits at each separator; quotes mean nothing. After `count` fields, the rest of the line is one more field.
void split_at(std::string_view line, char separator, Fields& fields, std::size_t count = kAllFields);

/// Splits as BED needs it. A line with two or more tabs is split at tabs only, because a name may contain a blank.
/// Other lines are split at blanks too. Quotes around a field are dropped, and a lone quote is ordinary text.
void split_loosely(std::string_view line, Fields& fields, std::size_t count = kAllFields);

/// Whether this is a `track` or `browser` line, which tells a genome browser how to draw the file.
bool is_browser_line(std::string_view line);

/// Whether the fields are a chromosome, a start and an end, perhaps followed by more.
bool begins_like_bed(const Fields& fields);

}  // namespace geobound::genome
