#include "geobound/harness/formats/segment_file.hpp"

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/harness/formats/geo_paths.hpp"

namespace geobound {

Buffer<Segment> read_segments(LineReader& lines, const std::vector<std::string>& columns,
                              FunctionRef<const Segment&, std::size_t> inspect) {
  if (!looks_like_map(lines)) {
    return read_records<Segment>(lines, columns,
                                 [&](const Segment& segment) { inspect(segment, lines.line_number()); });
  }
  if (!columns.empty()) throw InputError(lines.name() + ": a map has no columns to choose");
  Buffer<Segment> segments;
  read_map(lines, [&](const GeoPath& path) {
    const std::size_t step = path.vertices.size() > 1 ? 1 : 0;
    for (std::size_t i = step; i < path.vertices.size(); ++i) {
      segments.push_back({path.vertices[i - step], path.vertices[i]});
      inspect(segments.back(), path.line);
    }
  });
  return segments;
}

Buffer<Segment> read_axis_parallel(const std::string& path, const std::vector<std::string>& columns,
                                   const std::string& advice, const ReadOptions& options) {
  LineReader lines(path, options);
  return read_segments(lines, columns, [&](const Segment& segment, std::size_t /*line*/) {
    if (!is_axis_parallel(segment)) throw RecordError("the segment is not axis-parallel" + advice);
  });
}

}  // namespace geobound
