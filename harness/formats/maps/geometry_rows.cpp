#include "geobound/harness/formats/maps/geometry_rows.hpp"

#include "geobound/harness/formats/maps/wkt.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {
namespace {

constexpr std::size_t kStillOpen = std::string_view::npos;

/// The length of the quoted text at the start, with its quotes. Two quotes in a row stand for a literal one.
std::size_t quoted_length(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != kStillOpen && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at == kStillOpen ? at : at + 1;
}

}  // namespace

bool starts_with_geometry(std::string_view text) { return wkt_head_length(text) > 0 || hex_wkb_length(text) > 0; }

std::size_t geometry_length(std::string_view text) {
  const std::size_t head = wkt_head_length(text);
  if (head == 0) return hex_wkb_length(text);
  if (!text.substr(head).starts_with('(')) return head;
  std::size_t depth = 0;
  for (std::size_t at = head; at < text.size(); ++at) {
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return at + 1;
  }
  return kStillOpen;
}

bool is_missing_geometry(std::string_view cell) { return is_missing_value(cell) || cell == "nan" || cell == "NaN"; }

std::size_t GeometryRow::split(std::string_view text, char separator) {
  const auto ends_row = [&](std::size_t at) { return at == text.size() || text[at] == '\n' || text[at] == '\r'; };
  const auto is_padding = [&](char c) { return c == ' ' || (c == '\t' && separator != '\t'); };
  cells.clear();
  for (std::size_t at = 0;; ++at) {
    while (at < text.size() && is_padding(text[at])) ++at;
    if (separator == kBlanks && ends_row(at) && !cells.empty()) return at;
    const std::size_t begin = at;
    const bool is_quoted = text.substr(at).starts_with('"');
    const std::size_t whole = is_quoted ? quoted_length(text.substr(at)) : geometry_length(text.substr(at));
    if (whole == kStillOpen) return kStillOpen;
    at += whole;
    while (!ends_row(at) && text[at] != separator && (separator != kBlanks || text[at] != '\t')) ++at;
    const std::string_view cell = trimmed(text.substr(begin, at - begin));
    if (is_quoted && cell.size() != whole)
      throw RecordError("text follows the closing quote in " + excerpt(cell) + "; a quote may be missing");
    cells.push_back(is_quoted ? trimmed(cell.substr(1, whole - 2)) : cell);
    if (ends_row(at)) return at;
  }
}

}  // namespace geobound
