/// Packed Hilbert R-tree (Kamel and Faloutsos 1993): sort the objects by where their centres lie on the Hilbert curve,
/// put a box around every 16 of them, a box around every 16 of those boxes, and so on up to the root. Neighbours on the
/// curve are close together, so the boxes are small on most inputs. Nothing guarantees that: this is a baseline.
#pragma once

#include <span>
#include <vector>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/geometry/hilbert.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/query/sink.hpp"

namespace geobound {
namespace detail {

/// The smallest box around an object or a query.
template <class T>
constexpr auto hilbert_box(const T& shape) {
  if constexpr (std::is_arithmetic_v<T>) {
    return Box<1>{{static_cast<double>(shape)}, {static_cast<double>(shape)}};
  } else if constexpr (std::same_as<T, Interval>) {
    return Box<1>{{shape.lo}, {shape.hi}};
  } else if constexpr (std::same_as<T, ThreeSided>) {
    return shape.box();
  } else if constexpr (requires { shape.size(); }) {
    return Box<std::tuple_size_v<T>>{shape, shape};
  } else {
    return bounds_of(shape);
  }
}

/// The position of a cell along the Hilbert curve in space, by Skilling's method (2004). A coordinate has 16 bits.
constexpr std::uint64_t hilbert_index_3d(std::array<std::uint32_t, 3> cell) {
  std::uint64_t gray_code = 0;
  for (int bit = 15; bit >= 0; --bit) {
    const std::uint32_t lower = (1U << bit) - 1;
    // The octant at this level decides how the curve lies within it, so the lower bits are mirrored or swapped.
    for (std::uint32_t& coordinate : cell) {
      const std::uint32_t upper_half = coordinate >> bit & 1;
      const std::uint32_t swapped = (cell[0] ^ coordinate) & lower * (1 - upper_half);
      coordinate ^= swapped;
      cell[0] ^= swapped | lower * upper_half;
      gray_code = 2 * gray_code + upper_half;
    }
  }
  for (int shift = 1; shift < 64; shift *= 2) gray_code ^= gray_code >> shift;
  return gray_code;
}

}  // namespace detail

/// Reports or counts the objects that meet a closed box. The objects are intervals, segments, or points or boxes in up
/// to three dimensions. A query is a box, or a number, interval, point or ThreeSided that stands for one.
///
/// Requires: finite coordinates, and lo <= hi in every object and query. A query's bounds may be infinite.
/// Throws: LimitExceeded if there are too many objects, or if the memory limit is reached.
/// Bounds: space O(n), build O(n log n), query O(n). A small query among small, evenly spread objects visits about
/// log n + k of the entries.
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {5, 3}}, {{6, 0}, {7, 1}}};
///     const HilbertRtree<Box2> tree(boxes);
///     std::vector<Id> found;
///     tree.report(Point2{4, 2}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(tree.count(Box2{{2, 0}, {6, 1}}) == 3);
template <class Object>
class HilbertRtree {
 public:
  template <Counter C = NoCounter>
  explicit HilbertRtree(std::span<const Object> objects, C&& ops = {}) {
    if (checked_object_count(objects.size()) == 0) return;
    Buffer<double> positions = curve_positions(objects, ops);
    ids_ = sort_with_order(positions, ops);
    objects_ = tabulate(ids_.size(), ops, gathered(objects, ids_));
    levels_ = levels_above(objects_, ops);
  }

