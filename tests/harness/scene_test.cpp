/// Tests the outlines of datasets and structures from which the report draws its pictures.
#include <gtest/gtest.h>

#include <cmath>

#include "geobound/harness/model/registry.hpp"

namespace geobound::tests {
namespace {

double total_area(const Outlines& rings) {
  double twice = 0;
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    const std::span<const Point3> corners = rings[ring];
    for (std::size_t i = 0, j = corners.size() - 1; i < corners.size(); j = i++) {
      twice += corners[j][0] * corners[i][1] - corners[i][0] * corners[j][1];
    }
  }
  return twice / 2;
}

Outlines illustrated_cells(const std::string& structure, std::uint64_t seed) {
  const Registry registry = standard_registry();
  return std::ranges::find(registry.illustrations(), structure, &Illustration::structure)->build(seed).cells;
}

TEST(Scene, ADatasetThatIsScaledThroughItsSceneKeepsItsAnswers) {
  const Registry registry = standard_registry();
  for (const Problem& problem : registry.problems()) {
    const auto dataset = problem.workloads[0].generate({.n = 60, .queries = 20, .k = 5});
    Scene scene = dataset->scene(SIZE_MAX, SIZE_MAX).value_or(Scene{});
    ASSERT_FALSE(scene.objects.points.empty()) << problem.name;
    for (Outlines* outlines : {&scene.objects, &scene.queries}) {
      for (Point3& point : outlines->points) point = {4 * point[0], 4 * point[1], 4 * point[2]};
    }
    const auto moved = dataset->moved_to(scene);
    ASSERT_TRUE(moved) << problem.name;
    EXPECT_EQ(moved->scene(SIZE_MAX, SIZE_MAX).value_or(Scene{}).objects.points, scene.objects.points) << problem.name;
    for (std::size_t query = 0; query < dataset->query_count(); ++query) {
      EXPECT_EQ(moved->expected(query), dataset->expected(query)) << problem.name;
    }
  }
}

TEST(Illustration, TheTrapezoidsOfTheMapTileItsSquare) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const Outlines cells = illustrated_cells("trapezoid-map", seed);
    EXPECT_EQ(cells.size(), 3 * 12 + 1);
    EXPECT_NEAR(total_area(cells), 1, 1e-12);
  }
}

TEST(Illustration, TheCellsOfTheCuttingTileAStrip) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed)
    EXPECT_NEAR(total_area(illustrated_cells("cutting", seed)), 4 * 16, 1e-9);
}

}  // namespace
}  // namespace geobound::tests
