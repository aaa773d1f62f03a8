/// A uniform grid over regions of similar size. A cell lists the regions whose bounding boxes reach into it. Each entry
/// also holds the box, clipped to the cell and rounded outward to whole steps, where a step is 1/128 of the cell's
/// side. A query can thus reject nearly every region whose box misses the point without loading the region.
///
/// The grid takes a region only if it spans at most 4 cells along each axis, and none of these is crowded: reached by
/// more than 32 regions. So the space is O(n), and a query tests at most 32 regions.
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/region_table.hpp"

namespace geobound::detail {

class RegionGrid {
  static constexpr std::uint32_t kMostInCell = 32;

 public:
  /// The regions that one point has yet to be tested against.
  struct Candidates {
    std::uint32_t count;
    std::array<Id, kMostInCell> handles;
  };

  RegionGrid() = default;

  /// Sets taken[i] to 1 if the grid takes regions[i], and to 0 if the caller must store that region elsewhere.
  RegionGrid(std::span<const Region> regions, Buffer<std::uint8_t>& taken, Counter auto& ops) {
    taken.clear();
    if (regions.empty()) return;
    Items items = lay_out(regions, taken, ops);
    count_entries(items, ops);
    if (std::ranges::max(starts_) > kMostInCell) {
      drop_crowded(items, taken, ops);
      count_entries(items, ops);
    }
    const auto members = tabulate(items.regions.size(), ops, [&](std::size_t i) { return regions[items.regions[i]]; });
    Buffer<Id> handles;
    table_ = RegionTable(members, handles, ops);
    // The lists are filled backwards: starts_[c] first marks the end of the list of cell c, and finally its start.
    entries_.resize(prefix_sums(starts_, ops));
    std::copy(starts_.begin() + 1, starts_.end(), starts_.begin());
    for_each_overlap(items, ops, [&](std::size_t i, std::uint32_t column, std::uint32_t row) {
      entries_[--starts_[cell(column, row)]] = {clipped(items.boxes[i], column, row), handles[i]};
    });
    if (members.empty()) starts_ = Buffer<std::uint32_t>();
  }

