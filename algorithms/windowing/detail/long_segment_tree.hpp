/// Long segments that may cross, in a partition tree. All have their direction in one octant, and are mirrored so that
/// they rise with a slope from 0 to 1. Such a segment meets a window if it passes six tests: four compare a coordinate
/// with a side of the window, and two compare its line with the upper left and the lower right corner.
///
/// A node bounds each of its 16 children by a box and by a slanted band, and is split in one of two ways:
/// - By ends, at the medians of x1, y1, x2 and y2. For a test of a coordinate, 8 children then all pass it or all fail.
/// - By lines, at the medians of their heights at two values of x. This is checked to leave any point outside 4 of the
///   16 bands. If it does not, a ham-sandwich cut in the dual plane (Willard 1982) achieves that.
///
/// A node is split by lines unless there is a gap between its segments. So parallel segments, fans and stacks are
/// simply sorted, and cost about log n + k. But on no path does one way get more than kMostAhead nodes ahead of the
/// other. Each test therefore stays undecided in at most 12 * 16 of 16 * 16 nodes, and log 192 / log 256 is under
/// 0.949.
///
/// Space O(n), build O(n log n), query O(n^0.949 + k). The heights are rounded, so the bound on a query needs segments
/// in general position, by more than a rounding error, and coordinates below 1e306. Answers are exact in any case.
#pragma once

#include "geobound/algorithms/windowing/detail/wide_tree.hpp"

namespace geobound::detail {

/// The direction of a segment, up to a half turn.
struct Octant {
  bool falls;
  bool is_steep;

  static Octant of(const Segment& segment) {
    const double dx = segment.to[0] - segment.from[0];
    const double dy = segment.to[1] - segment.from[1];
    const int falling = ((dx < 0) & (dy > 0)) | ((dx > 0) & (dy < 0));  // With no branch, as directions may be random.
    return {falling != 0, std::abs(dy) > std::abs(dx)};
  }

  /// The octants are numbered from 0 to 3.
  [[nodiscard]] std::uint8_t number() const { return (falls ? 2 : 0) + (is_steep ? 1 : 0); }

  /// Mirrors a box so that this octant becomes the one of slopes from 0 to 1.
  [[nodiscard]] Box2 mirrored(Box2 box) const {
    if (is_steep) box = {{box.lo[1], box.lo[0]}, {box.hi[1], box.hi[0]}};
    return falls ? Box2{{box.lo[0], -box.hi[1]}, {box.hi[0], -box.lo[1]}} : box;
  }
};

class LongSegmentTree {
 public:
  static constexpr int kMostAhead = 4;

  LongSegmentTree() = default;

  /// Takes the segments with these ids. There must be at least one, and all must lie in the same octant.
  LongSegmentTree(std::span<const Segment> segments, Buffer<Id> ids, OperationCounter& ops,
                  int most_ahead = kMostAhead);

  /// Answers at most kGroupSize windows, and returns the operations that this took.
  std::size_t search(std::span<const Box2> windows, TakeIds take) const;

  [[nodiscard]] const WideTree& top() const { return top_; }
  [[nodiscard]] std::span<const BoxNode> leaves() const { return leaves_; }

  [[nodiscard]] std::size_t size() const { return top_.ids.size(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(top_, leaves_); }

 private:
  Octant octant_{};
  WideTree top_;
  Buffer<BoxNode> leaves_;  // The units. Each mirrored segment is the rising diagonal of its box.
};

}  // namespace geobound::detail
