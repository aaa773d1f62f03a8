#include "geobound/harness/formats/genome/sample.hpp"

#include <algorithm>

#include "geobound/harness/formats/genome/layout.hpp"
#include "geobound/harness/formats/text/encoding.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

constexpr std::size_t kSampleRows = 200;

/// Unless `text` is the whole file, its last line may be cut off, and is left out.
Sample sample_of(std::string_view text, bool is_whole_file) {
  Sample sample;
  for (std::size_t number = 1; !text.empty() && sample.rows.size() < kSampleRows; ++number) {
    const auto length = static_cast<std::size_t>(
        std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) - text.begin());
    if (length == text.size() && !is_whole_file) break;
    std::string_view line = text.substr(0, length);
    text.remove_prefix(std::min(text.size(), length + (text.substr(length).starts_with("\r\n") ? 2 : 1)));
    if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
    if (line.ends_with('\x1A')) line.remove_suffix(1);
    if (line.find_first_not_of(" \t,;") == std::string_view::npos) continue;
    if (!trimmed(line).starts_with('#') && !is_browser_line(line) && !is_sam_header_line(line)) {
      sample.rows.push_back({as_utf8(line), number});
    } else if (sample.rows.empty()) {
      sample.preamble.push_back({as_utf8(trimmed(line)), number});
    }
  }
  return sample;
}

}  // namespace

bool Sample::has_preamble(std::string_view start) const {
  return std::ranges::any_of(preamble, [&](const SampleLine& line) { return line.text.starts_with(start); });
}

Sample take_sample(LineReader& lines) {
  constexpr std::size_t kEnoughRows = 32;
  constexpr std::size_t kMostBytes = std::size_t{64} << 20;
  for (std::size_t bytes = std::size_t{64} << 10;; bytes *= 4) {
    const std::string_view text = lines.peek(bytes);
    Sample sample = sample_of(text, text.size() < bytes);
    if (sample.rows.size() >= kEnoughRows || text.size() < bytes || bytes >= kMostBytes) return sample;
  }
}

bool is_sam_header_line(std::string_view line) {
  return line.starts_with("@HD\t") || line.starts_with("@SQ\t") || line.starts_with("@RG\t") ||
         line.starts_with("@PG\t") || line.starts_with("@CO\t");
}

Fields fields_of(std::string_view line, char separator) {
  Fields fields;
  if (separator == Layout::kLoose) {
    split_loosely(line, fields);
    return fields;
  }
  try {
    // A quoted field may go on in the next line. The fields before it are still worth knowing.
    if (!split_fields(line, separator, fields)) fields.emplace_back();
  } catch (const RecordError&) {
    fields.clear();  // The reader meets the same error later, and reports it with its line.
  }
  return fields;
}

}  // namespace geobound::genome
