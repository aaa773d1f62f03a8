/// The short segments of a HybridWindowTree, in a tree of their bounding boxes. Its units are blocks of 16 leaves with
/// 16 segments each. Within a block, boxes are rounded to 16-bit codes, so that a query reads few cache lines. The
/// exact segment is fetched only if its code ties with the window's, or if its box holds a corner of the window.
///
/// The boxes are split as points (x1, y1, x2, y2) of a kd-tree (Agarwal et al. 2002). Meeting a window is one bound on
/// each of these four coordinates, and the border of such a bound cuts O(n^0.75) nodes. In any other node that a query
/// reaches, every box meets the window. Its segment then does too, unless the box holds a corner of the window.
/// So space is O(n), build O(n log n), and a query O(n^0.75 + k) if no point lies in more than O(n^0.75) boxes.
#pragma once

#include <bit>

#include "geobound/algorithms/base/geometry/ordered_bits.hpp"
#include "geobound/algorithms/windowing/detail/wide_tree.hpp"

namespace geobound::detail {

/// A segment as one of the two diagonals of its box, whose sides are in `point`. The tree orders these in place and
/// keeps them. A compact copy would need fresh memory, which threads cannot fill much faster together than alone.
struct Diagonal {
  Point<4> point;
  Id id;
  std::uint32_t falls;

  [[nodiscard]] Box2 box() const { return {{point[0], point[1]}, {point[2], point[3]}}; }
  [[nodiscard]] Segment segment() const { return {{point[0], point[1 + 2 * falls]}, {point[2], point[3 - 2 * falls]}}; }
};

/// The codes of a box: lo[0], lo[1], hi[0] and hi[1].
using BoxCodes = std::array<std::int16_t, 4>;

/// Sixteen boxes as codes, with a row for each side.
struct alignas(kCacheLine) CodedBoxes {
  std::array<std::array<std::int16_t, kWidth>, 4> sides;
};

/// A monotone map from coordinates to codes, with up to 2^15 steps across a given box. It cuts the doubles by their
/// bits and not by their values, which needs no rounding and suits coordinates of any magnitude.
class BoxCoder {
 public:
  /// The codes of a missing box, which meets no window.
  static constexpr BoxCodes kMissing{INT16_MAX, INT16_MAX, INT16_MIN, INT16_MIN};

  BoxCoder() = default;

  /// `box` must enclose the segments.
  BoxCoder(const Box2& box, std::span<const Diagonal> segments)
      : origin_{ordered_bits(box.lo[0]), ordered_bits(box.lo[1])} {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      shift_[axis] = static_cast<std::uint8_t>(std::bit_width((ordered_bits(box.hi[axis]) - origin_[axis]) / kSteps));
      const auto is_even = [&](double x) { return std::countr_zero(ordered_bits(x) - origin_[axis]) > shift_[axis]; };
      even_[axis] = std::ranges::all_of(
          segments, [&](const Diagonal& s) { return is_even(s.point[axis]) && is_even(s.point[2 + axis]); });
    }
  }

  [[nodiscard]] BoxCodes operator()(const Box2& box) const {
    const auto side = [&](const Point2& corner, std::size_t axis) { return code(ordered_bits(corner[axis]), axis, 0); };
    return {side(box.lo, 0), side(box.lo, 1), side(box.hi, 0), side(box.hi, 1)};
  }

  /// On a lattice, the sides of a window often pass through endpoints, and each such tie would need the exact segment.
  /// But all endpoints then lie exactly on even steps. So the window is widened to odd steps, which changes no answer.
  [[nodiscard]] BoxCodes of_window(const Box2& window) const {
    const auto lower = [&](std::size_t axis) {
      return code(ordered_bits(window.lo[axis]) - even_[axis], axis, even_[axis]);
    };
    const auto upper = [&](std::size_t axis) { return code(ordered_bits(window.hi[axis]), axis, even_[axis]); };
    return {lower(0), lower(1), upper(0), upper(1)};
  }

 private:
  static constexpr std::uint64_t kSteps = 1 << 15;

  /// Values below the box get a code of their own, and so do those far above it.
  [[nodiscard]] std::int16_t code(std::uint64_t rank, std::size_t axis, std::uint64_t odd) const {
    const std::uint64_t step = (std::min((rank - origin_[axis]) >> shift_[axis], kSteps) | odd) + 1;
    const int unless_below = -static_cast<int>(rank >= origin_[axis]);
    return static_cast<std::int16_t>((static_cast<int>(step) & unless_below) - static_cast<int>(kSteps / 2));
  }

  std::array<std::uint64_t, 2> origin_;
  std::array<std::uint8_t, 2> shift_;
  std::array<std::uint8_t, 2> even_;  // 1 if every endpoint lies exactly on an even step, and otherwise 0.
};

struct ShortBlock {
  static constexpr std::uint32_t kSize = kWidth * kWidth;
  CodedBoxes leaves;
  BoxCoder coder;
};

class ShortSegmentTree {
 public:
  ShortSegmentTree() = default;

  /// Takes the segments with these ids.
  ShortSegmentTree(std::span<const Segment> segments, Buffer<Id> ids, OperationCounter& ops);

  /// Whether it is certain that no point lies in more than O(n^0.75) of the boxes. Time O(n).
  [[nodiscard]] bool overlaps_little(OperationCounter& ops) const;

  /// Answers at most kGroupSize windows, and returns the operations that this took.
  std::size_t search(std::span<const Box2> windows, TakeIds take) const;

  [[nodiscard]] const WideTree& top() const { return top_; }
  [[nodiscard]] std::span<const ShortBlock> blocks() const { return blocks_; }
  [[nodiscard]] std::span<const CodedBoxes> leaves() const { return leaves_; }
  [[nodiscard]] std::span<const Diagonal> segments() const { return segments_; }

  [[nodiscard]] std::size_t size() const { return top_.ids.size(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(top_, blocks_, leaves_, segments_); }

 private:
  /// Codes the segments of a block, and returns their bounding box.
  Box2 encode(std::size_t block);

  WideTree top_;
  Buffer<ShortBlock> blocks_;
  Buffer<CodedBoxes> leaves_;
  Buffer<Diagonal> segments_;
};

}  // namespace geobound::detail
