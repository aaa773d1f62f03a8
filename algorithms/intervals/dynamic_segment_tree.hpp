/// Segment tree on a fixed skeleton (Bentley and Wood 1980). The skeleton is a balanced tree over N endpoints that are
/// known in advance, so it never needs rebalancing. Each node's list is doubly linked, and the O(log N) entries of one
/// interval are chained together, so an erase unlinks each entry in O(1) and searches no list.
#pragma once

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/canonical_lists.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"

namespace geobound {

/// A set of closed intervals, with insert and erase, that reports or counts those that contain a point. The caller
/// chooses the ids.
///
/// Requires: finite ends with lo <= hi. Ids index an array, so they should be small.
/// Throws: std::invalid_argument from insert, which then changes nothing, if an end is not in the skeleton;
/// LimitExceeded if there are too many intervals or list entries, or if the memory limit is reached.
/// Bounds: space O(N + n log N + largest id), build O(N log N), insert and erase O(log N), query O(log N + k), count
/// O(log N).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     const std::vector<Interval> skeleton{{1, 4}, {3, 6}};
///     DynamicSegmentTree tree(skeleton);
///     tree.insert(0, {1, 4});
///     tree.insert(1, {1, 6});  // Any two ends of the skeleton will do.
///     assert(tree.count(2.0) == 2);
///     tree.erase(0);
///     assert(tree.count(2.0) == 1);
class DynamicSegmentTree {
 public:
  /// Builds an empty tree. Both ends of every interval inserted later must be ends of intervals in `skeleton`.
  template <Counter C = NoCounter>
  explicit DynamicSegmentTree(std::span<const Interval> skeleton, C&& ops = {}) {
    Buffer<IndexRange> covered;
    leaves_ = detail::ElementaryIntervals(skeleton, covered, ops);
    for (std::size_t nodes = leaves_.size(); nodes > 0; nodes /= 2) {
      levels_.push_back(tabulate(nodes + 1, ops, [](std::size_t /*node*/) { return List{kNone, 0}; }));
    }
  }

  /// Returns false, and changes nothing, if the set already holds this id.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (is_live(id)) return false;
    const IndexRange leaves = leaves_.covered_by(interval, ops);
    if (id >= stored_.size()) stored_.resize(std::size_t{id} + 1, Stored{{}, kNone});
    stored_[id].leaves = leaves;
    std::uint32_t last = kNone;
    for_each_list(leaves, ops, [&](List& list) {
      const std::uint32_t entry = allocate();
      entries_[entry] = {id, kNone, list.first, kNone};
      if (list.first != kNone) entries_[list.first].previous = entry;
      list = {entry, list.size + 1};
      (last == kNone ? stored_[id].first_entry : entries_[last].sibling) = entry;
      last = entry;
    });
    return true;
  }

  /// Returns false if the set does not hold this id.
  template <Counter C = NoCounter>
  bool erase(Id id, C&& ops = {}) {
    if (!is_live(id)) return false;
    std::uint32_t at = std::exchange(stored_[id].first_entry, kNone);
    for_each_list(stored_[id].leaves, ops, [&](List& list) {
      Entry& entry = entries_[at];
      (entry.previous == kNone ? list.first : entries_[entry.previous].next) = entry.next;
      if (entry.next != kNone) entries_[entry.next].previous = entry.previous;
      --list.size;
      entry.next = std::exchange(unused_, at);
      at = entry.sibling;
    });
    return true;
  }

  template <Counter C = NoCounter>
  void report(double x, IdSink auto&& sink, C&& ops = {}) const {
    const std::size_t leaf = leaves_.locate(x, ops);
    for (std::size_t height = 0; height < levels_.size(); ++height) {
      const List& list = levels_[height][leaf >> height];
      for (std::uint32_t at = list.first; at != kNone; at = entries_[at].next) sink(entries_[at].id);
      ops.add(1 + list.size);
    }
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(double x, C&& ops = {}) const {
    const std::size_t leaf = leaves_.locate(x, ops);
    std::size_t total = 0;
    for (std::size_t height = 0; height < levels_.size(); ++height) total += levels_[height][leaf >> height].size;
    ops.add(levels_.size());
    return total;
  }

  /// Erasing frees no memory, so this is the largest size that the tree has had.
  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(leaves_, levels_) + entries_.size() * sizeof(Entry) + stored_.size() * sizeof(Stored);
  }

 private:
  static constexpr std::uint32_t kNone = ~0U;

  struct List {
    std::uint32_t first;
    std::uint32_t size;
  };

  struct Entry {
    Id id;
    std::uint32_t previous;
    std::uint32_t next;
    std::uint32_t sibling;  // This interval's entry in the next list that holds it.
  };

  struct Stored {
    IndexRange leaves;
    std::uint32_t first_entry;
  };

  [[nodiscard]] bool is_live(Id id) const { return id < stored_.size() && stored_[id].first_entry != kNone; }

  /// Visits the lists of the canonical nodes of `leaves`, always in the same order, which the sibling links follow.
  void for_each_list(IndexRange leaves, Counter auto& ops, const auto& visit) {
    for (std::size_t height = 0; leaves.size() >> height > 0; ++height) {
      ops.add();
      detail::for_each_canonical_node(leaves, height, [&](std::size_t node) {
        ops.add();
        visit(levels_[height][node]);
      });
    }
  }

  std::uint32_t allocate() {
    if (unused_ != kNone) return std::exchange(unused_, entries_[unused_].next);
    entries_.resize(checked_object_count(entries_.size() + 1));
    return static_cast<std::uint32_t>(entries_.size() - 1);
  }

  detail::ElementaryIntervals leaves_;
  std::vector<Buffer<List>> levels_;  // From the leaves up.
  Buffer<Entry> entries_;
  std::uint32_t unused_ = kNone;  // The first free entry. The others follow through `next`.
  Buffer<Stored> stored_;         // Indexed by id.
};

}  // namespace geobound
