/// The tuned structure for points on a line: a sorted array, searched with a RankIndex, which estimates a value's
/// position from the value itself. A batch is searched in groups of queries, so that their cache misses overlap.
#pragma once

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_index.hpp"

namespace geobound {

/// Reports or counts the points on a line that lie in a closed interval. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi in a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(log n + k), count O(log n). On evenly spread points, the searches take
/// O(1) instead of O(log n).
///
/// Example:
///
///     const std::vector<Point<1>> points{{5}, {1}, {3}};
///     const RankedArray array(points);
///     std::vector<Id> found;
///     array.report({.lo = {2}, .hi = {4}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{2});
///     assert(array.count({.lo = {3}, .hi = {5}}) == 2);
class RankedArray {
 public:
  template <Counter C = NoCounter>
  explicit RankedArray(std::span<const Point<1>> points, C&& ops = {}) {
    Buffer<double> xs;
    std::tie(xs, ids_) = distribution_sort(
        points.size(), ops, [&](std::size_t i) { return points[i][0]; },
        [](std::size_t i) { return static_cast<Id>(i); });
    xs_ = RankIndex(std::move(xs), ops);
  }

  template <Counter C = NoCounter>
  void report(const Box<1>& query, IdSink auto&& sink, C&& ops = {}) const {
    emit(find({&query, 1}, ops)[0], sink, ops);
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box<1>> queries, AnswerList& answers, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t /*offset*/, std::span<const Box<1>> group) {
      const auto hits = find(group, ops);
      for (std::size_t i = 0; i < group.size(); ++i) {
        __builtin_prefetch(ids_.data() + hits[i].begin);
        __builtin_prefetch(ids_.data() + hits[i].end);
      }
      for (std::size_t i = 0; i < group.size(); ++i) {
        emit(hits[i], answers, ops);
        answers.end_answer();
      }
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box<1>& query, C&& ops = {}) const {
    return find({&query, 1}, ops)[0].size();
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box<1>> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t offset, std::span<const Box<1>> group) {
      const auto hits = find(group, ops);
      for (std::size_t i = 0; i < group.size(); ++i) counts[offset + i] = hits[i].size();
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(xs_, ids_); }

 private:
  [[nodiscard]] std::array<IndexRange, kGroupSize> find(std::span<const Box<1>> group, Counter auto& ops) const {
    return ranks_within(xs_, group, 0, ops);
  }

  void emit(IndexRange hits, IdSink auto& sink, Counter auto& ops) const {
    emit_all(sink, slice(ids_, hits));
    ops.add(hits.size());
  }

  RankIndex xs_;
  Buffer<Id> ids_;
};

}  // namespace geobound
