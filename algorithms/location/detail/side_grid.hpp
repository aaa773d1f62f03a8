/// A containment test for one region whose s sides are long and evenly spread. One counting sort builds it, in O(s).
///
/// A side is four numbers: the x and y of its left end, and those of its right end. The range of each is cut into equal
/// slabs, which gives a grid of about s^(2/3) cells in four dimensions. All sides of a cell start in one small box and
/// end in another. So most cells pass wholly above or wholly below a point, and the test needs only their sizes.
///
/// If each number that varies has at least g slabs, then a share O(1/g) of the cells must be looked into. Here g is at
/// least s^(1/15), and the grid is refused if a cell has far more than its share of the sides. So a test takes
/// O(s^0.934) time, up to the rounding of the slabs. It takes O(s^(2/3)) if all sides span the region's width.
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/location/detail/regions.hpp"

namespace geobound::detail {

class SideGrid {
 public:
  SideGrid() = default;

  /// The grid stays empty if it does not suit the region.
  SideGrid(Region region, OperationCounter& ops);

  /// The grid must not be empty.
  [[nodiscard]] bool contains(const Point2& point, OperationCounter& ops) const;

  [[nodiscard]] Box2 bounds() const {
    return {{slabs_[kFromX].front().lo, slabs_[kFromY].front().lo}, {slabs_[kToX].back().hi, slabs_[kToY].back().hi}};
  }

  [[nodiscard]] bool empty() const { return sides_.empty(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(slabs_, corners_, starts_, sides_); }

 private:
  /// The axes of the grid. Cells that differ only in the last are consecutive, and form a row.
  enum Axis : std::uint8_t { kFromX, kToX, kFromY, kToY };

  std::array<Quantiser, 4> choose_slabs(const Box<4>& range, OperationCounter& ops);
  void add_rows(Interval from_x, Interval to_x, Id first_cell, const Point2& point, RayTest& test,
                OperationCounter& ops) const;
  void add_cells(IndexRange cells, RayTest& test, OperationCounter& ops) const;

  std::array<Buffer<Interval>, 4> slabs_;  // Neighbours overlap a little, so that rounding cannot put a value outside.
  Buffer<Point2> corners_;                 // Each ring ends with a copy of its first corner.
  Buffer<Id> starts_;                      // Where each cell begins in sides_.
  Buffer<Id> sides_;                       // Side i joins the corners i and i + 1.
};

}  // namespace geobound::detail
