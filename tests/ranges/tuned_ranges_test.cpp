/// Reaches each path of SlabTree and SliceTree with an input made for it, and checks both answers and counted work.
#include <gtest/gtest.h>

#include <cmath>

#include "geobound/algorithms/ranges/tuned/slab_tree.hpp"
#include "geobound/algorithms/ranges/tuned/slice_tree.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

template <class Structure, std::size_t D>
void expect_exact_on(const std::vector<Point<D>>& points, const std::vector<Box<D>>& boxes) {
  expect_right_answers<Structure>(points, boxes,
                                  [](const Point<D>& point, const Box<D>& box) { return contains(box, point); });
}

/// The most operations that reporting one of the boxes takes.
template <class Structure, std::size_t D>
std::uint64_t most_work(const std::vector<Point<D>>& points, const std::vector<Box<D>>& boxes) {
  const Structure structure(points);
  std::uint64_t most = 0;
  for (const Box<D>& box : boxes) {
    OperationCounter ops;
    structure.report(box, [](Id /*id*/) {}, ops);
    most = std::max(most, ops.work());
  }
  return most;
}

Coordinates integers_below(std::size_t limit) {
  return {[limit](auto& engine) { return static_cast<double>(engine() % limit); }, 1};
}

/// Squares with a corner on a point, or just beside it. Every fifth is too large for the grid.
std::vector<Box2> squares_at(const std::vector<Point2>& points, double side) {
  std::vector<Box2> boxes;
  for (std::size_t i = 0; i < 48; ++i) {
    const auto [x, y] = points[i];
    const double size = i % 5 == 4 ? 12 * side : side;
    const Point2 corner = i % 3 == 0   ? Point2{next_above(x), y}
                          : i % 3 == 1 ? Point2{x, y}
                                       : Point2{x - size, y - size};
    boxes.push_back({corner, {corner[0] + size, corner[1] + size}});
  }
  return boxes;
}

// With 12 values, every bin of the codes has one value. With more, the sides of the boxes tie with points.
TEST(SlabTree, SmallBoxesAreExactOnEveryTarget) {
  for (const std::string& target : simd::available_targets()) {
    simd::use_target(target);
    for (const std::size_t values : {12, 100, 1'000'000}) {
      SCOPED_TRACE(target + " " + std::to_string(values));
      const auto points = integers_below(values).many(1500, &Coordinates::point<2>);
      expect_exact_on<SlabTree, 2>(points, squares_at(points, std::floor(static_cast<double>(values) / 12)));
    }
  }
  simd::use_target(simd::available_targets().front());
}

TEST(SlabTree, SmallBoxesAreExactBeyondTheCacheAndAmongOutliers) {
  auto points = integers_below(100'000).many(20'000, &Coordinates::point<2>);
  points[1] = {-1e300, 1e300};
  points[2] = {1e300, -1e300};
  for (std::size_t i = 1000; i < 2000; ++i) points[i] = points[7];  // A cell that is too crowded for the grid.
  expect_exact_on<SlabTree, 2>(points, squares_at(points, 2000));
}

// The boxes meet most children of the root. Their y-ranges hold many points, of which only the strays are inside.
TEST(SlabTree, FindsFewPointsBetweenTheSidesOfAWideBox) {
  std::vector<Point2> points(20'000);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto x = static_cast<double>(i);
    points[i] = {x, i % 1999 == 0 ? 0 : x};
  }
  std::vector<Box2> boxes;
  for (int left = 3000; left < 19'000; left += 400) boxes.push_back({{left + 0.0, 0}, {kInfinity, left + 5.0}});
  for (const double right : {3.0, 4000.0, 19'000.0}) boxes.push_back({{-kInfinity, right - 2}, {right, kInfinity}});
  expect_exact_on<SlabTree, 2>(points, boxes);
  EXPECT_LT((most_work<SlabTree, 2>(points, boxes)), 1500);
}

// Each box touches the rising or the falling line with one corner, so its y-range is long until it is trimmed.
TEST(SlabTree, TrimsABoxToTheOutlineOnEverySide) {
  for (const double slope : {1.0, -1.0}) {
    std::vector<Point2> points(3000);
    for (int x = 0; x < 3000; ++x) points[x] = {x + 0.0, slope * x};
    std::vector<Box2> boxes;
    for (int at = 1020; at < 1060; ++at) {
      for (const double side : {1.0, -1.0}) {
        const Point2 corner{at + 0.0, slope * (at + side * (at % 7 - 3))};
        const Point2 far{-side * 1e9, side * slope * 1e9};
        boxes.push_back({{std::min(corner[0], far[0]), std::min(corner[1], far[1])},
                         {std::max(corner[0], far[0]), std::max(corner[1], far[1])}});
      }
    }
    expect_exact_on<SlabTree, 2>(points, boxes);
    EXPECT_LT((most_work<SlabTree, 2>(points, boxes)), 70) << slope;
  }
}

// The first 800 points along one axis are moved out of the boxes' reach, apart from a few strays.
TEST(SliceTree, SearchesAWideSliceInItsSortedOrder) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const std::size_t across = (axis + 1) % 3;
    auto points = integers_below(1000).many(8000, &Coordinates::point<3>);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i][axis] = static_cast<double>(i);
      if (i < 800 && i % 250 != 99) points[i][across] += 1000;
    }
    const auto slice_up_to = [&](double end) {
      Box3 box{{0, 0, 0}, {999, 999, 999}};
      box.hi[axis] = end;
      return box;
    };
    EXPECT_LT((most_work<SliceTree, 3>(points, {slice_up_to(799)})), 300) << axis;
    // The second box is filtered, and the third goes to the kd-tree.
    expect_exact_on<SliceTree, 3>(points, {slice_up_to(799), slice_up_to(600), slice_up_to(3000), slice_up_to(850)});
  }
}

TEST(SliceTree, IsExactWhenTheKdOrderIsBuiltInSeveralBlocks) {
  Coordinates draw = integers_below(1000);
  auto points = draw.many(20'000, &Coordinates::point<3>);
  for (std::size_t i = 0; i < 9000; ++i) points[i][i % 2] = 500;
  expect_exact_on<SliceTree, 3>(points, draw.many(20, &Coordinates::box<3>));
}

// The large box cuts more leaves than the tree tests in one call.
TEST(SliceTree, IsExactOnALatticeOnEveryTarget) {
  const auto points = integers_below(20).many(4096, &Coordinates::point<3>);
  const std::vector<Box3> boxes{{{0, 0, 7}, {19, 19, 7}}, {{1, 1, 1}, {18, 18, 18}}, {{3, 4, 5}, {4, 5, 6.5}}};
  for (const std::string& target : simd::available_targets()) {
    SCOPED_TRACE(target);
    simd::use_target(target);
    expect_exact_on<SliceTree, 3>(points, boxes);
  }
  simd::use_target(simd::available_targets().front());
}

TEST(SliceTree, FindsASmallBoxQuicklyOnAWall) {
  for (std::size_t flat = 0; flat < 3; ++flat) {
    auto points = integers_below(1000).many(16'000, &Coordinates::point<3>);
    for (Point3& point : points) point[flat] = 510;
    const std::vector<Box3> boxes{{{500, 500, 500}, {530, 530, 530}}};
    expect_exact_on<SliceTree, 3>(points, boxes);
    EXPECT_LT((most_work<SliceTree, 3>(points, boxes)), 300) << flat;
  }
}

}  // namespace
}  // namespace geobound::tests
