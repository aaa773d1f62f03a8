/// Interval tree on a fixed skeleton of N endpoints (Edelsbrunner 1980). An interval is kept at the highest centre that
/// it contains, in two balanced lists: by its lower end ascending, and by its upper end descending.
/// Space O(N + n), insert and erase O(log N), query O(log N + k), count O(log N log n).
#pragma once

#include "geobound/algorithms/base/containers/red_black_forest.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/centres.hpp"
#include "geobound/algorithms/intervals/detail/elementary_intervals.hpp"

namespace geobound {

class DynamicIntervalTree {
 public:
  /// An empty tree, for intervals whose ends are among the ends of these.
  template <Counter C = NoCounter>
  explicit DynamicIntervalTree(std::span<const Interval> skeleton, C&& ops = {}) {
    Buffer<IndexRange> covered;
    line_ = detail::ElementaryIntervals(skeleton, covered, ops);
    lists_ = tabulate(line_.size() / 2 + 1, ops, [](std::size_t /*centre*/) { return std::array<Forest::Tree, 2>{}; });
  }

  /// False if the id is live.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (forests_[0].holds(id)) return false;
    const IndexRange covered = line_.covered_by(interval, ops);
    const std::uint32_t centre = detail::highest_centre(covered.begin / 2 + 1, covered.end / 2);
    forests_[0].insert(lists_[centre][0], id, {interval.lo, 1, centre}, ops);
    forests_[1].insert(lists_[centre][1], id, {-interval.hi, 1, centre}, ops);
    return true;
  }

  /// False if the id is not live.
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

  /// At its fullest so far.
  [[nodiscard]] std::size_t bytes() const { return bytes_of(line_, lists_, forests_[0], forests_[1]); }

 private:
  struct End {
    double key = 0;  // The lower end, or the upper one negated, so that both lists ascend.
    std::uint32_t size = 0;
    std::uint32_t centre = 0;

    void summarise(const End& left, const End& right) { size = left.size + 1 + right.size; }
  };
  using Forest = RedBlackForest<End>;

  /// The answers are the keys up to a bound, in one list of each centre on the search path.
  void for_each_list(double x, Counter auto& ops, const auto& visit) const {
    const std::uint32_t at_or_below = (line_.locate(x, ops) + 1) / 2;
    if (at_or_below == 0) return;
    // An interval that contains x also contains this endpoint, so its centre is that or an ancestor.
    detail::for_each_centre_above(at_or_below, static_cast<std::uint32_t>(lists_.size() - 1),
                                  [&](std::uint32_t centre) {
                                    const std::size_t side = centre > at_or_below ? 0 : 1;
                                    visit(forests_[side], lists_[centre][side], side == 0 ? x : -x);
                                    ops.add();
                                  });
  }

  detail::ElementaryIntervals line_;
  Buffer<std::array<Forest::Tree, 2>> lists_;  // Centre c is the c-th endpoint.
  std::array<Forest, 2> forests_;
};

}  // namespace geobound
