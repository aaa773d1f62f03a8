/// Decides which columns of a table hold the chromosome and the positions.
#pragma once

#include "geobound/harness/formats/genome/layout.hpp"
#include "geobound/harness/formats/genome/sample.hpp"

namespace geobound::genome {

/// As find_layout(), for a file that is not GFF, VCF or SAM.
std::optional<Layout> table_layout(const LineReader& lines, const Sample& sample, const Expectation& expected,
                                   std::vector<std::string>& warnings);

}  // namespace geobound::genome
