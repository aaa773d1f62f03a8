#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <set>

#include "geobound/algorithms/base/simd/simd.hpp"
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

template <std::size_t D>
void expect_exact_corner_tree(const std::vector<Box<D>>& boxes, const std::vector<Point<D>>& points) {
  expect_right_answers<CornerTree<D>>(boxes, points,
                                      [](const Box<D>& box, const Point<D>& point) { return contains(box, point); });
}

/// The points include infinite ones, corners of boxes, and the doubles next to corners, whose codes tie.
template <std::size_t D>
void expect_exact_corner_tree(const std::vector<std::size_t>& sizes) {
  for_degenerate_inputs(sizes, [](Coordinates& draw, std::size_t n) {
    const auto boxes = draw.many(n, &Coordinates::box<D>);
    auto points = draw.many(18, &Coordinates::point<D>);
    points[0].fill(kInfinity);
    points[1][0] = -kInfinity;
    for (Box<D> box : std::span(boxes).last(4)) {
      points.insert(points.end(), {box.lo, box.hi});
      box.lo[0] = std::nextafter(box.lo[0], -kInfinity);
      box.hi[D - 1] = std::nextafter(box.hi[D - 1], kInfinity);
      points.insert(points.end(), {box.lo, box.hi});
    }
    expect_exact_corner_tree(boxes, points);
  });
}

TEST(CornerTree, IsExactWithFullAndPartlyFilledNodes) { expect_exact_corner_tree<2>({16, 256, 257, 4096, 4400}); }

TEST(CornerTree, IsExactInOtherDimensions) {
  expect_exact_corner_tree<1>({600});
  expect_exact_corner_tree<4>({600});
}

TEST(CornerTree, IsExactWithEveryInstructionSet) {
  for (const std::string& target : simd::available_targets()) {
    simd::use_target(target);
    expect_exact_corner_tree<3>({300});
  }
  simd::use_target(simd::available_targets().front());
}

TEST(CornerTree, IsExactWhenItIsBuiltInParallel) {
  for (const auto& workload : enclosure_workloads<2>()) {
    if (workload.info.name != "long-thin") continue;
    const auto instance = workload.generate({35'000, 20, 10, 1});
    expect_exact_corner_tree<2>({instance.objects.begin(), instance.objects.end()},
                                {instance.queries.begin(), instance.queries.end()});
  }
}

TEST(CornerTree, IsExactWhereRectanglesOverlapEnoughToBeCountedByTheirCorners) {
  for_degenerate_inputs({2500}, [](Coordinates& draw, std::size_t n) {
    const auto boxes = draw.many(n, &Coordinates::box<2>);
    auto points = draw.many(20, &Coordinates::point<2>);
    points.insert(points.end(), {{-kInfinity, 0}, {0, -kInfinity}, {kInfinity, 0}});
    expect_exact_corner_tree(boxes, points);
    std::erase_if(points, std::not_fn(detail::CornerCounts::can_count));
    NoCounter ops;
    std::vector<std::size_t> counts(points.size());
    detail::CornerCounts(boxes, ops).count(points, counts, ops);
    for (std::size_t i = 0; i < points.size(); ++i)
      EXPECT_EQ(counts[i], std::ranges::count_if(boxes, [&](const Box2& box) { return contains(box, points[i]); }));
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
    // On these two a count may take about sqrt n nodes.
    const bool is_hard = workload.info.name == "long-thin" || workload.info.name == "staircase";
    EXPECT_LT(ops.work() / 50, is_hard ? kBoxes / 10 : kBoxes / 50) << workload.info.name;
  }
}

/// The operations of a report at one point.
std::size_t cost_of_report(std::span<const Box2> boxes, const Point2& point) {
  OperationCounter ops;
  CornerTree<2>(boxes).report(point, [](Id /*id*/) {}, ops);
  return ops.work();
}

/// Flat boxes, one above the other, of which every `period`-th reaches far up. The point (0.5, y) is in no tall one.
std::vector<Box2> shelves(std::size_t count, std::size_t period) {
  std::mt19937_64 engine(1);
  const auto draw = [&] { return static_cast<double>(engine() % 1'000'000) / 4e6; };
  std::vector<Box2> boxes(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto y = static_cast<double>(i);
    boxes[i] = {{draw(), y}, {1 - draw(), y + 0.5}};
    if (i % period == period - 1) boxes[i].hi = {boxes[i].lo[0], 1e9};
  }
  return boxes;
}

TEST(CornerTree, SplitsOutOfTurnWhereThatSeparatesTheBoxes) {
  // One node on each of the four levels. Splits in turn would need a leaf for each of 32 ranges of x.
  EXPECT_LE(cost_of_report(shelves(16'384, 1'000'000), {0.5, 16'000}), 5 * 16);
}

TEST(CornerTree, UndoesASplitOutOfTurnThatTheSampleMisjudged) {
  // With splits by y alone, every leaf below the point would hold a tall box, and so would be searched.
  EXPECT_LT(cost_of_report(shelves(16'384, 16), {0.5, 16'000}), 16'384 / 4);
}

TEST(CornerTree, SkipsLeavesWhoseCodesAllTie) {
  // One far box in each direction makes the cells so wide that all others share one.
  std::vector<Box2> boxes{{{-1e300, -1e300}, {-1e300, -1e300}}, {{1e300, 1e300}, {1e300, 1e300}}};
  for (double x = 1; boxes.size() < 256; x += 1e-9) boxes.push_back({{x, x}, {x, x}});
  EXPECT_LE(cost_of_report(boxes, boxes[100].lo), 8 * 16);
}

TEST(CornerSplit, OrdersThePartsExactly) {
  for_degenerate_inputs({17, 1000}, [](Coordinates& draw, std::size_t n) {
    const std::vector<double> keys = draw.many(n, &Coordinates::number);
    std::vector<Id> ids(n);
    std::iota(ids.begin(), ids.end(), 0);
    std::vector<detail::DealtId> dealt(n);
    const std::size_t part = n / 4 + 1;
    NoCounter ops;
    detail::split_into_parts(ids, part, 0, [&](Id id) { return &keys[id]; }, std::span(keys).first(2), dealt, ops);
    std::vector<double> found;
    found.reserve(n);
    for (const Id id : ids) found.push_back(keys[id]);
    for (std::size_t i = 0; i < n; i += part) std::ranges::sort(std::span(found).subspan(i, std::min(part, n - i)));
    EXPECT_TRUE(std::ranges::is_sorted(found));
    EXPECT_EQ(std::set<Id>(ids.begin(), ids.end()).size(), n);
  });
}

}  // namespace
}  // namespace geobound::tests
