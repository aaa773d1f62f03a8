/// Reads the files of the problems on segments. The input is a map or a table of numbers.
#include "algorithms/core/id_sets.hpp"
#include "algorithms/windowing/clean_sweep.hpp"
#include "harness/formats/geo_paths.hpp"
#include "harness/problems/pairs.hpp"
#include "harness/problems/simplex.hpp"
#include "harness/problems/unclean_input.hpp"
#include "harness/problems/windowing.hpp"

namespace geobound {
namespace {

/// Calls inspect(segment, line) for each. A point of a map is a segment of zero length.
Buffer<Segment> read_segments(LineReader& lines, const InputFiles& files,
                              FunctionRef<const Segment&, std::size_t> inspect) {
  if (!looks_like_map(lines)) {
    return read_records<Segment>(lines, files.columns,
                                 [&](const Segment& segment) { inspect(segment, lines.line_number()); });
  }
  if (!files.columns.empty()) throw InputError(lines.name() + ": a map has no columns to choose");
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

Buffer<Segment> read_axis_parallel(const InputFiles& files, const std::string& advice) {
  LineReader lines(files.input);
  return read_segments(lines, files, [&](const Segment& segment, std::size_t /*line*/) {
    if (!is_axis_parallel(segment)) throw RecordError("the segment is not axis-parallel" + advice);
  });
}

void report_offenders(const Buffer<Segment>& segments, const Buffer<std::size_t>& lines, const std::string& file,
                      bool strict) {
  NoCounter ops;
  const SweepResult swept = sweep_segments(all_ids(segments.size(), ops), element_of(segments), ops);
  if (!swept.example) return;
  const auto [first, second] = *swept.example;
  const std::string finding = std::to_string(swept.offenders.size()) + " of " + std::to_string(segments.size()) +
                              " segments cross, touch or overlap others, such as " + std::to_string(first) + " (line " +
                              std::to_string(lines[first]) + ") and " + std::to_string(second);
  report_unclean_input(file, lines[second], finding, strict);
}

}  // namespace

Instance<Segment, Box2> OrthoWindow::read(const InputFiles& files) {
  return {read_axis_parallel(files, "; `window` takes any direction"),
          read_optional_file<Box2>(files.queries, files.query_columns)};
}

Buffer<Segment> SegmentPairs::read(const InputFiles& files) { return read_axis_parallel(files, ""); }

Instance<Segment, Line> LineCross::read(const InputFiles& files) {
  LineReader input(files.input);
  return {read_segments(input, files, [](const Segment& /*segment*/, std::size_t /*line*/) {}),
          read_optional_file<Line>(files.queries, files.query_columns)};
}

bool Window::admits(std::span<const Segment> segments) {
  NoCounter ops;
  return !sweep_segments(all_ids(segments.size(), ops), element_of(segments), ops).example;
}

Instance<Segment, Box2> Window::read(const InputFiles& files) {
  LineReader input(files.input);
  Buffer<std::size_t> lines;
  Instance<Segment, Box2> instance{
      read_segments(input, files, [&](const Segment& /*segment*/, std::size_t line) { lines.push_back(line); }),
      read_optional_file<Box2>(files.queries, files.query_columns)};
  report_offenders(instance.objects, lines, input.name(), files.strict);
  return instance;
}

}  // namespace geobound
