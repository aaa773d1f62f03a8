/// Red-black interval tree (Cormen, Leiserson and Rivest 1990): a search tree on the lower ends, in which each node
/// knows the highest upper end below it. It needs no skeleton.
/// Space O(n), insert and erase O(log n), query O((1 + k) log n).
#pragma once

#include "geobound/algorithms/base/containers/red_black_forest.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

class RedBlackIntervalTree {
 public:
  /// False if the id is live.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (nodes_.holds(id)) return false;
    nodes_.insert(tree_, id, {interval.lo, interval.hi, interval.hi}, ops);
    return true;
  }

  /// False if the id is not live.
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
    double key = 0;
    double hi = 0;
    double reach = -kInfinity;

    void summarise(const Item& left, const Item& right) { reach = std::max({left.reach, hi, right.reach}); }
  };
  using Forest = RedBlackForest<Item>;

  template <class Sink, Counter C>
  void search(Forest::Link at, double x, Sink& sink, C& ops) const {
    for (; at != Forest::kNil && x <= nodes_[at].item.reach; at = nodes_[at].child[1]) {
      ops.add();
      search(nodes_[at].child[0], x, sink, ops);
      if (x < nodes_[at].item.key) return;
      if (x <= nodes_[at].item.hi) sink(at - 1);
    }
  }

  Forest nodes_;
  Forest::Tree tree_;
};

}  // namespace geobound
