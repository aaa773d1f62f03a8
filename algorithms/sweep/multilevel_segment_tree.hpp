/// Multi-level segment tree (Edelsbrunner and Maurer 1981): a segment tree on the first axis, in which the list of each
/// node is stored as a segment tree on the next axis, and so on. The last level may be an interval tree instead. That
/// stores each box of its list only once, and so saves a factor of log n in space.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/centres.hpp"
#include "geobound/algorithms/sweep/detail/tree_forest.hpp"

namespace geobound {

/// The kind of tree that is used for the last axis.
enum class LastLevel : std::uint8_t { kSegmentTree, kIntervalTree };

namespace detail {

template <std::size_t D>
auto side_of_box(std::span<const Box<D>> boxes, std::size_t axis) {
  return [boxes, axis](Id id) { return Interval{boxes[id].lo[axis], boxes[id].hi[axis]}; };
}

/// The node lists of the segment trees on the last axis. Every axis has been tested by then, so all boxes in a list
/// that the search reaches contain the point.
class PlainLists {
 public:
  PlainLists() = default;
  PlainLists(IdLists lists, const auto& /*boxes*/, Counter auto& /*ops*/) : lists_(std::move(lists)) {}

  void search(std::size_t list, const auto& /*point*/, Counter auto& /*ops*/, const auto& visit) const {
    visit(slice(lists_.ids, {lists_.starts[list], lists_.starts[list + 1]}));
  }

  [[nodiscard]] std::size_t bytes() const { return lists_.bytes(); }

 private:
  IdLists lists_;
};

/// One interval tree on the last axis for each list of boxes. The centres of a tree are the slots of its list (see
/// EndpointForest).
template <std::size_t D>
class IntervalForest {
 public:
  IntervalForest() = default;

  IntervalForest(const IdLists& lists, std::span<const Box<D>> boxes, Counter auto& ops) {
    Buffer<IndexRange> covered;
    slots_ = EndpointForest(lists, side_of_box(boxes, D - 1), covered, ops);
    const auto for_centre = [&](IndexRange /*list*/, std::uint32_t entry, const auto& visit) {
      visit(highest_centre(covered[entry].begin, covered[entry].end - 1));
    };
    IdLists centres = deal_to_nodes(slots_, covered.size(), 2, for_centre, std::identity(), ops);
    starts_ = std::move(centres.starts);
    for (const std::size_t side : {0, 1}) {
      const auto key_of = [&](std::uint32_t entry) {
        return side == 0 ? covered[entry].begin : ~(covered[entry].end - 1);
      };
      const auto less = [&](std::uint32_t a, std::uint32_t b) { return key_of(a) < key_of(b); };
      Id* entries = centres.ids.data();
      slots_.for_each_tree(ops, [&](IndexRange list, auto& branch) {
        for (std::uint32_t node = 2 * list.begin; node < 2 * list.end; ++node) {
          std::sort(entries + starts_[node], entries + starts_[node + 1], counted(less, branch));
        }
      });
      keys_[side] = tabulate(covered.size(), ops, [&](std::size_t i) { return key_of(entries[i]); });
      ids_[side] = tabulate(covered.size(), ops, [&](std::size_t i) { return lists.ids[entries[i]]; });
    }
  }

