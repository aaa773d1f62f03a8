/// Multi-level segment tree (Edelsbrunner and Maurer 1981): a segment tree on the first axis, in which the list of each
/// node is a segment tree on the next axis, and so on. It finds the boxes that contain a point.
/// Space O(n log^D n), query O(log^D n + k), count O(log^D n). An interval tree as the last level stores each box once,
/// and so saves a factor of log n in space.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/centres.hpp"
#include "geobound/algorithms/sweep/detail/tree_forest.hpp"

namespace geobound {

enum class LastLevel : std::uint8_t { kSegmentTree, kIntervalTree };

namespace detail {

template <std::size_t D>
auto side_of_box(std::span<const Box<D>> boxes, std::size_t axis) {
  return [boxes, axis](Id id) { return Interval{boxes[id].lo[axis], boxes[id].hi[axis]}; };
}

/// Below the last segment trees: every box in a list contains the point.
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

/// An interval tree on the last axis for each list. Its centres are the slots.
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
  std::array<Buffer<std::uint32_t>, 2> keys_;  // First slots, and last slots inverted, so that both lists ascend.
  std::array<Buffer<Id>, 2> ids_;
};

/// A segment tree on one axis for each list. Over 2m slots, node i has the children 2i and 2i + 1, and slot s is the
/// leaf 2m + s.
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
