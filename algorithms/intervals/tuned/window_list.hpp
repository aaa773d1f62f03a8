/// Window list, after Chazelle's filtering search (1986): the tuned structure for stabbing and overlap queries. The
/// line is cut into pieces, the windows, and each window lists the intervals that meet it. The windows are so narrow
/// that a list has only O(1 + k) entries if a point in its window lies in k intervals. A query finds its window and
/// filters that one list with SIMD. Where the intervals are evenly spread, the windows are the steps of a grid, and
/// arithmetic finds the list. Elsewhere a search does. detail/window_plan.hpp argues for the bounds.
#pragma once

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/intervals/detail/window_directory.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound {

/// Reports or counts the closed intervals that contain a point, or that meet a query interval. An interval's id is its
/// position in the input.
///
/// Requires: finite ends, and lo <= hi in every interval and query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many intervals, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(log n + k), count O(log n). On evenly spread ends, a query takes
/// O(1 + k) and a count O(1).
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
    const detail::WindowGrid grid(los_.keys(), sorted_his_.keys());
    const auto plan = detail::plan_windows(los_.keys(), sorted_his_.keys(), grid, ops);
    contents_ = detail::WindowContents(plan, grid, columns(), size > 0 ? sorted_his_.keys().back() : 0, ops);
    directory_ = detail::WindowDirectory(grid, contents_, ops);
  }

  template <Counter C = NoCounter>
  void report(IntervalQuery query, IdSink auto&& sink, C&& ops = {}) const {
    Probe probe;
    if (!directory_.aim(query, probe)) aim_by_search<IntervalQuery>({&query, 1}, Chosen(1), &probe, ops);
    const Block* blocks = contents_.all_blocks();
    detail::prefetch_list(blocks, probe.blocks);
    if (probe.later.begin != Probe::kNoLater) {
      find_later<IntervalQuery>({&query, 1}, Chosen(1), &probe, ops);
      if (!probe.later.empty()) emit_all(sink, slice(ids_, probe.later));
    }
    std::optional<std::uint32_t> window;
    for (std::uint32_t first = probe.blocks.begin; first < probe.blocks.end; first += detail::kBlocksPerPart) {
      const IndexRange part{first, std::min(first + detail::kBlocksPerPart, probe.blocks.end)};
      simd::CoarseSelection selection{};
      emit_selected(sink, 0, part.size() * Block::kSize, [&](std::size_t /*first*/, std::size_t /*count*/, Id* out) {
        selection = simd::select_coarse(blocks + first, part.size(), probe.from, probe.to, out);
        return selection.kept;
      });
      if (selection.tied) contents_.settle_ties(query, probe, part, window, columns(), sink, ops);
    }
    ops.add(cost_of(probe));
  }

  /// Appends one answer for each query. `Query` is double (a point) or Interval.
  template <class Query, Counter C = NoCounter>
  void report_batch(std::span<const Query> queries, AnswerList& answers, C&& ops = {}) const {
    if (queries.size() == 1) {
      report(queries[0], answers, ops);
      return answers.end_answer();
    }
    for (std::size_t first = 0; first < queries.size(); first += kRunSize)
      report_run(queries.subspan(first, std::min(kRunSize, queries.size() - first)), answers, ops);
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

  [[nodiscard]] std::size_t bytes() const { return bytes_of(los_, his_, ids_, sorted_his_, contents_, directory_); }

 private:
  using Probe = detail::WindowProbe;
  using Block = simd::CoarseBlock;

  /// The filter waits for memory only at the start of a run of queries, so a run is several groups long.
  static constexpr std::size_t kRunSize = 8 * kGroupSize;

  /// The positions of some queries in their group, made from a bit for each.
  class Chosen {
   public:
    explicit Chosen(std::uint32_t bits) {
      for (; bits != 0; bits &= bits - 1) positions_[size_++] = static_cast<std::uint16_t>(std::countr_zero(bits));
    }
    [[nodiscard]] std::size_t size() const { return size_; }
    std::size_t operator[](std::size_t i) const { return positions_[i]; }

   private:
    std::array<std::uint16_t, kGroupSize> positions_;
    std::size_t size_ = 0;
  };

  [[nodiscard]] detail::IntervalColumns columns() const { return {los_.keys(), his_, ids_}; }

  static std::size_t cost_of(const Probe& probe) {
    return 1 + probe.blocks.size() * Block::kSize + (probe.later.empty() ? 0 : probe.later.size());
  }

  /// Makes the probes of those queries that the directory cannot serve.
  template <class Query>
  [[gnu::noinline]] void aim_by_search(std::span<const Query> group, const Chosen& chosen, Probe* probes,
                                       Counter auto& ops) const {
    std::array<std::uint32_t, kGroupSize> windows;
    contents_.locate(chosen.size(), [&](std::size_t i) { return IntervalQuery(group[chosen[i]]).lo; }, windows, ops);
    for (std::size_t i = 0; i < chosen.size(); ++i)
      probes[chosen[i]] = contents_.aim(windows[i], IntervalQuery(group[chosen[i]]));
  }

  /// Sets later.end for the queries that reach beyond their window.
  template <class Query>
  [[gnu::noinline]] void find_later(std::span<const Query> group, const Chosen& chosen, Probe* probes,
                                    Counter auto& ops) const {
    std::array<std::uint32_t, kGroupSize> begun;
    los_.count_up_to(chosen.size(), [&](std::size_t i) { return IntervalQuery(group[chosen[i]]).hi; }, begun, ops);
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      probes[chosen[i]].later.end = begun[i];
      prefetch_line(ids_.data() + probes[chosen[i]].later.begin);
    }
  }

  /// Makes the probes of at most kGroupSize queries.
  template <class Query>
  void aim_group(std::span<const Query> group, Probe* probes, Counter auto& ops) const {
    std::uint32_t unserved = 0;
    std::uint32_t reaching = 0;
    const auto note_reach = [&](std::size_t i) {
      if constexpr (!std::same_as<Query, double>) reaching |= (probes[i].later.begin != Probe::kNoLater ? 1U : 0U) << i;
    };
    for (std::size_t i = 0; i < group.size(); ++i) {
      if (directory_.aim(group[i], probes[i])) {
        note_reach(i);
      } else {
        unserved |= 1U << i;
      }
    }
    if (unserved != 0) {
      const Chosen chosen(unserved);
      aim_by_search(group, chosen, probes, ops);
      for (std::size_t i = 0; i < chosen.size(); ++i) note_reach(chosen[i]);
    }
    if (reaching != 0) find_later(group, Chosen(reaching), probes, ops);
  }

  /// Answers at most kRunSize queries. It finds all their lists first, so that the filter can load them in advance.
  template <class Query>
  void report_run(std::span<const Query> run, AnswerList& answers, Counter auto& ops) const {
    std::array<Probe, kRunSize> probes;
    for_each_group(run,
                   [&](std::size_t offset, std::span<const Query> group) { aim_group(group, &probes[offset], ops); });
    std::size_t last_tied = kRunSize;
    std::optional<std::uint32_t> window;
    const auto settle = [&](std::size_t i, IndexRange part) {
      if (std::exchange(last_tied, i) != i) window.reset();
      contents_.settle_ties(IntervalQuery(run[i]), probes[i], part, window, columns(), answers, ops);
    };
    detail::filter_windows({probes.data(), run.size()}, contents_.all_blocks(), ids_.data(), answers, settle);
    for (std::size_t i = 0; i < run.size(); ++i) ops.add(cost_of(probes[i]));
  }

  RankIndex los_;  // los_, his_ and ids_ hold the intervals, sorted by lower end.
  Buffer<double> his_;
  Buffer<Id> ids_;
  RankIndex sorted_his_;
  detail::WindowContents contents_;
  detail::WindowDirectory directory_;
};

}  // namespace geobound
