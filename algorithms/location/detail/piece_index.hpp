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
    const auto select = [&](std::size_t first, std::size_t count, Id* labels) {
      std::size_t kept = 0;
      for (const Trapezoid& piece : std::span(pieces_).subspan(first, count)) {
        labels[kept] = piece.label;
        bool is_inside = piece.contains(point);
        if (piece.label >= kWhole) [[unlikely]] {
          labels[kept] = table_.label(handles_[piece.label - kWhole]);
          is_inside = is_inside && whole_contains(piece.label - kWhole, point, ops);
        }
        kept += is_inside ? 1 : 0;
      }
      ops.add(count);
      return kept;
    };
    // The leaves wait in a list, so that they are loaded side by side.
    std::array<IndexRange, 16> leaves;
    std::size_t waiting = 0;
    const auto flush = [&] {
      for (const IndexRange leaf : std::span(leaves).first(std::exchange(waiting, 0))) {
        emit_selected(sink, leaf.begin, leaf.end, select);
      }
    };
    tree_.search(point, ops, choose, [&](IndexRange leaf) {
      prefetch(&pieces_[leaf.begin], VolumeTree::child_size(0));
      leaves[waiting++] = leaf;
      if (waiting == leaves.size()) flush();
    });
    flush();
  }

  [[nodiscard]] bool empty() const { return pieces_.empty(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, pieces_, table_, handles_, side_trees_); }

 private:
  /// The box of the i-th region that was not cut has the label kWhole + i.
  static constexpr Id kWhole = kMaxLabel + 1;

  [[gnu::noinline]] bool whole_contains(Id i, const Point2& point, Counter auto& ops) const {
    const Id handle = handles_[i];
    return table_.is_intricate(handle) ? side_trees_[i].contains(point, ops) : table_.contains(handle, point, ops);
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
