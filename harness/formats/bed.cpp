#include "geobound/harness/formats/bed.hpp"

#include <fmt/format.h>

#include <charconv>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/fields.hpp"

namespace geobound {
namespace {

/// A double holds every whole number up to 2^53 exactly.
constexpr std::uint64_t kLastExactPosition = std::uint64_t{1} << 53;

std::optional<std::uint64_t> parse_position(std::string_view field) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), value);
  if (error != std::errc() || end != field.data() + field.size()) return std::nullopt;
  return value;
}

/// A line with two or more tabs is split at tabs only, because a chromosome's name may contain a space. Other lines are
/// split at spaces too. BED has no quoting.
std::vector<std::string_view> first_three_fields(std::string_view line) {
  line = trimmed(line);
  const bool tabbed = line.find('\t') != line.rfind('\t');
  std::vector<std::string_view> fields;
  while (!line.empty() && fields.size() < 3) {
    const std::size_t length = std::min(line.size(), line.find_first_of(tabbed ? "\t" : " \t"));
    fields.push_back(trimmed(line.substr(0, length)));
    line = trimmed(line.substr(length));
  }
  return fields;
}

bool is_browser_line(std::string_view line) {
  const std::string_view word = trimmed(line).substr(0, trimmed(line).find_first_of(" \t"));
  if (word != "track" && word != "browser") return false;
  const auto fields = first_three_fields(line);
  return fields.size() < 3 || !parse_position(fields[1]);
}

bool is_one_of(std::string_view field, std::initializer_list<std::string_view> names) {
  return std::ranges::count(names, lower_case(field)) > 0;
}

bool names_chromosomes(std::string_view field) {
  return is_one_of(field, {"chrom", "chr", "chromosome", "seqname", "seqnames", "seqid", "contig"});
}

bool is_bed_header(std::string_view line) {
  const auto fields = first_three_fields(line);
  return fields.size() == 3 && names_chromosomes(fields[0]) && is_one_of(fields[1], {"start", "chromstart"}) &&
         is_one_of(fields[2], {"end", "stop", "chromend"});
}

}  // namespace

void refuse_chromosome_column(LineReader& lines) {
  if (!lines.next_record()) return;
  lines.put_back();
  for (std::string_view rest = lines.line(); !rest.empty();) {
    const std::string_view word = rest.substr(0, rest.find_first_of(",;\t\" "));
    if (names_chromosomes(word)) {
      throw lines.error("the column " + excerpt(word) +
                        " would be ignored; give the file as BED, or choose with --columns or --query-columns");
    }
    rest.remove_prefix(std::min(rest.size(), word.size() + 1));
  }
}

bool looks_like_bed(LineReader& lines, bool expected) {
  if (lines.has_extension(".bed")) return true;
  if (!lines.next_record()) return false;
  lines.put_back();
  if (is_browser_line(lines.line()) || is_bed_header(lines.line())) return true;
  const auto fields = first_three_fields(lines.line());
  return fields.size() == 3 && parse_position(fields[1]) && parse_position(fields[2]) &&
         fields[0].find_first_of(",;") == std::string_view::npos && (expected || !parse_number(fields[0]));
}

Genome::Record Genome::parse(std::string_view chromosome, std::string_view start_text, std::string_view end_text,
                             bool single_base) {
  const auto position = [](std::string_view field) {
    const std::optional<std::uint64_t> value = parse_position(field);
    if (!value || *value >= kLastExactPosition) {
      throw RecordError(excerpt(field) + " is not a position: a whole number from 0 to 2^53");
    }
    return *value;
  };
  const std::uint64_t start = position(start_text);
  const std::uint64_t end = position(end_text);
  if (start > end) throw RecordError(fmt::format("reversed bounds: the start, {}, is after the end, {}", start, end));
  if (single_base && end != start + 1) {
    throw RecordError(fmt::format("a stabbing query is one base, not {}; `overlap` takes ranges", end - start));
  }
  auto known = numbers_.find(chromosome);
  if (known == numbers_.end()) {
    known = numbers_.emplace(chromosome, lengths_.size()).first;
    lengths_.push_back(0);
  }
  std::uint64_t& length = lengths_[known->second];
  const std::uint64_t needed = end + 2;  // Room for a record of zero length at either end.
  if (needed > length) total_length_ += needed - std::exchange(length, needed);
  if (total_length_ > kLastExactPosition) throw RecordError("the chromosomes together are longer than 2^53 bases");
  // A record of zero length, [p, p), lies between the bases p - 1 and p. It becomes [p - 1, p], so it touches both.
  const auto first = static_cast<double>(start);
  return {known->second, start == end ? Interval{first - 1, first} : Interval{first, static_cast<double>(end - 1)}};
}

Buffer<Genome::Record> Genome::read(LineReader& lines, bool single_bases) {
  Buffer<Record> records;
  while (lines.next_record()) {
    if (is_browser_line(lines.line()) || (records.empty() && is_bed_header(lines.line()))) continue;
    const auto fields = first_three_fields(lines.line());
    if (fields.size() < 3) throw lines.error("a BED record needs a chromosome, a start and an end");
    try {
      records.push_back(parse(fields[0], fields[1], fields[2], single_bases));
    } catch (const RecordError& error) {
      throw lines.error(error.what());
    }
  }
  checked_object_count(records.size());
  return records;
}

Buffer<Interval> Genome::lay_out(const Buffer<Record>& records) const {
  std::vector<double> offsets{0};
  for (const std::uint64_t length : lengths_) offsets.push_back(offsets.back() + static_cast<double>(length));
  Buffer<Interval> intervals;
  intervals.reserve(records.size());
  for (const auto& [chromosome, bases] : records) {
    intervals.push_back({offsets[chromosome] + bases.lo, offsets[chromosome] + bases.hi});
  }
  return intervals;
}

}  // namespace geobound
