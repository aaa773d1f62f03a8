#include "geobound/harness/formats/text/fields.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <utility>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/encoding.hpp"

namespace geobound {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t'; }

/// The position of the quote that closes the one at `open`, or npos. Two quotes in a row stand for a literal quote.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  std::size_t at = line.find('"', open + 1);
  while (at != std::string_view::npos && line.substr(at).starts_with("\"\"")) at = line.find('"', at + 2);
  return at;
}

bool has_decimal_commas_between_tabs(std::string_view line) {
  line = trimmed(line);
  if (line.find('\t') == std::string_view::npos) return false;
  const auto is_digit = [&](std::size_t at) { return at < line.size() && line[at] >= '0' && line[at] <= '9'; };
  bool field_has_comma = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    if (line[at] == '\t') field_has_comma = false;
    if (line[at] == ',' && (std::exchange(field_has_comma, true) || !is_digit(at - 1) || !is_digit(at + 1)))
      return false;
  }
  return true;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 60;
  std::size_t length = std::min(text.size(), kLongest);
  while (length + 3 > kLongest && length < text.size() && (text[length] & 0xC0) == 0x80)
    --length;  // Do not cut a UTF-8 character in two.
  std::string shown = as_utf8(text.substr(0, length));
  std::ranges::replace_if(shown, [](unsigned char c) { return c != '\t' && (c < ' ' || c == 0x7F); }, '?');
  return "'" + shown + (text.size() > length ? "...'" : "'");
}

char guess_separator(std::string_view line) {
  for (const char candidate : {';', ',', '\t'}) {
    if (candidate == ',' && has_decimal_commas_between_tabs(line)) continue;
    bool in_quotes = false;
    for (const char c : trimmed(line)) {
      in_quotes ^= c == '"';
      if (c == candidate && !in_quotes) return candidate;
    }
  }
  return kBlanks;
}

bool split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  const auto separates = [separator](char c) { return separator == kBlanks ? is_blank(c) : c == separator; };
  if (separator == kBlanks) line = trimmed(line);
  fields.clear();
  for (std::size_t at = 0; at <= line.size(); ++at) {
    while (at < line.size() && is_blank(line[at]) && (separator == kBlanks || line[at] != separator)) ++at;
    const std::size_t begin = at;
    const bool in_quotes = at < line.size() && line[at] == '"';
    if (in_quotes) at = closing_quote(line, at);
    if (at == std::string_view::npos) return false;
    const std::size_t closed = at;
    while (at < line.size() && !separates(line[at])) ++at;
    const std::string_view field = trimmed(line.substr(begin, at - begin));
    if (in_quotes && begin + field.size() != closed + 1) {
      throw RecordError("text follows the closing quote in " + excerpt(field) + "; a quote may be missing");
    }
    fields.push_back(in_quotes ? trimmed(field.substr(1, field.size() - 2)) : field);
  }
  return true;
}

std::size_t filled_width(const std::vector<std::string_view>& fields) {
  std::size_t width = fields.size();
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

bool is_missing_value(std::string_view field) {
  static constexpr std::array<std::string_view, 10> kWords{"na",   "n/a",  "#n/a", "#na", "<na>",
                                                           "null", "none", "n.a.", "\\n", "missing"};
  if (field.empty()) return true;
  const bool may_be_word = field.size() <= kWords.back().size() && (field.front() > '9' || field.front() == '#');
  return may_be_word && std::ranges::count(kWords, lower_case(field)) > 0;
}

bool starts_like_comment(std::string_view text) {
  text = trimmed(text);
  return text.starts_with('#') && !text.starts_with("#N/A");
}

std::optional<double> parse_number(std::string_view field) {
  if (field.starts_with('+') && !field.starts_with("+-")) field.remove_prefix(1);
  double value = 0;
  const auto [end, error] = fast_float::from_chars(field.data(), field.data() + field.size(), value);
  // A number outside the range of double is no error here. It parses as zero, or as infinity, which callers refuse.
  if (error == std::errc::invalid_argument || end != field.data() + field.size()) return std::nullopt;
  return value;
}

double parse_coordinate(std::string_view field) {
  const std::optional<double> value = parse_number(field);
  if (!value) throw RecordError(field.empty() ? "a number is missing" : excerpt(field) + " is not a number");
  if (!std::isfinite(*value)) throw RecordError(excerpt(field) + " is not a finite number");
  return *value;
}

}  // namespace geobound
