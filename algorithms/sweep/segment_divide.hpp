/// Divide and conquer for axis-parallel segments (Güting and Wood 1984). The ends of the horizontal segments and the
/// vertical ones are halved by x. Each half returns three lists, sorted by y: L, the left ends whose right end it
/// lacks; R, the right ends whose left end it lacks; and V, its verticals. A horizontal that passes right over the
/// other half is then merged against that half's V. The halves run side by side.
/// Space O(n), time O(n log n + k), count O(n log² n).
#pragma once

#include "geobound/algorithms/sweep/detail/sticks.hpp"

namespace geobound {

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
    std::uint32_t partner;  // The event of a horizontal's other end.
  };

  /// The lists of a range of events lie within the same range of `items`.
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

    // A horizontal with an end in each half has met all its verticals already.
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

  static void cross(std::span<const Item> heights, std::span<const Item> verticals, auto& writer, Counter auto& ops) {
    ops.add(heights.size() + verticals.size());
    for (const Item& vertical : verticals) {
      while (!heights.empty() && heights.front().y.lo < vertical.y.lo) heights = heights.subspan(1);
      if (heights.empty()) return;
      const auto is_crossed = [&](const Item& height) { return height.y.lo <= vertical.y.hi; };
      pair_with_all(vertical.id, heights.first(count_few_leading(heights, is_crossed, ops)), writer, ops);
    }
  }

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
