/// The tuned structure for segments in a window. Bounding boxes are the quickest index for a segment that is about as
/// long as the gaps between its neighbours, and useless for one that passes hundreds of them. So the short segments go
/// into a tree of boxes, and the long ones into partition trees, which bound bundles of segments by slanted bands.
/// A sample decides which segments are long. If the boxes of the others still overlap too much, all count as long.
/// The bounds are argued in detail/short_segment_tree.hpp and detail/long_segment_tree.hpp.
#pragma once

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/windowing/detail/long_segment_tree.hpp"
#include "geobound/algorithms/windowing/detail/long_segments.hpp"
#include "geobound/algorithms/windowing/detail/short_segment_tree.hpp"

namespace geobound {

/// Reports or counts the segments that meet a closed rectangle, the window. The segments may cross. A segment's id is
/// its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on both axes of a window. A window's bounds may be infinite.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query and count O(n^0.949 + k). That bound holds up to rounding: a query may
/// also look at long segments that miss it by a rounding error, or that have coordinates above 1e306. A small window
/// takes about log n + k among short, parallel or stacked segments, and sqrt n + k among long ones that cross at
/// random.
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
  explicit HybridWindowTree(std::span<const Segment> segments, C&& ops = {}, std::size_t crowd = kDefaultCrowd) {
    Buffer<Id> long_ids = detail::long_segments(segments, crowd, ops);
    count_into(ops, [&](OperationCounter& own) { build(segments, std::move(long_ids), own); });
  }

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    const auto take = [&](std::size_t /*query*/, std::span<const Id> ids) {
      ops.add(ids.size());
      emit_all(sink, ids);
    };
    for (std::size_t part = 0; part < parts(); ++part) ops.add(search(part, {&window, 1}, take));
  }

  /// The ids of one answer must be consecutive. So only the largest part takes a whole group of windows at once, and
  /// the other parts are asked about a window when that part has finished with it.
  template <Counter C = NoCounter>
  void report_batch(std::span<const Box2> windows, AnswerList& answers, C&& ops = {}) const {
    const auto append = [&](std::size_t /*query*/, std::span<const Id> ids) {
      ops.add(ids.size());
      emit_all(answers, ids);
    };
    for_each_group(windows, [&](std::size_t /*offset*/, std::span<const Box2> group) {
      std::size_t finished = 0;
      const auto finish_before = [&](std::size_t query) {
        for (; finished < query; ++finished) {
          for (std::size_t part = 0; part < parts(); ++part) {
            if (part != largest_) ops.add(search(part, group.subspan(finished, 1), append));
          }
          answers.end_answer();
        }
      };
      ops.add(search(largest_, group, [&](std::size_t query, std::span<const Id> ids) {
        finish_before(query);
        append(query, ids);
      }));
      finish_before(group.size());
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
    std::fill(counts.begin(), counts.end(), 0);
    for_each_group(windows, [&](std::size_t offset, std::span<const Box2> group) {
      const auto tally = [&](std::size_t query, std::span<const Id> ids) { counts[offset + query] += ids.size(); };
      for (std::size_t part = 0; part < parts(); ++part) ops.add(search(part, group, tally));
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(short_, long_); }

 private:
  void build(std::span<const Segment> segments, Buffer<Id> long_ids, OperationCounter& ops);

  /// The parts are the trees of long segments, and after them the tree of short ones.
  [[nodiscard]] std::size_t parts() const { return long_.size() + 1; }

  [[nodiscard]] std::size_t search(std::size_t part, std::span<const Box2> windows, detail::TakeIds take) const {
    return part < long_.size() ? long_[part].search(windows, take) : short_.search(windows, take);
  }

  detail::ShortSegmentTree short_;
  std::vector<detail::LongSegmentTree> long_;  // One for each octant that has long segments.
  std::size_t largest_ = 0;                    // The part with the most segments.
};

}  // namespace geobound
