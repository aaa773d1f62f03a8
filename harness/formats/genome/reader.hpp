/// Reads the records of a genome file of any format.
#pragma once

#include "geobound/harness/formats/genome/chromosomes.hpp"
#include "geobound/harness/formats/genome/layout.hpp"

namespace geobound::genome {

/// Adds the file's chromosomes to `chromosomes`. With `single_bases`, a record must cover exactly one base.
///
/// Throws: InputError for a malformed record, and LimitExceeded if there are too many records.
Records read_ranges(LineReader& lines, const Layout& layout, bool single_bases, Chromosomes& chromosomes);

}  // namespace geobound::genome
