/// A packed R-tree (Roussopoulos and Leifker 1985). Each node holds the bounding boxes of eight children, and one call
/// of a SIMD kernel tests all eight. Boxes are grouped by splitting their centres as in a kd-tree (see packing.hpp).
#pragma once

#include <bit>
#include <cmath>
#include <span>
#include <vector>

#include "geobound/algorithms/base/containers/group_descent.hpp"
#include "geobound/algorithms/base/containers/packing.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound {

/// Finds the closed boxes that meet a query box, for a group of queries at a time. The tree keeps the boxes in an order
/// of its own, and a search names them by their position in that order. ids() and emit() turn positions into ids.
///
/// Requires: finite boxes, lo <= hi on every axis of a box or a query, and at most kGroupSize queries in a call.
/// Throws: LimitExceeded if there are too many boxes, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n). Query O(n^(1 - 1/D) + k) if the boxes are points, and otherwise only O(n).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {1, 1}}, {{2, 2}, {5, 5}}, {{8, 8}, {9, 9}}};
///     NoCounter ops;
///     const BoxTree<2> tree(Buffer<Id>{0, 1, 2}, element_of(boxes), ops);
///     const std::vector<Box2> queries{{{0, 0}, {3, 3}}};
///     AnswerList answers;
///     const auto inside = [&](std::uint32_t, IndexRange positions) { tree.emit(positions, answers, ops); };
///     const auto meeting = [&](std::uint32_t, std::uint32_t position) { answers(tree.ids()[position]); };
///     tree.search(queries, ops, inside, meeting, [&](std::uint32_t) { answers.end_answer(); });
///     assert(std::ranges::is_permutation(answers[0], std::vector<Id>{0, 1}));
template <std::size_t D>
class BoxTree {
 public:
  static constexpr std::uint32_t kFanOut = 8;

  BoxTree() = default;

  /// Takes the boxes box_of(id) for these ids.
  BoxTree(Buffer<Id> ids, const auto& box_of, Counter auto& ops) {
    Buffer<Id> order = grouped(std::move(ids), box_of, ops);
    const auto box_at = [&, id_at = element_of(order)](std::size_t i) { return box_of(id_at(i)); };
    *this = in_given_order(std::move(order), box_at, ops);
  }

  /// The ids in the order in which the tree would keep their boxes.
  static Buffer<Id> grouped(Buffer<Id> ids, const auto& box_of, Counter auto& ops) {
    using Centre = PackedItem<double, D>;
    auto centres = tabulate(checked_object_count(ids.size()), ops, [&](std::size_t i) {
      const Box<D> box = box_of(ids[i]);
      Centre centre{{}, ids[i]};
      for (std::size_t axis = 0; axis < D; ++axis) centre.point[axis] = box.lo[axis] / 2 + box.hi[axis] / 2;
      return centre;
    });
    pack<kFanOut>(std::span(centres), {0, static_cast<std::uint32_t>(ids.size())}, WidestAxis<D>(), ops);
    parallel_for(ids.size(), ops, [&](std::size_t i) { ids[i] = centres[i].id; });
    return ids;
  }

  /// Builds a tree without reordering: position i holds ids[i] and the box box_at(i). Nearby boxes should be adjacent.
  static BoxTree in_given_order(Buffer<Id> ids, const auto& box_at, Counter auto& ops) {
    BoxTree tree;
    tree.ids_ = std::move(ids);
    if (checked_object_count(tree.ids_.size()) > 0) tree.add_levels(box_at, ops);
    return tree;
  }

  /// For each query q in turn, calls inside(q, positions) for ranges of boxes that lie wholly in the query, and
  /// meeting(q, position) for each other box that meets it. Calls done(q) after the last of these.
  void search(std::span<const Box<D>> queries, Counter auto& ops, const auto& inside, const auto& meeting,
              const auto& done) const {
    const auto leaf = [&](std::uint32_t query, std::uint32_t node) {
      const simd::BoxMasks masks = test(queries[query], levels_[0][node]);
      for (unsigned bits = masks.meeting; bits != 0; bits &= bits - 1) {
        const std::uint32_t position = kFanOut * node + std::countr_zero(bits);
        if ((masks.inside >> std::countr_zero(bits)) % 2 == 1) {
          inside(query, IndexRange{position, position + 1});
        } else {
          meeting(query, position);
        }
      }
    };
    search_to_leaves(queries, ops, inside, leaf, done);
  }

