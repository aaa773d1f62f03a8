/// Reads the coordinates of one file, which has decimal points or decimal commas, but not both.
#pragma once

#include "geobound/harness/formats/line_reader.hpp"

namespace geobound {

class NumberReader {
 public:
  /// Between semicolons a comma is a decimal mark. Elsewhere 1,234 may be a thousand, until another number tells.
  NumberReader(const LineReader& lines, char separator) : lines_(&lines), is_settled_(separator == ';') {}

  /// Throws RecordError.
  double operator()(std::string_view field);

  /// Throws InputError if the file has left the meaning of its commas open.
  void finish() const;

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

/// With either mark.
bool is_number(std::string_view field);

}  // namespace geobound
