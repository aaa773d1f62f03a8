/// A uniform grid over boxes of similar size. A cell lists the boxes that reach into it, each clipped to the cell and
/// rounded outward to whole steps, where a step is 1/128 of the cell's side. A query can thus reject nearly every box
/// that misses the point with one subtraction.
///
/// The grid takes a box only if it spans at most 4 cells along each axis, and none of these is crowded: reached by more
/// than 64 boxes. So the space is O(n), and a point has at most 64 candidates.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/location/detail/candidates.hpp"
#include "geobound/algorithms/location/detail/counting_sort.hpp"

namespace geobound::detail {

class BoxGrid {
 public:
  static constexpr std::uint32_t kMostInCell = 64;

  BoxGrid() = default;

  /// Takes what it can of the boxes box_of(handle), and leaves the others in `handles`.
  BoxGrid(Buffer<Id>& handles, const auto& box_of, Counter auto& ops) {
    if (handles.empty()) return;
    const Items items = sorted_by_row(handles, box_of, ops);
    Buffer<std::uint8_t> taken = tabulate(handles.size(), ops, [&](std::size_t i) -> std::uint8_t {
      const StepBox& box = items.boxes[i];
      const auto span = [&](std::size_t axis) { return box.hi[axis] / kSteps - box.lo[axis] / kSteps; };
      return std::max(span(0), span(1)) < kMostSpan ? 1 : 0;
    });
    if (count_entries(items, taken, ops) > kMostInCell) {
      drop_crowded(items, taken, ops);
      count_entries(items, taken, ops);
    }
    fill_entries(items, taken, ops);
    const Buffer<Id> refused = ids_where(taken.size(), ops, [&](Id i) { return taken[i] == 0; });
    handles = tabulate(refused.size(), ops, [&](std::size_t i) { return items.handles[refused[i]]; });
  }

  /// Lists the rounded boxes that contain each of at most kGroupSize points. Each step is prefetched some
  /// points ahead, so the cache misses of the points overlap.
  void find(std::span<const Point2> points, CandidateList<kMostInCell>& found, Counter auto& ops) const {
    if (entries_.empty()) return;
    std::array<std::size_t, kGroupSize> cells;
    std::array<std::uint32_t, kGroupSize> probes;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const std::uint32_t x = step_of_[0](points[i][0]);
      const std::uint32_t y = step_of_[1](points[i][1]);
      cells[i] = cell(x / kSteps, y / kSteps);
      probes[i] = clipped({{x, y}, {x, y}}, x / kSteps, y / kSteps) | kGuards;
      prefetch(&starts_[cells[i]], 2);
    }
    const auto fetch_list = [&](std::size_t i) { prefetch(entries_.data() + starts_[cells[i]], 16); };
    for (std::size_t i = 0; i < std::min(kLookAhead, points.size()); ++i) fetch_list(i);
    std::size_t count = 0;
    for (Id i = 0; i < points.size(); ++i) {
      if (i + kLookAhead < points.size()) fetch_list(i + kLookAhead);
      const std::span list = slice(entries_, {starts_[cells[i]], starts_[cells[i] + 1]});
      for (const std::uint32_t probe = probes[i]; const Entry entry : list) {
        found.entries[count] = {entry.handle, i};
        count += ((probe - entry.margins) & kGuards) == kGuards ? 1 : 0;
      }
      ops.add(1 + list.size());
    }
    found.count = count;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(starts_, entries_); }

 private:
  static constexpr std::uint32_t kSteps = 128;   // Steps along the side of a cell.
  static constexpr std::uint32_t kMostSpan = 4;  // The most cells that a box may span along one axis.
  static constexpr std::size_t kLookAhead = 12;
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

  /// The boxes, sorted by the lowest tier that they reach. A tier is 2^tier_bits rows.
  struct Items {
    Buffer<StepBox> boxes;
    Buffer<Id> handles;
    Buffer<Id> tier_starts;
    int tier_bits;
  };

