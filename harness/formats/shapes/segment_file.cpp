#include "geobound/harness/formats/shapes/segment_file.hpp"

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/harness/formats/maps/geo_paths.hpp"

namespace geobound {
namespace {

void add_sides(const GeoPath& path, const std::string& file, Buffer<Segment>& segments,
               FunctionRef<const Segment&, std::size_t> inspect) {
  const std::size_t step = path.vertices.size() > 1 ? 1 : 0;
  try {
    for (std::size_t i = step; i < path.vertices.size(); ++i) {
      segments.push_back({path.vertices[i - step], path.vertices[i]});
      inspect(segments.back(), path.line);
    }
  } catch (const RecordError& error) {
    throw InputError(file, path.line, error.what());
  }
}

}  // namespace

Buffer<Segment> read_segments(LineReader& lines, const std::vector<std::string>& columns,
                              FunctionRef<const Segment&, std::size_t> inspect) {
  if (!looks_like_map(lines, RecordFormat<Segment>::columns(), columns)) {
    return read_records<Segment>(lines, columns,
                                 [&](const Segment& segment) { inspect(segment, lines.line_number()); });
  }
  const ReadOptions& options = lines.options();
  Buffer<Segment> segments;
  std::size_t unlocated = 0;
  const auto take = [&](const GeoFeature& feature) {
    // A caller that takes no notes has no use for the ids of the file, and gets only the segments.
    if (feature.paths.empty() && (options.notes != nullptr || options.strict))
      note_unlocated(options, segments.size() + unlocated++, feature.line, "the geometry is null or empty");
    for (const GeoPath& path : feature.paths) add_sides(path, lines.name(), segments, inspect);
    const std::size_t records = checked_object_count(segments.size() + unlocated);
    if (options.notes != nullptr && !options.label.empty())
      options.notes->names.resize(records, std::string(feature.name));
  };
  read_features(lines, take, columns);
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
