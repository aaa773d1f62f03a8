/// The tuned structure for points in space. A tree of bounding boxes is quick on every query but a thin, wide slice, so
/// the points are also kept in order along each axis, and a slice with few points is simply filtered with SIMD.
/// Space O(n), build O(n log n), query O(n^(2/3) + k), and O(log n + sqrt n) at most for a slice of sqrt n points.
#pragma once

#include "algorithms/core/box_tree.hpp"
#include "algorithms/core/distribution_sort.hpp"
#include "algorithms/core/id_sets.hpp"
#include "algorithms/core/rank_index.hpp"

namespace geobound {

class SliceTree {
 public:
  template <Counter C = NoCounter>
  explicit SliceTree(std::span<const Point3> points, C&& ops = {})
      : tree_(
            all_ids(points.size(), ops), [&](Id id) { return Box3{points[id], points[id]}; }, ops),
        thin_(2 * static_cast<std::uint32_t>(std::sqrt(points.size()))) {
    const auto coordinate = [&](std::size_t axis) {
      return [points, axis](std::size_t i) { return points[i][axis % 3]; };
    };
    for (std::size_t axis = 0; axis < 3; ++axis) {
      auto [keys, second, third, ids] =
          distribution_sort(points.size(), ops, coordinate(axis), coordinate(axis + 1), coordinate(axis + 2),
                            [](std::size_t i) { return static_cast<Id>(i); });
      orders_[axis] = {RankIndex(std::move(keys), ops), {std::move(second), std::move(third)}, std::move(ids)};
    }
  }

  template <Counter C = NoCounter>
  void report(const Box3& query, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&query, 1}, sink, ops, [] {});
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box3> queries, AnswerList& answers, C&& ops = {}) const {
    for_each_group(queries, [&](std::size_t /*offset*/, std::span<const Box3> group) {
      report_group(group, answers, ops, [&] { answers.end_answer(); });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box3& query, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch({&query, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box3> queries, std::span<std::size_t> counts, C&& ops = {}) const {
    std::fill(counts.begin(), counts.end(), 0);
    for_each_group(queries, [&](std::size_t offset, std::span<const Box3> group) {
      search(
          group, ops, [&](std::size_t query, IndexRange inside) { counts[offset + query] += inside.size(); },
          [&](std::size_t query, const Slice& thin) {
            counts[offset + query] += simd::count_rows(tests_for(group[query], thin), thin.positions.size());
          });
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, orders_); }

 private:
  struct Order {
    RankIndex keys;
    std::array<Buffer<double>, 2> others;  // The next two axes.
    Buffer<Id> ids;

    [[nodiscard]] std::size_t bytes() const { return bytes_of(keys, others, ids); }
  };

  struct Slice {
    std::size_t axis;
    IndexRange positions;
  };

  [[nodiscard]] std::array<Slice, kGroupSize> thinnest_slices(std::span<const Box3> group, Counter auto& ops) const {
    std::array<Slice, kGroupSize> slices;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto ranks = ranks_within(orders_[axis].keys, group, axis, ops);
      for (std::size_t i = 0; i < group.size(); ++i) {
        if (axis == 0 || ranks[i].size() < slices[i].positions.size()) slices[i] = {axis, ranks[i]};
      }
    }
    return slices;
  }

  [[nodiscard]] std::array<simd::ColumnTest, 2> tests_for(const Box3& query, const Slice& thinnest) const {
    std::array<simd::ColumnTest, 2> tests{};
    for (std::size_t i = 0; i < 2; ++i) {
      const std::size_t axis = (thinnest.axis + 1 + i) % 3;
      tests[i] = {orders_[thinnest.axis].others[i].data() + thinnest.positions.begin, query.lo[axis], query.hi[axis]};
    }
    return tests;
  }

  /// Calls inside(query, positions) for what the tree finds, then filter(query, slice), with an empty slice if the tree
  /// has answered the query.
  void search(std::span<const Box3> group, Counter auto& ops, const auto& inside, const auto& filter) const {
    std::array<Slice, kGroupSize> slices = thinnest_slices(group, ops);
    std::array<Box3, kGroupSize> for_tree;
    for (std::size_t i = 0; i < group.size(); ++i) {
      const bool is_thin = slices[i].positions.size() <= thin_;
      for_tree[i] = is_thin ? empty_box<3>() : group[i];
      if (!is_thin) slices[i].positions = {0, 0};
      ops.add(slices[i].positions.size());
    }
    const auto never = [](std::size_t /*query*/, std::size_t /*position*/) {
    };  // A point that meets a box is inside it.
    tree_.search(std::span(for_tree).first(group.size()), ops, inside, never,
                 [&](std::size_t query) { filter(query, slices[query]); });
  }

  void report_group(std::span<const Box3> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    const auto filter = [&](std::size_t query, const Slice& thin) {
      const auto tests = tests_for(group[query], thin);
      const std::span<const Id> ids = slice(orders_[thin.axis].ids, thin.positions);
      emit_selected(sink, 0, ids.size(), [&](std::size_t first, std::size_t count, Id* out) {
        const std::size_t kept = simd::select_rows(tests, first, count, out);
        std::transform(out, out + kept, out, element_of(ids));
        return kept;
      });
      end_answer();
    };
    search(group, ops, [&](std::size_t /*query*/, IndexRange inside) { tree_.emit(inside, sink, ops); }, filter);
  }

  BoxTree<3> tree_;
  std::uint32_t thin_;  // Filtering up to this many points is no slower than the tree.
  std::array<Order, 3> orders_;
};

}  // namespace geobound
