#include <gtest/gtest.h>

#include <cfloat>

#include "geobound/algorithms/sweep/area_scan.hpp"
#include "geobound/algorithms/sweep/tuned/strip_area.hpp"
#include "geobound/generators/boxes.hpp"
#include "geobound/harness/families/sweep/box_oracles.hpp"
#include "geobound/harness/families/sweep/union_area.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

void expect_area(const std::vector<Box2>& boxes, double area) {
  EXPECT_EQ(AreaScan::area(boxes), area);
  EXPECT_EQ(AreaSweep::area(boxes), area);
  EXPECT_EQ(StripArea::area(boxes), area);
}

TEST(UnionArea, AllMethodsGiveTheSameDoubleOnDegenerateInput) {
  for_degenerate_inputs({0, 1, 2, 3, 4, 5, 17, 60}, [](Coordinates& draw, std::size_t n) {
    const auto boxes = draw.many(n, &Coordinates::box<2>);
    const long double expected = oracle_union_area(boxes);
    if (std::isinf(static_cast<double>(expected))) {
      EXPECT_THROW(AreaScan::area(boxes), std::overflow_error);
      EXPECT_THROW(AreaSweep::area(boxes), std::overflow_error);
      EXPECT_THROW(StripArea::area(boxes), std::overflow_error);
      return;
    }
    const double area = AreaSweep::area(boxes);
    EXPECT_LE(std::abs(area - expected), DBL_EPSILON * expected + DBL_TRUE_MIN);
    expect_area(boxes, area);
  });
}

TEST(UnionArea, IsRoundedOnceAndToTheNearest) {
  const Box2 large{{0, 0}, {0x1p26, 0x1p27}};
  const auto beside = [](double x, double height) { return Box2{{-x - 1, 0}, {-x, height}}; };
  expect_area({large, beside(0, 1)}, 0x1p53);
  expect_area({large, beside(0, 3)}, 0x1p53 + 4);
  expect_area({large, beside(0, 1), beside(1, 1e-300)}, 0x1p53 + 2);
  expect_area({large, beside(0, 0.75), beside(1, 0.75), beside(2, 0.75)}, 0x1p53 + 2);
  expect_area({{{-DBL_MAX, 0}, {DBL_MAX, 0.5}}}, DBL_MAX);
  expect_area({{{0, -DBL_MAX}, {0.5, DBL_MAX}}}, DBL_MAX);
  expect_area({{{0, 0}, {0.5, DBL_TRUE_MIN}}}, 0);
  expect_area({{{0, 0}, {0.375, DBL_TRUE_MIN}}, {{1, 0}, {1.375, DBL_TRUE_MIN}}}, DBL_TRUE_MIN);
}

TEST(UnionArea, StripsAddUpToTheDoubleOfOneSweep) {
  for (const auto& workload : rectangle_workloads()) {
    const Buffer<Box2> boxes = workload.generate({kGrain + 100, 0, 2, 1}).objects;
    EXPECT_EQ(StripArea::area(boxes), AreaSweep::area(boxes)) << workload.info.name;
  }
}

TEST(AreaChecker, RejectsAnAreaOutsideThePromisedAccuracy) {
  const std::vector<Box2> boxes{{{0, 0}, {2, 2}}, {{1, 1}, {3, 3}}};
  Workers workers(1);
  EXPECT_EQ(area_solution(boxes, 7)->check(0, workers).fault, "");
  EXPECT_EQ(area_solution(boxes, 7.00000000002)->check(0, workers).fault, "the area 7.00000000002, not 7");
  EXPECT_NE(area_solution(boxes, NAN)->check(0, workers).fault, "");
}

}  // namespace
}  // namespace geobound::tests
