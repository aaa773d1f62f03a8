/// The index for regions whose bounding boxes say little: fans, nests, long thin regions that cross, combs and spirals.
/// Each region is cut into trapezoids, and all these go into one VolumeTree. The regions need not be clean among each
/// other. A region that touches or crosses itself may resist the cut. It enters the tree as its bounding box, and is
/// tested as a whole when a query finds that box.
#pragma once

#include "geobound/algorithms/location/detail/region_table.hpp"
#include "geobound/algorithms/location/detail/side_tree.hpp"

namespace geobound::detail {

class PieceIndex {
 public:
  PieceIndex() = default;
  PieceIndex(std::span<const Region> regions, OperationCounter& ops);

  void report(const Point2& point, IdSink auto& sink, Counter auto& ops) const {
    const auto choose = [](std::size_t /*level*/, std::size_t /*node*/, const ChildPlaces& places) {
      return places.on_ray & ~places.below;
    };
    // The leaves wait in a list, so that they are loaded side by side.
    std::array<const TrapezoidLeaf*, 8> found;
    std::size_t waiting = 0;
    const auto flush = [&] {
      for (const TrapezoidLeaf* leaf : std::span(found).first(std::exchange(waiting, 0)))
        report_leaf(*leaf, point, sink, ops);
    };
    tree_.search(point, ops, choose, [&](IndexRange positions) {
      found[waiting] = &leaves_[positions.begin / kChildren];
      prefetch_aligned(*found[waiting]);
      if (++waiting == found.size()) flush();
    });
    flush();
  }

  [[nodiscard]] bool empty() const { return leaves_.empty(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, leaves_, table_, handles_, side_trees_); }

 private:
  /// The box of the i-th region that was not cut has the label kWhole + i.
  static constexpr Id kWhole = kMaxLabel + 1;

  void report_leaf(const TrapezoidLeaf& leaf, const Point2& point, IdSink auto& sink, Counter auto& ops) const {
    const LeafVerdicts verdicts = test_trapezoids(leaf, point);
    std::uint32_t inside = verdicts.inside;
    for_each_child(verdicts.unsure, [&](std::uint32_t i) { inside |= leaf.get(i).contains(point) ? 1U << i : 0; });
    ops.add(kChildren);
    for_each_child(inside, [&](std::uint32_t i) {
      const Id label = leaf.labels[i];
      if (label < kWhole) {
        sink(label);
      } else if (whole_contains(label - kWhole, point, ops)) {
        sink(table_.label(handles_[label - kWhole]));
      }
    });
  }

  [[gnu::noinline]] bool whole_contains(Id i, const Point2& point, Counter auto& ops) const {
    const Id handle = handles_[i];
    return table_.is_intricate(handle) ? side_trees_[i].contains(point, ops) : table_.contains(handle, point, ops);
  }

  /// Stores regions that were not cut, and returns their boxes.
  Buffer<Trapezoid> store_whole(std::span<const Region> regions, OperationCounter& ops);

  VolumeTree tree_;
  Buffer<TrapezoidLeaf> leaves_;
  RegionTable table_;
  Buffer<Id> handles_;
  Buffer<SideTree> side_trees_;  // Only those of the intricate regions are built.
};

}  // namespace geobound::detail
