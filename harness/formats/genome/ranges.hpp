/// Which bases a record covers, by the convention of its format.
#pragma once

#include "geobound/harness/formats/genome/layout.hpp"
#include "geobound/harness/formats/genome/values.hpp"

namespace geobound::genome {

/// As in BED: the bases count from 0, and the end does not belong to the range.
struct Range {
  std::uint64_t start;
  std::uint64_t end;
};

/// Returns nothing if the record has no location. Throws RecordError if it is malformed.
std::optional<Range> range_of(const Fields& fields, const Layout& layout);

}  // namespace geobound::genome
