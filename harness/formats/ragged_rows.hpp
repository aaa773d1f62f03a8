/// The records of a file whose lines differ in their number of fields. The first decides what separates them.
#pragma once

#include "geobound/harness/formats/fields.hpp"
#include "geobound/harness/formats/number_reader.hpp"

namespace geobound {

class RaggedRows {
 public:
  /// Records that start with a number may have a header of at least so many names, and a title above that.
  explicit RaggedRows(LineReader& lines, std::optional<std::size_t> least_header_names = std::nullopt)
      : lines_(&lines), least_header_names_(least_header_names), numbers_(lines, kBlanks) {}

  /// Moves to the next record, which has at least one field; false at the end of the file. Throws RecordError.
  bool next(std::vector<std::string_view>& fields);

  /// Throws RecordError. Between blanks a comma is no decimal mark, since `1,2 3,4` may be two points.
  double coordinate(std::string_view field) { return has_bare_blanks_ ? parse_coordinate(field) : numbers_(field); }

 private:
  bool next_row(std::vector<std::string_view>& fields);
  bool first_record(std::vector<std::string_view>& fields);

  LineReader* lines_;
  std::optional<std::size_t> least_header_names_;
  NumberReader numbers_;
  char separator_ = 0;
  bool has_bare_blanks_ = false;
};

}  // namespace geobound
