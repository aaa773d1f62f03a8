/// Drops points that cannot be vertices of the hull, in O(n) time and with comparisons only.
///
/// A point is not a vertex if each of the eight octants around it holds another point. To find such points, a grid on x
/// and y cuts space into vertical columns. Seen from one column, the columns that differ from it in both x and y form
/// four quadrants. If each quadrant has a point at least as high as p and a point at least as low, p is dropped.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// A square grid of about (2n)^(2/3) columns, and at most 256 x 256, over the bounding box of a sample of the points.
class ColumnGrid {
 public:
  static constexpr Interval kEmpty{kInfinity, -kInfinity};

  explicit ColumnGrid(std::span<const Point3> points) {
    while (side_ < 256 && side_ * side_ * side_ < 2 * points.size()) ++side_;
    Box3 box = empty_box<3>();
    const std::size_t samples = std::min<std::size_t>(points.size(), 512);
    for (std::size_t i = 0; i < samples; ++i) {
      const Point3& point = points[sample_position(i, samples, points.size())];
      box = enclosing(box, {point, point});
    }
    x_ = Quantiser(box.lo[0], box.hi[0], side_);
    y_ = Quantiser(box.lo[1], box.hi[1], side_);
  }

  [[nodiscard]] std::size_t size() const { return side_ * side_; }
  [[nodiscard]] std::uint16_t column_of(const Point3& point) const {
    return static_cast<std::uint16_t>(x_(point[0]) * side_ + y_(point[1]));
  }

  static Interval joined(Interval a, Interval b) { return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)}; }

  /// reach[c] is the range of z of the points in column c. Returns for each column the range of z in which a point can
  /// be dropped: the heights that lie within the reach of all four quadrants.
  [[nodiscard]] Buffer<Interval> safe_heights(const Buffer<Interval>& reach) const {
    Buffer<Interval> safe(size(), {-kInfinity, kInfinity});
    for (unsigned quadrant = 0; quadrant < 4; ++quadrant) {
      const auto mirrored = [&](std::size_t i, unsigned bit) { return (quadrant & bit) != 0 ? side_ - 1 - i : i; };
      // before[i] is the reach of all columns that are in an earlier row and at a position less than i.
      std::vector<Interval> before(side_, kEmpty);
      for (std::size_t row = 0; row < side_; ++row) {
        Interval in_row = kEmpty;
        for (std::size_t i = 0; i < side_; ++i) {
          const std::size_t column = mirrored(row, 1) * side_ + mirrored(i, 2);
          safe[column] = {std::max(safe[column].lo, before[i].lo), std::min(safe[column].hi, before[i].hi)};
          before[i] = joined(before[i], in_row);
          in_row = joined(in_row, reach[column]);
        }
      }
    }
    return safe;
  }

 private:
  std::size_t side_ = 1;
  Quantiser x_;
  Quantiser y_;
};

/// Returns the ids of the points that are kept, in ascending order. They include every copy of every vertex of the
/// hull. `points` must not be empty.
Buffer<Id> hull_candidates(std::span<const Point3> points, Counter auto& ops) {
  using Grid = ColumnGrid;
  constexpr std::size_t kBatch = 256;
  const Grid grid(points);
  const std::size_t block = std::max(8 * grid.size(), ceil_div(points.size(), 64));
  Buffer<std::uint16_t> columns(points.size());
  std::vector<Buffer<Interval>> reaches(ceil_div(points.size(), block));
  parallel_blocks(points.size(), block, ops, [&, grid](std::size_t begin, std::size_t end, auto& branch) {
    Buffer<Interval> reach(grid.size(), Grid::kEmpty);
    // One loop computes a batch of columns and the next updates them, so that no load waits for its address.
    for (std::size_t first = begin; first < end; first += kBatch) {
      const std::size_t last = std::min(end, first + kBatch);
      for (std::size_t i = first; i < last; ++i) columns[i] = grid.column_of(points[i]);
      for (std::size_t i = first; i < last; ++i) {
        reach[columns[i]] = Grid::joined(reach[columns[i]], {points[i][2], points[i][2]});
      }
    }
    reaches[begin / block] = std::move(reach);
    branch.add(end - begin);
  });
  const Buffer<Interval> safe = grid.safe_heights(tabulate(grid.size(), ops, [&](std::size_t column) {
    Interval all = Grid::kEmpty;
    for (const Buffer<Interval>& reach : reaches) all = Grid::joined(all, reach[column]);
    return all;
  }));
  return ids_where(points.size(), ops, [&](Id id) -> bool {
    return (points[id][2] < safe[columns[id]].lo) | (points[id][2] > safe[columns[id]].hi);
  });
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::hull_candidates);
