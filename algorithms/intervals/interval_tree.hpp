/// Centred interval tree (Edelsbrunner 1980, McCreight 1980). A node takes the median endpoint as its centre. It keeps
/// the intervals that contain the centre in two lists, one sorted by lower end and one by upper end. The intervals
/// wholly left or right of the centre go to the left or right subtree.
#pragma once

#include <span>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

/// Reports or counts the closed intervals that contain a point, or that meet a query interval. An interval's id is its
/// position in the input.
///
/// Requires: finite ends, and lo <= hi in every interval and query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many intervals, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(log n + k), count O(log² n).
///
/// Example:
///
///     const std::vector<Interval> intervals{{1, 4}, {3, 6}, {8, 9}};
///     const IntervalTree tree(intervals);
///     std::vector<Id> found;
///     tree.report(5.0, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(tree.count(Interval{4, 8}) == 3);
class IntervalTree {
 public:
  static constexpr std::uint32_t kNone = ~0U;

  /// All nodes share two arrays, one for each sorted list, and this node's intervals are at the positions `middle` of
  /// both. The intervals of its left subtree come just before them, and those of its right subtree just after.
  struct Node {
    double centre;
    IndexRange middle;
    std::uint32_t left;
    std::uint32_t right;
  };

  template <Counter C = NoCounter>
  explicit IntervalTree(std::span<const Interval> intervals, C&& ops = {}) {
    const std::size_t size = checked_object_count(intervals.size());
    Workspace work{tabulate(size, ops, [&](std::size_t i) { return Entry{intervals[i], static_cast<Id>(i)}; }),
                   {},
                   Buffer<Entry>(size),
                   Buffer<Node>(size)};
    work.by_hi = work.by_lo;
    merge_sort(work.by_lo, [](const Entry& a, const Entry& b) { return a.interval.lo < b.interval.lo; }, ops);
    merge_sort(work.by_hi, [](const Entry& a, const Entry& b) { return a.interval.hi < b.interval.hi; }, ops);
    root_ = pack(work, build(work, {0, static_cast<std::uint32_t>(size)}, ops), ops);
    nodes_.shrink_to_fit();
    by_lo_ = {tabulate(size, ops, [&](std::size_t i) { return work.by_lo[i].interval.lo; }),
              tabulate(size, ops, [&](std::size_t i) { return work.by_lo[i].id; })};
    by_hi_ = {tabulate(size, ops, [&](std::size_t i) { return work.by_hi[i].interval.hi; }),
              tabulate(size, ops, [&](std::size_t i) { return work.by_hi[i].id; })};
  }

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    report_from(root_, query, sink, ops);
  }

  /// Counts the intervals that start at or before query.hi, and subtracts those that end before query.lo. A subtree is
  /// contiguous in the arrays, so its size is a difference of two positions.
  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(IntervalQuery query, C&& ops = {}) const {
    std::size_t started = 0;
    std::size_t ended = 0;
    std::uint32_t passed = 0;
    for (std::uint32_t at = root_; at != kNone; ops.add()) {
      const Node& node = nodes_[at];
      if (query.hi < node.centre) {
        started += count_up_to(slice(by_lo_.keys, node.middle), query.hi, ops);
        at = node.left;
      } else {
        started += node.middle.end - std::exchange(passed, node.middle.end);
        at = node.right;
      }
    }
    passed = 0;
    for (std::uint32_t at = root_; at != kNone; ops.add()) {
      const Node& node = nodes_[at];
      if (query.lo > node.centre) {
        ended += node.middle.begin - std::exchange(passed, node.middle.end);
        ended += count_below(slice(by_hi_.keys, node.middle), query.lo, ops);
        at = node.right;
      } else {
        at = node.left;
      }
    }
    return started - ended;
  }

  /// The bare tree, for structures that attach their own lists to its nodes. The ids of a node's intervals are at the
  /// positions `node.middle` of ids().
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] std::uint32_t root() const { return root_; }
  [[nodiscard]] std::span<const Id> ids() const { return by_lo_.ids; }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(nodes_, by_lo_, by_hi_); }
  [[nodiscard]] Shape shape() const { return {{"depth", static_cast<double>(depth(root_))}}; }

 private:
  struct Entry {
    Interval interval;
    Id id;
  };

  /// The arrays used during the build. A node is stored at the position of its first interval, which no other node has,
  /// so parallel tasks need no shared allocator. pack() closes the gaps afterwards.
  struct Workspace {
    Buffer<Entry> by_lo;
    Buffer<Entry> by_hi;
    Buffer<Entry> spare;
    Buffer<Node> nodes;
  };

  template <Counter C>
  static std::uint32_t build(Workspace& work, IndexRange range, C& ops) {
    if (range.empty()) return kNone;
    Node node{median_endpoint(slice(work.by_lo, range), slice(work.by_hi, range), ops), {}, kNone, kNone};
    node.middle = split(work.by_lo, work.spare, range, node.centre, ops);
    split(work.by_hi, work.spare, range, node.centre, ops);
    fork_join(
        range.size(), ops, [&](C& branch) { node.left = build(work, {range.begin, node.middle.begin}, branch); },
        [&](C& branch) { node.right = build(work, {node.middle.end, range.end}, branch); });
    work.nodes[node.middle.begin] = node;  // The centre is an endpoint, so the middle is never empty.
    return node.middle.begin;
  }

  /// Returns the m-th smallest of the 2m endpoints of m intervals. The m smallest endpoints are a prefix of `by_lo`
  /// together with a prefix of `by_hi`, and a binary search finds the length of the first prefix.
  static double median_endpoint(std::span<const Entry> by_lo, std::span<const Entry> by_hi, Counter auto& ops) {
    const std::size_t size = by_lo.size();
    const auto is_among_smallest = [&](const Entry& entry) {
      return entry.interval.lo <= by_hi[size - 1 - static_cast<std::size_t>(&entry - by_lo.data())].interval.hi;
    };
    const std::size_t lower_ends = count_leading(by_lo, is_among_smallest, ops);
    return std::max(by_lo[lower_ends - 1].interval.lo,
                    lower_ends < size ? by_hi[size - lower_ends - 1].interval.hi : -kInfinity);
  }

  /// Reorders part of a list into the intervals left of the centre, those that contain it, and those right of it. Each
  /// group keeps its sorted order. Returns the positions of the middle group.
  static IndexRange split(Buffer<Entry>& list, Buffer<Entry>& spare, IndexRange range, double centre,
                          Counter auto& ops) {
    std::uint32_t left_end = range.begin;
    std::uint32_t middle_end = range.begin;
    std::uint32_t right_begin = range.end;
    for (const Entry entry : slice(list, range)) {
      if (entry.interval.hi < centre) {
        list[left_end++] = entry;
      } else {
        spare[entry.interval.lo <= centre ? middle_end++ : --right_begin] = entry;
      }
    }
    Entry* right = std::copy(spare.data() + range.begin, spare.data() + middle_end, list.data() + left_end);
    std::reverse_copy(spare.data() + right_begin, spare.data() + range.end, right);
    ops.add(range.size());
    return {left_end, left_end + middle_end - range.begin};
  }

  /// Copies a subtree into nodes_ without gaps.
  std::uint32_t pack(const Workspace& work, std::uint32_t at, Counter auto& ops) {
    if (at == kNone) return kNone;
    ops.add();
    Node node = work.nodes[at];
    node.left = pack(work, node.left, ops);
    node.right = pack(work, node.right, ops);
    nodes_.push_back(node);
    return static_cast<std::uint32_t>(nodes_.size() - 1);
  }

  void report_from(std::uint32_t at, Interval query, IdSink auto& sink, Counter auto& ops) const {
    while (at != kNone) {
      const Node& node = nodes_[at];
      IndexRange hits = node.middle;
      if (query.hi < node.centre) {
        for (hits.end = hits.begin; hits.end < node.middle.end && by_lo_.keys[hits.end] <= query.hi;) ++hits.end;
        emit_all(sink, slice(by_lo_.ids, hits));
        at = node.left;
      } else if (query.lo > node.centre) {
        for (hits.begin = hits.end; hits.begin > node.middle.begin && by_hi_.keys[hits.begin - 1] >= query.lo;) {
          --hits.begin;
        }
        emit_all(sink, slice(by_hi_.ids, hits));
        at = node.right;
      } else {
        emit_all(sink, slice(by_lo_.ids, hits));
        if (query.lo < node.centre) report_from(node.left, query, sink, ops);
        at = query.hi > node.centre ? node.right : kNone;
      }
      ops.add(1 + hits.size());
    }
  }

  /// The number of nodes on the longest path down from `at`.
  [[nodiscard]] std::size_t depth(std::uint32_t at) const {
    return at == kNone ? 0 : 1 + std::max(depth(nodes_[at].left), depth(nodes_[at].right));
  }

  Buffer<Node> nodes_;
  std::uint32_t root_ = kNone;
  SortedKeys by_lo_;
  SortedKeys by_hi_;
};

}  // namespace geobound
