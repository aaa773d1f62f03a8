/// SIMD filters that test blocks of points, and blocks of parallelograms, against the lines of a query. To sift a block
/// is to mark each element as inside, outside or unsure. The filters work in floating point with an error bound, and
/// leave the unsure elements to the caller.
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

/// Sixteen parallelograms, with the corners centre ± along ± across. One with a value that is not finite is always
/// marked unsure.
struct alignas(64) CellBlock {
  static constexpr std::size_t kSize = 16;
  using Column = std::array<double, kSize>;
  std::array<Column, 2> centre;
  std::array<Column, 2> along;
  std::array<Column, 2> across;
};

/// Turns the largest absolute coordinate of some points into their magnitude, by which the filters scale their error
/// bound. From 2^1000 on, sums could overflow, so the magnitude is infinite and every element is marked unsure.
inline double magnitude_of(double largest) { return largest < 0x1p1000 ? largest : kInfinity; }

/// A directed line as a x + b y + c, which is positive left of the line. It is scaled so that |a| and |b| are at most
/// 1. `own_error` is the part of the error bound that comes from the line and not from the points.
struct LineFilter {
  /// The error bound for a magnitude of 1. Evaluating the line adds about 16 rounding errors and building a
  /// parallelogram about 40, so 128 leaves a margin.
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
  /// If `from` is far away but the line passes near the origin, c is a small difference of large numbers and has a
  /// large error. This recomputes c with Kahan's algorithm for a 2 x 2 determinant, whose relative error is at most two
  /// roundings, and keeps the new value if its error bound is smaller.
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

/// A query as the filters see it. With ends = 1, a point is inside if it is left of all the lines. With ends = 2, a
/// segment is inside if its ends are on opposite sides of lines[0].
struct SiftQuery {
  std::array<LineFilter, detail::ConvexRange::kMostBorders> lines;
  std::uint32_t all_lines;  // One bit for each line in use.
  std::size_t ends;
};

/// A block to test. With two ends, the visit covers two stored blocks: 2 * block for the first ends, and the next for
/// the second ends.
struct BlockVisit {
  std::uint32_t block;
  std::uint32_t lines;  // A bit for each line that is still undecided.
};

/// The result for one block, with one bit for each element. An element that is in neither mask is outside.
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

/// Each of these functions writes one result for each block, and returns the numbers of inside and unsure elements.
/// sift_cells() also writes a visit to `next` for each unsure cell. sift_run() tests `count` consecutive blocks against
/// all the lines.
SiftTotals sift_cells(const BlockArray<CellBlock>& cells, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results, BlockVisit* next);
SiftTotals sift_points(const BlockArray<PointBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                       Sifted* results);
SiftTotals sift_run(const BlockArray<PointBlock>& points, std::size_t first, std::size_t count, const SiftQuery& query,
                    Sifted* results);

}  // namespace geobound::simd
