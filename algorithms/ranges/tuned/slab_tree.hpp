/// Slab tree: the tuned structure for points in a rectangle. It is a layered range tree (Willard 1978) on the ranks of
/// the coordinates. A node is a vertical slab with its points sorted by y, and has 64 children, so a million points
/// need only three levels. A query stops descending as soon as it is cheaper to filter a slab's points with SIMD.
/// Counts come from a separate wavelet tree, which takes far less of the cache.
#pragma once

#include <bit>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/ranges/detail/slab_level.hpp"
#include "geobound/algorithms/ranges/detail/wavelet_counter.hpp"

namespace geobound {

/// Reports or counts the points in a closed rectangle. A point's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis of a query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: space O(n log n) with a logarithm to base 64, build O(n log n), query O(log n + k), count O(log n).
///
/// Example:
///
///     const std::vector<Point2> points{{1, 1}, {2, 5}, {4, 2}};
///     const SlabTree tree(points);
///     std::vector<Id> found;
///     tree.report({.lo = {0, 0}, .hi = {3, 3}}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{0});
///     assert(tree.count({.lo = {0, 0}, .hi = {4, 2}}) == 2);
class SlabTree {
 public:
  template <Counter C = NoCounter>
  explicit SlabTree(std::span<const Point2> points, C&& ops = {}) {
    const std::size_t size = points.size();
    const auto position = [](std::size_t i) { return static_cast<std::uint32_t>(i); };
    Buffer<double> xs;
    Buffer<double> ys_by_x;
    Buffer<Id> ids_by_x;
    std::tie(xs, ys_by_x, ids_by_x) = distribution_sort(
        size, ops, [&](std::size_t i) { return points[i][0]; }, [&](std::size_t i) { return points[i][1]; }, position);
    auto [ys, x_ranks, ids] = distribution_sort(size, ops, element_of(ys_by_x), position, element_of(ids_by_x));
    ys_by_x = Buffer<double>();  // Freed early, to lower the peak use of memory.
    ids_by_x = Buffer<Id>();
    xs_ = RankIndex(std::move(xs), ops);
    ys_ = RankIndex(std::move(ys), ops);
    counter_ = detail::WaveletCounter(x_ranks, ops);
    levels_.emplace_back(std::move(x_ranks), std::move(ids), std::countr_zero(std::bit_ceil(size)));
    while (levels_.back().slab_bits() > Level::kLeafBits) levels_.push_back(levels_.back().split(ops));
  }

