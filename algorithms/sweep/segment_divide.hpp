/// Divide and conquer for axis-parallel segments (Güting and Wood 1984). The vertical segments and the ends of the
/// horizontal ones are sorted by x and split into two halves, which are solved in parallel. Each half returns three
/// lists, sorted by y: L, the left ends whose right end is not in that half; R, the right ends whose left end is not;
/// and V, its vertical segments. A horizontal segment that starts in one half and spans the whole other half crosses
/// every vertical there that reaches its height. One merge-like pass over the two lists finds these crossings.
#pragma once

#include "geobound/algorithms/sweep/detail/sticks.hpp"

namespace geobound {

/// Finds the crossings of horizontal with vertical segments. Use it as SegmentDivide, which also finds the pairs on a
/// common line, and so all pairs that share a point. Call it through report_pairs() or count_pairs(). An id is a
/// position in the input.
///
/// Requires: finite coordinates, and segments that are horizontal, vertical or a single point.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space O(n), time O(n log n + k), count O(n log² n).
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 1}, {4, 1}}, {{2, 0}, {2, 3}}, {{4, 1}, {6, 1}}};
///     assert(count_pairs<SegmentDivide>(segments) == 2);  // Segment 0 crosses 1, and touches 2.
class CrossingDivide {
 public:
  static void find(std::span<const detail::Stick> horizontals, std::span<const detail::Stick> verticals, auto& output,
                   Counter auto& ops) {
    const Buffer<detail::StickEvent> events = detail::stick_events(horizontals, verticals, ops);
    Buffer<IndexRange> ends(horizontals.size());
    parallel_for(events.size(), ops, [&](std::size_t i) {
      if (events[i].kind == Kind::kLeftEnd) ends[events[i].stick].begin = i;
      if (events[i].kind == Kind::kRightEnd) ends[events[i].stick].end = i;
    });
    const auto item_of = [&](std::size_t i) -> Item {
      const auto [x, stick, kind] = events[i];
      if (kind == Kind::kVertical) return {verticals[stick].extent, verticals[stick].id, 0};
      const double y = horizontals[stick].line;
      return {{y, y}, horizontals[stick].id, kind == Kind::kLeftEnd ? ends[stick].end : ends[stick].begin};
    };
    Workspace work{events, tabulate(events.size(), ops, item_of), Buffer<Item>(events.size())};
    if (events.empty()) return;
    with_writer(output, [&](auto& writer) {
      solve(work, {0, static_cast<std::uint32_t>(events.size())}, output, writer, ops);
    });
  }

 private:
  using Kind = detail::StickEvent::Kind;

  struct Item {
    Interval y;
    Id id;
    std::uint32_t partner;  // For an end of a horizontal segment, the index of its other end's event.
  };

  /// The lists L, R and V for the events [begin, end) are stored in items[begin, end). `spare` is room for merging.
  struct Workspace {
    std::span<const detail::StickEvent> events;
    Buffer<Item> items;
    Buffer<Item> spare;
  };

  struct Lists {
    std::span<Item> l;
    std::span<Item> r;
    std::span<Item> v;
  };

  template <class Output, Counter C>
  static Lists solve(Workspace& work, IndexRange range, Output& output, typename Output::Writer& writer, C& ops) {
    if (range.size() == 1) {
      const auto list = [&](Kind kind) {
        return std::span(&work.items[range.begin], work.events[range.begin].kind == kind ? 1 : 0);
      };
      return {list(Kind::kLeftEnd), list(Kind::kRightEnd), list(Kind::kVertical)};
    }
    const std::uint32_t middle = range.begin + range.size() / 2;
    Lists left;
    Lists right;
    const auto solve_right = [&](auto& own, C& branch) {
      right = solve(work, {middle, range.end}, output, own, branch);
    };
    fork_join(
        range.size(), ops, [&](C& branch) { left = solve(work, {range.begin, middle}, output, writer, branch); },
        [&](C& branch) {
          if (range.size() < kGrain) return solve_right(writer, branch);
          with_writer(output, [&](auto& own) { solve_right(own, branch); });
        });

    // A horizontal segment with one end in each half is finished: the recursive calls have found all its crossings.
    const auto drop_closed = [&](std::span<Item>& ends) {
      ops.add(ends.size());
      const auto is_closed = [&](const Item& end) { return range.begin <= end.partner && end.partner < range.end; };
      ends = {ends.begin(), std::remove_if(ends.begin(), ends.end(), is_closed)};
    };
    drop_closed(left.l);
    drop_closed(right.r);
    cross(left.l, right.v, writer, ops);
    cross(right.r, left.v, writer, ops);
    return unite(left, right, &work.items[range.begin], &work.spare[range.begin], ops);
  }

  /// Pairs each vertical segment with the horizontal ones whose height it spans. Both lists are sorted by y.lo.
  static void cross(std::span<const Item> heights, std::span<const Item> verticals, auto& writer, Counter auto& ops) {
    ops.add(heights.size() + verticals.size());
    for (const Item& vertical : verticals) {
      while (!heights.empty() && heights.front().y.lo < vertical.y.lo) heights = heights.subspan(1);
      if (heights.empty()) return;
      const auto is_crossed = [&](const Item& height) { return height.y.lo <= vertical.y.hi; };
      pair_with_all(vertical.id, heights.first(count_few_leading(heights, is_crossed, ops)), writer, ops);
    }
  }

  /// Merges the lists of the two halves in `spare`, and copies the result back to `home`.
  static Lists unite(const Lists& left, const Lists& right, Item* home, Item* spare, Counter auto& ops) {
    Lists both;
    std::size_t used = 0;
    for (const auto list : {&Lists::l, &Lists::r, &Lists::v}) {
      std::ranges::merge(left.*list, right.*list, spare + used, {}, lower_end, lower_end);
      both.*list = {home + used, (left.*list).size() + (right.*list).size()};
      used += (both.*list).size();
    }
    std::copy_n(spare, used, home);
    ops.add(used);
    return both;
  }

  static constexpr auto lower_end = [](const Item& item) { return item.y.lo; };
};

using SegmentDivide = detail::SegmentPairsBy<CrossingDivide>;

}  // namespace geobound
