/// Reads segments from a table of numbers, or from the lines and borders of a map.
#pragma once

#include "geobound/harness/formats/records.hpp"

namespace geobound {

/// Reads all segments, and calls inspect(segment, line number) for each; `inspect` may throw RecordError. A point of a
/// map becomes a segment of zero length, and a feature with no geometry is one record with no location. With --label,
/// a segment has the name of its feature. `columns` chooses among the columns of a table, and may be empty.
Buffer<Segment> read_segments(LineReader& lines, const std::vector<std::string>& columns,
                              FunctionRef<const Segment&, std::size_t> inspect);

/// Throws InputError at the first segment that is neither horizontal nor vertical. `advice` ends that message.
Buffer<Segment> read_axis_parallel(const std::string& path, const std::vector<std::string>& columns,
                                   const std::string& advice, const ReadOptions& options = {});

}  // namespace geobound
