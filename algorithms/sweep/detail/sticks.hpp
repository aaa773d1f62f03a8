/// Reduces the pairs among axis-parallel segments to the crossings of a horizontal with a vertical one. The other pairs
/// lie on a common line, where sorting finds them. Time O(n log n + k), count O(n log n).
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/sweep/pairs.hpp"

namespace geobound::detail {

/// An axis-parallel segment. A horizontal one lies at y = line and spans `extent` in x. A vertical one lies at x = line
/// and spans `extent` in y.
struct Stick {
  double line;
  Interval extent;
  Id id;
};

/// A stop of the sweep line. At one x the kinds come in this order, so that segments which only touch still meet.
struct StickEvent {
  enum class Kind : std::uint8_t { kLeftEnd, kVertical, kRightEnd };

  double x;
  std::uint32_t stick;
  Kind kind;
};

Buffer<StickEvent> stick_events(std::span<const Stick> horizontals, std::span<const Stick> verticals,
                                Counter auto& ops) {
  using enum StickEvent::Kind;
  auto events = tabulate(2 * horizontals.size() + verticals.size(), ops, [&](std::size_t position) -> StickEvent {
    auto i = static_cast<std::uint32_t>(position);
    if (i < horizontals.size()) return {horizontals[i].extent.lo, i, kLeftEnd};
    i -= horizontals.size();
    if (i < verticals.size()) return {verticals[i].line, i, kVertical};
    i -= verticals.size();
    return {horizontals[i].extent.hi, i, kRightEnd};
  });
  merge_sort(events, [](const StickEvent& a, const StickEvent& b) { return a.x < b.x; }, ops);
  return events;
}

/// Pairs each stick with those after it on its line that begin before it ends.
void find_collinear_pairs(Buffer<Stick> sticks, auto& output, Counter auto& ops) {
  merge_sort(
      sticks,
      [](const Stick& a, const Stick& b) { return a.line < b.line || (a.line == b.line && a.extent.lo < b.extent.lo); },
      ops);
  parallel_blocks(sticks.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    with_writer(output, [&](auto& writer) {
      for (std::size_t i = begin; i < end; ++i) {
        const auto meets = [&](const Stick& other) {
          return other.line == sticks[i].line && other.extent.lo <= sticks[i].extent.hi;
        };
        const std::span<const Stick> later = std::span(sticks).subspan(i + 1);
        pair_with_all(sticks[i].id, later.first(count_few_leading(later, meets, branch)), writer, branch);
      }
    });
  });
}

/// Finds all pairs of axis-parallel segments that share a point, given a method for the crossings of horizontal with
/// vertical ones. A segment that is a single point counts as horizontal.
template <class Crossings>
struct SegmentPairsBy {
  static void find(std::span<const Segment> segments, auto& output, Counter auto& ops) {
    std::array<Buffer<Stick>, 2> sticks;
    for (const std::size_t axis : {0, 1}) {
      const auto ids = ids_where(segments.size(), ops,
                                 [&](Id id) { return (segments[id].from[1] == segments[id].to[1]) == (axis == 0); });
      sticks[axis] = tabulate(ids.size(), ops, [&](std::size_t i) {
        const Box2 box = bounds_of(segments[ids[i]]);
        return Stick{box.lo[1 - axis], {box.lo[axis], box.hi[axis]}, ids[i]};
      });
      find_collinear_pairs(sticks[axis], output, ops);
    }
    Crossings::find(sticks[0], sticks[1], output, ops);
  }
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::SegmentPairsBy, detail::Stick, detail::StickEvent, detail::find_collinear_pairs,
                        detail::stick_events);
