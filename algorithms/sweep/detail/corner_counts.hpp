/// Counts the rectangles around a point by inclusion and exclusion (Edelsbrunner and Overmars 1982). Take all corners
/// that lie below and left of the point. Count +1 for each lower left or upper right corner, and -1 for each other
/// corner. A rectangle around the point then contributes 1, and any other rectangle 0.
/// Space O(n), build O(n log n), count O(log n).
#pragma once

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/ranges/detail/wavelet_counter.hpp"

namespace geobound::detail {

class CornerCounts {
 public:
  CornerCounts(std::span<const Box2> rectangles, Counter auto& ops) {
    Buffer<std::uint32_t> order = sort_sides(rectangles, 0, ops);
    Buffer<std::uint32_t> x_ranks(order.size());
    touch_pages(std::as_writable_bytes(std::span(x_ranks)));
    parallel_for(order.size(), ops, [&](std::size_t rank) { x_ranks[order[rank]] = static_cast<std::uint32_t>(rank); });
    // The bottom side has its +1 corner on the left and the top side on the right, so a side and its +1 corner have
    // the same number. Each side's number is replaced by the x-rank of that corner.
    order = sort_sides(rectangles, 1, ops);
    Buffer<std::uint32_t> negative(order.size());
    parallel_for(order.size(), ops, [&](std::size_t i) {
      const std::uint32_t side = order[i];
      const std::array ranks{x_ranks[side], x_ranks[side ^ 1]};
      order[i] = ranks[0];
      negative[i] = ranks[1];
    });
    corners_ = {WaveletCounter(order, ops), WaveletCounter(negative, ops)};
  }

  /// An upper bound at the greatest double cannot be raised (see sort_sides), so no point may have that coordinate.
  static bool can_count(const Point2& point) { return point[0] != kGreatest && point[1] != kGreatest; }

  /// Answers up to kGroupSize points.
  void count(std::span<const Point2> points, std::span<std::size_t> counts, Counter auto& ops) const {
    std::array<std::array<std::uint32_t, kGroupSize>, 2> ranks;
    for (std::size_t axis = 0; axis < 2; ++axis)
      sides_[axis].count_up_to(points.size(), [&](std::size_t i) { return points[i][axis]; }, ranks[axis], ops);
    std::array<std::array<WaveletProbe, kGroupSize>, 2> probes;
    for (std::size_t sign = 0; sign < 2; ++sign) {
      for (std::size_t i = 0; i < points.size(); ++i) probes[sign][i] = {{0, ranks[1][i]}, ranks[0][i], 0};
      corners_[sign].count_left(std::span(probes[sign]).first(points.size()), ops);
    }
    for (std::size_t i = 0; i < points.size(); ++i) counts[i] = probes[0][i].found - probes[1][i].found;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(sides_, corners_); }

 private:
  static constexpr double kGreatest = std::numeric_limits<double>::max();

  /// Sorts the bounds on one axis, and returns their numbers in order: 2i for the lower bound of rectangle i, and
  /// 2i + 1 for the upper one. An upper bound is first raised to the next double. The bounds <= x are then exactly
  /// those of the rectangles that have begun at x or ended before x, so one search finds both.
  Buffer<std::uint32_t> sort_sides(std::span<const Box2> rectangles, std::size_t axis, Counter auto& ops) {
    Buffer<double> bounds(2 * rectangles.size());
    parallel_for(rectangles.size(), ops, [&](std::size_t i) {
      bounds[2 * i] = rectangles[i].lo[axis];
      bounds[2 * i + 1] = std::min(next_above(rectangles[i].hi[axis]), kGreatest);
    });
    Buffer<std::uint32_t> order = sort_with_order(bounds, ops);
    sides_[axis] = RankIndex(std::move(bounds), ops);
    return order;
  }

  std::array<RankIndex, 2> sides_;
  std::array<WaveletCounter, 2> corners_;  // The corners that count +1, and those that count -1.
};

}  // namespace geobound::detail
