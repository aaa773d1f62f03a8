#include "geobound/algorithms/simplex/cutting.hpp"

#include <gtest/gtest.h>

#include "geobound/algorithms/simplex/cutting_tree.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

std::vector<Point2> scattered_points(std::size_t n) {
  Coordinates coordinates([](std::mt19937_64& engine) { return static_cast<double>(engine() % 1'000'003); }, 1);
  return coordinates.many(n, &Coordinates::point<2>);
}

TEST(Cutting, NoCellIsCrossedByMoreThanItsShareOfTheWeight) {
  for_degenerate_inputs({1, 9, 60}, [](Coordinates& coordinates, std::size_t n) {
    const std::vector<Point2> points = coordinates.many(n, &Coordinates::point<2>);
    OperationCounter ops;
    const Buffer<Id> ids = all_ids(n, ops);
    std::vector<double> weights(n);
    double total = 0;
    for (std::size_t i = 0; i < n; ++i) total += weights[i] = std::ldexp(1, static_cast<int>(i % 7));
    const DualPlane plane(points);
    const Cutting cutting = make_cutting(plane, {ids, weights, total / 4}, ops);
    for (const Cutting::Cell& cell : cutting.cells) {
      double weight = 0;
      std::size_t above = 0;
      for (const Id id : ids) {
        weight += plane.height_of(id, cell.shape) == detail::Height::kCrossing ? weights[id] : 0;
        above += plane.height_of(id, cell.shape) == detail::Height::kAbove ? 1 : 0;
      }
      ASSERT_LE(weight, total / 4);
      ASSERT_EQ(above, cell.above);
    }
  });
}

TEST(Cutting, OfAWholeArrangementHasThreeCellsForEachVertex) {
  const std::size_t n = 30;
  const std::vector<Point2> points = scattered_points(n);
  OperationCounter ops;
  const Buffer<Id> ids = all_ids(n, ops);
  EXPECT_EQ(make_cutting(DualPlane(points), {ids}, ops).cells.size(), 3 * n * (n - 1) / 2 + n + 1);
}

TEST(Cutting, TheCheckRejectsADamagedOne) {
  const std::vector<Point2> points = scattered_points(50);
  OperationCounter ops;
  const Buffer<Id> ids = all_ids(points.size(), ops);
  const DualPlane plane(points);
  const CuttingTask task{ids, {}, 10};
  Cutting cutting = make_cutting(plane, task, ops);
  EXPECT_THROW(check_cutting(cutting, plane, {ids, {}, cutting.heaviest - 1}, ops), std::logic_error);
  ++cutting.crossings.front();
  EXPECT_THROW(check_cutting(cutting, plane, task, ops), std::logic_error);
}

TEST(CuttingTree, EstimatesItsMeanSizeWithinAThird) {
  for (const auto& [levels, n] : {std::pair{1, 200}, {2, 50}, {3, 24}}) {
    const std::vector<Point2> points = scattered_points(n);
    OperationCounter ops;
    const Buffer<Id> ids = all_ids(points.size(), ops);
    double bytes = 0;
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
      bytes +=
          static_cast<double>(detail::CuttingLevels(DualPlane(points), ids, levels, {.seed = {seed}}, ops).bytes()) / 8;
    }
    EXPECT_NEAR(detail::CuttingLevels::estimated_bytes(DualPlane(points), ids, levels, {}, kInfinity), bytes, bytes / 3)
        << levels;
  }
}

}  // namespace
}  // namespace geobound::tests
