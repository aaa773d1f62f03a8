/// Vectorised filters that hold blocks of points, and blocks of parallelograms, against the lines of a query. They work
/// in floating point with an error bound, and leave what they cannot decide to the caller.
#pragma once

#include <cmath>
#include <span>

#include "geobound/algorithms/simplex/detail/convex_range.hpp"

namespace geobound::simd {

struct alignas(64) PointBlock {
  static constexpr std::size_t kSize = 32;
  std::array<double, kSize> x;
  std::array<double, kSize> y;
};

/// Each is its centre plus or minus two vectors. One that is not finite is never decided.
struct alignas(64) CellBlock {
  static constexpr std::size_t kSize = 16;
  using Column = std::array<double, kSize>;
  std::array<Column, 2> centre;
  std::array<Column, 2> along;
  std::array<Column, 2> across;
};

/// At least the magnitude of each coordinate; infinite where sums could overflow, which turns the filters off.
inline double magnitude_of(double largest) { return largest < 0x1p1000 ? largest : kInfinity; }

/// a x + b y + c is positive left of the line, with |a| and |b| below 1.
struct LineFilter {
  /// Evaluating costs some 16 roundings of the magnitudes, and the making of a parallelogram some 40.
  static constexpr double kRelativeError = 128 * detail::kUnitRoundoff;

  double a = 0;
  double b = 0;
  double c = 0;
  double own_error = kInfinity;

  LineFilter() = default;
  LineFilter(const Point2& from, const Point2& to) {
    const double reach = magnitude_of(std::max(std::abs(from[0]), std::abs(from[1])));
    const Point2 step{to[0] - from[0], to[1] - from[1]};
    const double longer = std::max(std::abs(step[0]), std::abs(step[1]));
    if (!std::isfinite(reach + longer)) return;
    a = -step[1] / longer;
    b = step[0] / longer;
    c = -(a * from[0] + b * from[1]);
    own_error = kRelativeError * reach + 16 * detail::kUnderflowError;
    if (reach > 16 * std::abs(c)) avoid_cancellation(from, to, longer);
  }

 private:
  /// A line that is given by two distant points would otherwise have their error near the origin too. Kahan's
  /// determinant is good to two roundings of its own value.
  void avoid_cancellation(const Point2& from, const Point2& to, double longer) {
    const double product = from[1] * to[0];
    const double determinant = std::fma(from[0], to[1], -product) + std::fma(-from[1], to[0], product);
    const double error =
        kRelativeError * std::abs(determinant / longer) + 16 * detail::kUnderflowError * (1 + 1 / longer);
    if (!(error < own_error)) return;
    c = determinant / longer;
    own_error = error;
  }
};

/// An object is a point, which must be left of all lines, or has two ends, which must lie apart across the one line.
struct SiftQuery {
  std::array<LineFilter, detail::ConvexRange::kMostBorders> lines;
  std::uint32_t all_lines;  // A bit for each.
  std::size_t ends;
};

/// A block to test. Objects with two ends have two blocks in a row, which count as one.
struct BlockVisit {
  std::uint32_t block;
  std::uint32_t lines;  // A bit for each line that is still undecided.
};

/// A bit for each element of a block.
struct Sifted {
  std::uint32_t inside;
  std::uint32_t unsure;
};

template <class Block>
struct BlockArray {
  const Block* blocks;
  std::size_t elements;
  const double* magnitudes;  // One for each block of cells, or for each CellBlock::kSize blocks of points.
};

struct SiftTotals {
  std::size_t inside;
  std::size_t unsure;
};

/// Each writes one result for each block. Of a cell that is not decided, a visit is also appended to `next`.
SiftTotals sift_cells(const BlockArray<CellBlock>& cells, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results, BlockVisit* next);
SiftTotals sift_points(const BlockArray<PointBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                       Sifted* results);
SiftTotals sift_run(const BlockArray<PointBlock>& points, std::size_t first, std::size_t count, const SiftQuery& query,
                    Sifted* results);

}  // namespace geobound::simd
