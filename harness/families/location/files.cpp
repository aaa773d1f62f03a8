/// Reads and writes the files of `locate`, and checks that the edges of the rings are clean: any two are identical, or
/// share at most an endpoint of both.
#include "geobound/algorithms/location/detail/ring_edges.hpp"
#include "geobound/harness/families/location/problems.hpp"
#include "geobound/harness/formats/shapes/clean_proof.hpp"
#include "geobound/harness/formats/shapes/rings.hpp"
#include "geobound/harness/formats/shapes/unclean_input.hpp"
#include "geobound/harness/formats/text/side_by_side.hpp"

namespace geobound {
namespace {

/// If some edges are not clean, prints a warning that names one such pair and its lines in the file. With `strict`,
/// throws InputError instead.
void report_offending_edges(const RingFile& file, const std::string& name, bool strict) {
  if (are_plainly_clean(file.rings)) return;
  NoCounter ops;
  const detail::RegionList list(file.rings, ops);
  const detail::RingEdges edges(list.regions(), ops);
  if (!edges.example) return;
  const auto line_of = [&](Id edge) { return file.lines[&edges.ring_of(edge) - file.rings.data()]; };
  const auto describe = [&](Id edge) {
    std::string ends;
    append_record(std::bit_cast<NumbersOf<Segment>>(edges.graph.segments[edge]), ends);
    ends.pop_back();
    return "(" + ends + ") of region " + std::to_string(file.labels[edges.ring_of(edge).label]);
  };
  const auto [first, second] = *edges.example;
  report_unclean_input(name, line_of(second),
                       std::to_string(edges.offenders.size()) + " of " + std::to_string(edges.graph.edges.size()) +
                           " edges cross, touch or overlap others, such as " + describe(first) + " (line " +
                           std::to_string(line_of(first)) + ") and " + describe(second),
                       strict);
}

}  // namespace

bool Locate::admits(std::span<const Ring> rings) {
  NoCounter ops;
  return !detail::RingEdges(detail::RegionList(rings, ops).regions(), ops).example;
}

Instance<Ring, Point2> Locate::read(const InputFiles& files) {
  LineReader lines(files.input, files.input_options());
  RingFile file;
  Buffer<Point2> queries;
  read_side_by_side([&] { file = read_rings(lines, files.columns); },
                    [&] { queries = read_query_file<Point2>(files); });
  report_offending_edges(file, lines.name(), files.strict);
  return {std::move(file.rings), std::move(queries), std::move(file.labels)};
}

void Locate::write(const std::filesystem::path& path, const Instance<Ring, Point2>& instance) {
  // Under one label, the overlapping polygons of a feature would cancel. Then each is written as a region of its own.
  const bool labels_repeat = std::ranges::adjacent_find(instance.labels) != instance.labels.end();
  write_rings(path, instance.objects, labels_repeat ? std::span<const std::int64_t>() : instance.labels);
}

}  // namespace geobound
