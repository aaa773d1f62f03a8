/// The top of a file, from which its format and its columns are told.
#pragma once

#include "geobound/harness/formats/genome/values.hpp"
#include "geobound/harness/formats/text/line_reader.hpp"

namespace geobound::genome {

struct SampleLine {
  std::string text;
  std::size_t number = 0;
};

struct Sample {
  std::vector<SampleLine> preamble;  // The comments, browser lines and SAM header lines above the first row.
  std::vector<SampleLine> rows;      // The first of the other lines that are not blank.

  [[nodiscard]] bool has_preamble(std::string_view start) const;
};

/// Consumes no line.
Sample take_sample(LineReader& lines);

/// Whether the line is like `@SQ<tab>SN:chr1`.
bool is_sam_header_line(std::string_view line);

/// The fields of a line, or none if its quotes are wrong. The separator may be Layout::kLoose.
Fields fields_of(std::string_view line, char separator);

}  // namespace geobound::genome
