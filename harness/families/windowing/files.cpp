/// Reads the files of the windowing problems. The input is a map or a table of numbers.
#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/harness/families/windowing/problems.hpp"
#include "geobound/harness/formats/segment_file.hpp"
#include "geobound/harness/formats/unclean_input.hpp"

namespace geobound {
namespace {

/// If some segments cross, touch or overlap others, prints a warning that names one such pair. With `strict`, throws
/// InputError instead. lines[i] is the line of the file that segment i came from.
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
  report_offenders(instance.objects, lines, input.name(), files.strict);
  return instance;
}

}  // namespace geobound
