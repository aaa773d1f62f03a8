/// The tuned structure for segments in a window. Bounding boxes are the quickest index for a segment that is about as
/// long as the gaps between its neighbours, and useless for one that passes hundreds of them. So the short segments go
/// into a tree of boxes, and the long ones into an index that keeps them in order from bottom to top.
/// That order needs long segments that are all axis-parallel, or else clean: any two are identical, or share at most an
/// endpoint of both. Long segments that break this rule go into the tree of boxes too.
#pragma once

#include "geobound/algorithms/windowing/bounding_box_index.hpp"
#include "geobound/algorithms/windowing/detail/long_segment_index.hpp"
#include "geobound/algorithms/windowing/detail/long_segments.hpp"

namespace geobound {

/// Reports or counts the segments that meet a closed rectangle, the window. The segments may cross. A segment's id is
/// its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on both axes of a window. A window's bounds may be infinite.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space O(n) for the short segments and O(n log n) for the long ones; build O(n log n). A query takes about
/// O(sqrt n + k) on the short segments and O(log² n + k) on the long ones, but up to O(n) if many long segments are not
/// clean. A count lists the long segments that it finds.
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 0}, {4, 4}}, {{0, 3}, {3, 6}}};
///     const HybridWindowTree tree(segments);
///     std::vector<Id> found;
///     tree.report({.lo = {2, 1}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(tree.count({.lo = {0, 0}, .hi = {1, 3}}) == 2);
class HybridWindowTree {
 public:
  /// A segment is long if the square around it holds the centres of about this many others.
  static constexpr std::size_t kDefaultCrowd = 256;

  template <Counter C = NoCounter>
  explicit HybridWindowTree(std::span<const Segment> segments, C&& ops = {}, std::size_t crowd = kDefaultCrowd)
      : HybridWindowTree(segments, put_in_order(segments, detail::long_segments(segments, crowd, ops), ops), ops) {}

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&window, 1}, sink, ops, [] {});
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box2> windows, AnswerList& answers, C&& ops = {}) const {
    for_each_group(windows, [&](std::size_t /*offset*/, std::span<const Box2> group) {
      report_group(group, answers, ops, [&] { answers.end_answer(); });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box2& window, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch({&window, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box2> windows, std::span<std::size_t> counts, C&& ops = {}) const {
    short_.count_batch(windows, counts, ops);
    for_each_group(windows, [&](std::size_t offset, std::span<const Box2> group) {
      const auto plan = long_.plan(group, ops);
      for (std::size_t i = 0; i < group.size(); ++i) {
        const auto tally = [&](Id /*id*/) { ++counts[offset + i]; };
        long_.report(plan, i, group[i], tally, ops);
      }
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(long_, short_); }

 private:
  HybridWindowTree(std::span<const Segment> segments, const detail::SweptSegments& swept, Counter auto& ops)
      : long_(segments, swept, ops) {
    Buffer<std::uint8_t> is_long(segments.size(), 0);
    for (const Id id : swept.bottom_to_top) is_long[id] = 1;
    short_ = BoundingBoxIndex(segments, ids_where(segments.size(), ops, [&](Id id) { return is_long[id] == 0; }), ops);
  }

  /// Orders the long segments from bottom to top and from left to right, which in general takes two plane sweeps. If
  /// all are axis-parallel, sorting by y and by x is enough. They may then even cross, because the index never puts a
  /// horizontal and a vertical segment in the same list.
  static detail::SweptSegments put_in_order(std::span<const Segment> segments, const Buffer<Id>& ids,
                                            Counter auto& ops) {
    if (!std::ranges::all_of(ids, [&](Id id) { return is_axis_parallel(segments[id]); })) {
      return detail::sweep_both_ways(segments, ids, ListOrder::kKeepOne, ops);
    }
    const auto sorted_by = [&](std::size_t axis) {
      return std::get<1>(distribution_sort(
          ids.size(), ops, [&](std::size_t i) { return segments[ids[i]].from[axis]; }, element_of(ids)));
    };
    return {sorted_by(1), sorted_by(0), {}};
  }

  void report_group(std::span<const Box2> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    const auto plan = long_.plan(group, ops);
    short_.report_group(group, sink, ops, [&](std::size_t i) {
      long_.report(plan, i, group[i], sink, ops);
      end_answer();
    });
  }

  detail::LongSegmentIndex long_;
  BoundingBoxIndex short_;
};

}  // namespace geobound
