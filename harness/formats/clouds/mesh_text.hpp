/// Helpers for the readers of the mesh formats OFF, OBJ, PLY and STL.
#pragma once

#include <charconv>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

using Words = std::vector<std::string_view>;

/// Splits at blanks and tabs, and stops at a word that starts with #. Quotes are ordinary characters.
inline void split_words(std::string_view line, Words& words) {
  words.clear();
  while (!(line = trimmed(line)).empty() && !starts_like_comment(line)) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
    line.remove_prefix(words.back().size());
  }
}

/// Reads x, y and z from the first three words. Throws RecordError if they are missing or are not finite numbers.
inline Point3 parse_vertex(std::span<const std::string_view> words) {
  if (words.size() < 3) throw RecordError("a vertex needs 3 numbers (x y z), found " + std::to_string(words.size()));
  return {parse_coordinate(words[0]), parse_coordinate(words[1]), parse_coordinate(words[2])};
}

inline std::size_t parse_element_count(std::string_view word) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), count);
  if (error != std::errc() || end != word.data() + word.size()) throw RecordError(excerpt(word) + " is not a count");
  return count;
}

inline std::string cut_short(std::size_t found, std::size_t announced, const std::string& what) {
  return "the file ends after " + std::to_string(found) + " of " + std::to_string(announced) + " " + what;
}

/// Whether the word is OFF or a variant such as COFF or NOFF, whose prefix announces colours, normals or other values.
inline bool is_off_keyword(std::string_view word) {
  return word.ends_with("OFF") && word.find_first_not_of("STCN4n") == word.size() - 3;
}

inline constexpr std::size_t kStlProbeBytes = 84;

/// Tells binary STL from text. The first word does not help, since both may start with "solid". In a binary file, the
/// 84th byte is the highest byte of the triangle count. For fewer than 150 million triangles that byte is below 9
/// (tab), a value that does not occur in text.
inline bool is_binary_stl(std::string_view start) {
  return start.size() >= kStlProbeBytes && static_cast<unsigned char>(start[kStlProbeBytes - 1]) < '\t';
}

}  // namespace geobound
