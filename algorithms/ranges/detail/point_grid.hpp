/// A grid that answers small boxes with about one cache miss. Its lines are placed so that all columns hold about
/// equally many points, and so do all rows. The points are stored column by column, so a box meets one run of them in
/// each of its columns. A cache line holds the ids of eight points beside their coordinates, which are rounded to
/// codes. The exact coordinates are read only if a point has the same code as a side of the box.
///
/// The grid declines a box that meets too many cells or points. So a query takes O(1), whatever the points are.
#pragma once

#include <bit>
#include <span>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/ranges/detail/even_codes.hpp"
#include "geobound/algorithms/ranges/detail/prefetching.hpp"

namespace geobound::detail {

/// Eight points of one column. An x-code is the column, followed by kFineBits bits. Only those bits are stored, below
/// the y-code.
struct alignas(kCacheLine) GridBlock {
  static constexpr std::uint32_t kSize = 8;
  static constexpr unsigned kFineBits = 11;
  static constexpr unsigned kYBits = 31 - kFineBits;
  static constexpr std::int32_t kMissing = -1;  // Fills a column's last block. Its y-code is below every box.

  std::array<std::int32_t, kSize> codes;
  std::array<Id, kSize> ids;
};

/// Where the grid keeps the points near a box.
struct GridWindow {
  static constexpr std::uint32_t kMostColumns = 6;
  static constexpr std::uint32_t kMostBlocks = 32;

  using Corner = std::array<std::uint32_t, 2>;  // The codes of a corner of the box.

  Corner lo;
  Corner hi;
  std::uint32_t columns;
  std::uint32_t points;                       // How many the runs have room for.
  std::array<IndexRange, kMostColumns> runs;  // Of blocks.
};

class PointGrid {
 public:
  PointGrid() = default;

  /// Takes the points in order of x, as three arrays, and their y-coordinates once more in ascending order.
  PointGrid(std::span<const double> xs, std::span<const double> ys, std::span<const Id> ids,
            std::span<const double> sorted_ys, Counter auto& ops) {
    count_into(ops, [&](OperationCounter& own) { build({xs, ys, ids}, sorted_ys, own); });
  }

  /// Returns a mask of the boxes that the grid accepts, at most kGroupSize of them. If bit i is set, windows[i] is
  /// filled in, and its points are being loaded.
  std::uint32_t locate(std::span<const Box2> group, std::span<GridWindow> windows, Counter auto& ops) const {
    std::uint32_t small = 0;
    for (std::size_t i = 0; i < group.size(); ++i)
      small |= static_cast<std::uint32_t>(encode(group[i], windows[i])) << i;
    ops.add(group.size());
    std::uint32_t accepted = 0;
    for (; small != 0; small &= small - 1) {
      const int i = std::countr_zero(small);
      accepted |= static_cast<std::uint32_t>(find_runs(windows[i], ops)) << i;
    }
    return accepted;
  }

  void report(const Box2& box, const GridWindow& window, IdSink auto& sink, Counter auto& ops) const {
    ops.add(window.points);
    emit_selected(sink, 0, window.points, [&](std::size_t, std::size_t, Id* out) { return select(box, window, out); });
  }

  [[nodiscard]] std::size_t count(const Box2& box, const GridWindow& window, Counter auto& ops) const {
    ops.add(window.points);
    return select(box, window, nullptr);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(code_of_, starts_, blocks_, exact_); }

 private:
  static_assert(GridWindow::kMostBlocks * GridBlock::kSize <= 1024, "emit_selected must take a window in one chunk");

  /// A box that is wider than `most` on an axis meets too many cells, so its codes need not be computed.
  struct WidthLimit {
    Interval keys;
    double most;

    [[nodiscard]] bool rules_out(double lo, double hi) const {
      return std::min(hi, keys.hi) - std::max(lo, keys.lo) > most;
    }
  };

  static WidthLimit width_limit(std::span<const double> sorted, std::size_t columns, OperationCounter& ops);

  struct Input {
    std::span<const double> xs;
    std::span<const double> ys;
    std::span<const Id> ids;
  };

  void build(const Input& points, std::span<const double> sorted_ys, OperationCounter& ops);
  void fill_column(std::uint32_t column, const Input& points, OperationCounter& ops);

  /// Writes the ids of the window's points that lie in the box, and returns their number. With a null `out`, it
  /// only counts them.
  std::size_t select(const Box2& box, const GridWindow& window, Id* out) const;

  /// The entry of `starts_` for the cell that holds the given codes.
  [[nodiscard]] const std::uint32_t* start_of(std::uint32_t x_code, std::uint32_t y_code) const {
    return &starts_[(x_code >> GridBlock::kFineBits) * (rows_ + 1) + (y_code >> row_bits_)];
  }

  /// Returns whether the box meets few enough cells.
  bool encode(const Box2& box, GridWindow& window) const {
    if (limits_[0].rules_out(box.lo[0], box.hi[0]) || limits_[1].rules_out(box.lo[1], box.hi[1])) return false;
    const GridWindow::Corner lo{code_of_[0].of_lower_end(box.lo[0]), code_of_[1].of_lower_end(box.lo[1])};
    const GridWindow::Corner hi{code_of_[0].of_upper_end(box.hi[0]), code_of_[1].of_upper_end(box.hi[1])};
    const std::uint32_t columns = (hi[0] >> GridBlock::kFineBits) - (lo[0] >> GridBlock::kFineBits) + 1;
    const std::uint32_t rows = (hi[1] >> row_bits_) - (lo[1] >> row_bits_) + 1;
    // A row is half as high as a column is wide. One test for both axes is easier to predict than two.
    if (std::max(columns, rows / 2) > GridWindow::kMostColumns) return false;
    window.lo = lo;
    window.hi = hi;
    window.columns = columns;
    prefetch_line(start_of(lo[0], lo[1]));
    prefetch_line(start_of(hi[0], hi[1]));
    return true;
  }

  /// Returns whether the window holds few enough points.
  bool find_runs(GridWindow& window, Counter auto& ops) const {
    const std::uint32_t* begins = start_of(window.lo[0], window.lo[1]);
    const std::uint32_t* ends = start_of(window.lo[0], window.hi[1]) + 1;
    ops.add(window.columns);
    std::uint32_t blocks = 0;
    for (std::size_t i = 0; i < window.columns; ++i) {
      const IndexRange run{begins[i * (rows_ + 1)] / GridBlock::kSize,
                           (ends[i * (rows_ + 1)] + GridBlock::kSize - 1) / GridBlock::kSize};
      if (run.size() > GridWindow::kMostBlocks - blocks) return false;
      window.runs[i] = run;
      blocks += run.size();
    }
    window.points = blocks * GridBlock::kSize;
    if (blocks_.size() * GridBlock::kSize <= kMostPointsInCache) return true;
    for (const IndexRange run : std::span(window.runs).first(window.columns)) prefetch_start(slice(blocks_, run));
    return true;
  }

  std::array<WidthLimit, 2> limits_{};
  std::array<EvenCodes, 2> code_of_;
  std::uint32_t rows_ = 0;
  unsigned row_bits_ = 0;         // A row has 2^row_bits_ y-codes.
  Buffer<std::uint32_t> starts_;  // For each column, where each of its cells starts, and where the last one ends.
  Buffer<GridBlock> blocks_;
  std::array<Buffer<double>, 2> exact_;  // The coordinates of the points in `blocks_`.
};

}  // namespace geobound::detail
