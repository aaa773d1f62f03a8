#include "harness/formats/fields.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "harness/errors.hpp"

namespace geobound {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t'; }

/// The position of the quote that closes the one at `open`; a doubled quote is text.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  std::size_t at = line.find('"', open + 1);
  while (at != std::string_view::npos && line.substr(at).starts_with("\"\"")) at = line.find('"', at + 2);
  return at;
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
  std::string shown(text.substr(0, kLongest));
  std::ranges::replace_if(shown, [](char c) { return c != '\t' && (c < ' ' || c > '~'); }, '?');
  return "'" + shown + (text.size() > kLongest ? "...'" : "'");
}

char guess_separator(std::string_view line) {
  for (const char candidate : {';', ',', '\t'}) {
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

std::optional<double> parse_number(std::string_view field) {
  if (field.starts_with('+') && !field.starts_with("+-")) field.remove_prefix(1);
  double value = 0;
  const auto [end, error] = fast_float::from_chars(field.data(), field.data() + field.size(), value);
  // Out of range still gives the right value: infinity, which callers refuse, or zero.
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
