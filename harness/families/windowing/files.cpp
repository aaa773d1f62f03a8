/// Reads the files of the windowing problems. The input is a map or a table of numbers.
#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/harness/families/windowing/problems.hpp"
#include "geobound/harness/formats/shapes/segment_file.hpp"
#include "geobound/harness/formats/shapes/unclean_input.hpp"

namespace geobound {
namespace {

/// If some segments cross, touch or overlap others, prints a warning that names one such pair. With --strict, throws
/// InputError instead. lines[i] is the line of the file that segment i came from.
void report_offenders(const Buffer<Segment>& segments, const Buffer<std::size_t>& lines, const InputFiles& files,
                      const std::string& name) {
  NoCounter ops;
  const SweepResult swept = sweep_segments(all_ids(segments.size(), ops), element_of(segments), ops);
  if (!swept.example) return;
  const auto [first, second] = *swept.example;
  const Buffer<std::int64_t> ids =
      files.notes != nullptr ? files.notes->ids_in_file(segments.size()) : Buffer<std::int64_t>();
  const auto id_in_file = [&](Id id) { return std::to_string(ids.empty() ? std::int64_t{id} : ids[id]); };
  const std::string finding = std::to_string(swept.offenders.size()) + " of " + std::to_string(segments.size()) +
                              " segments cross, touch or overlap others, such as " + id_in_file(first) + " (line " +
                              std::to_string(lines[first]) + ") and " + id_in_file(second);
  report_unclean_input(name, lines[second], finding, files.strict);
}

}  // namespace

Instance<Segment, Box2> OrthoWindow::read(const InputFiles& files) {
  return {read_axis_parallel(files.input, files.columns, "; `window` takes any direction", files.input_options()),
          read_query_file<Box2>(files)};
}

bool Window::admits(std::span<const Segment> segments) {
  NoCounter ops;
  return !sweep_segments(all_ids(segments.size(), ops), element_of(segments), ops).example;
}

Instance<Segment, Box2> Window::read(const InputFiles& files) {
  LineReader input(files.input, files.input_options());
  Buffer<std::size_t> lines;
  Instance<Segment, Box2> instance{
      read_segments(input, files.columns, [&](const Segment& /*segment*/, std::size_t line) { lines.push_back(line); }),
      read_query_file<Box2>(files)};
  report_offenders(instance.objects, lines, files, input.name());
  return instance;
}

}  // namespace geobound
