/// The test set of a simplicial partition: the O(r) lines through all pairs of a random sample of O(√r) points. In the
/// dual plane, these lines are the vertices of the sample's arrangement. Any other line is close to a few such
/// vertices, so if no test line crosses many classes, then no line at all does.
#pragma once

#include "geobound/algorithms/base/arrays/random_order.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/cutting.hpp"
#include "geobound/algorithms/simplex/detail/even_spread.hpp"

namespace geobound::detail {

/// Each test line y = m x + c, in the coordinates of EvenSpread, is stored as its dual point (m, -c). Taking the dual
/// twice gives the line back, so a Cutting made from these points cuts the plane in which the data lie.
struct TestLines {
  /// A data point, for CuttingHistory::locate.
  struct Probe {
    Point2 point;

    [[nodiscard]] bool passes_above(const Point2& line) const { return height(line) < point[1]; }
    [[nodiscard]] bool is_steeper(const Point2& a, const Point2& b) const { return height(b) < height(a); }
    [[nodiscard]] double height(const Point2& line) const { return line[1] - line[0] * point[0]; }
  };

  std::vector<Point2> duals;
  std::vector<Line> lines;  // The same test lines, each as the two input points that define it.

  TestLines(std::span<const NumberedPoint> points, const EvenSpread& spread, std::size_t r, Seed seed) {
    RandomFractions random(seed);
    std::vector<Point2> sample;
    while (sample.size() * sample.size() < kSampleSquaredPerClass * r) {
      sample.push_back(points[random.below(points.size())].point);
    }
    std::ranges::sort(sample);
    sample.erase(std::unique(sample.begin(), sample.end()), sample.end());
    for (std::size_t i = 0; i < sample.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Point2 a = spread(sample[i]);
        const Point2 b = spread(sample[j]);
        const double slope = (b[1] - a[1]) / (b[0] - a[0]);
        if (!(std::abs(slope) < 0x1p100)) continue;
        duals.push_back({slope, slope * a[0] - a[1]});
        lines.push_back({sample[i], sample[j]});
      }
    }
  }

  /// Makes the probe for a point. It negates y, because "above" in a DualPlane means a smaller dual y-coordinate.
  static Probe probe(const Point2& even) { return {{even[0], -even[1]}}; }

  /// The sample has about √(8 r) points, which gives about 4 r test lines.
  static constexpr std::size_t kSampleSquaredPerClass = 8;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::TestLines);
