/// Windowing for clean segments, of which any two are identical or share at most an endpoint of both. A segment that
/// meets the window has an endpoint in it, which a range structure finds, or else enters it through an edge, which an
/// EdgeTree finds. Followed from left to right, a segment can enter only through the left edge, through the bottom edge
/// if it rises, or through the top edge if it falls.
/// Several of these searches may find one segment. To avoid duplicates, only the first that applies reports it, in this
/// order: first endpoint, second endpoint, left edge, bottom or top edge.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/windowing/edge_tree.hpp"

namespace geobound::detail {

/// The ids of the clean segments in two orders: bottom to top, for searching along a vertical edge, and left to right,
/// for a horizontal edge. The offenders are the segments that were left out because they cross or touch others.
struct SweptSegments {
  Buffer<Id> bottom_to_top;
  Buffer<Id> left_to_right;
  Buffer<Id> offenders;
};

/// The left-to-right order takes a second sweep, which is only run for ListOrder::kKeepOne. With kSortEach every list
/// is sorted later anyway, so `left_to_right` is just a copy of `bottom_to_top`.
template <Counter C>
SweptSegments sweep_both_ways(std::span<const Segment> segments, const Buffer<Id>& ids, ListOrder order, C& ops) {
  if (order == ListOrder::kSortEach) {
    SweepResult swept = sweep_segments(ids, element_of(segments), ops);
    return {swept.order, swept.order, std::move(swept.offenders)};
  }
  std::array<SweepResult, 2> swept;
  fork_join(
      ids.size(), ops, [&](C& branch) { swept[0] = sweep_segments(ids, element_of(segments), branch); },
      [&](C& branch) { swept[1] = sweep_segments(ids, [&](Id id) { return transposed(segments[id]); }, branch); });
  Buffer<std::uint8_t> offends(segments.size(), 0);
  for (const SweepResult& result : swept) {
    for (const Id id : result.offenders) offends[id] = 1;
  }
  const auto is_clean = [&](Id id) { return offends[id] == 0; };
  return {ids_where(swept[0].order, ops, is_clean), ids_where(swept[1].order, ops, is_clean),
          ids_where(ids, ops, std::not_fn(is_clean))};
}

/// PointStructure finds the endpoints in a window.
template <class PointStructure>
class CleanWindowTree {
 public:
  CleanWindowTree(std::span<const Segment> segments, const SweptSegments& swept, ListOrder order, Counter auto& ops)
      : members_(tabulate(swept.bottom_to_top.size(), ops,
                          [&](std::size_t i) {
                            return Member{left_to_right(segments[swept.bottom_to_top[i]]).from, swept.bottom_to_top[i]};
                          })),
        endpoints_(tabulate(2 * members_.size(), ops,
                            [&](std::size_t i) {
                              const Segment segment = left_to_right(segments[members_[i / 2].id]);
                              return i % 2 == 0 ? segment.from : segment.to;
                            }),
                   ops) {
    const auto plain = [&](Id id) { return left_to_right(segments[id]); };
    const auto mirrored = [&](Id id) { return transposed(segments[id]); };
    const auto has_width = [&](Id id) { return segments[id].from[0] != segments[id].to[0]; };
    const auto rises = [&](Id id) { return plain(id).from[1] < plain(id).to[1]; };
    const auto falls = [&](Id id) { return plain(id).from[1] > plain(id).to[1]; };
    left_ = EdgeTree(ids_where(swept.bottom_to_top, ops, has_width), plain, order, ops);
    bottom_ = EdgeTree(ids_where(swept.left_to_right, ops, rises), mirrored, order, ops);
    top_ = EdgeTree(ids_where(swept.left_to_right, ops, falls), mirrored, order, ops);
  }

  void report(const Box2& window, IdSink auto& sink, Counter auto& ops) const {
    if (members_.empty()) return;
    endpoints_.report(
        window,
        [&](Id endpoint) {
          const Member& member = members_[endpoint / 2];
          if (endpoint % 2 == 0 || !contains(window, member.first_endpoint)) sink(member.id);
        },
        ops);

    const auto passes_through = [&](const Segment& segment) {
      return !contains(window, segment.from) && !contains(window, segment.to);
    };
    const VerticalEdge left{window.lo[0], window.lo[1], window.hi[1]};
    left_.search(left, ops, [&](Id id, const Segment& segment) {
      if (passes_through(segment)) sink(id);
    });
    const auto unless_reported = [&](Id id, const Segment& mirrored) {
      const Segment segment = transposed(mirrored);
      if (passes_through(segment) && !crosses(segment, left)) sink(id);
    };
    bottom_.search({window.lo[1], window.lo[0], window.hi[0]}, ops, unless_reported);
    top_.search({window.hi[1], window.lo[0], window.hi[0]}, ops, unless_reported);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(members_, endpoints_, left_, bottom_, top_); }

 private:
  struct Member {
    Point2 first_endpoint;
    Id id;
  };

  Buffer<Member> members_;
  PointStructure endpoints_;  // The endpoints of member i have the ids 2i and 2i + 1.
  EdgeTree left_;
  EdgeTree bottom_;  // bottom_ and top_ hold segments with x and y swapped, which makes their edges vertical.
  EdgeTree top_;
};

}  // namespace geobound::detail
