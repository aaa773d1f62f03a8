/// A block of points at 16 bits a coordinate, in a frame of its own. It is a third of the size, and enough to place
/// nearly every point against a line; a block with a point that it cannot place is read again in full.
#pragma once

#include "geobound/algorithms/simplex/detail/sift.hpp"

namespace geobound::simd {

struct alignas(32) CodedBlock {
  static constexpr std::size_t kSize = PointBlock::kSize;

  /// In steps of a code: half a step of rounding on either axis, one for reading x with y still below it, and what
  /// single precision adds.
  static constexpr double kError = 2.25;

  std::array<std::int32_t, kSize> codes;  // x in the upper half, and y in the lower.
  Point2 origin;
  double steps_per_unit;
  double magnitude;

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

/// As sift_points. The array needs no magnitudes.
SiftTotals sift_codes(const BlockArray<CodedBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results);

}  // namespace geobound::simd
