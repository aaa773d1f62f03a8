/// Interval tree on a fixed skeleton (Edelsbrunner 1980). The skeleton is a balanced tree over N endpoints that are
/// known in advance, the centres, so it never needs rebalancing. An interval is kept at the centre nearest the root
/// among those that it contains, in two red-black trees: by lower end ascending, and by upper end descending.
#pragma once

#include "geobound/algorithms/base/containers/red_black_forest.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/centres.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"

namespace geobound {

/// A set of closed intervals, with insert and erase, that reports or counts those that contain a point. The caller
/// chooses the ids.
///
/// Requires: finite ends with lo <= hi. Ids index an array, so they should be small.
/// Throws: std::invalid_argument from insert, which then changes nothing, if an end is not in the skeleton;
/// LimitExceeded if the skeleton has too many intervals, or if the memory limit is reached.
/// Bounds: space O(N + largest id), build O(N log N), insert O(log N + log n), erase O(log n), query O(log N + k),
/// count O(log N log n).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     const std::vector<Interval> skeleton{{1, 4}, {3, 6}};
///     DynamicIntervalTree tree(skeleton);
///     tree.insert(0, {1, 4});
///     tree.insert(1, {1, 6});  // Any two ends of the skeleton will do.
///     assert(tree.count(2.0) == 2);
///     tree.erase(0);
///     assert(tree.count(2.0) == 1);
class DynamicIntervalTree {
 public:
  /// Builds an empty tree. Both ends of every interval inserted later must be ends of intervals in `skeleton`.
  template <Counter C = NoCounter>
  explicit DynamicIntervalTree(std::span<const Interval> skeleton, C&& ops = {}) {
    Buffer<IndexRange> covered;
    line_ = detail::ElementaryIntervals(skeleton, covered, ops);
    lists_ = tabulate(line_.size() / 2 + 1, ops, [](std::size_t /*centre*/) { return std::array<Forest::Tree, 2>{}; });
  }

  /// Returns false, and changes nothing, if the set already holds this id.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (forests_[0].holds(id)) return false;
    const IndexRange covered = line_.covered_by(interval, ops);
    const std::uint32_t centre = detail::highest_centre(covered.begin / 2 + 1, covered.end / 2);
    forests_[0].insert(lists_[centre][0], id, {interval.lo, 1, centre}, ops);
    forests_[1].insert(lists_[centre][1], id, {-interval.hi, 1, centre}, ops);
    return true;
  }

  /// Returns false if the set does not hold this id.
  template <Counter C = NoCounter>
  bool erase(Id id, C&& ops = {}) {
    if (!forests_[0].holds(id)) return false;
    const std::uint32_t centre = forests_[0][id + 1].item.centre;
    for (const std::size_t side : {0, 1}) forests_[side].erase(lists_[centre][side], id, ops);
    ops.add();
    return true;
  }

  template <Counter C = NoCounter>
  void report(double x, IdSink auto&& sink, C&& ops = {}) const {
    for_each_list(x, ops, [&](const Forest& forest, Forest::Tree list, double bound) {
      for (auto at = list.first; at != Forest::kNil && forest[at].item.key <= bound; at = forest.next(at, ops)) {
        sink(at - 1);
        ops.add();
      }
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(double x, C&& ops = {}) const {
    std::size_t total = 0;
    for_each_list(x, ops, [&](const Forest& forest, Forest::Tree list, double bound) {
      for (auto at = list.root; at != Forest::kNil; ops.add()) {
        const bool passes = forest[at].item.key <= bound;
        if (passes) total += forest[forest[at].child[0]].item.size + 1;
        at = forest[at].child[passes ? 1 : 0];
      }
    });
    return total;
  }

  /// Erasing frees no memory, so this is the largest size that the tree has had.
  [[nodiscard]] std::size_t bytes() const { return bytes_of(line_, lists_, forests_[0], forests_[1]); }

 private:
  struct End {
    double key = 0;          // The lower end, or the upper one negated, so that both lists ascend.
    std::uint32_t size = 0;  // The number of nodes in the subtree.
    std::uint32_t centre = 0;

    void summarise(const End& left, const End& right) { size = left.size + 1 + right.size; }
  };
  using Forest = RedBlackForest<End>;

  /// Calls visit(forest, list, bound) for each centre on the search path of x; the keys up to `bound` are answers. At a
  /// centre right of x, these are the intervals with lo <= x. At any other centre, they are those with -hi <= -x.
  void for_each_list(double x, Counter auto& ops, const auto& visit) const {
    const std::uint32_t at_or_below = (line_.locate(x, ops) + 1) / 2;
    if (at_or_below == 0) return;
    // An interval that contains x also contains the last endpoint at or below x, so the interval is stored at that
    // endpoint's node or at an ancestor of it.
    detail::for_each_centre_above(at_or_below, static_cast<std::uint32_t>(lists_.size() - 1),
                                  [&](std::uint32_t centre) {
                                    const std::size_t side = centre > at_or_below ? 0 : 1;
                                    visit(forests_[side], lists_[centre][side], side == 0 ? x : -x);
                                    ops.add();
                                  });
  }

  detail::ElementaryIntervals line_;
  Buffer<std::array<Forest::Tree, 2>> lists_;  // Centre c is the c-th smallest endpoint, counting from 1.
  std::array<Forest, 2> forests_;
};

}  // namespace geobound
