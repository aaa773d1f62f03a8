#include <gtest/gtest.h>

#include <numeric>

#include "geobound/algorithms/simplex/ham_sandwich_tree.hpp"
#include "geobound/algorithms/simplex/partition_tree.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

using detail::ConvexCell;
using detail::encloses;
using detail::numbered;
using detail::planar_hull;
using detail::snug_cell;

using Cells = std::vector<std::span<const Point2>>;

TEST(SimplicialPartition, IsFineAndItsCellsHoldTheirClasses) {
  for_degenerate_inputs({5, 67, 500}, [](Coordinates& coordinates, std::size_t n) {
    const std::vector<Point2> points = coordinates.many(n, &Coordinates::point<2>);
    for (const std::size_t r : {std::size_t{4}, std::min<std::size_t>(n, 50)}) {
      OperationCounter ops;
      Buffer<NumberedPoint> all = numbered(points, ops);
      const ClassSizes sizes = simplicial_partition(all, r, {n}, ops);
      EXPECT_LE(sizes.size(), r);
      EXPECT_LE(std::ranges::max(sizes) * r, 2 * n);
      ASSERT_EQ(std::reduce(sizes.begin(), sizes.end()), n);
      const auto first_class = std::span(all).first(sizes[0]);
      const ConvexCell cell = snug_cell(first_class, ops);
      for (const NumberedPoint& p : first_class)
        EXPECT_TRUE(p.point == cell[0] || (cell.size() > 1 && encloses(cell, p.point)));
      std::ranges::sort(all, {}, &NumberedPoint::id);
      for (Id id = 0; id < n; ++id) ASSERT_TRUE(all[id].id == id && all[id].point == points[id]);
    }
  });
}

/// The points lie in thin bands with five directions, so no single choice of axes suits them all. Half of them lie
/// exactly on a line.
TEST(SimplicialPartition, FewCellsAreCrossedWhereNoAxesHelp) {
  std::mt19937_64 engine(1);
  std::vector<Point2> points(8192);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto x = static_cast<double>(engine() % (1 << 20));
    points[i] = {x, i % 2 == 0 ? 3 * x : static_cast<double>(i % 5) * (1e5 - x) + static_cast<double>(engine() % 64)};
  }
  EXPECT_LE(PartitionTree(points, {.r = 144, .leaf_size = 1, .most_levels = 1}).shape().at("crossing-number"), 3 * 12);
}

TEST(ConvexCell, OfPointsOnACurveHasFewCorners) {
  std::vector<NumberedPoint> points;
  points.reserve(300);
  for (int x = 0; x < 300; ++x) points.push_back({{1.0 * x, 1.0 * x * x}, 0});
  OperationCounter ops;
  const ConvexCell cell = snug_cell(points, ops);
  EXPECT_LE(cell.size(), 8);
  for (const NumberedPoint& p : points) EXPECT_TRUE(encloses(cell, p.point));
}

/// Finds the crossing number by trying every line that passes just beside two corners. The corners must have small
/// integer coordinates.
std::size_t crossing_number_by_trial(const Cells& cells) {
  std::vector<Point2> near;
  for (const auto cell : cells) {
    for (const auto [x, y] : cell) {
      for (const double step : {-0x1p-10, 0x1p-10}) near.push_back({x + step, y + step / 31});
    }
  }
  std::size_t most = 0;
  for (const Point2& a : near) {
    for (const Point2& b : near) {
      const auto is_crossed = [&](std::span<const Point2> cell) {
        const auto has = [&](int side) {
          return std::ranges::any_of(cell, [&](const Point2& p) { return orientation(a, b, p) == side; });
        };
        return has(1) && has(-1);
      };
      most = std::max<std::size_t>(most, std::ranges::count_if(cells, is_crossed));
    }
  }
  return most;
}

TEST(CrossingNumber, IsThatOfTheWorstLine) {
  Coordinates coordinates([](std::mt19937_64& engine) { return static_cast<double>(engine() % 3); }, 2);
  for (int round = 0; round < 40; ++round) {
    std::vector<ConvexCell> hulls;
    OperationCounter ops;
    for (std::size_t i = 0; i < 7; ++i) {
      std::vector<Point2> corners = coordinates.many(1 + i % 4, &Coordinates::point<2>);
      const Point2 shift = coordinates.point<2>();
      for (Point2& corner : corners) corner = {corner[0] + 2 * shift[0], corner[1] + 2 * shift[1]};
      hulls.push_back(planar_hull(corners, ops));
    }
    const Cells cells(hulls.begin(), hulls.end());
    ASSERT_EQ(crossing_number(cells), crossing_number_by_trial(cells)) << round;
  }
}

TEST(HamSandwich, NoLineCrossesAllFourQuarters) {
  Coordinates coordinates([](std::mt19937_64& engine) { return std::pow(static_cast<double>(engine() % 100'003), 3); },
                          3);
  for (std::size_t n = 17; n < 200; n += 13) {
    OperationCounter ops;
    Buffer<NumberedPoint> points = numbered(coordinates.many(n, &Coordinates::point<2>), ops);
    std::vector<ConvexCell> hulls;
    auto next = points.begin();
    for (const std::uint32_t size : ham_sandwich_quarters(points, ops)) {
      EXPECT_NEAR(size, static_cast<double>(n) / 4, 0.8);
      std::vector<Point2> quarter(size);
      for (Point2& point : quarter) point = (next++)->point;
      hulls.push_back(planar_hull(quarter, ops));
    }
    EXPECT_LE(crossing_number(Cells(hulls.begin(), hulls.end())), 3) << n;
  }
}

}  // namespace
}  // namespace geobound::tests
