/// The header of a PCD file: a line for each keyword, of which DATA is the last.
#pragma once

#include <string>
#include <vector>

#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound {

struct PcdField {
  std::string name;
  std::size_t size = 4;   // The bytes of one value.
  char type = 'F';        // F for floating point, I for signed and U for unsigned integers.
  std::size_t count = 1;  // The values that each point has in this field.
};

struct PcdHeader {
  std::vector<PcdField> fields;
  std::size_t points = 0;
  std::string data;  // ascii, binary or binary_compressed.
};

/// Moves `lines` to the DATA line. Throws RecordError if the header is malformed or contradicts itself.
PcdHeader read_pcd_header(LineReader& lines);

}  // namespace geobound
