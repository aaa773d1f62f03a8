/// Reads the coordinates of one file, which has decimal points or decimal commas, but not both.
#pragma once

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

/// Parses the numbers of one file, and checks that they all use the same decimal mark. The field 1,234 is ambiguous,
/// since its comma could separate thousands. It is read as 1.234, but finish() refuses the file unless some other
/// field, such as 2,5, has shown that commas are decimal marks.
///
/// Requires: `lines` outlives the reader, and finish() is called after the last number.
class NumberReader {
 public:
  /// If the separator is a semicolon, commas are taken as decimal marks without further evidence.
  NumberReader(const LineReader& lines, char separator) : lines_(&lines), is_settled_(separator == ';') {}

  /// Parses one field. Throws RecordError if it is not a finite number, or if the file mixes decimal points and commas.
  double operator()(std::string_view field);

  /// Throws InputError if the file has commas, and all of them could be thousands separators.
  void finish() const;

  /// The decimal mark of the file, or 0 if the numbers so far leave it open.
  [[nodiscard]] char decimal_mark() const {
    if (point_.line != 0) return '.';
    return comma_.line != 0 && is_settled_ ? ',' : 0;
  }

 private:
  struct Sighting {
    std::size_t line = 0;
    std::string field;
  };

  void note(Sighting& first, const Sighting& other_kind, std::string_view field) const;

  const LineReader* lines_;
  bool is_settled_;
  Sighting point_;
  Sighting comma_;
};

/// Whether the field is a number, with a decimal point or a decimal comma.
bool is_number(std::string_view field);

}  // namespace geobound