  /// The rows are cut into so many bands, each of which is a parallel task.
  static std::size_t bands_for(std::size_t boxes) { return std::min<std::size_t>(ceil_div(boxes, 2 * kGrain), 128); }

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
  /// than boxes. Coordinates are halved before they are subtracted, so that the difference cannot overflow.
  void choose_cells(std::span<const Id> handles, const auto& box_of, const Box2& all, Counter auto& ops) {
    const auto count = static_cast<double>(std::min<std::size_t>(handles.size(), kMostCells));
    std::vector<double> sides(std::min<std::size_t>(handles.size(), 127));
    std::array<double, 2> wanted{};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const auto half_side = [axis](const Box2& box) { return box.hi[axis] / 2 - box.lo[axis] / 2; };
      for (std::size_t i = 0; i < sides.size(); ++i) {
        sides[i] = half_side(box_of(handles[sample_position(i, sides.size(), handles.size())]));
      }
      const auto median = sides.begin() + sides.size() / 2;
      std::nth_element(sides.begin(), median, sides.end(), counted(std::less(), ops));
      wanted[axis] = *median > 0 ? std::min(count, half_side(all) / *median) : count;
    }
    const double excess = std::sqrt(std::max(1.0, wanted[0] * wanted[1] / count));
    for (std::size_t axis = 0; axis < 2; ++axis) {
      cells_[axis] = static_cast<std::uint32_t>(std::clamp(wanted[axis] / excess, 1.0, 0x1p23));
      step_of_[axis] = Quantiser(all.lo[axis], all.hi[axis], std::size_t{cells_[axis]} * kSteps);
    }
  }

  /// Chooses the cells, and rounds the boxes to steps.
  template <Counter C>
  Items sorted_by_row(const Buffer<Id>& handles, const auto& box_of, C& ops) {
    std::vector<Box2> parts(ceil_div(handles.size(), kGrain));
    parallel_blocks(handles.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      Box2 part = empty_box<2>();
      for (std::size_t i = begin; i < end; ++i) part = enclosing(part, box_of(handles[i]));
      parts[begin / kGrain] = part;
      branch.add(end - begin);
    });
    choose_cells(handles, box_of, std::reduce(parts.begin(), parts.end(), empty_box<2>(), enclosing<2>), ops);
    auto steps = tabulate(handles.size(), ops, [&](std::size_t i) {
      const Box2 box = box_of(handles[i]);
      return StepBox{{step_of_[0](box.lo[0]), step_of_[1](box.lo[1])},
                     {step_of_[0](box.hi[0]), step_of_[1](box.hi[1])}};
    });
    const int bits = std::bit_width(cells_[1] / (16 * bands_for(steps.size())));
    Items items{Buffer<StepBox>(steps.size()), Buffer<Id>(steps.size()), {}, bits};
    touch_pages(std::as_writable_bytes(std::span(items.boxes)));
    const auto tier_of = [&](std::size_t i) { return steps[i].lo[1] / kSteps >> bits; };
    items.tier_starts = counting_sort(steps.size(), (cells_[1] >> bits) + 1, ops, tier_of, [&](std::size_t i, Id to) {
      items.boxes[to] = steps[i];
      items.handles[to] = handles[i];
    });
    return items;
  }

  /// Calls visit(item, column, row) for each cell that each taken item reaches. Each parallel task handles its own band
  /// of rows, so no two threads visit the same cell.
  template <Counter C>
  void for_each_overlap(const Items& items, std::span<const std::uint8_t> taken, C& ops, const auto& visit) const {
    const std::size_t bands = bands_for(taken.size());
    parallel_blocks(cells_[1], ceil_div(cells_[1], bands), ops, [&](std::size_t begin, std::size_t end, C& branch) {
      const std::size_t first_tier = (begin - std::min<std::size_t>(begin, kMostSpan - 1)) >> items.tier_bits;
      const std::size_t last = items.tier_starts[((end - 1) >> items.tier_bits) + 1];
      for (std::size_t i = items.tier_starts[first_tier]; i < last; ++i, branch.add()) {
        const StepBox box = items.boxes[i];
        if (taken[i] == 0) continue;
        const auto last_row = std::min<std::uint32_t>(box.hi[1] / kSteps, end - 1);
        for (auto row = std::max<std::uint32_t>(box.lo[1] / kSteps, begin); row <= last_row; ++row) {
          for (auto column = box.lo[0] / kSteps; column <= box.hi[0] / kSteps; ++column, branch.add()) {
            visit(i, column, row);
          }
        }
      }
    });
  }

  /// Sets starts_[c + 1] to the number of taken items that reach cell c, and returns the largest of these numbers.
  template <Counter C>
  std::uint32_t count_entries(const Items& items, std::span<const std::uint8_t> taken, C& ops) {
    starts_ = tabulate(cell(0, cells_[1]) + 1, ops, [](std::size_t /*cell*/) { return std::uint32_t{0}; });
    for_each_overlap(items, taken, ops, [&](std::size_t /*item*/, auto x, auto y) { ++starts_[cell(x, y) + 1]; });
    std::vector<std::uint32_t> most(ceil_div(starts_.size(), kGrain));
    parallel_blocks(starts_.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      most[begin / kGrain] = std::ranges::max(std::span(starts_).subspan(begin, end - begin));
      branch.add(end - begin);
    });
    return std::ranges::max(most);
  }

  /// Gives up every item that reaches a crowded cell, by the counts that count_entries() has left in starts_.
  template <Counter C>
  void drop_crowded(const Items& items, std::span<std::uint8_t> taken, C& ops) const {
    parallel_for(taken.size(), ops, [&](std::size_t i) {
      const StepBox& box = items.boxes[i];
      for (auto row = box.lo[1] / kSteps; row <= box.hi[1] / kSteps && taken[i] != 0; ++row) {
        for (auto column = box.lo[0] / kSteps; column <= box.hi[0] / kSteps; ++column) {
          if (starts_[cell(column, row) + 1] > kMostInCell) taken[i] = 0;
        }
      }
    });
  }

  /// starts_[c + 1] first marks the start of the list of cell c. It moves as the list fills, and so ends up at the
  /// start of the next list.
  void fill_entries(const Items& items, std::span<const std::uint8_t> taken, Counter auto& ops) {
    entries_.resize(prefix_sums(starts_, ops));
    if (entries_.empty()) return Buffer<std::uint32_t>().swap(starts_);
    for_each_overlap(items, taken, ops, [&](std::size_t i, std::uint32_t column, std::uint32_t row) {
      entries_[starts_[cell(column, row) + 1]++] = {clipped(items.boxes[i], column, row), items.handles[i]};
    });
  }

  std::array<std::uint32_t, 2> cells_{};  // Columns and rows.
  std::array<Quantiser, 2> step_of_;
  Buffer<std::uint32_t> starts_;
  Buffer<Entry> entries_;
};

}  // namespace geobound::detail
