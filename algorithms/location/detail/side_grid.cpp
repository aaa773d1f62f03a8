#include "geobound/algorithms/location/detail/side_grid.hpp"

#include <numeric>

#include "geobound/algorithms/location/detail/counting_sort.hpp"
#include "geobound/algorithms/location/detail/double_pair.hpp"
#include "geobound/algorithms/location/detail/side_cells.hpp"

namespace geobound::detail {
namespace {

/// Copies the corners of a path that begins at `start`, and returns the range of its sides on the axes of the grid.
Box<4> copy_path(const Point2& start, std::span<const Point2> corners, Point2* out) {
  DoublePair a = pair_of(start);
  DoublePair lo = a;
  DoublePair hi = a;
  DoublePair last_start{-kInfinity, -kInfinity};
  DoublePair first_end = -last_start;
  for (const Point2& corner : corners) {
    const DoublePair b = pair_of(corner);
    *out++ = corner;
    lo = pair_min(lo, b);
    hi = pair_max(hi, b);
    last_start = pair_max(last_start, pair_min(a, b));
    first_end = pair_min(first_end, pair_max(a, b));
    a = b;
  }
  return {{lo[0], first_end[0], lo[1], lo[1]}, {last_start[0], hi[0], hi[1], hi[1]}};
}

/// Does the same for all rings, and ends each with its first corner.
Box<4> copy_corners(Region region, Point2* next, OperationCounter& ops) {
  Box<4> range = empty_box<4>();
  for (const Ring* ring : region) {
    const std::span corners(ring->corners);
    std::vector<Box<4>> parts(ceil_div(corners.size(), kGrain));
    parallel_blocks(corners.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, OperationCounter& branch) {
      parts[begin / kGrain] = copy_path(corners[(begin == 0 ? corners.size() : begin) - 1],
                                        corners.subspan(begin, end - begin), next + begin);
      branch.add(end - begin);
    });
    range = std::reduce(parts.begin(), parts.end(), range, enclosing<4>);
    next += corners.size();
    *next++ = corners.front();
  }
  return range;
}

/// Whether a point is above (`up` = 1) or below (`up` = -1) all sides that run between two heights, where the x of each
/// end is known only within a range. The point must lie between these ranges. A rising side is at its highest there if
/// both ends are as far left as they can be, and a falling side if they are as far right.
bool is_beyond(const Point2& point, int up, Interval from_x, double from_y, Interval to_x, double to_y) {
  const bool takes_left = (from_y <= to_y) == (up > 0);
  return orientation({takes_left ? from_x.lo : from_x.hi, from_y}, {takes_left ? to_x.lo : to_x.hi, to_y}, point) == up;
}

}  // namespace

SideGrid::SideGrid(Region region, OperationCounter& ops)
    : corners_(checked_object_count(side_count(region) + region.size())) {
  touch_pages(std::as_writable_bytes(std::span(corners_)));
  const Box<4> range = copy_corners(region, corners_.data(), ops);
  const std::array<Quantiser, 4> slab_of = choose_slabs(range, ops);
  std::array<Id, 4> counts;
  std::ranges::transform(slabs_, counts.begin(), [](const auto& slabs) { return static_cast<Id>(slabs.size()); });
  const Id cells = std::reduce(counts.begin(), counts.end(), Id{1}, std::multiplies());
  Buffer<Id> cell_of(corners_.size() - 1);
  parallel_blocks(cell_of.size(), kGrain, ops, [&](std::size_t begin, std::size_t stop, OperationCounter& branch) {
    find_side_cells(std::span(corners_).subspan(begin, stop - begin + 1), slab_of, counts, &cell_of[begin]);
    branch.add(stop - begin);
  });
  // The step from one ring to the next is no side, so it goes into a spare cell that no test looks at.
  std::size_t end = 0;
  for (const Ring* ring : region.first(region.size() - 1)) cell_of[(end += ring->corners.size() + 1) - 1] = cells;
  sides_.resize(cell_of.size());
  starts_ = counting_sort(sides_.size(), cells + 1, ops, element_of(cell_of),
                          [sides = sides_.data()](std::size_t i, Id position) { sides[position] = i; });
  const std::size_t most = 4 * sides_.size() / cells + 32;
  const Buffer<Id> crowded = ids_where(cells, ops, [&](Id cell) { return starts_[cell + 1] - starts_[cell] > most; });
  if (!crowded.empty() || range.lo[kFromX] == range.hi[kToX]) *this = {};
}

