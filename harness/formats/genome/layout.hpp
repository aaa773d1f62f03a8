/// Finds out from the top of a file whether it holds ranges on chromosomes, and how its records are written.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound::genome {

/// BED is the table whose first three columns are the chromosome, the start and the end.
enum class Format : std::uint8_t { kTable, kGff, kVcf, kSam };

/// The default is BED without a header.
struct Layout {
  static constexpr char kLoose = 0;  // As a separator: see split_loosely().

  Format format = Format::kTable;
  bool is_binary = false;  // BAM for SAM, or BCF for VCF.
  char separator = kLoose;

  // The positions of the columns, from 0. If `end` is `start`, a record has a single position.
  std::size_t chromosome = 0;
  std::size_t start = 1;
  std::size_t end = 2;
  bool counts_from_one = false;  // If so, the end belongs to the range.
  bool is_plink = false;         // If so, a position below 1 means that the variant has no place.

  /// The further columns that decide the range in a VCF that was saved as a table.
  struct VariantColumns {
    std::size_t reference;
    std::optional<std::size_t> alternative;
    std::optional<std::size_t> info;
  };
  std::optional<VariantColumns> variant{};

  std::vector<std::string> names{"chrom", "start", "end", "name", "score", "strand"};
  std::string header{};             // Its text, to know it again in files that were joined.
  std::size_t lines_of_header = 0;  // With any title above it.
  std::size_t width = 0;            // The number of fields in a row, or 0 if that may vary.

  [[nodiscard]] bool has_bed_columns() const { return chromosome == 0 && start == 1 && end == 2; }
  [[nodiscard]] bool is_bed() const { return has_bed_columns() && separator == kLoose && !counts_from_one; }

  /// How many fields at the front of a record decide its range. A line of VCF may have thousands more.
  [[nodiscard]] std::size_t fields_for_range() const {
    constexpr std::size_t kFieldsOfSam = 11;
    if (variant) return width;
    return format == Format::kTable ? std::max({chromosome, start, end, std::size_t{2}}) + 1 : kFieldsOfSam;
  }
};

/// What the caller knows about a file.
struct Expectation {
  std::vector<std::string> columns{};              // The user's choice: a start and an end, or one position.
  bool single_bases = false;                       // The records are stabbing queries.
  bool chromosomes = false;                        // The other file has chromosomes, so `1 100 200` is BED.
  std::optional<std::size_t> likely_chromosome{};  // The column that the other file points to.
};

/// Returns nothing if the file names no chromosomes. It may then still add to `warnings`. Consumes no line.
///
/// Requires: no line has been read yet.
/// Throws: InputError if the file has chromosomes but its columns cannot be told.
std::optional<Layout> find_layout(LineReader& lines, const Expectation& expected, std::vector<std::string>& warnings);

}  // namespace geobound::genome
