/// Window list, after Chazelle's filtering search (1986): the tuned structure for stabbing and overlap queries. The
/// line is cut into pieces, the windows, and each window lists the intervals that meet it. The windows are so narrow
/// that a list has only O(1 + k) entries if a point in its window lies in k intervals. A query finds its window and
/// filters that one list with SIMD.
#pragma once

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/intervals/detail/window_contents.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

/// Reports or counts the closed intervals that contain a point, or that meet a query interval. An interval's id is its
/// position in the input.
///
/// Requires: finite ends, and lo <= hi in every interval and query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many intervals, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(log n + k), count O(log n). On evenly spread endpoints, the searches
/// take O(1) instead of O(log n).
///
/// Example:
///
///     const std::vector<Interval> intervals{{1, 4}, {3, 6}, {8, 9}};
///     const WindowList list(intervals);
///     std::vector<Id> found;
///     list.report(5.0, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(list.count(Interval{4, 8}) == 3);
class WindowList {
 public:
  template <Counter C = NoCounter>
  explicit WindowList(std::span<const Interval> intervals, C&& ops = {}) {
    const std::size_t size = intervals.size();
    Buffer<double> los;
    std::tie(los, his_, ids_) = distribution_sort(
        size, ops, [&](std::size_t i) { return intervals[i].lo; }, [&](std::size_t i) { return intervals[i].hi; },
        [](std::size_t i) { return static_cast<Id>(i); });
    los_ = RankIndex(std::move(los), ops);
    sorted_his_ = RankIndex(std::get<0>(distribution_sort(size, ops, element_of(his_))), ops);
    const auto plan = detail::plan_windows(los_.keys(), sorted_his_.keys(), ops);
    contents_ = detail::WindowContents(plan, columns(), size > 0 ? sorted_his_.keys().back() : 0, ops);
  }

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    report_group(std::span<const IntervalQuery>(&query, 1), sink, ops, [] {});
  }

  /// Appends one answer for each query. `Query` is double (a point) or Interval.
  template <class Query, Counter C = NoCounter>
  void report_batch(std::span<const Query> queries, AnswerList& answers, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t /*offset*/, std::span<const Query> group) {
      report_group(group, answers, ops, [&] { answers.end_answer(); });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(IntervalQuery query, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch(std::span<const IntervalQuery>(&query, 1), {&total, 1}, ops);
    return total;
  }

  /// Each count is the number of intervals with lo <= query.hi, minus the number with hi < query.lo.
  template <class Query, Counter C = NoCounter>
  void count_batch(std::span<const Query> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t offset, std::span<const Query> group) {
      std::array<std::uint32_t, kGroupSize> begun;
      std::array<std::uint32_t, kGroupSize> ended;
      los_.count_up_to(group.size(), [&](std::size_t i) { return IntervalQuery(group[i]).hi; }, begun, ops);
      sorted_his_.count_below(group.size(), [&](std::size_t i) { return IntervalQuery(group[i]).lo; }, ended, ops);
      for (std::size_t i = 0; i < group.size(); ++i) counts[offset + i] = begun[i] - ended[i];
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(los_, his_, ids_, sorted_his_, contents_); }

 private:
  [[nodiscard]] detail::IntervalColumns columns() const { return {los_.keys(), his_, ids_}; }

  /// Answers at most kGroupSize queries. It finds all their windows first, so that it can prefetch the list of a later
  /// query while it filters the current one.
  template <class Query>
  void report_group(std::span<const Query> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    constexpr std::size_t kLookAhead = 6;
    std::array<std::uint32_t, kGroupSize> window;
    contents_.locate(group.size(), [&](std::size_t i) { return IntervalQuery(group[i]).lo; }, window, ops);
    std::array<std::uint32_t, kGroupSize> begun{};
    if constexpr (!std::same_as<Query, double>) {
      if (std::ranges::any_of(group, [](IntervalQuery query) { return query.lo < query.hi; })) {
        los_.count_up_to(group.size(), [&](std::size_t i) { return group[i].hi; }, begun, ops);
        for (std::size_t i = 0; i < group.size(); ++i) __builtin_prefetch(ids_.data() + begun[i]);
      }
    }
    const detail::IntervalColumns intervals = columns();
    for (std::size_t i = 0; i < std::min(kLookAhead, group.size()); ++i) contents_.prefetch_blocks(window[i]);
    for (std::size_t i = 0; i < group.size(); ++i) {
      if (i + kLookAhead < group.size()) contents_.prefetch_blocks(window[i + kLookAhead]);
      contents_.report(window[i], IntervalQuery(group[i]), intervals, sink, ops);
      // An interval that begins in a later window, but no later than query.hi, meets the query and needs no test.
      if (begun[i] > 0 && begun[i] > contents_.own(window[i]).end) {
        const IndexRange later{contents_.own(window[i]).end, begun[i]};
        emit_all(sink, slice(ids_, later));
        ops.add(later.size());
      }
      end_answer();
    }
  }

  RankIndex los_;  // los_, his_ and ids_ hold the intervals, sorted by lower end.
  Buffer<double> his_;
  Buffer<Id> ids_;
  RankIndex sorted_his_;
  detail::WindowContents contents_;
};

}  // namespace geobound
