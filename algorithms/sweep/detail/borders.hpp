/// Finds the strip that holds a height, among at most 2^16 strips. A table cuts the heights into equal cells, about 16
/// for each strip, and gives the borders that fall into each cell. Usually there is at most one, so one comparison
/// decides. Otherwise a binary search does, in O(log n).
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"

namespace geobound::detail {

class Borders {
 public:
  Borders() = default;

  /// `heights` must be finite and ascending. Strip i holds the heights from heights[i - 1] up to, but not including,
  /// heights[i].
  Borders(const Buffer<double>& heights, Counter auto& ops)
      : heights_(heights), before_cell_(kCellsPerStrip * heights.size() + 2, 0) {
    if (!heights.empty()) cell_of_ = FittedQuantiser(heights.front(), heights.back(), before_cell_.size() - 1, heights);
    for (const double height : heights) ++before_cell_[cell_of_(height) + 1];
    std::partial_sum(before_cell_.begin(), before_cell_.end(), before_cell_.begin());
    heights_.push_back(kInfinity);
    ops.add(before_cell_.size());
  }

  /// The upper border of a strip. It is infinite for the last one.
  [[nodiscard]] double above(std::size_t strip) const { return heights_[strip]; }

  /// `height` must be finite.
  [[nodiscard]] std::uint16_t strip_of(double height, Counter auto& ops) const {
    const std::uint32_t cell = cell_of_(height);
    const std::size_t first = before_cell_[cell];
    const std::size_t in_cell = before_cell_[cell + 1] - first;
    ops.add();
    if (in_cell > 1) [[unlikely]] {
      return static_cast<std::uint16_t>(first + count_up_to(std::span(heights_).subspan(first, in_cell), height, ops));
    }
    return static_cast<std::uint16_t>(first + (heights_[first] <= height ? 1 : 0));
  }

 private:
  static constexpr std::size_t kCellsPerStrip = 16;

  Buffer<double> heights_;
  Buffer<std::uint16_t> before_cell_;  // For each cell, the number of borders in earlier cells.
  FittedQuantiser cell_of_;
};

}  // namespace geobound::detail
