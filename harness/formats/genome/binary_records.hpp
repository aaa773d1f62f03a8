/// Reads BAM and BCF through htslib, which is loaded only when such a file is met.
#pragma once

#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/harness/formats/genome/layout.hpp"

namespace geobound::genome {

/// Calls take(text, number) for each record, written as a line of SAM or VCF, so that the rules for the text formats
/// serve the binary ones too. Records are numbered from 1, and in messages that number stands for the line.
///
/// Throws: InputError if htslib is missing, if the file is damaged, or if `take` throws RecordError.
void read_binary_records(LineReader& lines, Format format, FunctionRef<std::string_view, std::size_t> take);

}  // namespace geobound::genome