  void search(std::size_t tree, const Point<D>& point, Counter auto& ops, const auto& visit) const {
    const IndexRange list = slots_.list(tree);
    const std::uint32_t slot = slots_.locate(list, point[D - 1], ops);
    if (slot == 0) return;
    for_each_centre_above(slot, 2 * list.size() - 1, [&](std::uint32_t centre) {
      const std::size_t side = slot < centre ? 0 : 1;
      const std::uint32_t bound = side == 0 ? slot : ~slot;
      const IndexRange at{starts_[2 * list.begin + centre], starts_[2 * list.begin + centre + 1]};
      const auto reaches = [bound](std::uint32_t key) { return key <= bound; };
      visit(slice(ids_[side], at).first(count_few_leading(slice(keys_[side], at), reaches, ops)));
      ops.add();
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(slots_, starts_, keys_, ids_); }

 private:
  EndpointForest slots_;
  Buffer<std::uint32_t> starts_;
  /// Each centre lists its boxes twice: [0] by their first slot, and [1] by the bitwise complement of their last slot.
  /// So both lists ascend, and the answers are at the front.
  std::array<Buffer<std::uint32_t>, 2> keys_;
  std::array<Buffer<Id>, 2> ids_;
};

/// One segment tree on the axis `Axis` for each list of boxes. A list of m boxes has 2m slots (see EndpointForest).
/// Node i has the children 2i and 2i + 1, and slot s is the leaf 2m + s.
template <std::size_t D, std::size_t Axis, LastLevel Last>
class SegmentForest {
 public:
  SegmentForest() = default;

  SegmentForest(const IdLists& lists, std::span<const Box<D>> boxes, Counter auto& ops) {
    Buffer<IndexRange> covered;
    slots_ = EndpointForest(lists, side_of_box(boxes, Axis), covered, ops);
    const auto for_canonical_nodes = [&](IndexRange list, std::uint32_t entry, const auto& visit) {
      std::size_t first = 2 * list.size() + covered[entry].begin;
      for (std::size_t end = 2 * list.size() + covered[entry].end; first < end; first /= 2, end /= 2) {
        if (first % 2 == 1) visit(first++);
        if (end % 2 == 1) visit(--end);
      }
    };
    next_ = Next(deal_to_nodes(slots_, covered.size(), 4, for_canonical_nodes, element_of(lists.ids), ops), boxes, ops);
  }

  void search(std::size_t tree, const Point<D>& point, Counter auto& ops, const auto& visit) const {
    const IndexRange list = slots_.list(tree);
    const std::uint32_t slot = slots_.locate(list, point[Axis], ops);
    for (std::size_t node = slot == 0 ? 0 : 2 * list.size() + slot; node > 0; node /= 2) {
      next_.search(4 * list.begin + node, point, ops, visit);
      ops.add();
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(slots_, next_); }

 private:
  using Next = std::conditional_t<Axis + 1 == D, PlainLists,
                                  std::conditional_t<Axis + 2 == D && Last == LastLevel::kIntervalTree,
                                                     IntervalForest<D>, SegmentForest<D, Axis + 1, Last>>>;

  EndpointForest slots_;
  Next next_;
};

}  // namespace detail

/// Reports or counts the closed boxes that contain a point, in D dimensions. A box's id is its position in the input.
///
/// Requires: finite coordinates, and lo <= hi on every axis.
/// Throws: LimitExceeded if the lists of one level have more than kMaxObjects entries, or if the memory limit is
/// reached.
/// Bounds: space and build O(n log^D n), query O(log^D n + k), count O(log^D n). With LastLevel::kIntervalTree and D >=
/// 2, space is O(n log^(D-1) n).
///
/// Example:
///
///     const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}, {{5, 5}, {6, 6}}};
///     const MultilevelSegmentTree<2> tree(boxes);
///     std::vector<Id> found;
///     tree.report({3, 3}, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
///     assert(tree.count({2, 1}) == 2);
template <std::size_t D, LastLevel Last = LastLevel::kSegmentTree>
class MultilevelSegmentTree {
 public:
  template <Counter C = NoCounter>
  explicit MultilevelSegmentTree(std::span<const Box<D>> boxes, C&& ops = {})
      : top_({{0, static_cast<std::uint32_t>(boxes.size())}, all_ids(boxes.size(), ops)}, boxes, ops) {}

  template <Counter C = NoCounter>
  void report(const Point<D>& point, IdSink auto&& sink, C&& ops = {}) const {
    top_.search(0, point, ops, [&](std::span<const Id> ids) {
      if (!ids.empty()) emit_all(sink, ids);
      ops.add(ids.size());
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Point<D>& point, C&& ops = {}) const {
    std::size_t total = 0;
    top_.search(0, point, ops, [&](std::span<const Id> ids) { total += ids.size(); });
    return total;
  }

  [[nodiscard]] std::size_t bytes() const { return top_.bytes(); }

 private:
  detail::SegmentForest<D, 0, Last> top_;
};

}  // namespace geobound
