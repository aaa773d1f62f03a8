/// Counts the rectangles around a point, in rank space, by inclusion and exclusion (Edelsbrunner and Overmars 1982):
/// of the corners below and left of the point, the lower left and upper right ones less the other two kinds.
/// Space O(n), build O(n log n), count O(log n).
#pragma once

#include "geobound/algorithms/base/containers/rank_tree.hpp"
#include "geobound/algorithms/ranges/detail/wavelet_counter.hpp"

namespace geobound::detail {

class CornerCounts {
 public:
  /// Each is (left, bottom, right, top). On either axis, the ranks of all sides are a permutation.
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

  /// For at most kGroupSize points. Of each, it takes the ranks of the sides left of it and below it.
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
  std::array<WaveletCounter, 2> corners_;  // Those that add, and those that subtract.
};

}  // namespace geobound::detail
