/// Points on a line in a B+-tree (Bayer and McCreight 1972). A query descends to its first answer and then walks along
/// the linked leaves. It is the only range structure here that can be changed after it is built.
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/containers/bplus_tree.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

/// Reports or counts the points on a line that lie in a closed interval, with insert and erase. The id of a point given
/// to the constructor is its position in the input; the caller chooses the id of an inserted point.
///
/// Requires: finite coordinates, and lo <= hi in a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), insert and erase O(log n), query O(log n + k), count O(log n).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     const std::vector<Point<1>> points{{5}, {1}, {3}};
///     PointBTree tree(points);
///     tree.insert(3.5, 7);  // The point 3.5, with id 7.
///     tree.erase(3.0, 2);
///     std::vector<Id> found;
///     tree.report({.lo = {2}, .hi = {4}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{7});
class PointBTree {
 public:
  template <Counter C = NoCounter>
  explicit PointBTree(std::span<const Point<1>> points, C&& ops = {}) : tree_(sorted_entries(points, ops), ops) {}

  /// insert returns false if the pair (x, id) is already in the tree, and erase returns false if it is not.
  bool insert(double x, Id id) { return tree_.insert({x, id}); }
  bool erase(double x, Id id) { return tree_.erase({x, id}); }

  template <Counter C = NoCounter>
  void report(const Box<1>& query, IdSink auto&& sink, C&& ops = {}) const {
    const auto visit = [&](const Entry& entry) {
      if (entry.x <= query.hi[0]) sink(entry.id);
      return entry.x <= query.hi[0];
    };
    tree_.walk([&](const Entry& entry) { return entry.x < query.lo[0]; }, visit, ops);
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box<1>& query, C&& ops = {}) const {
    return tree_.rank([&](const Entry& entry) { return entry.x <= query.hi[0]; }, ops) -
           tree_.rank([&](const Entry& entry) { return entry.x < query.lo[0]; }, ops);
  }

  [[nodiscard]] std::size_t bytes() const { return tree_.bytes(); }

  /// The mean number of operations in an insert and in an erase. They are measured on a second tree, into which all
  /// points are inserted in order of id, and from which they are then erased.
  [[nodiscard]] Shape shape() const {
    Buffer<Entry> entries;
    tree_.walk([](const Entry& /*entry*/) { return false; },
               [&](const Entry& entry) { return entries.emplace_back(entry), true; });
    std::ranges::sort(entries, {}, &Entry::id);
    Tree grown;
    OperationCounter inserts;
    OperationCounter erases;
    for (const Entry& entry : entries) grown.insert(entry, inserts);
    for (const Entry& entry : entries) grown.erase(entry, erases);
    const auto updates = static_cast<double>(std::max<std::size_t>(entries.size(), 1));
    return {{"insert", static_cast<double>(inserts.work()) / updates},
            {"delete", static_cast<double>(erases.work()) / updates}};
  }

 private:
  struct Entry {
    double x;
    Id id;
    friend bool operator<(const Entry& a, const Entry& b) { return a.x < b.x || (a.x == b.x && a.id < b.id); }
  };
  using Tree = BPlusTree<Entry, std::less<>, 8>;  // A leaf of two cache lines.

  static Buffer<Entry> sorted_entries(std::span<const Point<1>> points, Counter auto& ops) {
    auto entries = tabulate(checked_object_count(points.size()), ops,
                            [&](std::size_t i) { return Entry{points[i][0], static_cast<Id>(i)}; });
    merge_sort(entries, [](const Entry& a, const Entry& b) { return a.x < b.x; }, ops);
    return entries;
  }

  Tree tree_;
};

}  // namespace geobound
