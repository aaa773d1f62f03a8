/// Window list, after Chazelle's filtering search (1986): the tuned structure for stabbing and overlap.
/// The line is cut into windows. Each knows the intervals that begin in it, as a run in the order of lower ends, and
/// has a copy of those carried into it from the left. A query filters these two short arrays with SIMD.
/// Space O(n), build O(n log n), query O(log n + k), count O(log n); the logarithms vanish on smooth input.
#pragma once

#include "algorithms/core/distribution_sort.hpp"
#include "algorithms/core/rank_index.hpp"
#include "algorithms/core/simd.hpp"
#include "algorithms/intervals/interval_query.hpp"
#include "algorithms/intervals/window_plan.hpp"

namespace geobound {

class WindowList {
 public:
  template <Counter C = NoCounter>
  explicit WindowList(std::span<const Interval> intervals, C&& ops = {}) {
    const std::size_t size = intervals.size();
    SortedKeys by_lo = distribution_sort_keys(size, [&](std::size_t i) { return intervals[i].lo; }, ops);
    ids_ = std::move(by_lo.ids);
    los_ = RankIndex(std::move(by_lo.keys), ops);
    his_ = tabulate(size, ops, [&](std::size_t i) { return intervals[ids_[i]].hi; });
    sorted_his_ = RankIndex(distribution_sort_keys(size, [&](std::size_t i) { return his_[i]; }, ops).keys, ops);

    const auto plan = detail::plan_windows(los_.keys(), sorted_his_.keys(), ops);
    starts_ = RankIndex(tabulate(plan.size() - 1, ops, [&](std::size_t w) { return plan[w + 1].start; }), ops);
    auto carried = tabulate(plan.size() + 1, ops,
                            [&](std::size_t w) -> std::size_t { return w < plan.size() ? plan[w].carried() : 0; });
    carried_ids_.resize(prefix_sums(carried, ops));
    carried_his_.resize(carried_ids_.size());
    windows_ = tabulate(carried.size(), ops, [&](std::size_t w) {
      return Window{w < plan.size() ? plan[w].begun : static_cast<std::uint32_t>(size),
                    static_cast<std::uint32_t>(carried[w])};
    });
    copy_carried(plan, ops);
  }

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    report_group(std::span<const IntervalQuery>(&query, 1), sink, ops, [] {});
  }

  /// Query is double or Interval.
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

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(los_, his_, ids_, sorted_his_, starts_, windows_, carried_his_, carried_ids_);
  }

 private:
  /// Where a window's two arrays begin; they end where those of the next window begin.
  struct Window {
    std::uint32_t own;
    std::uint32_t carried;
  };

  [[nodiscard]] IndexRange own(std::size_t w) const { return {windows_[w].own, windows_[w + 1].own}; }
  [[nodiscard]] IndexRange carried(std::size_t w) const { return {windows_[w].carried, windows_[w + 1].carried}; }

  /// A window's carried intervals are the survivors of the window before. The first window of a task has none before
  /// it, and searches the blocks of earlier intervals that reach it.
  template <Counter C>
  void copy_carried(std::span<const detail::PlannedWindow> plan, C& ops) {
    constexpr std::size_t kBlock = 256;
    Buffer<double> reach(ceil_div(his_.size(), kBlock));
    parallel_blocks(his_.size(), kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      reach[begin / kBlock] = *std::max_element(his_.data() + begin, his_.data() + end);
      branch.add(end - begin);
    });
    const std::size_t per_task = std::max<std::size_t>(plan.size() / 32, 8);
    parallel_blocks(plan.size(), per_task, ops, [&](std::size_t first, std::size_t last, C& branch) {
      for (std::size_t w = first; w < last; ++w) {
        IndexRange room = carried(w);
        const auto keep_survivors = [&](const Buffer<double>& his, const Buffer<Id>& ids, IndexRange from) {
          branch.add(from.size());
          for (std::size_t i = from.begin; i < from.end && !room.empty(); ++i) {
            carried_his_[room.begin] = his[i];
            carried_ids_[room.begin] = ids[i];
            room.begin += his[i] >= plan[w].start ? 1 : 0;
          }
        };
        if (w > first) {
          keep_survivors(carried_his_, carried_ids_, carried(w - 1));
          keep_survivors(his_, ids_, own(w - 1));
          continue;
        }
        for (std::uint32_t begin = 0; begin < plan[w].begun; begin += kBlock) {
          const IndexRange block{begin, std::min<std::uint32_t>(begin + kBlock, plan[w].begun)};
          if (reach[begin / kBlock] >= plan[w].start) keep_survivors(his_, ids_, block);
        }
      }
    });
  }

  /// Each loop starts the loads that the next one needs, for the whole group.
  template <class Query>
  void report_group(std::span<const Query> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    constexpr std::size_t kMostPrefetched = 32;  // The hardware takes over on longer runs.
    std::array<std::uint32_t, kGroupSize> window;
    starts_.count_up_to(group.size(), [&](std::size_t i) { return IntervalQuery(group[i]).lo; }, window, ops);
    for (std::size_t i = 0; i < group.size(); ++i) prefetch(&windows_[window[i]], 2);
    std::array<std::uint32_t, kGroupSize> begun{};
    if constexpr (!std::same_as<Query, double>) {
      if (std::ranges::any_of(group, [](IntervalQuery query) { return query.lo < query.hi; })) {
        los_.count_up_to(group.size(), [&](std::size_t i) { return group[i].hi; }, begun, ops);
      }
    }
    for (std::size_t i = 0; i < group.size(); ++i) {
      const IndexRange old = carried(window[i]);
      const IndexRange fresh = own(window[i]);
      const std::size_t old_count = std::min<std::size_t>(old.size(), kMostPrefetched);
      const std::size_t fresh_count = std::min<std::size_t>(fresh.size(), kMostPrefetched);
      prefetch(carried_his_.data() + old.begin, old_count);
      prefetch(carried_ids_.data() + old.begin, old_count);
      prefetch(los_.keys().data() + fresh.begin, fresh_count);
      prefetch(his_.data() + fresh.begin, fresh_count);
      prefetch(ids_.data() + fresh.begin, fresh_count);
    }
    for (std::size_t i = 0; i < group.size(); ++i) {
      const Interval query = IntervalQuery(group[i]);
      const IndexRange old = carried(window[i]);
      const IndexRange fresh = own(window[i]);
      emit_selected(sink, old.begin, old.end, [&](std::size_t at, std::size_t count, Id* out) {
        return simd::select_at_least(&carried_his_[at], &carried_ids_[at], count, query.lo, out);
      });
      emit_selected(sink, fresh.begin, fresh.end, [&](std::size_t at, std::size_t count, Id* out) {
        return simd::select_overlapping(&los_.keys()[at], &his_[at], &ids_[at], count, query, out);
      });
      ops.add(old.size() + fresh.size());
      if (const IndexRange later{fresh.end, begun[i]}; !later.empty()) {
        emit_all(sink, slice(ids_, later));
        ops.add(later.size());
      }
      end_answer();
    }
  }

  RankIndex los_;  // This, his_ and ids_ are in the order of lower ends.
  Buffer<double> his_;
  Buffer<Id> ids_;
  RankIndex sorted_his_;
  RankIndex starts_;  // Of every window but the first.
  Buffer<Window> windows_;
  Buffer<double> carried_his_;
  Buffer<Id> carried_ids_;
};

}  // namespace geobound
