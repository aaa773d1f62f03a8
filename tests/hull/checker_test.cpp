/// Damages correct hulls in one way at a time, and tests that the checker names the damage.
#include <gmock/gmock.h>

#include "geobound/algorithms/hull/tuned/incremental_hull.hpp"
#include "geobound/harness/families/hull/checker.hpp"

namespace geobound::tests {
namespace {

using Rings = std::vector<std::vector<Id>>;
using testing::HasSubstr;

std::string fault_of(const Rings& rings, const std::vector<Point3>& points, int dimension = 3) {
  Hull hull{.dimension = dimension};
  for (const auto& ring : rings) {
    hull.corners.insert(hull.corners.end(), ring.begin(), ring.end());
    hull.end_facet();
  }
  return hull_fault(hull, points);
}

class DamagedCube : public testing::Test {
 protected:
  [[nodiscard]] std::string fault() const { return fault_of(rings_, points_); }
  void SetUp() override { ASSERT_EQ(fault(), ""); }

  void raise_pyramid_on_top(double height) {
    points_.push_back({1, 1, 2 + height});
    rings_.pop_back();
    rings_.insert(rings_.end(), {{4, 5, 8}, {5, 7, 8}, {7, 6, 8}, {6, 4, 8}});
  }

  std::vector<Point3> points_{{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {2, 2, 0}, {0, 0, 2}, {2, 0, 2}, {0, 2, 2}, {2, 2, 2}};
  Rings rings_{{0, 2, 3, 1}, {0, 1, 5, 4}, {0, 4, 6, 2}, {1, 3, 7, 5}, {2, 6, 7, 3}, {4, 5, 7, 6}};
};

TEST_F(DamagedCube, AHoleOrADoubledFacet) {
  rings_.push_back(rings_.back());
  EXPECT_THAT(fault(), HasSubstr("not closed"));
  rings_.resize(5);
  EXPECT_THAT(fault(), HasSubstr("not closed"));
}

TEST_F(DamagedCube, InsideOut) {
  for (auto& ring : rings_) std::ranges::reverse(ring);
  EXPECT_THAT(fault(), HasSubstr("faces inward"));
}

TEST_F(DamagedCube, TwoShells) {
  for (int i = 0; i < 8; ++i) points_.push_back({points_[i][0] + 5, points_[i][1], points_[i][2]});
  for (auto ring : Rings(rings_)) {
    for (Id& id : ring) id += 8;
    rings_.push_back(ring);
  }
  EXPECT_THAT(fault(), HasSubstr("Euler"));
}

TEST_F(DamagedCube, ADent) {
  raise_pyramid_on_top(0x1p-51);
  EXPECT_EQ(fault(), "");
  points_.back()[2] = 2 - 0x1p-52;
  EXPECT_NE(fault(), "");
}

TEST_F(DamagedCube, FacetsNotMerged) {
  raise_pyramid_on_top(0);
  EXPECT_THAT(fault(), HasSubstr("coplanar"));
}

TEST_F(DamagedCube, AVertexInsideAnEdge) {
  points_.push_back({1, 2, 2});
  rings_[4] = {2, 6, 8, 7, 3};
  rings_[5] = {4, 5, 7, 8, 6};
  EXPECT_NE(fault(), "");
}

TEST_F(DamagedCube, ABentFacet) {
  points_[7][2] += 0x1p-51;
  EXPECT_THAT(fault(), HasSubstr("not planar"));
}

TEST_F(DamagedCube, APointJustOutsideAmongMany) {
  for (int i = 0; i < 500; ++i) points_.push_back({i % 7 / 3.0, i % 11 / 5.0, i % 13 / 6.0});
  EXPECT_EQ(fault(), "");
  points_[300][1] = -0x1p-1074;
  EXPECT_THAT(fault(), HasSubstr("point 300 is outside"));
}

TEST_F(DamagedCube, TheLaterOfTwoCopiesOrNoPointAtAll) {
  for (auto& ring : rings_) std::ranges::replace(ring, 7, 8);
  EXPECT_THAT(fault(), HasSubstr("no point"));
  points_.push_back(points_[7]);
  EXPECT_THAT(fault(), HasSubstr("smaller id"));
}

TEST(HullChecker, RejectsASurfaceThatIsConvexAtEveryEdgeButWrapsTwice) {
  const std::vector<Point3> points{{10, 0, 0}, {3, 9, 0}, {-8, 6, 0}, {-8, -6, 0}, {3, -9, 0}, {0, 0, 1}, {0, 0, -1}};
  const auto bipyramid = [](Id step) {
    Rings rings;
    for (Id i = 0; i < 5; ++i) rings.insert(rings.end(), {{i, (i + step) % 5, 5}, {(i + step) % 5, i, 6}});
    return rings;
  };
  EXPECT_EQ(fault_of(bipyramid(1), points), "");
  EXPECT_NE(fault_of(bipyramid(2), points), "");
  const std::vector<Point3> pentagon(points.begin(), points.begin() + 5);
  EXPECT_EQ(fault_of({{0, 1, 2, 3, 4}}, pentagon, 2), "");
  EXPECT_THAT(fault_of({{0, 2, 4, 1, 3}}, pentagon, 2), HasSubstr("not strictly convex"));
}

TEST(HullChecker, RejectsAWrongAnswerOfLowerDimension) {
  const std::vector<Point3> line{{1, 1, 1}, {0, 0, 0}, {2, 2, 2}};
  EXPECT_EQ(fault_of({{1, 2}}, line, 1), "");
  EXPECT_EQ(fault_of({{0, 1}}, line, 1), "point 2 is outside");
  EXPECT_NE(fault_of({{0}}, line, 0), "");
  EXPECT_NE(fault_of({}, line, -1), "");
  EXPECT_NE(fault_of({{0, 1, 2}}, line, 2), "");
  EXPECT_EQ(fault_of({{0, 1, 2}}, {{0, 0, 0}, {4, 0, 0}, {0, 4, 0}, {1, 1, 1e-300}}, 2), "point 3 is outside");
}

TEST(HullChecker, RejectsTheHullOfAllButOneVertex) {
  for (const double height : {0, 1}) {
    std::vector<Point3> points;
    for (int t = -6; t <= 6; ++t) points.push_back({1.0 * t, 1.0 * t * t, height * t * t * t});
    for (std::size_t turn = 0; turn < points.size(); ++turn) {
      std::ranges::rotate(points, points.begin() + 1);
      const Hull hull = IncrementalHull::hull(std::span(points).first(12));
      EXPECT_THAT(hull_fault(hull, points), HasSubstr("point 12 is outside"));
    }
  }
}

}  // namespace
}  // namespace geobound::tests
