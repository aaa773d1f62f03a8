#include "geobound/harness/formats/genome/ranges.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geobound/harness/formats/genome/attributes.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound::genome {
namespace {

void check_field_count(const Fields& fields, const Layout& layout) {
  const auto require = [&](std::size_t count, const char* format) {
    if (fields.size() < count)
      throw RecordError(fmt::format("a {} record needs {} fields, found {}", format, count, fields.size()));
  };
  if (layout.format == Format::kGff) return require(8, "GFF or GTF");
  if (layout.format == Format::kVcf) return require(5, "VCF");
  if (layout.format == Format::kSam) return require(11, "SAM");
  const bool has_location = fields.size() > std::max({layout.chromosome, layout.start, layout.end});
  if (layout.width == 0) {
    if (!has_location) throw RecordError("a BED record needs a chromosome, a start and an end");
    return;
  }
  // A stray separator shifts the fields after it, and so does an empty field between blanks. Tabs are never stray.
  const bool is_short = layout.separator == kBlanks && fields.size() < layout.width;
  const bool is_long = layout.separator != Layout::kLoose && filled_width(fields) > layout.width;
  if (!has_location || is_short || is_long)
    throw RecordError(fmt::format("expected {} fields as in the first line, found {}", layout.width, fields.size()));
}

/// PLINK gives a variant with no place the position 0, mostly on the chromosome 0, and an excluded one a negative
/// position.
bool is_unplaced(const Fields& fields, const Layout& layout) {
  if (!layout.counts_from_one || layout.start != layout.end) return false;
  const std::string_view position = fields[layout.start];
  if (layout.is_plink && position.starts_with('-')) return whole_number(position.substr(1)).has_value();
  return (layout.is_plink || whole_number(fields[layout.chromosome]) == 0U) && whole_number(position) == 0U;
}

std::optional<Range> range_in_columns(const Fields& fields, const Layout& layout) {
  const auto position = [&](std::size_t column) {
    return is_missing_value(fields[column]) ? std::nullopt : std::optional(parse_position(fields[column]));
  };
  const std::optional<std::uint64_t> start = position(layout.start);
  const std::optional<std::uint64_t> end = position(layout.end);
  if (!start || !end) return std::nullopt;
  if (layout.counts_from_one && *start == 0) throw RecordError("there is no position 0, since this file counts from 1");
  const Range range{*start - (layout.counts_from_one ? 1 : 0),
                    *end + (layout.start == layout.end && !layout.counts_from_one ? 1 : 0)};
  // A table that counts from 1 writes an empty range as (p + 1, p). GFF has no such thing.
  if (range.start > range.end || (layout.format == Format::kGff && *start > *end))
    throw RecordError(fmt::format("reversed bounds: the start, {}, is after the end, {}", *start, *end));
  return range;
}

/// The length of the longest symbolic allele that replaces bases of the reference. An insertion replaces none.
std::uint64_t structural_length(std::string_view alleles_text, std::string_view lengths_text) {
  Fields alleles;
  Fields lengths;
  split_at(alleles_text, ',', alleles);
  split_at(lengths_text, ',', lengths);
  std::uint64_t longest = 0;
  for (std::size_t i = 0; i < alleles.size(); ++i) {
    const std::string_view kind = alleles[i].substr(0, 4);
    std::string_view length = lengths[std::min(i, lengths.size() - 1)];
    if ((kind != "<DEL" && kind != "<DUP" && kind != "<INV" && !kind.starts_with("<CN")) || is_missing_value(length))
      continue;
    if (length.starts_with('-')) length.remove_prefix(1);  // Before VCF 4.4, a deletion had a negative length.
    longest = std::max(longest, parse_position(length));
  }
  return longest;
}

std::optional<Range> range_of_variant(const Fields& fields) {
  if (is_missing_value(fields[1])) return std::nullopt;
  const std::uint64_t position = parse_position(fields[1]);
  const std::string_view reference = fields[3];
  if (reference.empty()) throw RecordError("REF is empty");
  std::uint64_t end = position + reference.size() - 1;
  const std::string_view info = fields.size() > kInfoField ? fields[kInfoField] : "";
  const std::string_view declared_end = info_value(info, "END");
  if (!is_missing_value(declared_end)) {
    // Some programs use END for the far side of a translocation, which lies on the chromosome CHR2.
    const std::string_view other = info_value(info, "CHR2");
    if (other.empty() || other == fields[0]) end = std::max(end, parse_position(declared_end));
  } else if (fields[4].find('<') != std::string_view::npos) {
    end = std::max(end, position + structural_length(fields[4], info_value(info, "SVLEN")));
  }
  // Position 0 is the telomere. It becomes the empty range before the first base.
  return Range{std::max<std::uint64_t>(position, 1) - 1, end};
}

/// Puts the fields in the order of VCF. A REF that is no run of bases, such as `NA` or `-`, stands for one base.
std::optional<Range> range_of_variant_row(const Fields& fields, const Layout& layout,
                                          const Layout::VariantColumns& columns) {
  if (!range_in_columns(fields, layout)) return std::nullopt;
  const auto field = [&](std::optional<std::size_t> column) { return column ? field_at(fields, *column) : "."; };
  const std::string_view reference = field(columns.reference);
  const bool has_bases =
      !is_missing_value(reference) && reference.find_first_not_of("ACGTNacgtn") == std::string_view::npos;
  return range_of_variant({fields[layout.chromosome], fields[layout.start], ".", has_bases ? reference : "N",
                           field(columns.alternative), ".", ".", field(columns.info)});
}

/// The number of reference bases that a CIGAR string such as `5S20M100N30M` spans.
std::uint64_t reference_length(const std::string_view cigar) {
  std::uint64_t length = 0;
  for (std::string_view rest = cigar == "*" ? "" : cigar; !rest.empty();) {
    const std::size_t digits = rest.find_first_not_of("0123456789");
    if (digits == 0 || digits == std::string_view::npos || rest.find_first_of("MIDNSHP=X") != digits)
      throw RecordError(excerpt(cigar) + " is not a CIGAR string");
    if (rest.substr(digits, 1).find_first_of("MDN=X") == 0)
      length = std::min(kPositionLimit, length + parse_position(rest.substr(0, digits)));
    rest.remove_prefix(digits + 1);
  }
  return length;
}

std::optional<Range> range_of_alignment(const Fields& fields) {
  constexpr std::uint64_t kUnmapped = 4;
  const std::optional<std::uint64_t> flags = whole_number(fields[1]);
  if (!flags) throw RecordError(excerpt(fields[1]) + " is not a number, as FLAG must be");
  const std::uint64_t position = parse_position(fields[3]);
  if ((*flags & kUnmapped) != 0 || position == 0) return std::nullopt;
  return Range{position - 1, position - 1 + std::max<std::uint64_t>(reference_length(fields[5]), 1)};
}

}  // namespace

std::optional<Range> range_of(const Fields& fields, const Layout& layout) {
  check_field_count(fields, layout);
  if (is_missing_value(fields[layout.chromosome])) {
    // bedtools writes `. -1 -1` for no range. Words in place of positions are a mistake, though.
    for (const std::size_t column : {layout.start, layout.end}) {
      if (!is_missing_value(fields[column]) && fields[column] != "-1") parse_position(fields[column]);
    }
    return std::nullopt;
  }
  if (layout.format == Format::kVcf) return range_of_variant(fields);
  if (layout.format == Format::kTable && is_unplaced(fields, layout)) return std::nullopt;
  if (layout.variant) return range_of_variant_row(fields, layout, *layout.variant);
  return layout.format == Format::kSam ? range_of_alignment(fields) : range_in_columns(fields, layout);
}

}  // namespace geobound::genome
