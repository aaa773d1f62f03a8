/// Rows of text in aligned columns, for the terminal.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

namespace geobound {

using TextRow = std::vector<std::string>;

/// The number of characters, not bytes, in UTF-8 text.
inline std::size_t width_of(const std::string& text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; }));
}

/// Pads the cells so that the columns line up. The last cell of a row does not count towards its column's width, so a
/// long note does not stretch the table.
inline std::string aligned(const std::vector<TextRow>& rows) {
  std::vector<std::size_t> widths;
  for (const TextRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      text.append("  ").append(row[i]).append(i + 1 < row.size() ? widths[i] - width_of(row[i]) : 0, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace geobound
