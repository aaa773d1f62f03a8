/// Corner tree: the tuned structure for the boxes that contain a point. A box is treated as a point with 2 * D
/// coordinates, its lower and upper bounds. The boxes around a query point then form a range with 2 * D sides, which a
/// wide kd-tree searches (Agarwal, de Berg, Gudmundsson, Hammar and Haverkort 2002). In the plane, if the rectangles
/// overlap so much that counting in the tree is slow, counts use CornerCounts instead and take O(log n).
///
/// Why a query is sublinear. A node that the query enters is either part of the answer as a whole, or is cut by a side
/// of the range. Each split makes four parts (see corner_packing.hpp). The coordinates take turns, and a side cuts only
/// one part of a split on its own coordinate. So a round of turns makes 4^(2D) parts, of which the side cuts a quarter,
/// and that gives n^(1 - 1/(2D)) nodes. A split out of turn sends the query into at most two of four parts, which is
/// the lower rate n^(1/2). For D >= 2, the same count shows that n^(1 - 1/D) nodes are cut by two sides. A node that
/// is entered and is cut by fewer holds a box of the answer, so there are O(k log n) of those.
#pragma once

#include <optional>

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/sweep/detail/corner_build.hpp"
#include "geobound/algorithms/sweep/detail/corner_counts.hpp"
#include "geobound/algorithms/sweep/detail/corner_space.hpp"  // IWYU pragma: export

namespace geobound {

/// Reports or counts the closed boxes that contain a point, in D dimensions. A box's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: LimitExceeded if there are too many boxes, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n). Report O(n^(1 - 1/(2D)) + k) and count O(n^(1 - 1/(2D))), which is n^(3/4) in
/// the plane. For D >= 2 both are also O(n^(1 - 1/D) + k log n). On small, evenly spread boxes, expect log n + k.
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     const CornerTree<2> tree(boxes);
///     std::vector<Id> found;
///     tree.report({3, 3}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(tree.count({2, 1}) == 2);
template <std::size_t D>
class CornerTree {
 public:
  template <Counter C = NoCounter>
  explicit CornerTree(std::span<const Box<D>> boxes, C&& ops = {}) {
    index_ = detail::CornerBuilder<D>::index_of(boxes, ops);
    if constexpr (D == 2) {
      if (counts_slowly(boxes, ops)) corner_counts_.emplace(boxes, ops);
    }
  }

  template <Counter C = NoCounter>
  void report(const Point<D>& point, IdSink auto&& sink, C&& ops = {}) const {
    std::size_t total = 0;
    const auto deliver = [&](std::span<const Id> ids) { emit_all(sink, ids); };
    ops.add(index_.report(detail::numbers_of<D>({point, point}), &total, deliver));
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Point<D>> points, AnswerList& answers, C&& ops = {}) const {
    for_each_group(points, [&](std::size_t /*offset*/, std::span<const Point<D>> group) {
      std::array<std::size_t, kGroupSize> fresh{};  // For each query, its ids in the latest portion.
      std::size_t query = 0;
      const auto deliver = [&](std::span<const Id> ids) {
        std::ranges::copy(ids, answers.room_for(ids.size()));
        for (std::size_t left = ids.size();; ++query) {
          left -= fresh[query];
          answers.commit(std::exchange(fresh[query], 0));
          if (left == 0) return;  // The next portion may have more ids for this query.
          answers.end_answer();
        }
      };
      Limits limits;
      ops.add(index_.report(limits_of(group, limits), fresh.data(), deliver));
      for (; query < group.size(); ++query) answers.end_answer();
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Point<D>& point, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch({&point, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Point<D>> points, std::span<std::size_t> counts, C&& ops = {}) const {
    std::ranges::fill(counts, 0);
    for_each_group(points, [&](std::size_t offset, std::span<const Point<D>> group) {
      if constexpr (D == 2) {
        if (corner_counts_ && std::ranges::all_of(group, detail::CornerCounts::can_count))
          return corner_counts_->count(group, counts.subspan(offset), ops);
      }
      Limits limits;
      ops.add(index_.count(limits_of(group, limits), &counts[offset]));
    });
  }

  [[nodiscard]] std::size_t bytes() const { return index_.bytes() + (corner_counts_ ? corner_counts_->bytes() : 0); }

 private:
  using Limits = std::array<double, 2 * D * kGroupSize>;

  /// Writes the limits of a group of points into `room`, and returns the part that they fill.
  static std::span<const double> limits_of(std::span<const Point<D>> group, Limits& room) {
    auto end = room.begin();
    for (const Point<D>& point : group) end = std::ranges::copy(detail::numbers_of<D>({point, point}), end).out;
    return {room.begin(), end};
  }

  /// Tries a count at the centres of 16 sample boxes. Returns true if these visit more than 16 + sqrt n nodes on
  /// average. Below that, CornerCounts is not worth it: it doubles the memory and the time of the build.
  [[nodiscard]] bool counts_slowly(std::span<const Box<D>> boxes, Counter auto& ops) const {
    constexpr std::size_t kSamples = 16;
    if (boxes.size() <= detail::CornerIndex::kBucketSize) return false;
    std::array<Point<D>, kSamples> points;
    for (std::size_t i = 0; i < kSamples; ++i) {
      const Box<D>& box = boxes[sample_position(i, kSamples, boxes.size())];
      for (std::size_t axis = 0; axis < D; ++axis) points[i][axis] = box.lo[axis] / 2 + box.hi[axis] / 2;
    }
    std::array<std::size_t, kSamples> counts;
    OperationCounter cost;
    count_batch(points, counts, cost);
    ops.add(cost.work());
    const std::size_t nodes = cost.work() / (kSamples * detail::CornerIndex::kFanOut);
    return nodes > 16 && (nodes - 16) * (nodes - 16) > boxes.size();
  }

  detail::CornerIndex index_;
  std::optional<detail::CornerCounts> corner_counts_;
};

}  // namespace geobound
