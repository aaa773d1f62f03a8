#include <gtest/gtest.h>

#include "geobound/algorithms/intervals/dynamic_interval_tree.hpp"
#include "geobound/algorithms/intervals/dynamic_segment_tree.hpp"
#include "geobound/algorithms/sweep/box_scan.hpp"
#include "geobound/algorithms/sweep/enclosure_sweep.hpp"
#include "geobound/algorithms/sweep/multilevel_segment_tree.hpp"
#include "geobound/algorithms/sweep/tuned/corner_tree.hpp"
#include "geobound/generators/boxes.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

template <std::size_t D, class... Structures>
void expect_exact_enclosure() {
  for_degenerate_inputs({0, 1, 2, 3, 9, 70, 150}, [](Coordinates& draw, std::size_t n) {
    const auto boxes = draw.many(n, &Coordinates::box<D>);
    auto points = draw.many(10, &Coordinates::point<D>);
    for (std::size_t i = 0; i < std::min<std::size_t>(n, 3); ++i)
      points.insert(points.end(), {boxes[i].lo, boxes[i].hi});
    const auto encloses = [](const Box<D>& box, const Point<D>& point) {
      return std::ranges::equal(box.lo, point, std::less_equal()) &&
             std::ranges::equal(point, box.hi, std::less_equal());
    };
    (expect_right_answers<Structures>(boxes, points, encloses), ...);
  });
}

template <std::size_t D>
void expect_exact_trees() {
  expect_exact_enclosure<D, BoxScan<D>, MultilevelSegmentTree<D>, MultilevelSegmentTree<D, LastLevel::kIntervalTree>,
                         CornerTree<D>>();
}

TEST(Enclosure, TreesAreExactOnDegenerateRectangles) { expect_exact_trees<2>(); }
TEST(Enclosure, TreesAreExactOnDegenerateBoxes) { expect_exact_trees<3>(); }

TEST(Enclosure, SweepsAreExactOnDegenerateRectangles) {
  expect_exact_enclosure<2, EnclosureSweep<DynamicSegmentTree>, EnclosureSweep<DynamicIntervalTree>>();
}

TEST(CornerTree, IsExactWhereRectanglesOverlapEnoughToBeCountedByTheirCorners) {
  for_degenerate_inputs({2500}, [](Coordinates& draw, std::size_t n) {
    expect_right_answers<CornerTree<2>>(draw.many(n, &Coordinates::box<2>), draw.many(20, &Coordinates::point<2>),
                                        [](const Box2& box, const Point2& point) { return contains(box, point); });
  });
}

TEST(CornerTree, CountsFarFewerBoxesThanAScanOnEveryWorkload) {
  constexpr std::size_t kBoxes = 20'000;
  for (const auto& workload : enclosure_workloads<2>()) {
    const auto instance = workload.generate({kBoxes, 50, 10, 1});
    const CornerTree<2> tree(instance.objects);
    OperationCounter ops;
    std::vector<std::size_t> counts(50);
    tree.count_batch(instance.queries, counts, ops);
    EXPECT_LT(ops.work() / 50, kBoxes / 50) << workload.info.name;
  }
}

}  // namespace
}  // namespace geobound::tests
