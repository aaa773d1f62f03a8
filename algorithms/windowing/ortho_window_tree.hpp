/// Windowing for axis-parallel segments, which may cross (de Berg et al. 2008, chapter 10). A segment meets the window
/// in one of two ways. Either its first (left or lower) endpoint lies in the window, and a range tree finds it; or it
/// starts before the window and crosses the left or bottom edge, and an interval tree finds it. The two cases exclude
/// each other, so every segment is reported once, with no need to remove duplicates.
#pragma once

#include <cmath>
#include <optional>
#include <stdexcept>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/intervals/interval_tree.hpp"
#include "geobound/algorithms/ranges/range_tree.hpp"
#include "geobound/algorithms/windowing/priority_search_tree.hpp"
#include "geobound/algorithms/windowing/three_sided_by.hpp"

namespace geobound {

/// Finds the horizontal segments (axis 0) that start left of a window and reach its left edge, or the vertical segments
/// (axis 1) that start below it and reach its bottom edge. It is an interval tree along that axis. Where a plain
/// interval tree keeps two sorted lists in a node, this one keeps the two sets of endpoints in structures for
/// three-sided queries, so that the other coordinate can be restricted too.
///
/// Requires: axis-parallel segments with finite coordinates, and lo <= hi on both axes of a window.
/// Throws: LimitExceeded if there are too many segments, or if the memory limit is reached.
/// Bounds: build O(n log n), query O(log² n + k). Space O(n) with priority search trees, O(n log n) with range trees.
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 1}, {9, 1}}, {{3, 2}, {9, 2}}};
///     NoCounter ops;
///     const CrossingTree<PrioritySearchTree> tree(segments, 0, ops);
///     std::vector<Id> found;
///     const auto sink = [&](Id id) { found.push_back(id); };
///     const auto visit = [&](const PrioritySearchTree& ends, const ThreeSided& query, std::span<const Id> ids) {
///       ends.report(query, [&](Id i) { sink(ids[i]); });
///     };
///     tree.search({.lo = {2, 0}, .hi = {4, 4}}, ops, visit, sink);
///     assert(found == std::vector<Id>{0});  // Segment 1 starts inside the window.
template <class ThreeSidedStructure>
class CrossingTree {
 public:
  /// Takes those of the segments that have a positive length along `axis`.
  CrossingTree(std::span<const Segment> segments, std::size_t axis, Counter auto& ops) : axis_(axis) {
    const auto members =
        ids_where(segments.size(), ops, [&](Id id) { return segments[id].from[axis] != segments[id].to[axis]; });
    const auto spans = tabulate(members.size(), ops, [&](std::size_t i) {
      const Box2 box = bounds_of(segments[members[i]]);
      return Interval{std::nextafter(box.lo[axis], kInfinity), box.hi[axis]};  // Without the first endpoint.
    });
    const IntervalTree skeleton(spans, ops);
    nodes_.assign(skeleton.nodes().begin(), skeleton.nodes().end());
    root_ = skeleton.root();
    ids_ = tabulate(members.size(), ops, [&](std::size_t i) { return members[skeleton.ids()[i]]; });
    const auto member = [&](std::size_t i) {
      return Member{spans[skeleton.ids()[i]], segments[ids_[i]].from[1 - axis]};
    };
    Buffer<Id> large;
    slots_.resize(nodes_.size());
    for (Id node = 0; node < nodes_.size(); ++node) {
      const IndexRange middle = nodes_[node].middle;
      slots_[node] = static_cast<Id>(is_short(middle) ? short_lists_.size() : 2 * large.size());
      if (!is_short(middle)) large.push_back(node);
      for (Id i = middle.begin; is_short(middle) && i < middle.end; ++i) short_lists_.push_back(member(i));
    }
    short_lists_.shrink_to_fit();
    ops.add(nodes_.size() + short_lists_.size());
    ends_.resize(2 * large.size());
    parallel_tasks(ends_.size(), ops, [&](std::size_t i, auto& branch) {
      const IndexRange middle = nodes_[large[i / 2]].middle;
      const auto end = [&](std::size_t j) {
        const auto [span, across] = member(middle.begin + j);
        return Point2{i % 2 == 0 ? span.lo : -span.hi, across};
      };
      ends_[i].emplace(tabulate(middle.size(), branch, end), branch);
    });
  }