  template <Counter C = NoCounter>
  void report(const auto& query, IdSink auto&& sink, C&& ops = {}) const {
    search(detail::hilbert_box(query), ops, [&](std::span<const Id> found) {
      emit_all(sink, found);
      ops.add(found.size());
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const auto& query, C&& ops = {}) const {
    std::size_t total = 0;
    search(detail::hilbert_box(query), ops, [&](std::span<const Id> found) { total += found.size(); });
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(objects_, ids_, levels_); }

 private:
  using Bounds = decltype(detail::hilbert_box(Object{}));

  static constexpr std::size_t kAxes = std::tuple_size_v<decltype(Bounds::lo)>;
  static constexpr std::size_t kNodeBits = 4;
  static constexpr std::size_t kNodeSize = 1 << kNodeBits;

  /// The entries of a node, among the `size` entries of the level below it.
  static auto entries_of(std::size_t node, std::size_t size) {
    return std::pair(node * kNodeSize, std::min((node + 1) * kNodeSize, size));
  }

  /// The box around every kNodeSize consecutive entries.
  static Buffer<Bounds> parents_of(const auto& entries, Counter auto& ops) {
    Buffer<Bounds> parents(ceil_div(entries.size(), kNodeSize));
    parallel_blocks(parents.size(), kGrain / kNodeSize, ops, [&](std::size_t first, std::size_t last, auto& branch) {
      for (std::size_t node = first; node < last; ++node) {
        const auto [begin, end] = entries_of(node, entries.size());
        Bounds box = empty_box<kAxes>();
        for (std::size_t i = begin; i < end; ++i) box = enclosing(box, detail::hilbert_box(entries[i]));
        parents[node] = box;
        branch.add(end - begin);
      }
    });
    return parents;
  }

  static std::vector<Buffer<Bounds>> levels_above(std::span<const Object> objects, Counter auto& ops) {
    std::vector<Buffer<Bounds>> levels;
    levels.push_back(parents_of(objects, ops));
    while (levels.back().size() > 1) levels.push_back(parents_of(levels.back(), ops));
    return levels;
  }

  /// Where each object's centre lies on the curve through a grid around all objects. In one dimension the curve is the
  /// axis itself. Rounding only affects the order of the objects, and so never an answer.
  static Buffer<double> curve_positions(std::span<const Object> objects, Counter auto& ops) {
    const Bounds all = levels_above(objects, ops).back()[0];
    std::array<Quantiser, kAxes> cell_of;
    for (std::size_t axis = 0; axis < kAxes; ++axis)
      cell_of[axis] = Quantiser(all.lo[axis], all.hi[axis], std::size_t{1} << (kAxes == 2 ? kHilbertBits : 16));
    return tabulate(objects.size(), ops, [&](std::size_t i) {
      const Bounds box = detail::hilbert_box(objects[i]);
      const auto centre = [&](std::size_t axis) { return box.lo[axis] / 2 + box.hi[axis] / 2; };
      [[maybe_unused]] const auto cell = [&](std::size_t axis) { return cell_of[axis](centre(axis)); };
      if constexpr (kAxes == 1) {
        return centre(0);
      } else if constexpr (kAxes == 2) {
        return static_cast<double>(hilbert_index(cell(0), cell(1)));
      } else {
        return static_cast<double>(detail::hilbert_index_3d({cell(0), cell(1), cell(2)}));
      }
    });
  }

  static bool meets(const Object& object, const Bounds& query) {
    if constexpr (std::same_as<Object, Segment>) {
      return intersects(object, query);
    } else {
      return intersects(detail::hilbert_box(object), query);
    }
  }

  void search(const Bounds& query, Counter auto& ops, const auto& take) const {
    if (!levels_.empty()) search_node(levels_.size() - 1, 0, query, ops, take);
  }

  /// Calls take(ids) for runs of objects in the answer. The objects below a node are consecutive, so a node that lies
  /// within the query is taken whole.
  void search_node(std::size_t level, std::size_t node, const Bounds& query, Counter auto& ops,
                   const auto& take) const {
    if (contains(query, levels_[level][node])) {
      const std::size_t width = kNodeSize << (kNodeBits * level);
      ops.add();
      return take(std::span(ids_).subspan(node * width, std::min(width, ids_.size() - node * width)));
    }
    const auto [begin, end] = entries_of(node, level == 0 ? objects_.size() : levels_[level - 1].size());
    ops.add(end - begin);
    if (level == 0) {
      for (std::size_t i = begin; i < end; ++i) {
        if (meets(objects_[i], query)) take(std::span(ids_).subspan(i, 1));
      }
      return;
    }
    const Buffer<Bounds>& children = levels_[level - 1];
    for (std::size_t i = begin; i < end; ++i) {
      if (intersects(children[i], query)) search_node(level - 1, i, query, ops, take);
    }
  }

  Buffer<Object> objects_;  // In the order of the curve.
  Buffer<Id> ids_;
  std::vector<Buffer<Bounds>> levels_;  // The boxes of the nodes, from the leaves up to the root.
};

}  // namespace geobound
