#include "geobound/harness/formats/genome/values.hpp"

#include <algorithm>

#include "geobound/harness/errors.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

constexpr std::string_view kDigits = "0123456789";

bool consists_of(std::string_view text, std::string_view characters) {
  return !text.empty() && text.find_first_not_of(characters) == std::string_view::npos;
}

/// Removes the prefix if it is there, and says whether it was.
bool drop_prefix(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  if (found) text.remove_prefix(prefix.size());
  return found;
}

/// Removes the digits at the front, and returns them.
std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && text[count] >= '0' && text[count] <= '9') ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

/// Appends decimal digits to a value, which stops growing at kPositionLimit.
std::uint64_t with_digits(std::uint64_t value, std::string_view digits) {
  for (const char digit : digits) value = std::min(kPositionLimit, value * 10 + static_cast<unsigned>(digit - '0'));
  return value;
}

std::string_view without_quotes(std::string_view field) {
  const bool is_quoted = field.size() >= 2 && field.front() == field.back() && (field[0] == '"' || field[0] == '\'');
  return is_quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

void split_at_blanks(std::string_view line, Fields& fields, std::size_t count = kAllFields) {
  fields.clear();
  for (line = trimmed(line); !line.empty();) {
    const std::size_t closing = line.front() == '"' ? line.find('"', 1) : std::string_view::npos;
    const std::size_t length = line.find_first_of(" \t", closing == std::string_view::npos ? 0 : closing);
    fields.push_back(fields.size() == count ? line : line.substr(0, length));
    line = trimmed(line.substr(fields.back().size()));
  }
}

}  // namespace

std::optional<std::uint64_t> whole_number(std::string_view field) {
  drop_prefix(field, "+");
  const std::string_view whole = take_digits(field);
  if (whole.empty()) return std::nullopt;
  if (field.empty()) return with_digits(0, whole);

  const std::string_view fraction = drop_prefix(field, ".") ? take_digits(field) : "";
  auto exponent = -static_cast<std::int64_t>(fraction.size());
  if (drop_prefix(field, "e") || drop_prefix(field, "E")) {
    const bool is_negative = !drop_prefix(field, "+") && drop_prefix(field, "-");
    const std::string_view power = take_digits(field);
    if (power.empty()) return std::nullopt;
    exponent += (is_negative ? -1 : 1) * static_cast<std::int64_t>(with_digits(0, power));
  }
  if (!field.empty()) return std::nullopt;

  // The value is digits * 10^exponent. It is whole if a negative exponent cancels only zeros.
  std::string digits = std::string(whole).append(fraction);
  for (; exponent < 0 && digits.ends_with('0'); ++exponent) digits.pop_back();
  if (exponent < 0 && !digits.empty()) return std::nullopt;
  constexpr std::int64_t kDigitsOfLimit = 16;
  return with_digits(0, digits.append(std::clamp<std::int64_t>(exponent, 0, kDigitsOfLimit), '0'));
}

std::uint64_t parse_position(std::string_view field) {
  const std::optional<std::uint64_t> value = whole_number(field);
  if (!value || *value >= kPositionLimit) {
    throw RecordError(excerpt(field) + " is not a position: a whole number from 0 to 2^53 - 1");
  }
  return *value;
}

bool is_missing_value(std::string_view field) {
  constexpr std::size_t kLongest = 4;
  if (field.size() > kLongest || (!field.empty() && field[0] >= '0' && field[0] <= '9')) return false;
  const std::string text = lower_case(field);
  constexpr std::string_view kMarks[] = {"", ".", "*", "-", "na", "<na>", "n/a", "#n/a", "nan", "null", "none", "\\n"};
  return std::ranges::count(kMarks, text) > 0;
}