  /// As search(), but the caller tests the boxes of a leaf. leaf(q, node) is called for each leaf that query q reaches
  /// and that is not already known to lie inside it. That leaf holds the positions from kFanOut * node on.
  void search_to_leaves(std::span<const Box<D>> queries, Counter auto& ops, const auto& inside, const auto& leaf,
                        const auto& done) const {
    const auto fetch = [&](std::uint32_t level, std::uint32_t node) {
      ops.add(kFanOut);
      prefetch_aligned(levels_[level][node]);
      if (level == 0) prefetch_line(&ids_[kFanOut * node]);
    };
    const auto test_node = [&](std::uint32_t query, std::uint32_t level, std::uint32_t node) {
      return test(queries[query], levels_[level][node]);
    };
    const PackedShape shape{static_cast<std::uint32_t>(ids_.size()), static_cast<std::uint32_t>(levels_.size() - 1)};
    descend_in_group<kFanOut>(shape, queries.size(), kEveryQuery, DescentSteps{fetch, test_node, inside, leaf, done});
  }

  /// The eight boxes of a leaf, in the layout that simd::test_boxes and simd::select_boxes take.
  [[nodiscard]] const double* leaf_bounds(std::uint32_t node) const { return levels_[0][node].sides.data(); }

  /// Reports the ids at some positions.
  void emit(IndexRange positions, IdSink auto& sink, Counter auto& ops) const {
    ops.add(positions.size());
    if (positions.size() == 1) {
      sink(ids_[positions.begin]);
    } else {
      emit_all(sink, slice(ids_, positions));
    }
  }

  /// The id and the box at each position.
  [[nodiscard]] std::span<const Id> ids() const { return ids_; }
  [[nodiscard]] Box<D> box(std::size_t position) const {
    return levels_[0][position / kFanOut].box(position % kFanOut);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(ids_, levels_); }

 private:
  /// For each axis, the lower and then the upper bounds of the children. A missing child has NaN, and fails every test.
  struct alignas(kCacheLine) Node {
    std::array<double, 2 * D * kFanOut> sides;

    [[nodiscard]] Box<D> box(std::size_t child) const {
      Box<D> result{};
      for (std::size_t axis = 0; axis < D; ++axis) {
        result.lo[axis] = sides[2 * axis * kFanOut + child];
        result.hi[axis] = sides[(2 * axis + 1) * kFanOut + child];
      }
      return result;
    }

    [[nodiscard]] Box<D> bounds() const {
      Box<D> all = box(0);
      for (std::size_t child = 1; child < kFanOut && !std::isnan(sides[child]); ++child)
        all = enclosing(all, box(child));
      return all;
    }
  };

  static simd::BoxMasks test(const Box<D>& query, const Node& node) {
    std::array<Interval, D> sides;
    for (std::size_t axis = 0; axis < D; ++axis) sides[axis] = {query.lo[axis], query.hi[axis]};
    return simd::test_boxes(node.sides.data(), sides);
  }

  void add_levels(const auto& box_at, Counter auto& ops) {
    add_level(ids_.size(), ops, box_at);
    while (levels_.back().size() > 1) {
      const std::span<const Node> below = levels_.back();
      add_level(below.size(), ops, [below](std::size_t i) { return below[i].bounds(); });
    }
  }

  void add_level(std::size_t children, Counter auto& ops, const auto& box_of) {
    levels_.push_back(tabulate(ceil_div(children, kFanOut), ops, [&](std::size_t i) {
      Node node{};
      node.sides.fill(std::numeric_limits<double>::quiet_NaN());
      for (std::size_t child = 0; child < kFanOut && kFanOut * i + child < children; ++child) {
        const Box<D> box = box_of(kFanOut * i + child);
        for (std::size_t axis = 0; axis < D; ++axis) {
          node.sides[2 * axis * kFanOut + child] = box.lo[axis];
          node.sides[(2 * axis + 1) * kFanOut + child] = box.hi[axis];
        }
      }
      return node;
    }));
  }

  Buffer<Id> ids_;
  std::vector<Buffer<Node>> levels_;  // From the leaves up. Node i has the children 8i to 8i + 7.
};

}  // namespace geobound
