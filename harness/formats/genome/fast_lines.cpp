#include "geobound/harness/formats/genome/fast_lines.hpp"

#include <algorithm>
#include <bit>

#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

// A word holds eight bytes of a line, with the first in its lowest bits. parse_lines() lets us read past the line's
// end.
constexpr bool kFirstByteIsLowest = std::endian::native == std::endian::little;
constexpr std::uint64_t kEachByte = 0x0101010101010101;

inline std::uint64_t word_at(const char* text) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof(word));
  return word;
}

// NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): it reads eight bytes whatever the size
inline std::uint64_t word_at(std::string_view text) { return word_at(text.data()); }

/// How many bytes at the front of the word are digits.
inline int leading_digits(std::uint64_t word) {
  // The digits become the bytes 0 to 9. Adding 0x76 sets the top bit of any larger byte.
  const std::uint64_t values = word ^ ('0' * kEachByte);
  const std::uint64_t others = (values | (values + 0x76 * kEachByte)) & (0x80 * kEachByte);
  // The highest bit stands for a ninth byte. With it the word is never zero, which spares the count a branch.
  return (std::countr_zero(others >> 1 | std::uint64_t{1} << 63) + 1) / 8;
}

/// The number that the first `count` bytes spell. Each step joins neighbours: digits to pairs, to fours, and to eight.
inline std::uint64_t value_of_digits(std::uint64_t word, int count) {
  const int half_shift = 4 * (8 - count);  // A single shift by 64 would be undefined.
  word = (word & (0x0F * kEachByte)) << half_shift << half_shift;
  word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
  return (word * 10000 + (word >> 32)) & 0xFFFFFFFF;
}

/// Reads up to 16 digits and returns their count. It has no branch, since the count is hard to predict.
[[gnu::always_inline]] inline int read_digits(const char* text, std::uint64_t& value) {
  static constexpr std::uint64_t kPowers[] = {1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000};
  const int first = leading_digits(word_at(text));
  const int second = leading_digits(word_at(text + 8)) * (first / 8);
  value = value_of_digits(word_at(text), first) * kPowers[second] + value_of_digits(word_at(text + 8), second);
  return first + second;
}

/// The length of the line's first field, if a tab ends it.
inline std::size_t first_tab(std::string_view line) {
  // Tabs become zero bytes, and only a zero byte gains its top bit when 1 is subtracted.
  const std::uint64_t word = word_at(line) ^ ('\t' * kEachByte);
  const std::uint64_t tabs = (word - kEachByte) & ~word & (0x80 * kEachByte);
  return tabs != 0 ? std::countr_zero(tabs) / 8 : line.find('\t');
}

/// Whether the careful parser would take the name just as it stands, and not as a comment, a header or a missing value.
bool is_ordinary_name(std::string_view name) {
  const auto is_odd = [](unsigned char c) { return c < ' ' || c > '~' || c == '"' || c == '\'' || c == '%'; };
  return !is_missing_value(name) && name == trimmed(name) && name.find_first_of("#@>") != 0 &&
         std::ranges::none_of(name, is_odd) && !is_browser_line(name);
}

}  // namespace

void Piece::clear() {
  bases.clear();
  chromosomes.clear();
  names = {};
  ends.clear();
  short_names_.fill({});
}

std::optional<std::uint32_t> Piece::number_of(std::string_view name) {
  if (const auto known = names.find(name)) return known;
  if (!is_ordinary_name(name)) return std::nullopt;
  ends.push_back(0);
  return names.number(name);
}

[[gnu::always_inline]] inline bool Piece::add_range(std::string_view chromosome, Range range, bool single_bases) {
  // All chromosomes together may have 2^53 bases. Returning false hands a line with a huge position to the careful
  // parser in reader.cpp, which checks that limit and can name the line in its error.
  constexpr std::uint64_t kHugePosition = std::uint64_t{1} << 36;
  if (range.start > range.end || range.end > kHugePosition || (single_bases && range.end != range.start + 1))
    return false;

  // The length in the top byte keeps names apart that differ only in zero bytes. Long names share the key 0.
  const std::size_t size = chromosome.size();
  const bool is_short = kFirstByteIsLowest && size > 0 && size < 8;
  const std::uint64_t key = is_short ? (word_at(chromosome) & ((std::uint64_t{1} << 8 * size) - 1)) | size << 56 : 0;
  KnownName& slot = short_names_[key * 0x9E3779B97F4A7C15 >> (64 - kSlotBits)];
  if (!is_short || slot.bytes != key) {
    const std::optional<std::uint32_t> number = number_of(chromosome);
    if (!number) return false;
    slot = {key, *number};
  }
  bases.push_back(bases_of(range));
  chromosomes.push_back(slot.number);
  ends[slot.number] = std::max(ends[slot.number], range.end);
  return true;
}

/// For lines like `chr1<tab>100<tab>200`, with or without more fields.
inline bool Piece::add_plain_bed(std::string_view line, bool single_bases) {
  const std::size_t tab = first_tab(line);
  if (tab >= line.size()) return false;
  Range range{};
  const char* const start = line.data() + tab + 1;
  const int start_digits = read_digits(start, range.start);
  if (start_digits == 0 || start[start_digits] != '\t') return false;
  const char* const end = start + start_digits + 1;
  const int end_digits = read_digits(end, range.end);
  if (end_digits == 0 || (end + end_digits != line.data() + line.size() && end[end_digits] != '\t')) return false;
  return add_range(line.substr(0, tab), range, single_bases);
}

bool Piece::add_fields(std::string_view line, const Layout& layout, bool single_bases) {
  if (trimmed(line).substr(0, 1).find_first_of("#@>") == 0) return false;
  try {
    if (layout.separator == Layout::kLoose) {
      split_loosely(line, fields_, layout.fields_for_range());
    } else if (!split_fields(line, layout.separator, fields_)) {
      return false;
    }
    const std::optional<Range> range = range_of(fields_, layout);
    return range && add_range(fields_[layout.chromosome], *range, single_bases);
  } catch (const RecordError&) {
    return false;
  }
}

bool Piece::add(std::string_view line, const Layout& layout, bool single_bases) {
  return (kFirstByteIsLowest && layout.is_bed() && add_plain_bed(line, single_bases)) ||
         add_fields(line, layout, single_bases);
}

}  // namespace geobound::genome
