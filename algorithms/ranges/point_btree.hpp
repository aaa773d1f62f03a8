/// Points on a line in a B+-tree (Bayer and McCreight 1972): the one range structure here that can be changed after it
/// is built.
/// Space O(n), build O(n log n), insert and erase O(log n), query O(log n + k), count O(log n).
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/containers/bplus_tree.hpp"
#include "geobound/algorithms/base/query/shape.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {

class PointBTree {
 public:
  template <Counter C = NoCounter>
  explicit PointBTree(std::span<const Point<1>> points, C&& ops = {}) : tree_(sorted_entries(points, ops), ops) {}

  /// These return false if the point with this id is already there, or is not there. No query may run meanwhile.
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

  /// The mean operations of an update, found by growing a second tree point by point, in order of id, and emptying it.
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
