/// A grid of equal steps along the line, with one step for about 12 intervals. Where it can, a WindowList uses the
/// steps as its windows, because arithmetic finds a step with no search. The width of a step has only a few significant
/// bits, and every border is a multiple of it, so all borders are computed without rounding.
#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "geobound/algorithms/base/containers/key_coder.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"

namespace geobound::detail {

class WindowGrid {
 public:
  /// A step becomes a window only if it meets at most this many intervals.
  static constexpr std::uint32_t kLongestList = 64;

  /// Each step is divided into this many cells, which are numbered along the whole grid.
  static constexpr std::uint64_t kCellsPerStep = 1U << 15;

  /// A grid with no steps.
  WindowGrid() = default;

  /// Fits a grid to the sorted lower and upper ends. It has no steps if they are too unevenly spread to gain from one.
  WindowGrid(std::span<const double> los, std::span<const double> his) {
    constexpr std::size_t kIntervalsPerStep = 12;
    if (los.size() <= kLongestList) return;
    const Interval range{range_without_outliers(los).lo, range_without_outliers(his).hi};
    const std::size_t wanted = los.size() / kIntervalsPerStep;
    const double width = with_few_bits((range.hi - range.lo) / static_cast<double>(wanted));
    const double farthest = std::max(-range.lo, range.hi);
    const bool is_exact = width > 0x1p-900 && farthest < 0x1p1020 && farthest / width < 0x1p44;
    if (!is_exact || is_mostly_crowded(los, kLongestList / 2, width)) return;
    // Ends that repeat would tie with many queries inside a step. Without a grid, windows start at such ends instead.
    if (is_mostly_crowded(los, 3, width / kCellsPerStep)) return;
    width_ = width;
    origin_ = std::floor(range.lo / width) * width;
    steps_ = static_cast<std::uint32_t>((range.hi - origin_) / width) + 1;
    cell_of_ = Quantiser(origin_, border(steps_), steps_ * kCellsPerStep);
  }

  [[nodiscard]] std::uint32_t steps() const { return steps_; }

  /// The map to cells. Rounding moves a value by less than a cell, so the step of a value is certain unless it falls
  /// into a step's first or last cell.
  [[nodiscard]] const Quantiser& cells() const { return cell_of_; }

  /// Where a step begins, for step <= steps().
  [[nodiscard]] double border(std::uint32_t step) const { return origin_ + step * width_; }

  /// The step from `start` to `stop`, if there is one.
  [[nodiscard]] std::optional<std::uint32_t> step_between(double start, double stop) const {
    if (steps_ == 0 || stop != start + width_) return std::nullopt;
    const std::uint32_t step = likely_step(start + width_ / 2);
    return border(step) == start ? std::optional(step) : std::nullopt;
  }

  /// The first border above x, or infinity if there is none.
  [[nodiscard]] double border_above(double x) const {
    if (steps_ == 0) return kInfinity;
    std::uint32_t step = likely_step(x);
    while (step <= steps_ && border(step) <= x) ++step;
    return step <= steps_ ? border(step) : kInfinity;
  }

 private:
  [[nodiscard]] std::uint32_t likely_step(double x) const {
    return static_cast<std::uint32_t>(cell_of_.wide(x) / kCellsPerStep);
  }

  /// Keeps the 8 leading bits of x. Its product with any integer below 2^45 is then exact.
  static double with_few_bits(double x) { return std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) >> 45 << 45); }

  /// Whether `length` consecutive lower ends span less than `width`, at three quarters of some sampled places.
  static bool is_mostly_crowded(std::span<const double> los, std::size_t length, double width) {
    constexpr std::size_t kSamples = 32;
    std::size_t crowded = 0;
    for (std::size_t i = 0; i < kSamples; ++i) {
      const std::size_t first = sample_position(i, kSamples, los.size() - length);
      crowded += los[first + length - 1] - los[first] < width ? 1 : 0;
    }
    return 4 * crowded >= 3 * kSamples;
  }

  double origin_ = 0;
  double width_ = 0;
  std::uint32_t steps_ = 0;
  Quantiser cell_of_;
};

}  // namespace geobound::detail
