/// Segment tree on a fixed skeleton of N endpoints (Bentley and Wood 1980). Its node lists are doubly linked, and the
/// entries of one interval are chained together, so a deletion unlinks each in O(1) and searches no list.
/// Space O(N + n log N), insert and erase O(log N), query O(log N + k), count O(log N).
#pragma once

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/canonical_lists.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"

namespace geobound {

class DynamicSegmentTree {
 public:
  /// An empty tree, for intervals whose ends are among the ends of these.
  template <Counter C = NoCounter>
  explicit DynamicSegmentTree(std::span<const Interval> skeleton, C&& ops = {}) {
    Buffer<IndexRange> covered;
    leaves_ = detail::ElementaryIntervals(skeleton, covered, ops);
    for (std::size_t nodes = leaves_.size(); nodes > 0; nodes /= 2) {
      levels_.push_back(tabulate(nodes + 1, ops, [](std::size_t /*node*/) { return List{kNone, 0}; }));
    }
  }

  /// False if the id is live.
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

  /// False if the id is not live.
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

  /// At its fullest so far.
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
    std::uint32_t sibling;  // The same interval in its next list.
  };

  struct Stored {
    IndexRange leaves;
    std::uint32_t first_entry;
  };

  [[nodiscard]] bool is_live(Id id) const { return id < stored_.size() && stored_[id].first_entry != kNone; }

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
  std::uint32_t unused_ = kNone;
  Buffer<Stored> stored_;  // By id.
};

}  // namespace geobound