  /// Follows the search path of window.lo[axis]. At a node with more than four segments it calls visit(structure,
  /// query, ids): the caller runs the query on the structure, whose point i stands for segment ids[i]. At a smaller
  /// node it tests the segments itself, and calls sink(id) for each answer.
  void search(const Box2& window, Counter auto& ops, const auto& visit, IdSink auto&& sink) const {
    const double x = window.lo[axis_];
    const Interval edge{window.lo[1 - axis_], window.hi[1 - axis_]};
    for (std::uint32_t at = root_; at != IntervalTree::kNone; ops.add()) {
      const IntervalTree::Node& node = nodes_[at];
      const bool left = x < node.centre;
      const std::span<const Id> ids = slice(ids_, node.middle);
      if (is_short(node.middle)) {
        for (std::size_t i = 0; i < ids.size(); ++i, ops.add()) {
          const Member& member = short_lists_[slots_[at] + i];
          if (contains(member.span, x) && contains(edge, member.across)) sink(ids[i]);
        }
      } else {
        visit(*ends_[slots_[at] + (left ? 0 : 1)], ThreeSided{left ? x : -x, edge.lo, edge.hi}, ids);
      }
      at = left ? node.left : node.right;
    }
  }

  [[nodiscard]] std::size_t bytes() const {
    std::size_t total = bytes_of(nodes_, ids_, slots_, short_lists_) + ends_.capacity() * sizeof(ends_[0]);
    for (const auto& structure : ends_) total += structure->bytes();
    return total;
  }

 private:
  struct Member {
    Interval span;
    double across;  // The segment's coordinate on the other axis.
  };

  /// A node with at most four segments keeps a plain list, since two structures would be mostly overhead.
  static bool is_short(IndexRange middle) { return middle.size() <= 4; }

  std::size_t axis_;
  Buffer<IntervalTree::Node> nodes_;
  std::uint32_t root_;
  Buffer<Id> ids_;
  Buffer<Id> slots_;  // Each node's first position in short_lists_ if it is short, or else in ends_.
  Buffer<Member> short_lists_;
  /// Two for each large node: its lower ends, and its upper ends negated, so that both queries are open to the left.
  Buffer<std::optional<ThreeSidedStructure>> ends_;
};

/// Reports or counts the horizontal and vertical segments that meet a closed rectangle, the window. A segment's id is
/// its position in the input. Use it through the aliases OrthoWindowWithRangeTrees and OrthoWindowWithPriorityTrees.
///
/// Requires: finite coordinates, and lo <= hi on both axes of a window. A window's bounds may be infinite.
/// Throws: std::invalid_argument if a segment is not axis-parallel; LimitExceeded if there are too many segments, or if
/// the memory limit is reached.
/// Bounds: space and build O(n log n), query O(log² n + k). A count takes O(log² n) with range trees, and O(log² n + k)
/// with priority search trees, which must list the segments that cross an edge.
///
/// Example:
///
///     const std::vector<Segment> segments{{{0, 1}, {9, 1}}, {{5, 0}, {5, 9}}};
///     const OrthoWindowWithPriorityTrees tree(segments);
///     std::vector<Id> found;
///     tree.report({.lo = {2, 0}, .hi = {4, 4}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(OrthoWindowWithRangeTrees(segments).count({.lo = {4, 0}, .hi = {6, 2}}) == 2);
template <class ThreeSidedStructure>
class OrthoWindowTree {
 public:
  template <Counter C = NoCounter>
  explicit OrthoWindowTree(std::span<const Segment> segments, C&& ops = {})
      : starts_(first_endpoints(segments, ops), ops), crossing_{{{segments, 0, ops}, {segments, 1, ops}}} {}

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    starts_.report(window, sink, ops);
    for (const auto& tree : crossing_) {
      tree.search(
          window, ops,
          [&](const auto& ends, const ThreeSided& query, std::span<const Id> ids) {
            ends.report(query, [&](Id local) { sink(ids[local]); }, ops);
          },
          sink);
    }
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box2& window, C&& ops = {}) const {
    std::size_t total = starts_.count(window, ops);
    for (const auto& tree : crossing_) {
      tree.search(
          window, ops,
          [&](const auto& ends, const ThreeSided& query, std::span<const Id> /*ids*/) {
            total += count_one(ends, query, ops);
          },
          [&](Id /*id*/) { ++total; });
    }
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(starts_, crossing_); }
  [[nodiscard]] Shape shape() const { return {{"crossing-bytes", static_cast<double>(bytes_of(crossing_))}}; }

 private:
  static Buffer<Point2> first_endpoints(std::span<const Segment> segments, Counter auto& ops) {
    return tabulate(segments.size(), ops, [&](std::size_t i) {
      if (!is_axis_parallel(segments[i]))
        throw std::invalid_argument("segment " + std::to_string(i) + " is not axis-parallel");
      return left_to_right(segments[i]).from;
    });
  }

  LayeredRangeTree<2> starts_;
  std::array<CrossingTree<ThreeSidedStructure>, 2> crossing_;
};

using OrthoWindowWithRangeTrees = OrthoWindowTree<ThreeSidedBy<LayeredRangeTree<2>>>;
using OrthoWindowWithPriorityTrees = OrthoWindowTree<PrioritySearchTree>;

}  // namespace geobound
