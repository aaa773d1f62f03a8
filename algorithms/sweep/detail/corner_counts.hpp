/// Counts the rectangles around a point by inclusion and exclusion (Edelsbrunner and Overmars 1982). Take all corners
/// that lie below and left of the point. Count +1 for each lower left or upper right corner, and -1 for each other
/// corner. A rectangle around the point then contributes 1, and any other rectangle 0. All coordinates are ranks.
/// Space O(n), build O(n log n), count O(log n).
#pragma once

#include "geobound/algorithms/base/containers/rank_tree.hpp"
#include "geobound/algorithms/ranges/detail/wavelet_counter.hpp"

namespace geobound::detail {

class CornerCounts {
 public:
  /// Each rectangle is given as the ranks of (left, bottom, right, top). On each axis, the 2n sides must have the ranks
  /// 0, ..., 2n - 1, each once.
  CornerCounts(std::span<const RankPoint<4>> rectangles, Counter auto& ops) {
    for (std::size_t sign = 0; sign < 2; ++sign) {
      Buffer<std::uint32_t> x_ranks(2 * rectangles.size());
      touch_pages(std::as_writable_bytes(std::span(x_ranks)));
      parallel_for(rectangles.size(), ops, [&](std::size_t i) {
        const auto& sides = rectangles[i].point;
        x_ranks[sides[1]] = sides[2 * sign];
        x_ranks[sides[3]] = sides[2 - 2 * sign];
      });
      corners_[sign] = WaveletCounter(x_ranks, ops);
    }
  }

  /// Answers up to kGroupSize points. points[i][0] is the range of ranks of the sides left of point i, and points[i][1]
  /// is the range of those below it.
  void count(std::span<const RankBox<4>> points, std::span<std::size_t> counts, Counter auto& ops) const {
    std::array<std::array<WaveletProbe, kGroupSize>, 2> probes;
    for (std::size_t sign = 0; sign < 2; ++sign) {
      for (std::size_t i = 0; i < points.size(); ++i) probes[sign][i] = {points[i][1], points[i][0].end, 0};
      corners_[sign].count_left(std::span(probes[sign]).first(points.size()), ops);
    }
    for (std::size_t i = 0; i < points.size(); ++i) counts[i] = probes[0][i].found - probes[1][i].found;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(corners_); }

 private:
  std::array<WaveletCounter, 2> corners_;  // The corners that count +1, and those that count -1.
};

}  // namespace geobound::detail
