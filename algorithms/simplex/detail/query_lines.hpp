/// The borders of a query in floating point, and on the grids of nodes. Each border has a margin there that covers
/// every rounding, and decides all points outside that margin.
#pragma once

#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/simplex/detail/exact_border.hpp"
#include "geobound/algorithms/simplex/detail/sheared_grid.hpp"

namespace geobound::detail {

/// A query works on up to this many nodes of one level at a time.
inline constexpr std::size_t kNodesAtOnce = 48;

/// The most doubles that a query puts in one vector.
inline constexpr std::size_t kLineLanes = 4;

/// Lines on the grids of some nodes, with one slot for each pair of a line and a grid. The score of a grid point p in
/// slot i is the sum of floor(weights[j][i] p[j] / 65536) for j = 0, 1. The point is certainly left of the line if its
/// score is above left[i], and right of it if the score is below right[i].
struct alignas(kCacheLine) GridLines {
  static constexpr std::size_t kSlots = kNodesAtOnce * ConvexRange::kMostBorders;
  static_assert(kSlots % kLineLanes == 0);

  /// Each of the two terms of a score is off by at most (32000 / 2 + 32767 * 3 / 4) / 65536, from rounding the weight
  /// and the point.
  static constexpr double kMargin = 1.3;
  /// Each number is stored with this added. That rounds it, and leaves it in the lowest 16 bits of the double.
  static constexpr double kRounder = 0x1.8p52;

  using Column = std::array<double, kSlots>;
  std::array<Column, 2> weights;
  Column left;
  Column right;
};

/// The function normal · (point - anchor), which is positive left of a line.
struct QueryLine {
  /// Added to a magnitude, this makes an error bound cover results that underflow.
  static constexpr double kUnderflow = 0x1p-950;

  Point2 anchor;
  Point2 normal;
  Point2 lost;  // The rounding error of the normal.

  /// The normal is scaled by a power of two to a length near 1. If that underflows or comes close to it, the normal
  /// becomes NaN, and the line decides nothing.
  static QueryLine of(const ExactBorder& exact) {
    constexpr std::uint64_t kExponent = 0x7ffULL << 52;
    const Border& border = exact.border();
    const std::array parts{exact_difference(border.from[1], border.to[1]),
                           exact_difference(border.to[0], border.from[0])};
    const double longer = std::max(std::abs(parts[0][0]), std::abs(parts[1][0]));
    const auto power = std::bit_cast<double>(std::bit_cast<std::uint64_t>(longer) & kExponent);
    QueryLine line{exact.anchor(), {}, {}};
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Point2 scaled{parts[axis][0] * (1 / power), parts[axis][1] * (1 / power)};
      const bool is_exact = (scaled[0] * power == parts[axis][0]) & (scaled[1] * power == parts[axis][1]) &
                            ((scaled[0] == 0) | (std::abs(scaled[0]) > kUnderflow));
      line.normal[axis] = is_exact ? scaled[0] : std::numeric_limits<double>::quiet_NaN();
      line.lost[axis] = scaled[1];
    }
    return line;
  }

  /// With twice the usual precision: the value at the origin of the shear, and how fast the value changes with the run
  /// at a fixed height.
  [[nodiscard]] std::array<double, 2> precise_terms(const Shear& shear) const {
    double value = 0;
    double rest = 0;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const auto [offset, lost_offset] = exact_difference(shear.origin[axis], anchor[axis]);
      const double product = normal[axis] * offset;
      value += product;
      rest += std::fma(normal[axis], offset, -product) + (normal[axis] * lost_offset + lost[axis] * offset);
    }
    return {value + rest, std::fma(normal[1 - shear.axis], shear.slope, normal[shear.axis]) +
                              (lost[shear.axis] + lost[1 - shear.axis] * shear.slope)};
  }
};

/// What is to be put into one slot of GridLines.
struct LineAndGrid {
  const QueryLine* line;
  const ShearedGrid* grid;
};

}  // namespace geobound::detail
