/// The short cut from a query to its list. For each step of the WindowGrid that is a window, a table says where the
/// list lies. The window's bounds follow from the step's number, so the table needs only four bytes for 12 intervals
/// and mostly stays in the cache. The list itself is then the only cache miss of a query.
#pragma once

#include "geobound/algorithms/intervals/detail/window_contents.hpp"

namespace geobound::detail {

class WindowDirectory {
 public:
  WindowDirectory() = default;

  WindowDirectory(const WindowGrid& grid, const WindowContents& contents, Counter auto& ops) : cell_of_(grid.cells()) {
    if (grid.steps() == 0) return;
    entries_.resize(grid.steps() + 1);
    first_own_.resize(entries_.size());
    const std::span<const double> starts = contents.starts();
    parallel_blocks(entries_.size(), kGrain / 8, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      std::size_t w = 0;
      for (auto step = static_cast<std::uint32_t>(begin); step < end; ++step) {
        const double border = grid.border(step);
        w += count_few_leading(starts.subspan(w + 1), [border](double start) { return start <= border; }, branch);
        const bool is_window = step < grid.steps() && starts[w] == border && w + 1 < starts.size() &&
                               starts[w + 1] == grid.border(step + 1);
        entries_[step] = 2 * contents.blocks(w).begin + (is_window ? 1 : 0);
        first_own_[step] = contents.own(w).begin;
      }
    });
  }

  /// Does the job of WindowContents::aim, if the query certainly starts in a step that is a window. Returns false
  /// otherwise.
  template <class Query>
  [[gnu::always_inline]] bool aim(const Query& query, WindowProbe& probe) const {
    constexpr std::uint64_t kLast = WindowGrid::kCellsPerStep - 1;
    const std::uint64_t cell = cell_of_.wide(IntervalQuery(query).lo);
    const std::uint64_t step = cell / WindowGrid::kCellsPerStep;
    const std::uint64_t from = cell % WindowGrid::kCellsPerStep;
    // Without a grid, every value falls into cell 0, so the empty table is not read.
    if (from == 0 || from == kLast || entries_[step] % 2 == 0) [[unlikely]] {
      return false;
    }
    const std::uint64_t to = std::same_as<Query, double> ? from : from + cell_of_.wide(IntervalQuery(query).hi) - cell;
    probe.blocks = {entries_[step] / 2, entries_[step + 1] / 2};
    probe.from = static_cast<std::int16_t>(from);
    probe.to = static_cast<std::int16_t>(std::min<std::uint64_t>(to, WindowContents::kCells - 1));
    probe.later = {to >= kLast ? first_own_[step + 1] : WindowProbe::kNoLater, 0};
    return true;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(entries_, first_own_); }

 private:
  Quantiser cell_of_;
  // For each border, these describe the window that holds it. An entry is twice the window's first block, plus 1 if the
  // window is exactly the step that begins at the border.
  Buffer<std::uint32_t> entries_;
  Buffer<std::uint32_t> first_own_;
};

}  // namespace geobound::detail
