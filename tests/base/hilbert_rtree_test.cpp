/// Checks the packed Hilbert R-tree against the definitions, for each kind of object.
#include "geobound/algorithms/base/containers/hilbert_rtree.hpp"

#include <gtest/gtest.h>

#include <map>

#include "geobound/harness/families/windowing/problems.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

/// Sizes around one full leaf, and around one full node above the leaves.
std::vector<std::size_t> rtree_sizes() { return {0, 1, 16, 17, 256, 300}; }

template <std::size_t D>
void expect_rtree_exact() {
  for_degenerate_inputs(rtree_sizes(), [](Coordinates& draw, std::size_t n) {
    auto windows = draw.many(20, &Coordinates::box<D>);
    windows.push_back({empty_box<D>().hi, empty_box<D>().lo});  // All of space.
    expect_right_answers<HilbertRtree<Point<D>>>(
        draw.many(n, &Coordinates::point<D>), windows,
        [](const Point<D>& point, const Box<D>& window) { return contains(window, point); });
    expect_right_answers<HilbertRtree<Box<D>>>(
        draw.many(n, &Coordinates::box<D>), draw.many(20, &Coordinates::point<D>),
        [](const Box<D>& box, const Point<D>& point) { return contains(box, point); });
  });
}

TEST(HilbertRtree, IsExactInThePlane) { expect_rtree_exact<2>(); }
TEST(HilbertRtree, IsExactInSpace) { expect_rtree_exact<3>(); }

TEST(HilbertRtree, IsExactOnIntervals) {
  for_degenerate_inputs(rtree_sizes(), [](Coordinates& draw, std::size_t n) {
    expect_right_answers<HilbertRtree<Interval>>(
        draw.many(n, &Coordinates::interval), draw.many(20, &Coordinates::interval),
        [](const Interval& a, const Interval& b) { return a.lo <= b.hi && b.lo <= a.hi; });
  });
}

TEST(HilbertRtree, IsExactOnSegments) {
  for_degenerate_inputs(rtree_sizes(), [](Coordinates& draw, std::size_t n) {
    std::vector<Segment> segments(n);
    for (Segment& segment : segments) segment = {draw.point<2>(), draw.point<2>()};
    expect_right_answers<HilbertRtree<Segment>>(segments, draw.many(10, &Coordinates::box<2>), Window::matches);
  });
}

TEST(HilbertRtree, ASmallQueryVisitsFewEntries) {
  std::vector<Point2> points;
  for (int x = 0; x < 64; ++x) {
    for (int y = 0; y < 64; ++y) points.push_back({1.0 * x, 1.0 * y});
  }
  const HilbertRtree<Point2> tree(points);
  OperationCounter ops;
  EXPECT_EQ(tree.count(Point2{20, 41}, ops), 1);
  EXPECT_EQ(ops.work(), 3 * 16);  // One node on each level.
}

TEST(HilbertRtree, CellsThatFollowEachOtherInSpaceShareAFace) {
  std::map<std::uint64_t, std::array<std::uint32_t, 3>> curve;
  for (std::uint32_t i = 0; i < 16 * 16 * 16; ++i) {
    const std::array cell{i % 16, i / 16 % 16, i / 256};
    curve[detail::hilbert_index_3d(cell)] = cell;
  }
  for (std::uint64_t position = 1; position < 16 * 16 * 16; ++position) {
    const auto& [a, b] = std::tie(curve.at(position - 1), curve.at(position));
    std::uint32_t distance = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) distance += std::max(a[axis], b[axis]) - std::min(a[axis], b[axis]);
    ASSERT_EQ(distance, 1) << position;
  }
}

}  // namespace
}  // namespace geobound::tests
