/// A compressed copy of a PointBlock. Each coordinate is rounded to a 16-bit integer, its code, on a grid laid over the
/// block's bounding box. The copy has a third of the size, and is precise enough to tell the side of a line for nearly
/// every point. If some point is too close to the line, the PointBlock is read as well.
/// It is part of OrientedLayout.
#pragma once

#include "geobound/algorithms/simplex/detail/sift.hpp"

namespace geobound::simd {

struct alignas(32) CodedBlock {
  static constexpr std::size_t kSize = PointBlock::kSize;

  /// The largest error of a test, in grid steps. Rounding x and y adds half a step each. Reading x without masking off
  /// the bits of y below it adds one step. The last quarter covers the arithmetic in single precision.
  static constexpr double kError = 2.25;

  std::array<std::int32_t, kSize> codes;  // x in the upper 16 bits, and y in the lower 16.
  Point2 origin;                          // The centre of the bounding box, which has the code (0, 0).
  double steps_per_unit;
  double magnitude;  // See magnitude_of().

  static CodedBlock of(const PointBlock& block) {
    Box2 bounds = empty_box<2>();
    for (std::size_t i = 0; i < kSize; ++i)
      bounds = enclosing(bounds, {{block.x[i], block.y[i]}, {block.x[i], block.y[i]}});
    CodedBlock coded;
    double reach = 0x1p-1000;
    double largest = 0;
    for (std::size_t axis = 0; axis < 2; ++axis) {
      coded.origin[axis] = bounds.lo[axis] / 2 + bounds.hi[axis] / 2;
      reach = std::max({reach, coded.origin[axis] - bounds.lo[axis], bounds.hi[axis] - coded.origin[axis]});
      largest = std::max({largest, -bounds.lo[axis], bounds.hi[axis]});
    }
    coded.steps_per_unit = 32767 / reach;
    coded.magnitude = magnitude_of(largest);
    const auto code_of = [steps = coded.steps_per_unit](double offset) {
      return static_cast<std::int32_t>(offset * steps + 32768.5) - 32768;  // Truncation rounds a positive number down.
    };
    for (std::size_t i = 0; i < kSize; ++i)
      coded.codes[i] = code_of(block.x[i] - coded.origin[0]) * 65536 + (code_of(block.y[i] - coded.origin[1]) & 0xffff);
    return coded;
  }
};

/// Like sift_points(), for compressed blocks. Each block holds its own magnitude, so points.magnitudes may be null.
SiftTotals sift_codes(const BlockArray<CodedBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results);

}  // namespace geobound::simd
