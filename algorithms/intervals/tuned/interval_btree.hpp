/// Interval B-tree: the tuned structure for a changing set of intervals. Like the red-black interval tree, it is
/// ordered by lower end and knows the highest upper end of each subtree, but a node has up to 32 children, which one
/// SIMD filter tests together. Leaves are unsorted, so an insert only appends, and a table gives each id's leaf, so an
/// erase need not descend. Nodes are never merged. The tree is rebuilt instead, once n intervals take more than n / 4 +
/// 64 nodes.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound {

/// A set of closed intervals, with insert and erase, that reports those that contain a point.
/// The caller chooses the ids.
///
/// Requires: finite ends with lo <= hi. Ids index an array, so they should be small.
/// Throws: LimitExceeded if an id is kMaxObjects or more, or if the memory limit is reached.
/// Bounds: space O(largest id), insert and erase O(log n) amortised, query O((1 + k) log n).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     IntervalBTree tree;
///     tree.insert(0, {1, 4});
///     tree.insert(1, {3, 6});
///     tree.erase(0);
///     std::vector<Id> found;
///     tree.report(3.5, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
class IntervalBTree {
 public:
  /// Returns false, and changes nothing, if the set already holds this id.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (is_live(id)) return false;
    if (id >= leaf_of_.size()) leaf_of_.resize(checked_object_count(std::size_t{id} + 1), kNone);
    if (nodes_[root_].size == kFanOut) add_root();
    std::uint32_t at = root_;
    for (std::size_t height = height_; height > 0; --height) {
      const auto choose = [&] {
        return count_up_to(std::span(nodes_[at].los).subspan(1, nodes_[at].size - 1), interval.lo, ops);
      };
      std::uint32_t slot = choose();
      prefetch(&nodes_[nodes_[at].refs[slot]]);
      if (nodes_[nodes_[at].refs[slot]].size == kFanOut) {
        split_child(at, slot, height == 1, ops);
        slot = choose();
      }
      Node& node = nodes_[at];
      node.los[slot] = std::min(node.los[slot], interval.lo);
      node.his[slot] = std::max(node.his[slot], interval.hi);
      at = node.refs[slot];
    }
    nodes_[at].put(nodes_[at].size++, {interval, id});
    leaf_of_[id] = at;
    ++live_;
    ops.add();
    return true;
  }

  /// Returns false if the set does not hold this id.
  template <Counter C = NoCounter>
  bool erase(Id id, C&& ops = {}) {
    if (!is_live(id)) return false;
    std::uint32_t at = std::exchange(leaf_of_[id], kNone);
    Node& leaf = nodes_[at];
    prefetch(&leaf);
    const std::uint32_t slot = leaf.slot_of(id);
    const double hi = leaf.his[slot];
    ops.add(leaf.size);
    leaf.put(slot, leaf.get(--leaf.size));
    // If the erased interval had the highest upper end of a subtree, the ancestors must learn the new highest.
    double reach = leaf.reach();
    while (at != root_ && reach < hi) {
      Node& parent = nodes_[nodes_[at].parent];
      parent.his[parent.slot_of(at)] = reach;
      ops.add(parent.size);
      at = nodes_[at].parent;
      reach = nodes_[at].reach();
    }
    if (nodes_.size() > --live_ / 4 + 64) rebuild(ops);
    return true;
  }

  template <Counter C = NoCounter>
  void report(double x, IdSink auto&& sink, C&& ops = {}) const {
    search(nodes_[root_], height_, x, sink, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(nodes_, leaf_of_); }

 private:
  static constexpr std::uint32_t kFanOut = 32;
  static constexpr std::uint32_t kNone = ~0U;

  /// In a leaf, an interval and its id. In an inner node, a child's hull (an interval that encloses all the intervals
  /// below that child) and the child's position in nodes_.
  struct Entry {
    Interval interval;
    std::uint32_t ref;
  };

  struct Node {
    std::uint32_t size = 0;
    std::uint32_t parent = kNone;
    std::array<double, kFanOut> los{};
    std::array<double, kFanOut> his{};
    std::array<std::uint32_t, kFanOut> refs{};

    [[nodiscard]] Entry get(std::size_t slot) const { return {{los[slot], his[slot]}, refs[slot]}; }
    void put(std::size_t slot, const Entry& entry) {
      los[slot] = entry.interval.lo;
      his[slot] = entry.interval.hi;
      refs[slot] = entry.ref;
    }
    [[nodiscard]] std::uint32_t slot_of(std::uint32_t ref) const {
      return static_cast<std::uint32_t>(std::ranges::find(refs, ref) - refs.begin());
    }
    /// The highest upper end in the subtree.
    [[nodiscard]] double reach() const {
      return std::accumulate(his.begin(), his.begin() + size, -kInfinity,
                             [](double a, double b) { return std::max(a, b); });
    }
  };

  [[nodiscard]] bool is_live(Id id) const { return id < leaf_of_.size() && leaf_of_[id] != kNone; }

  [[nodiscard]] Entry hull_of(std::uint32_t at) const {
    const Node& node = nodes_[at];
    return {{*std::min_element(node.los.begin(), node.los.begin() + node.size), node.reach()}, at};
  }

  void add_root() {
    const Entry old = hull_of(root_);
    root_ = nodes_[old.ref].parent = static_cast<std::uint32_t>(nodes_.size());
    Node& root = nodes_.emplace_back();
    root.put(root.size++, old);
    ++height_;
  }

  void split_child(std::uint32_t at, std::uint32_t slot, bool is_leaf, Counter auto& ops) {
    constexpr std::uint32_t kHalf = kFanOut / 2;
    const auto fresh = static_cast<std::uint32_t>(nodes_.size());
    Node& right = nodes_.emplace_back();
    Node& parent = nodes_[at];
    Node& left = nodes_[parent.refs[slot]];
    std::array<Entry, kFanOut> entries;
    for (std::uint32_t i = 0; i < kFanOut; ++i) entries[i] = left.get(i);
    if (is_leaf) select_smallest<Entry>(entries, kHalf, [](const Entry& entry) { return entry.interval.lo; }, ops);
    for (std::uint32_t i = 0; i < kHalf; ++i) {
      left.put(i, entries[i]);
      right.put(i, entries[kHalf + i]);
      (is_leaf ? leaf_of_[right.refs[i]] : nodes_[right.refs[i]].parent) = fresh;
    }
    left.size = right.size = kHalf;
    right.parent = at;
    for (std::uint32_t i = parent.size++; i > slot + 1; --i) parent.put(i, parent.get(i - 1));
    parent.his[slot] = left.reach();
    parent.put(slot + 1, hull_of(fresh));
    ops.add(kFanOut);
  }

  void rebuild(Counter auto& ops) {
    const Buffer<Node> old = std::exchange(nodes_, Buffer<Node>(1));
    const std::uint32_t old_root = std::exchange(root_, 0);
    live_ = 0;
    reinsert(old, old_root, std::exchange(height_, 0), ops);
  }

  template <Counter C>
  void reinsert(const Buffer<Node>& old, std::uint32_t at, std::size_t height, C& ops) {
    for (std::uint32_t slot = 0; slot < old[at].size; ++slot) {
      const Entry entry = old[at].get(slot);
      if (height > 0) {
        reinsert(old, entry.ref, height - 1, ops);
      } else {
        leaf_of_[entry.ref] = kNone;
        insert(entry.ref, entry.interval, ops);
      }
    }
  }

  template <class Sink, Counter C>
  void search(const Node& node, std::size_t height, double x, Sink& sink, C& ops) const {
    const std::array tests{simd::ColumnTest{node.los.data(), -kInfinity, x},
                           simd::ColumnTest{node.his.data(), x, kInfinity}};
    std::array<std::uint32_t, kFanOut + kWriteSlack> room;
    const std::span hits(room.data(), simd::select_rows(tests, 0, node.size, room.data()));
    ops.add(node.size);
    for (std::uint32_t& hit : hits) hit = node.refs[hit];
    if (height == 0) return emit_all(sink, hits);
    for (const std::uint32_t child : hits) prefetch(&nodes_[child]);
    for (const std::uint32_t child : hits) search(nodes_[child], height - 1, x, sink, ops);
  }

  Buffer<Node> nodes_ = Buffer<Node>(1);
  Buffer<std::uint32_t> leaf_of_;  // For each id, the leaf that holds it, or kNone.
  std::uint32_t root_ = 0;
  std::size_t height_ = 0;
  std::size_t live_ = 0;
};

}  // namespace geobound