/// An x that varies over a small part of the region's width says little about a side, so it gets fewer slabs.
std::array<Quantiser, 4> SideGrid::choose_slabs(const Box<4>& range, OperationCounter& ops) {
  const double cells = 2 * std::pow(static_cast<double>(corners_.size()), 2.0 / 3);
  std::array<double, 4> counts{};
  for (const Axis axis : {kFromX, kToX}) {
    const double share = (range.hi[axis] / 2 - range.lo[axis] / 2) / (range.hi[kToX] / 2 - range.lo[kFromX] / 2);
    const double wanted = std::fmax(std::pow(cells, 0.1), share * std::pow(cells, 0.25));
    counts[axis] = range.lo[axis] == range.hi[axis] ? 1 : std::ceil(wanted);
  }
  counts[kFromY] = counts[kToY] = std::ceil(std::sqrt(cells / (counts[kFromX] * counts[kToX])));
  std::array<Quantiser, 4> slab_of;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    const double lo = range.lo[axis];
    const double hi = range.hi[axis];
    slab_of[axis] = Quantiser(lo, hi, static_cast<std::size_t>(counts[axis]));
    // The map to slabs is monotone, so any value that falls into another slab is a safe bound.
    slabs_[axis] = tabulate(static_cast<std::size_t>(counts[axis]), ops, [&](std::size_t i) {
      const auto at = [&](double offset) {
        return std::lerp(lo, hi, std::clamp((static_cast<double>(i) + offset) / counts[axis], 0.0, 1.0));
      };
      const Interval slab{at(-0x1p-10), at(1 + 0x1p-10)};
      return Interval{slab_of[axis](slab.lo) < i ? slab.lo : lo, slab_of[axis](slab.hi) > i ? slab.hi : hi};
    });
  }
  return slab_of;
}

bool SideGrid::contains(const Point2& point, OperationCounter& ops) const {
  RayTest test(point);
  Id first_cell = 0;
  for (const Interval from_x : slabs_[kFromX]) {
    for (const Interval to_x : slabs_[kToX]) {
      if (from_x.lo <= point[0] && point[0] <= to_x.hi) add_rows(from_x, to_x, first_cell, point, test, ops);
      first_cell += slabs_[kFromY].size() * slabs_[kToY].size();
      ops.add();
    }
  }
  return test.is_inside();
}

/// Adds the sides whose ends lie in two given slabs of x. Along a row they rise, so binary search finds the few cells
/// that are neither below the point nor above it.
void SideGrid::add_rows(Interval from_x, Interval to_x, Id first_cell, const Point2& point, RayTest& test,
                        OperationCounter& ops) const {
  const bool all_pass = from_x.hi <= point[0] && point[0] < to_x.lo;
  const bool all_end_here = from_x.hi < point[0] && point[0] == to_x.lo && point[0] == to_x.hi;
  for (const Interval from_y : slabs_[kFromY]) {
    const auto is_below = [&](Interval to_y) { return is_beyond(point, 1, from_x, from_y.hi, to_x, to_y.hi); };
    const auto is_not_above = [&](Interval to_y) { return !is_beyond(point, -1, from_x, from_y.lo, to_x, to_y.lo); };
    const IndexRange row{first_cell, static_cast<Id>(first_cell + slabs_[kToY].size())};
    IndexRange open = row;
    if (all_pass || all_end_here) {
      const Id below = count_leading(slabs_[kToY], is_below, ops);
      open.begin += below;
      open.end = open.begin + count_few_leading(std::span(slabs_[kToY]).subspan(below), is_not_above, ops);
    }
    if (all_pass) test.add_crossings(starts_[open.begin] - starts_[row.begin]);
    add_cells(open, test, ops);
    first_cell = row.end;
  }
}

void SideGrid::add_cells(IndexRange cells, RayTest& test, OperationCounter& ops) const {
  const std::span sides = slice(sides_, {starts_[cells.begin], starts_[cells.end]});
  for (const Id side : sides) prefetch(&corners_[side], 2);
  RayTest own = test;  // A local copy can stay in registers.
  for (const Id side : sides) own.add(corners_[side], corners_[side + 1]);
  test = own;
  ops.add(1 + sides.size());
}

}  // namespace geobound::detail
