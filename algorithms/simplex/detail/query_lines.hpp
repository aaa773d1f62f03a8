/// The borders of a query in floating point, and on the grid of a node. Each border has a margin there that covers
/// every rounding, and decides all points outside that margin. The arrays hold one border in each lane of a vector.
#pragma once

#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/simplex/detail/exact_border.hpp"
#include "geobound/algorithms/simplex/detail/sheared_grid.hpp"

namespace geobound::detail {

inline constexpr std::size_t kLineLanes = 4;

/// The score of a grid point p for line i is the sum of floor(weights[j][i] p[j] / 65536) for j = 0, 1. A point is
/// certainly left of the line if its score is above left[i], and right of it if the score is below right[i].
struct alignas(kCacheLine) GridLines {
  /// Each of the two terms of a score is off by at most (32000 / 2 + 32767 * 3 / 4) / 65536, from rounding the weight
  /// and the point.
  static constexpr double kMargin = 1.3;
  /// Each number is stored with this added. That rounds it, and leaves it in the lowest 16 bits of the double.
  static constexpr double kRounder = 0x1.8p52;

  using Lanes = std::array<double, kLineLanes>;
  std::array<Lanes, 2> weights;
  Lanes left;
  Lanes right;
};

/// Line i is the function normal[][i] · (point - anchor[][i]), which is positive left of the line.
struct alignas(kCacheLine) QueryLines {
  /// Added to a magnitude, this makes an error bound cover results that underflow.
  static constexpr double kUnderflow = 0x1p-950;

  using Lanes = std::array<double, kLineLanes>;
  std::array<Lanes, 2> anchor;
  std::array<Lanes, 2> normal;
  std::array<Lanes, 2> lost;  // The rounding error of the normal.

  /// The lanes that are left over repeat the last border.
  explicit QueryLines(std::span<const ExactBorder> borders) {
    for (std::size_t i = 0; i < borders.size(); ++i) set(i, borders[i]);
  }

  /// For the lines whose bits are set, and with twice the usual precision: the value at the origin of the shear, and
  /// how fast the value changes with the run at a fixed height.
  [[nodiscard]] std::array<Lanes, 2> precise_terms(std::uint64_t wanted, const Shear& shear) const {
    std::array<Lanes, 2> terms{};
    for (; wanted != 0; wanted &= wanted - 1) {
      const int i = std::countr_zero(wanted);
      double rest = 0;
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const auto [offset, lost_offset] = exact_difference(shear.origin[axis], anchor[axis][i]);
        const double product = normal[axis][i] * offset;
        terms[0][i] += product;
        rest += std::fma(normal[axis][i], offset, -product) + (normal[axis][i] * lost_offset + lost[axis][i] * offset);
      }
      terms[0][i] += rest;
      terms[1][i] = std::fma(normal[1 - shear.axis][i], shear.slope, normal[shear.axis][i]) +
                    (lost[shear.axis][i] + lost[1 - shear.axis][i] * shear.slope);
    }
    return terms;
  }

 private:
  /// Sets the lanes from `first` on. The normal is scaled by a power of two to a length near 1. If that underflows or
  /// comes close to it, the normal becomes NaN, and the line decides nothing.
  void set(std::size_t first, const ExactBorder& line) {
    constexpr std::uint64_t kExponent = 0x7ffULL << 52;
    const Border& border = line.border();
    const std::array parts{exact_difference(border.from[1], border.to[1]),
                           exact_difference(border.to[0], border.from[0])};
    const double longer = std::max(std::abs(parts[0][0]), std::abs(parts[1][0]));
    const auto power = std::bit_cast<double>(std::bit_cast<std::uint64_t>(longer) & kExponent);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Point2 scaled{parts[axis][0] * (1 / power), parts[axis][1] * (1 / power)};
      const bool is_exact = (scaled[0] * power == parts[axis][0]) & (scaled[1] * power == parts[axis][1]) &
                            ((scaled[0] == 0) | (std::abs(scaled[0]) > kUnderflow));
      for (std::size_t i = first; i < kLineLanes; ++i) {
        anchor[axis][i] = line.anchor()[axis];
        normal[axis][i] = is_exact ? scaled[0] : std::numeric_limits<double>::quiet_NaN();
        lost[axis][i] = scaled[1];
      }
    }
  }
};

}  // namespace geobound::detail