  template <Counter C = NoCounter>
  void report(const Box2& query, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&query, 1}, sink, ops, [] {});
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box2> queries, AnswerList& answers, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t /*offset*/, std::span<const Box2> group) {
      report_group(group, answers, ops, [&] { answers.end_answer(); });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box2& query, C&& ops = {}) const {
    std::size_t total = 0;
    count_group({&query, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box2> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t offset, std::span<const Box2> group) {
      count_group(group, counts.subspan(offset, group.size()), ops);
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(xs_, ys_, levels_, counter_); }

 private:
  using Level = detail::SlabLevel;

  /// Filtering this many points costs about as much as stepping into one child.
  static constexpr std::uint32_t kFilterPerChild = 128;
  static constexpr std::uint32_t kMostPrefetched = 128;
  static constexpr std::uint32_t kMostFiltered = 128;  // A count filters a y-range of up to this many points.

  /// The part of a query that falls in one slab. Its answers are the points at `positions` (those within the query's
  /// y-range) whose x-ranks are in `ranks`.
  struct Part {
    std::uint32_t query;
    std::uint32_t depth;
    IndexRange ranks;
    IndexRange positions;
  };

  enum class Step : std::uint8_t { kTakeAll, kFilter, kDescend };

  [[nodiscard]] Step next_step(const Part& part) const {
    const Level& level = levels_[part.depth];
    if (level.starts_slab(part.ranks) && level.ends_slab(part.ranks)) return Step::kTakeAll;
    if (!level.has_children()) return Step::kFilter;
    return part.positions.size() <= kFilterPerChild * children_met(part) ? Step::kFilter : Step::kDescend;
  }

  [[nodiscard]] std::uint32_t children_met(const Part& part) const {
    const unsigned bits = levels_[part.depth].child_bits();
    return ((part.ranks.end - 1) >> bits) - (part.ranks.begin >> bits) + 1;
  }

  /// Returns the piece of `part` in the child that holds `x_rank`, and how many of the points at part.positions belong
  /// to children further left.
  [[nodiscard]] std::pair<Part, std::uint32_t> step_into(const Part& part, std::uint32_t x_rank) const {
    const Level& level = levels_[part.depth];
    const std::uint32_t child = x_rank >> level.child_bits() << level.child_bits();
    const IndexRange ranks{std::max(part.ranks.begin, child),
                           std::min(part.ranks.end, child + (1U << level.child_bits()))};
    const Level::Descent begin = level.descend(part.positions.begin, x_rank);
    const Level::Descent end = level.descend(part.positions.end, x_rank);
    return {{part.query, part.depth + 1, ranks, {begin.position, end.position}}, end.to_the_left - begin.to_the_left};
  }

  /// Visits the non-empty pieces of a part in its children. The leftmost and the rightmost child come first, because
  /// they tell how many points lie in the children between them. The walk over those stops once all these points are
  /// found, so it is skipped if there are none.
  void for_each_child(const Part& part, Counter auto& ops, const auto& visit) const {
    const auto enter = [&](std::uint32_t x_rank) {
      ops.add();
      const auto step = step_into(part, x_rank);
      if (!step.first.positions.empty()) visit(step.first);
      return step;
    };
    const auto [first, left_of_first] = enter(part.ranks.begin);
    if (first.ranks.end == part.ranks.end) return;
    std::uint32_t between = enter(part.ranks.end - 1).second - left_of_first - first.positions.size();
    for (std::uint32_t x_rank = first.ranks.end; between > 0;) {
      const Part child = enter(x_rank).first;
      between -= child.positions.size();
      x_rank = child.ranks.end;
    }
  }

  /// The parts that a group of queries has yet to handle, in the order of the queries. Adding a part prefetches the
  /// memory that its next step will read.
  struct Agenda {
    static constexpr std::size_t kCapacity = 8 * kGroupSize;

    void add(const SlabTree& tree, const Part& part) {
      if (part.ranks.empty() || part.positions.empty()) return;
      const Step step = tree.next_step(part);
      parts[size] = part;
      steps[size++] = step;
      const Level& level = tree.levels_[part.depth];
      if (step == Step::kDescend) {
        descends = true;
        for (const std::uint32_t position : {part.positions.begin, part.positions.end}) {
          level.prefetch_descent(position, part.ranks.begin);
          if (tree.children_met(part) > 1) level.prefetch_descent(position, part.ranks.end - 1);
        }
        return;
      }
      const std::uint32_t count = std::min(part.positions.size(), kMostPrefetched);
      if (step == Step::kFilter) prefetch(&level.x_ranks()[part.positions.begin], count);
      prefetch(&level.ids()[part.positions.begin], count);
    }

    void clear() {
      size = 0;
      descends = false;
    }

    std::array<Part, kCapacity> parts;
    std::array<Step, kCapacity> steps;
    std::size_t size = 0;
    bool descends = false;
  };

  /// All queries of the group descend together, a level at a time, so that their cache misses overlap. If a part's
  /// children would not fit in the agenda, the part is kept whole, and report_part() descends from it at the end.
  void report_group(std::span<const Box2> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    std::array<Agenda, 2> agendas;
    auto* current = agendas.data();
    auto* next = current + 1;
    const auto x_ranks = ranks_within(xs_, group, 0, ops);
    const auto y_ranks = ranks_within(ys_, group, 1, ops);
    for (std::uint32_t i = 0; i < group.size(); ++i) current->add(*this, {i, 0, x_ranks[i], y_ranks[i]});
    for (std::size_t depth = 1; depth < levels_.size() && current->descends; ++depth) {
      next->clear();
      for (std::size_t i = 0; i < current->size; ++i) {
        const Part& part = current->parts[i];
        const std::size_t spare = Agenda::kCapacity - next->size - (current->size - i - 1);
        if (current->steps[i] == Step::kDescend && children_met(part) <= spare) {
          for_each_child(part, ops, [&](const Part& child) { next->add(*this, child); });
        } else {
          next->parts[next->size] = part;
          next->steps[next->size++] = current->steps[i];
        }
      }
      std::swap(current, next);
    }
    for (std::size_t query = 0, i = 0; query < group.size(); ++query) {
      for (; i < current->size && current->parts[i].query == query; ++i) {
        report_part(current->parts[i], current->steps[i], sink, ops);
      }
      end_answer();
    }
  }

  template <class Sink, Counter C>
  void report_part(const Part& part, Step step, Sink& sink, C& ops) const {
    if (step == Step::kDescend) {
      return for_each_child(part, ops, [&](const Part& child) { report_part(child, next_step(child), sink, ops); });
    }
    const Level& level = levels_[part.depth];
    ops.add(part.positions.size());
    if (step == Step::kTakeAll) return emit_all(sink, slice(level.ids(), part.positions));
    emit_selected(sink, part.positions.begin, part.positions.end, [&](std::size_t at, std::size_t count, Id* out) {
      return simd::select_ranks(&level.x_ranks()[at], &level.ids()[at], count, part.ranks.begin, part.ranks.end, out);
    });
  }

  /// Within the box's y-range, counts the points left of its right side and subtracts those left of its left side. A
  /// box is flat if its y-range holds at most kMostFiltered points; testing them all is then quicker.
  void count_group(std::span<const Box2> group, std::span<std::size_t> counts, Counter auto& ops) const {
    const auto x_ranks = ranks_within(xs_, group, 0, ops);
    const auto y_ranks = ranks_within(ys_, group, 1, ops);
    const std::uint32_t* all = levels_[0].x_ranks().data();
    const auto is_flat = [&](std::size_t i) { return y_ranks[i].size() <= kMostFiltered; };
    std::array<detail::WaveletProbe, 2 * kGroupSize> probes;
    std::size_t count = 0;
    for (std::size_t i = 0; i < group.size(); ++i) {
      if (is_flat(i)) {
        prefetch(all + y_ranks[i].begin, y_ranks[i].size());
      } else {
        for (const std::uint32_t side : {x_ranks[i].begin, x_ranks[i].end}) probes[count++] = {y_ranks[i], side, 0};
      }
    }
    if (count > 0) counter_.count_left(std::span(probes).first(count), ops);
    for (std::size_t i = 0, next = 0; i < group.size(); ++i) {
      if (is_flat(i)) {
        ops.add(y_ranks[i].size());
        counts[i] = simd::count_ranks(all + y_ranks[i].begin, y_ranks[i].size(), x_ranks[i].begin, x_ranks[i].end);
      } else {
        counts[i] = probes[next + 1].found - probes[next].found;
        next += 2;
      }
    }
  }

  RankIndex xs_;
  RankIndex ys_;
  std::vector<Level> levels_;
  detail::WaveletCounter counter_;
};

}  // namespace geobound
