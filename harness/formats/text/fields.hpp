/// Splits a line into fields, and reads numbers from them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace geobound {

/// As a separator, a blank stands for any run of blanks and tabs.
inline constexpr char kBlanks = ' ';

std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// Text from a file, shortened and in quotes, for an error message.
std::string excerpt(std::string_view text);

/// Guesses the separator from a file's first line: the first of semicolon, comma and tab that occurs outside quotes, or
/// else kBlanks. Commas are passed over if they look like decimal marks between tabs, as in `1,5<tab>2,5`.
char guess_separator(std::string_view line);

/// Splits the line into `fields`, without their surrounding blanks and quotes. Returns false if a quote is still open
/// at the end of the line, and throws RecordError if text follows a closing quote.
bool split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

/// The number of fields without the empty ones at the end.
std::size_t filled_width(const std::vector<std::string_view>& fields);

/// Whether the field is empty, or is one of the words that programs write for a missing value, such as NA or NULL.
bool is_missing_value(std::string_view field);

/// Whether the text starts with #, other than in a spreadsheet's #N/A.
bool starts_like_comment(std::string_view text);

/// The nearest double, which may be NaN or infinite; nothing if the field is not a number.
std::optional<double> parse_number(std::string_view field);

/// Throws RecordError unless the field is a finite number.
double parse_coordinate(std::string_view field);

}  // namespace geobound