bool is_chromosome_like(std::string_view field) {
  const std::string text = lower_case(field);
  std::string_view rest = text;
  for (const char* accession : {"nc_", "nw_", "nt_"}) {
    if (drop_prefix(rest, accession)) return consists_of(rest, "0123456789.");
  }
  const bool is_chromosome = drop_prefix(rest, "chromosome") || drop_prefix(rest, "chrom") || drop_prefix(rest, "chr");
  const bool is_piece = !is_chromosome && (drop_prefix(rest, "scaffold") || drop_prefix(rest, "contig") ||
                                           drop_prefix(rest, "scaf") || drop_prefix(rest, "ctg"));
  if (!drop_prefix(rest, "_") && !drop_prefix(rest, "-")) drop_prefix(rest, " ");
  if (!is_chromosome) return is_piece && consists_of(rest, kDigits);
  // A number may have a letter after it, as the arm 2L of the fruit fly has.
  if (!take_digits(rest).empty()) return rest.size() <= 1;
  return consists_of(rest, "ivx") || rest == "y" || rest == "z" || rest == "w" || rest == "m" || rest == "mt" ||
         rest.starts_with("un");
}

bool mentions_chromosome(std::string_view field) {
  return is_chromosome_like(field) || is_chromosome_like(field.substr(0, field.find_first_of(":_-.| ")));
}

bool are_chromosomes(const Fields& values) {
  const auto count = [&](auto test) { return static_cast<std::size_t>(std::ranges::count_if(values, test)); };
  const std::size_t numbers = count([](std::string_view value) { return value.size() <= 2 && whole_number(value); });
  const std::size_t letters =
      count([](std::string_view value) { return value == "X" || value == "Y" || value == "MT"; });
  return 2 * count(is_chromosome_like) >= std::max<std::size_t>(values.size(), 1) ||
         (numbers > 0 && letters > 0 && numbers + letters == values.size());
}

std::string spelling_key(std::string_view chromosome) {
  const std::string text = lower_case(chromosome);
  std::string_view rest = text;
  if (drop_prefix(rest, "chromosome") || drop_prefix(rest, "chrom") || drop_prefix(rest, "chr")) {
    rest.remove_prefix(std::min(rest.size(), rest.find_first_not_of("_- ")));
  }
  if (const auto number = whole_number(rest)) return std::to_string(*number);
  return std::string(rest == "m" ? "mt" : rest);
}

void split_at(std::string_view line, char separator, Fields& fields, std::size_t count) {
  fields.clear();
  for (std::size_t begin = 0, end = 0; begin <= line.size(); begin = end + 1) {
    end = fields.size() == count ? line.size() : std::min(line.size(), line.find(separator, begin));
    fields.push_back(trimmed(line.substr(begin, end - begin)));
  }
}

void split_loosely(std::string_view line, Fields& fields, std::size_t count) {
  split_at(line, '\t', fields, count);
  const bool has_gap = fields.size() >= 3 && (fields[0].empty() || fields[1].empty() || fields[2].empty());
  if (fields.size() < 3) split_at_blanks(line, fields, count);
  if (has_gap) {
    // An empty field is a missing value, unless the line was just lined up with spare tabs.
    Fields packed;
    split_at(line, '\t', packed);
    std::erase(packed, "");
    if (packed.size() == 1 || packed.size() == 2) split_at_blanks(line, packed);
    if (begins_like_bed(packed)) fields = packed;
  }
  for (std::string_view& field : fields) field = without_quotes(field);
}

bool is_browser_line(std::string_view line) {
  line = trimmed(line);
  if (!line.starts_with("track") && !line.starts_with("browser")) return false;
  Fields fields;
  split_at_blanks(line, fields);
  if (fields[0] != "track" && fields[0] != "browser") return false;
  // A table may have a column named "track", and a record may begin with that word.
  const bool has_settings = fields[0] == "browser" || fields.size() == 1 || line.find('=') != std::string_view::npos;
  return fields.size() < 3 || (has_settings && !whole_number(fields[1]));
}

bool begins_like_bed(const Fields& fields) {
  return fields.size() >= 3 && whole_number(fields[1]) && whole_number(fields[2]);
}

}  // namespace geobound::genome
