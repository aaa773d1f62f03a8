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
      return places.in_range & ~(places.below | places.above);
    };
    tree_.search(point, ops, choose, [&](IndexRange positions) {
      for (const Trapezoid& piece : slice(pieces_, positions)) {
        if (!piece.contains(point)) continue;
        piece.label < kWhole ? static_cast<void>(sink(piece.label)) : report_whole(piece.label - kWhole, point, sink, ops);
      }
      ops.add(positions.end - positions.begin);
    });
  }

  [[nodiscard]] bool empty() const { return pieces_.empty(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, pieces_, table_, handles_, side_trees_); }

 private:
  /// The box of the i-th region that was not cut has the label kWhole + i.
  static constexpr Id kWhole = kMaxLabel + 1;

  [[gnu::noinline]] void report_whole(Id i, const Point2& point, IdSink auto& sink, Counter auto& ops) const {
    const Id handle = handles_[i];
    if (table_.is_intricate(handle) ? side_trees_[i].contains(point, ops) : table_.contains(handle, point, ops)) {
      sink(table_.label(handle));
    }
  }

  /// Stores regions that were not cut, and returns their boxes.
  Buffer<Trapezoid> store_whole(std::span<const Region> regions, OperationCounter& ops);

  VolumeTree tree_;
  Buffer<Trapezoid> pieces_;
  RegionTable table_;
  Buffer<Id> handles_;
  Buffer<SideTree> side_trees_;  // Only those of the intricate regions are built.
};

}  // namespace geobound::detail
