#include "geobound/harness/formats/clouds/pcd_header.hpp"

#include <fmt/format.h>

#include "geobound/harness/formats/clouds/mesh_text.hpp"

namespace geobound {
namespace {

/// These limits keep the bytes of a point, and WIDTH times HEIGHT, from overflowing.
constexpr std::size_t kMostPcdValues = 1 << 20;
constexpr std::size_t kMostPcdSide = (std::size_t{1} << 32) - 1;

std::size_t parse_count_within(std::string_view word, std::size_t least, std::size_t most) {
  const std::size_t count = parse_element_count(word);
  if (count < least || count > most) throw RecordError(fmt::format("{} is not from {} to {}", count, least, most));
  return count;
}

/// Reads a line SIZE, TYPE or COUNT, which has a word for each field.
void describe_pcd_fields(const Words& words, std::vector<PcdField>& fields) {
  if (words.size() != fields.size() + 1)
    throw RecordError(fmt::format("{} has {} entries for {} FIELDS", words[0], words.size() - 1, fields.size()));
  for (std::size_t i = 0; i < fields.size(); ++i) {
    const std::string_view word = words[i + 1];
    if (words[0] == "COUNT") {
      fields[i].count = parse_count_within(word, 1, kMostPcdValues);
    } else if (words[0] == "SIZE") {
      fields[i].size = parse_count_within(word, 1, sizeof(double));
    } else if (word == "F" || word == "I" || word == "U") {
      fields[i].type = word.front();
    } else {
      throw RecordError(excerpt(word) + " is not a TYPE of PCD");
    }
  }
}

std::size_t count_pcd_points(std::optional<std::size_t> points, std::optional<std::size_t> width, std::size_t height) {
  if (!width) {
    if (!points) throw RecordError("the header has neither POINTS nor WIDTH");
    return *points;
  }
  if (points && *points != *width * height)
    throw RecordError(fmt::format("POINTS is {}, but WIDTH times HEIGHT is {}", *points, *width * height));
  return *width * height;
}

}  // namespace

PcdHeader read_pcd_header(LineReader& lines) {
  PcdHeader header;
  std::optional<std::size_t> points;
  std::optional<std::size_t> width;
  std::size_t height = 1;
  bool has_sizes = false;
  bool has_types = false;
  Words words;
  while (header.data.empty()) {
    if (!lines.next_record()) throw RecordError("the file ends before the DATA line of PCD");
    split_words(lines.line(), words);
    const std::string_view keyword = words[0];
    const bool has_one_value = words.size() == 2;
    if ((keyword == "FIELDS" || keyword == "COLUMNS") && header.fields.empty()) {
      for (const std::string_view name : std::span(words).subspan(1)) header.fields.push_back({std::string(name)});
    } else if (keyword == "SIZE" || keyword == "TYPE" || keyword == "COUNT") {
      describe_pcd_fields(words, header.fields);
      has_sizes |= keyword == "SIZE";
      has_types |= keyword == "TYPE";
    } else if (keyword == "WIDTH" && has_one_value) {
      width = parse_count_within(words[1], 0, kMostPcdSide);
    } else if (keyword == "HEIGHT" && has_one_value) {
      height = parse_count_within(words[1], 0, kMostPcdSide);
    } else if (keyword == "POINTS" && has_one_value) {
      points = parse_element_count(words[1]);
    } else if (keyword == "DATA" && has_one_value) {
      header.data = lower_case(words[1]);
    } else if (keyword != "VERSION" && keyword != "VIEWPOINT") {
      throw RecordError(excerpt(lines.line()) + " is not a line of a PCD header");
    }
  }
  if (header.data != "ascii" && header.data != "binary" && header.data != "binary_compressed")
    throw RecordError(excerpt(header.data) + " is not a kind of DATA in PCD");
  if (header.data != "ascii" && !(has_sizes && has_types)) throw RecordError("binary PCD needs SIZE and TYPE");
  header.points = count_pcd_points(points, width, height);
  return header;
}

}  // namespace geobound