  /// The first half of a query: for each of at most kGroupSize points, finds the regions whose rounded boxes contain
  /// it. Each of the three loops prefetches what the next stage reads, so the cache misses of the points overlap.
  void find_candidates(std::span<const Point2> points, std::span<Candidates> found, Counter auto& ops) const {
    std::array<std::size_t, kGroupSize> cells;
    std::array<std::uint32_t, kGroupSize> probes;
    for (std::size_t i = 0; i < points.size(); ++i) found[i].count = 0;
    if (entries_.empty()) return;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::uint32_t x = step_of_[0](points[i][0]);
      const std::uint32_t y = step_of_[1](points[i][1]);
      cells[i] = cell(x / kSteps, y / kSteps);
      probes[i] = clipped({{x, y}, {x, y}}, x / kSteps, y / kSteps) | kGuards;
      prefetch(&starts_[cells[i]], 2);
    }
    for (std::size_t i = 0; i < points.size(); ++i) prefetch(entries_.data() + starts_[cells[i]], 9);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::span list = slice(entries_, {starts_[cells[i]], starts_[cells[i] + 1]});
      std::uint32_t count = 0;
      for (const Entry& entry : list) {
        found[i].handles[count] = entry.handle;
        count += ((probes[i] - entry.margins) & kGuards) == kGuards ? 1 : 0;
      }
      found[i].count = count;
      for (const Id handle : std::span(found[i].handles).first(count)) table_.prefetch(handle);
      ops.add(1 + list.size());
    }
    if (!table_.has_strips()) return;
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (const Id handle : std::span(found[i].handles).first(found[i].count))
        table_.prefetch_strip(handle, points[i]);
    }
  }

  /// The second half: tests the candidates of one point exactly.
  void report(const Point2& point, const Candidates& candidates, IdSink auto& sink, Counter auto& ops) const {
    for (const Id handle : std::span(candidates.handles).first(candidates.count)) {
      table_.report_if_inside(handle, point, sink, ops);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(starts_, entries_, table_); }

 private:
  static constexpr std::uint32_t kSteps = 128;   // Steps along the side of a cell.
  static constexpr std::uint32_t kMostSpan = 4;  // The most cells that a region may span along one axis.
  static constexpr std::uint32_t kMostCells = ~0U / kMostInCell;
  static constexpr std::uint32_t kGuards = 0x80808080;  // The top bit of each byte; see Entry.

  /// A box whose coordinates are steps from the grid's lower left corner. Both ends are included.
  struct StepBox {
    std::array<std::uint32_t, 2> lo;
    std::array<std::uint32_t, 2> hi;
  };

  /// The margins of a box are its distances from the four sides of the cell, 0 to 127 steps, packed one to a byte. The
  /// box contains a point if none of its margins is larger than the point's. One subtraction compares all four: set the
  /// top bit of each of the point's bytes, subtract the box's margins, and check that all four top bits are still set.
  struct Entry {
    std::uint32_t margins;
    Id handle;
  };

  /// The regions that the grid takes, sorted by the lowest row that they reach: their boxes and their input positions.
  struct Items {
    Buffer<StepBox> boxes;
    Buffer<Id> regions;
  };

  [[nodiscard]] std::size_t cell(std::uint32_t column, std::uint32_t row) const {
    return std::size_t{row} * cells_[0] + column;
  }

  /// The packed margins of a box in one cell. A margin is 0 where the box reaches beyond the cell.
  static std::uint32_t clipped(const StepBox& box, std::uint32_t column, std::uint32_t row) {
    std::uint32_t margins = 0;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::uint32_t first = (axis == 0 ? column : row) * kSteps;
      const std::uint32_t last = first + kSteps - 1;
      margins = margins << 16 | (std::max(box.lo[axis], first) - first) << 8 | (last - std::min(box.hi[axis], last));
    }
    return margins;
  }

  /// Gives a cell the median width and height of a sample of the boxes, and enlarges it if there would be more cells
  /// than regions. Coordinates are halved before they are subtracted, so that the difference cannot overflow.
  void choose_cells(std::span<const Box2> boxes, const Box2& all) {
    const auto count = static_cast<double>(std::min<std::size_t>(boxes.size(), kMostCells));
    std::array<double, 2> wanted{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const auto half_side = [axis](const Box2& box) { return box.hi[axis] / 2 - box.lo[axis] / 2; };
      std::vector<double> sides(std::min<std::size_t>(boxes.size(), 255));
      for (std::size_t i = 0; i < sides.size(); ++i) sides[i] = half_side(boxes[i * boxes.size() / sides.size()]);
      std::ranges::sort(sides);
      const double median = sides[sides.size() / 2];
      wanted[axis] = median > 0 ? std::min(count, half_side(all) / median) : count;
    }
    const double excess = std::sqrt(std::max(1.0, wanted[0] * wanted[1] / count));
    for (std::size_t axis = 0; axis < 2; ++axis) {
      cells_[axis] = static_cast<std::uint32_t>(std::clamp(wanted[axis] / excess, 1.0, 0x1p23));
      step_of_[axis] = Quantiser(all.lo[axis], all.hi[axis], std::size_t{cells_[axis]} * kSteps);
    }
  }

  /// Chooses the cells, and returns the regions that span few enough of them, which it also marks in `taken`.
  template <Counter C>
  Items lay_out(std::span<const Region> regions, Buffer<std::uint8_t>& taken, C& ops) {
    Buffer<Box2> boxes(regions.size());
    std::vector<Box2> parts(ceil_div(regions.size(), kGrain));
    parallel_blocks(regions.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      Box2 part = empty_box<2>();
      for (std::size_t i = begin; i < end; ++i) part = enclosing(part, boxes[i] = bounds_of(regions[i]));
      parts[begin / kGrain] = part;
      branch.add(end - begin);
    });
    choose_cells(boxes, std::reduce(parts.begin(), parts.end(), empty_box<2>(), enclosing<2>));
    const auto steps = tabulate(boxes.size(), ops, [&](std::size_t i) {
      return StepBox{{step_of_[0](boxes[i].lo[0]), step_of_[1](boxes[i].lo[1])},
                     {step_of_[0](boxes[i].hi[0]), step_of_[1](boxes[i].hi[1])}};
    });
    taken = tabulate(steps.size(), ops, [&](std::size_t i) -> std::uint8_t {
      const auto span = [&](std::size_t axis) { return steps[i].hi[axis] / kSteps - steps[i].lo[axis] / kSteps; };
      return std::max(span(0), span(1)) < kMostSpan ? 1 : 0;
    });
    const Buffer<Id> small = ids_where(steps.size(), ops, [&](Id i) { return taken[i] != 0; });
    auto [rows, sorted_boxes, sorted_regions] = distribution_sort(
        small.size(), ops, [&](std::size_t i) { return static_cast<double>(steps[small[i]].lo[1] & ~(kSteps - 1)); },
        [&](std::size_t i) { return steps[small[i]]; }, element_of(small));
    return {std::move(sorted_boxes), std::move(sorted_regions)};
  }

  /// Calls visit(item, column, row) for each cell that each item reaches. Each parallel task handles its own band of
  /// rows, so no two threads visit the same cell.
  template <Counter C>
  void for_each_overlap(const Items& items, C& ops, const auto& visit) const {
    parallel_blocks(cells_[1], ceil_div(cells_[1], 32), ops, [&](std::size_t begin, std::size_t end, C& branch) {
      const auto is_early = [&](const StepBox& box) { return box.lo[1] / kSteps + kMostSpan <= begin; };
      for (std::size_t i = count_leading(items.boxes, is_early, branch); i < items.boxes.size(); ++i) {
        const StepBox box = items.boxes[i];
        if (box.lo[1] / kSteps >= end) break;
        const auto last_row = std::min<std::uint32_t>(box.hi[1] / kSteps, end - 1);
        for (auto row = std::max<std::uint32_t>(box.lo[1] / kSteps, begin); row <= last_row; ++row) {
          for (auto column = box.lo[0] / kSteps; column <= box.hi[0] / kSteps; ++column, branch.add()) {
            visit(i, column, row);
          }
        }
      }
    });
  }

  /// Sets starts_[c] to the number of items that reach cell c.
  void count_entries(const Items& items, Counter auto& ops) {
    starts_ = tabulate(cell(0, cells_[1]) + 1, ops, [](std::size_t /*cell*/) { return std::uint32_t{0}; });
    for_each_overlap(items, ops, [&](std::size_t /*item*/, auto column, auto row) { ++starts_[cell(column, row)]; });
  }

  /// Removes every item that reaches a crowded cell, by the counts that count_entries() has left in starts_.
  void drop_crowded(Items& items, Buffer<std::uint8_t>& taken, Counter auto& ops) const {
    parallel_for(items.boxes.size(), ops, [&](std::size_t i) {
      const StepBox& box = items.boxes[i];
      for (auto row = box.lo[1] / kSteps; row <= box.hi[1] / kSteps; ++row) {
        for (auto column = box.lo[0] / kSteps; column <= box.hi[0] / kSteps; ++column) {
          if (starts_[cell(column, row)] > kMostInCell) taken[items.regions[i]] = 0;
        }
      }
    });
    const Buffer<Id> kept = ids_where(items.boxes.size(), ops, [&](Id i) { return taken[items.regions[i]] != 0; });
    items = {tabulate(kept.size(), ops, [&](std::size_t i) { return items.boxes[kept[i]]; }),
             tabulate(kept.size(), ops, [&](std::size_t i) { return items.regions[kept[i]]; })};
  }

  std::array<std::uint32_t, 2> cells_{};  // Columns and rows.
  std::array<Quantiser, 2> step_of_;
  Buffer<std::uint32_t> starts_;
  Buffer<Entry> entries_;
  RegionTable table_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RegionGrid);
