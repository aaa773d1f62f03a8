/// The index for regions whose bounding boxes say little: fans, nests, long thin regions that cross, combs and spirals.
/// Each region is cut into trapezoids, and all these go into one VolumeTree. The regions need not be clean among each
/// other. A region that touches or crosses itself may resist the cut. It enters the tree as its bounding box, and is
/// tested as a whole when a query finds that box.
#pragma once

#include "geobound/algorithms/location/detail/region_table.hpp"
#include "geobound/algorithms/location/detail/side_grid.hpp"
#include "geobound/algorithms/location/detail/side_tree.hpp"

namespace geobound::detail {

class PieceIndex {
 public:
  PieceIndex() = default;
  PieceIndex(std::span<const Region> regions, OperationCounter& ops);

  /// Finds the regions of at most kGroupSize points. It calls take(answers) on lists of labels with their points, and
  /// the points ascend through all these lists.
  void find(std::span<const Point2> points, Counter auto& ops, const auto& take) const {
    tree_.find_leaves(points, ops, [&](std::span<const Candidate> visits) {
      ChildList found;
      const std::span answers(found.data(), find_in_leaves(leaves_.data(), visits, points.data(), found));
      ops.add(kChildren * visits.size());
      take(handles_.empty() ? answers : test_whole_regions(answers, points, ops));
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_, leaves_, table_, handles_, sides_); }

 private:
  /// The box of the i-th region that was not cut has the label kWhole + i.
  static constexpr Id kWhole = kMaxLabel + 1;

  /// An intricate region has its sides in a grid if that takes them, and in a tree otherwise.
  struct Sides {
    [[nodiscard]] std::size_t bytes() const { return bytes_of(grid, tree); }
    SideGrid grid;
    SideTree tree;
  };

  /// Replaces each box in the list by the label of its region, or removes it if that region misses the point.
  std::span<Candidate> test_whole_regions(std::span<Candidate> found, std::span<const Point2> points,
                                          Counter auto& ops) const {
    std::size_t kept = 0;
    for (const auto [label, point] : found) {
      if (label < kWhole) {
        found[kept++] = {label, point};
      } else if (whole_contains(label - kWhole, points[point], ops)) {
        found[kept++] = {table_.label(handles_[label - kWhole]), point};
      }
    }
    return found.first(kept);
  }

  [[gnu::noinline]] bool whole_contains(Id i, const Point2& point, Counter auto& ops) const {
    if (!table_.is_intricate(handles_[i])) return table_.contains(handles_[i], point, ops);
    if (sides_[i].grid.empty()) return sides_[i].tree.contains(point, ops);
    bool is_inside = false;
    count_into(ops, [&](OperationCounter& own) { is_inside = sides_[i].grid.contains(point, own); });
    return is_inside;
  }

  /// Stores regions that were not cut, and returns their boxes.
  Buffer<Trapezoid> store_whole(std::span<const Region> regions, OperationCounter& ops);

  VolumeTree tree_;
  Buffer<TrapezoidLeaf> leaves_;
  RegionTable table_;
  Buffer<Id> handles_;
  Buffer<Sides> sides_;  // Only those of the intricate regions are built.
};

}  // namespace geobound::detail
