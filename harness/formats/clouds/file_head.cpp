#include "geobound/harness/formats/clouds/file_head.hpp"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>

#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"

namespace geobound {
namespace {

constexpr std::size_t kHeadLines = 12;

FileHead head_of(std::string_view text) {
  FileHead head;
  while (!text.empty() && head.size() <= kHeadLines) {
    const std::size_t length = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view line = trimmed(text.substr(0, length));
    if (!line.empty() && line.front() != '#') head.emplace_back(line);
    text.remove_prefix(std::min(length + 1, text.size()));
  }
  return head;
}

std::optional<std::size_t> as_count(std::string_view word) {
  std::size_t count = 0;
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), count);
  if (error != std::errc() || end != word.data() + word.size()) return std::nullopt;
  return count;
}

}  // namespace

FileHead peek_head(LineReader& lines) {
  constexpr std::size_t kMostBytes = 1 << 20;
  for (std::size_t bytes = 1 << 12;; bytes *= 16) {
    const std::string_view text = lines.peek(bytes);
    // The last line may be cut short, so head_of() looks for one more than we keep.
    FileHead head = head_of(text);
    if (head.size() <= kHeadLines && text.size() == bytes && bytes < kMostBytes) continue;
    head.resize(std::min(head.size(), kHeadLines));
    return head;
  }
}

std::size_t leading_numbers(std::string_view line) {
  line = line.substr(0, line.find('#'));
  Words fields;
  try {
    if (!split_fields(line, guess_separator(line), fields)) return 0;
  } catch (const RecordError&) {
    return 0;
  }
  const auto count_in = [](const Words& words) {
    return static_cast<std::size_t>(std::ranges::find_if_not(words, is_number) - words.begin());
  };
  // A row may mix tabs with blanks.
  Words words;
  split_words(line, words);
  return std::max(count_in(fields), line.find(',') == std::string_view::npos ? count_in(words) : 0);
}

bool names_three_axes(std::string_view line) {
  std::vector<std::string> words;
  boost::split(words, lower_case(line), boost::is_any_of(" \t,;\"/"));
  return std::ranges::all_of(point_columns(3), [&](const ColumnNames& names) {
    return std::ranges::find_first_of(words, names) != words.end();
  });
}

std::vector<std::size_t> leading_counts(std::string_view line) {
  Words words;
  split_words(line, words);
  std::vector<std::size_t> counts;
  for (const std::string_view word : words) {
    if (word.find_first_of("0123456789+-.") != 0) break;
    const std::optional<std::size_t> count = as_count(word);
    if (!count) return {};
    counts.push_back(*count);
  }
  return counts;
}

std::optional<std::size_t> count_line(std::string_view line) {
  line = trimmed(line);
  return as_count(line.substr(0, line.find_last_not_of(",; \t") + 1));
}

}  // namespace geobound
