/// Builds a small trapezoidal map, so that the report can draw its trapezoids.
#include "geobound/algorithms/location/trapezoid_map.hpp"
#include "geobound/generators/random.hpp"
#include "geobound/harness/families/common/trapezoid_outline.hpp"
#include "geobound/harness/families/location/family.hpp"
#include "geobound/harness/model/record_outlines.hpp"

namespace geobound {
namespace {

/// Finds the x-range of each leaf's trapezoid, which the leaf does not store. Each test against a vertex narrows the
/// range on the way down, and a leaf's range is the union over all paths that reach it.
void find_spans(const SearchDag& dag, Id at, Interval span, std::map<Id, Interval>& spans) {
  const SearchDag::Node& node = dag.nodes[at];
  if (span.lo >= span.hi) return;
  if (node.is_leaf()) {
    Interval& known = spans.emplace(at, span).first->second;
    known = {std::min(known.lo, span.lo), std::max(known.hi, span.hi)};
    return;
  }
  std::array parts{span, span};
  if (node.test == SearchDag::Test::kVertex) {
    parts[0].hi = parts[1].lo = std::clamp(dag.vertices[node.key][0], span.lo, span.hi);
  }
  for (std::size_t side = 0; side < 2; ++side) find_spans(dag, node.children[side], parts[side], spans);
}

Scene trapezoid_scene(std::uint64_t seed) {
  constexpr std::size_t kSegments = 12;
  Random random(seed, Stream::kObjects);
  const auto draw = [&] { return Point2{random.uniform(0.03, 0.97), random.uniform(0.03, 0.97)}; };
  std::vector<Segment> segments;
  while (segments.size() < kSegments) {
    const Segment next = left_to_right({draw(), draw()});
    if (std::ranges::all_of(segments, [&](const Segment& other) { return are_clean(next, other); })) {
      segments.push_back(next);
    }
  }
  const TrapezoidMap<> map(segments, {seed});
  std::map<Id, Interval> spans;
  find_spans(map.dag(), 0, {0, 1}, spans);
  const auto height_of = [&](Id edge, double otherwise) {
    return [&segments, edge, otherwise](double x) {
      if (edge == kNoId) return otherwise;
      const auto& [from, to] = segments[edge];
      return std::lerp(from[1], to[1], (x - from[0]) / (to[0] - from[0]));
    };
  };
  Scene scene{outlines_of<Segment>(segments)};
  for (const auto& [leaf, span] : spans) {
    const auto [below, above] = map.dag().nodes[leaf].children;
    add_trapezoid(span, height_of(below, 0), height_of(above, 1), scene.cells);
  }
  return scene;
}

}  // namespace

void add_location_illustrations(Registry& registry) {
  registry.add(Illustration{"locate", "trapezoid-map", "The trapezoidal map of 12 segments", trapezoid_scene});
}

}  // namespace geobound
