/// Checks the structures for points in a box against the definition, in one, two and three dimensions.
#include <gtest/gtest.h>

#include <numeric>

#include "geobound/algorithms/ranges/kd_tree.hpp"
#include "geobound/algorithms/ranges/point_btree.hpp"
#include "geobound/algorithms/ranges/point_scan.hpp"
#include "geobound/algorithms/ranges/range_tree.hpp"
#include "geobound/algorithms/ranges/sorted_array.hpp"
#include "geobound/algorithms/ranges/tuned/ranked_array.hpp"
#include "geobound/algorithms/ranges/tuned/slab_tree.hpp"
#include "geobound/algorithms/ranges/tuned/slice_tree.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

template <class Structure, std::size_t D>
void expect_exact(const std::vector<std::size_t>& sizes = {0, 1, 2, 3, 8, 9, 17, 64, 257, 512}) {
  for_degenerate_inputs(sizes, [](Coordinates& draw, std::size_t n) {
    const auto points = draw.many(n, &Coordinates::point<D>);
    auto boxes = draw.many(35, &Coordinates::box<D>);
    boxes.push_back({empty_box<D>().hi, empty_box<D>().lo});  // All of space.
    for (std::size_t i = 1; i < std::min<std::size_t>(n, 6); ++i) {
      boxes.push_back(enclosing<D>({points[i], points[i]}, {points[i / 2], points[i / 2]}));
    }
    expect_right_answers<Structure>(points, boxes, [](const Point<D>& point, const Box<D>& box) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        if (point[axis] < box.lo[axis] || point[axis] > box.hi[axis]) return false;
      }
      return true;
    });
  });
}

TEST(Ranges, ScanIsExact) { expect_exact<PointScan<2>, 2>(); }
TEST(Ranges, KdTreeIsExact) { expect_exact<KdTree<2>, 2>(); }
TEST(Ranges, RangeTreeIsExact) { expect_exact<RangeTree<2>, 2>(); }
TEST(Ranges, LayeredRangeTreeIsExact) { expect_exact<LayeredRangeTree<2>, 2>(); }
TEST(Ranges, SlabTreeIsExact) { expect_exact<SlabTree, 2>(); }

TEST(Ranges1d, SortedArrayIsExact) { expect_exact<SortedArray, 1>(); }
TEST(Ranges1d, BPlusTreeIsExact) { expect_exact<PointBTree, 1>(); }
TEST(Ranges1d, RankedArrayIsExact) { expect_exact<RankedArray, 1>(); }

TEST(Ranges3d, KdTreeIsExact) { expect_exact<KdTree<3>, 3>(); }
TEST(Ranges3d, RangeTreeIsExact) { expect_exact<RangeTree<3>, 3>(); }
TEST(Ranges3d, LayeredRangeTreeIsExact) { expect_exact<LayeredRangeTree<3>, 3>(); }
TEST(Ranges3d, SliceTreeIsExact) { expect_exact<SliceTree, 3>({0, 1, 8, 9, 64, 65, 4500}); }

TEST(Ranges1d, BPlusTreeAnswersAfterUpdates) {
  PointBTree tree(std::vector<Point<1>>{{1}, {2}, {2}});
  EXPECT_TRUE(tree.insert(2, 7));
  EXPECT_TRUE(tree.erase(2, 1));
  EXPECT_FALSE(tree.erase(1, 2));
  std::vector<Id> found;
  tree.report({{2}, {3}}, [&](Id id) { found.push_back(id); });
  EXPECT_EQ(found, (std::vector<Id>{2, 7}));
}

TEST(Ranges, SlabTreeIsExactWithThreeLevels) {
  Coordinates draw([](auto& engine) { return static_cast<double>(engine() % 5000); }, 1);
  for (const std::size_t n : {16'385, 65'536}) {
    auto boxes = draw.many(70, &Coordinates::box<2>);
    for (std::size_t i = 0; i < 30; ++i) boxes[i].hi[0] = boxes[i].lo[0] + static_cast<double>(i * i);
    expect_right_answers<SlabTree>(draw.many(n, &Coordinates::point<2>), boxes,
                                   [](const Point2& point, const Box2& box) { return contains(box, point); });
  }
}

TEST(WaveletCounter, CountsAsAPlainLoopAtTheSizesWhereLevelsAndBlocksEnd) {
  std::mt19937 engine(1);
  NoCounter ops;
  for (const std::uint32_t n : {0, 1, 255, 256, 257, 4096, 4097, 16'384, 65'536, 65'537}) {
    std::vector<std::uint32_t> x_ranks(n);
    std::iota(x_ranks.begin(), x_ranks.end(), 0);
    std::ranges::shuffle(x_ranks, engine);
    const auto bound = [&] {
      return static_cast<std::uint32_t>(engine() % 4 == 0 ? engine() % 2 * n : engine() % (n + 1));
    };
    std::vector<detail::WaveletProbe> probes;
    std::vector<std::uint32_t> expected;
    for (std::size_t i = 0; i < kGroupSize; ++i) {
      const auto [begin, end] = std::minmax({bound(), bound()});
      const std::uint32_t x_rank = bound();
      probes.push_back({{begin, end}, x_rank, 0});
      expected.push_back(
          std::count_if(x_ranks.begin() + begin, x_ranks.begin() + end, [&](auto x) { return x < x_rank; }));
    }
    detail::WaveletCounter(x_ranks, ops).count_left(probes, ops);
    EXPECT_TRUE(std::ranges::equal(probes, expected, {}, &detail::WaveletProbe::found)) << n;
  }
}

TEST(Ranges3d, SliceTreeKeepsItsBoundWhenOneAxisIsTiny) {
  Coordinates draw([](auto& engine) { return static_cast<double>(engine() % 1'000'000); }, 1);
  std::vector<Point3> points = draw.many(32'768, &Coordinates::point<3>);
  for (Point3& point : points) point[2] *= 0x1p-40;
  OperationCounter ops;
  const std::size_t found = SliceTree(points).count({{0, 0, 490'000 * 0x1p-40}, {1e6, 1e6, 510'000 * 0x1p-40}}, ops);
  EXPECT_NEAR(static_cast<double>(found), 32'768 / 50.0, 100);
  EXPECT_LT(ops.work(), points.size() / 3);
}

TEST(KdTree, StaysBalancedOnEqualCoordinates) {
  std::vector<Point2> points(4096);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {1, static_cast<double>(i % 2)};
  OperationCounter ops;
  EXPECT_EQ(KdTree<2>(points).count({{1, 1}, {1, 1}}, ops), 2048);
  EXPECT_LT(ops.work(), 8 * 64);  // A small multiple of the square root of n.
}

}  // namespace
}  // namespace geobound::tests
