/// Reads a file whose lines differ in their number of fields, such as polygons or scripts.
#pragma once

#include "geobound/harness/formats/shapes/ring_header.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

/// Whether the field is empty, NaN, or a word such as NA.
bool is_missing_coordinate(std::string_view field);

/// Splits each record into fields. The separator is guessed from the first record.
///
/// Requires: `lines` outlives this object.
/// Throws: RecordError for a fault in the current line, and InputError for one that lies in an earlier line.
class RaggedRows {
 public:
  /// Give `least_header_names` if every record starts with a number. A header of at least that many names is then
  /// skipped, together with any title lines above it. A file that has such lines but no record is refused, unless the
  /// header names coordinates: any text at all would otherwise pass for an empty file.
  explicit RaggedRows(LineReader& lines, std::optional<std::size_t> least_header_names = std::nullopt)
      : lines_(&lines), least_header_names_(least_header_names), numbers_(lines, kBlanks) {}

  /// Moves to the next record, which has at least one field; false at the end of the file. Throws RecordError.
  bool next(std::vector<std::string_view>& fields);

  /// Parses a number, or throws RecordError. If spaces separate the fields, decimal commas are refused, because `1,2
  /// 3,4` could mean two points as well as two numbers.
  double coordinate(std::string_view field) { return has_bare_blanks_ ? parse_coordinate(field) : numbers_(field); }

  /// Whether all are missing values. As in a table, NaN is one under a header, but an error among bare numbers.
  [[nodiscard]] bool are_missing(std::span<const std::string_view> fields) const;

  /// After the first record: whether a header came before it.
  [[nodiscard]] bool has_header() const { return has_header_; }

  /// That header, or else the comment above the first record if it names coordinates, as NumPy's `# id x y` does.
  [[nodiscard]] const RingHeader& header() const { return header_; }

 private:
  bool next_row(std::vector<std::string_view>& fields);
  bool first_record(std::vector<std::string_view>& fields);
  [[nodiscard]] bool has_no_location(std::span<const std::string_view> fields, bool is_below_header) const;

  LineReader* lines_;
  std::optional<std::size_t> least_header_names_;
  NumberReader numbers_;
  char separator_ = 0;
  bool has_bare_blanks_ = false;
  bool has_header_ = false;
  bool has_warned_of_empty_row_ = false;
  RingHeader header_;
};

}  // namespace geobound
