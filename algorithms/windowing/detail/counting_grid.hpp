/// Bounds the number of points in a box, in O(1). It lays a grid of about 2n cells over the points, and counts those in
/// the cells that the box meets, or surrounds, from a table of two-dimensional prefix sums.
#pragma once

#include <cmath>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/counter.hpp"

namespace geobound::detail {

class CountingGrid {
 public:
  CountingGrid(std::span<const Point2> points, Counter auto& ops)
      : side_(1 + static_cast<std::size_t>(std::sqrt(2.0 * static_cast<double>(points.size())))),
        before_((side_ + 1) * (side_ + 1), 0) {
    for (const Point2& point : points) box_ = enclosing(box_, {point, point});
    if (!points.empty()) cell_of_ = {{{box_.lo[0], box_.hi[0], side_}, {box_.lo[1], box_.hi[1], side_}}};
    for (const Point2& point : points) ++before_[index(cell_of_[0](point[0]) + 1, cell_of_[1](point[1]) + 1)];
    for (std::size_t x = 1; x <= side_; ++x) {
      std::uint32_t in_column = 0;
      for (std::size_t y = 1; y <= side_; ++y) {
        in_column += before_[index(x, y)];
        before_[index(x, y)] = before_[index(x - 1, y)] + in_column;
      }
    }
    ops.add(points.size() + before_.size());
  }

  [[nodiscard]] std::uint32_t at_most(const Box2& box) const {
    return in_cells({cell_of_[0](box.lo[0]), cell_of_[0](box.hi[0]) + 1},
                    {cell_of_[1](box.lo[1]), cell_of_[1](box.hi[1]) + 1});
  }

  [[nodiscard]] std::uint32_t at_least(const Box2& box) const {
    const auto surrounded = [&](std::size_t axis) {
      // A box that reaches past all points surrounds the outermost cells too. Products take the place of branches.
      const std::uint32_t first = (cell_of_[axis](box.lo[axis]) + 1) * std::uint32_t{box.lo[axis] > box_.lo[axis]};
      const auto end = static_cast<std::uint32_t>(side_) * std::uint32_t{box.hi[axis] >= box_.hi[axis]};
      return IndexRange{first, std::max({first, end, cell_of_[axis](box.hi[axis])})};
    };
    return in_cells(surrounded(0), surrounded(1));
  }

 private:
  [[nodiscard]] std::uint32_t in_cells(IndexRange columns, IndexRange rows) const {
    const auto left_of = [&](std::size_t x) { return before_[index(x, rows.end)] - before_[index(x, rows.begin)]; };
    return left_of(columns.end) - left_of(columns.begin);
  }

  [[nodiscard]] std::size_t index(std::size_t x, std::size_t y) const { return x * (side_ + 1) + y; }

  Box2 box_ = empty_box<2>();  // Around all points.
  std::size_t side_;
  Buffer<std::uint32_t> before_;  // The points in the cells below and left of each corner of the grid.
  std::array<Quantiser, 2> cell_of_{};
};

}  // namespace geobound::detail
