/// Red-black interval tree (Cormen, Leiserson and Rivest 1990): a search tree on the lower ends, in which each node
/// knows the highest upper end in its subtree. A query for x skips every subtree whose intervals all end before x. The
/// endpoints need not be known in advance.
#pragma once

#include "geobound/algorithms/base/containers/red_black_forest.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

/// A set of closed intervals, with insert and erase, that reports those that contain a point.
/// The caller chooses the ids.
///
/// Requires: finite ends with lo <= hi. Ids index an array, so they should be small.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(largest id), insert and erase O(log n), query O((1 + k) log n).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     RedBlackIntervalTree tree;
///     tree.insert(0, {1, 4});
///     tree.insert(1, {3, 6});
///     tree.erase(0);
///     std::vector<Id> found;
///     tree.report(3.5, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
class RedBlackIntervalTree {
 public:
  /// Returns false, and changes nothing, if the set already holds this id.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (nodes_.holds(id)) return false;
    nodes_.insert(tree_, id, {interval.lo, interval.hi, interval.hi}, ops);
    return true;
  }

  /// Returns false if the set does not hold this id.
  template <Counter C = NoCounter>
  bool erase(Id id, C&& ops = {}) {
    if (!nodes_.holds(id)) return false;
    nodes_.erase(tree_, id, ops);
    return true;
  }

  template <Counter C = NoCounter>
  void report(double x, IdSink auto&& sink, C&& ops = {}) const {
    search(tree_.root, x, sink, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return nodes_.bytes(); }

 private:
  struct Item {
    double key = 0;  // The lower end.
    double hi = 0;
    double reach = -kInfinity;  // The highest upper end in the subtree.

    void summarise(const Item& left, const Item& right) { reach = std::max({left.reach, hi, right.reach}); }
  };
  using Forest = RedBlackForest<Item>;

  template <class Sink, Counter C>
  void search(Forest::Link at, double x, Sink& sink, C& ops) const {
    for (; at != Forest::kNil && x <= nodes_[at].item.reach; at = nodes_[at].child[1]) {
      ops.add();
      search(nodes_[at].child[0], x, sink, ops);
      if (x < nodes_[at].item.key) return;
      if (x <= nodes_[at].item.hi) sink(at - 1);  // A node's number is its id plus one.
    }
  }

  Forest nodes_;
  Forest::Tree tree_;
};

}  // namespace geobound
