/// Tests that all hull methods give the same certified hull, above all on degenerate input, and tests their helpers.
#include "geobound/algorithms/base/geometry/hull.hpp"

#include <gmock/gmock.h>

#include <cfloat>

#include "geobound/algorithms/base/parallel/workers.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/hull/hull_scan.hpp"
#include "geobound/algorithms/hull/parallel_hull.hpp"
#include "geobound/algorithms/hull/plain_incremental_hull.hpp"
#include "geobound/algorithms/hull/tuned/sector_hull.hpp"
#include "geobound/generators/clouds.hpp"
#include "geobound/harness/families/hull/checker.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

Buffer<Point3> cloud(const std::string& name, std::size_t n) {
  const auto workloads = hull_workloads();
  return std::ranges::find(workloads, name, [](const auto& w) { return w.info.name; })->generate({n, 0, 0, 1}).objects;
}

/// Returns the textbook method's hull, after the checker has certified it and every other method has given the same.
Hull agreed_hull(std::span<const Point3> points, Seed seed = {}) {
  Hull first = canonical(PlainIncrementalHull::hull(points, seed));
  EXPECT_EQ(hull_fault(first, points), "");
  for (const Hull& other :
       {HullScan::hull(points, seed), PlainUnshuffledHull::hull(points), IncrementalHull::hull(points, seed),
        UnshuffledHull::hull(points), ParallelHull::hull(points, seed), SectorHull::hull(points, seed)}) {
    EXPECT_EQ(other.dimension, first.dimension);
    EXPECT_EQ(canonical(other).corners, first.corners);
    EXPECT_EQ(canonical(other).starts, first.starts);
  }
  return first;
}

TEST(Hull, AllMethodsAgreeOnDegenerateInputOfEveryDimension) {
  for_degenerate_inputs({0, 1, 2, 3, 4, 5, 9, 30}, [](Coordinates& draw, std::size_t n) {
    auto points = draw.many(n, &Coordinates::point<3>);
    agreed_hull(points, Seed{n});
    for (Point3& point : points) point[0] = point[1];
    EXPECT_LE(agreed_hull(points).dimension, 2);
    for (Point3& point : points) point[2] = -point[1];
    EXPECT_LE(agreed_hull(points).dimension, 1);
  });
}

TEST(Hull, ConflictListsAreTheSameOnEveryInstructionSet) {
  const auto expect_same = [](std::span<const Point3> points) {
    const Hull expected = canonical(ParallelHull::hull(points));
    for (const std::string& target : simd::available_targets()) {
      simd::use_target(target);
      EXPECT_EQ(canonical(IncrementalHull::hull(points)).corners, expected.corners) << target;
    }
    simd::use_target(simd::available_targets().front());
  };
  expect_same(cloud("sphere", 700));
  for_degenerate_inputs({40},
                        [&](Coordinates& draw, std::size_t n) { expect_same(draw.many(n, &Coordinates::point<3>)); });
}

TEST(Hull, MergesFacetsAndDropsVerticesInEveryOrderOnASkewLattice) {
  std::mt19937_64 engine(1);
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    std::vector<Point3> points;
    for (std::uint64_t i = 0; i < 10 + 2 * seed; ++i) {
      const auto step = [&] { return static_cast<double>(engine() % 4); };
      const Point3 p{step(), step(), step()};
      points.push_back({p[0] + p[1], p[1] - 2 * p[2], p[2] + 3 * p[0]});
    }
    agreed_hull(points, Seed{seed});
  }
}

TEST(Hull, ACubeHasSixSquaresOfItsFirstCorners) {
  std::vector<Point3> points(54);
  for (int i = 0; i < 54; ++i) points[i] = {1.0 * (i % 3), 1.0 * (i / 3 % 3), 1.0 * (i / 9 % 3)};
  EXPECT_EQ(agreed_hull(points).corners,
            Buffer<Id>({0, 2, 20, 18, 0, 6, 8, 2, 0, 18, 24, 6, 2, 8, 26, 20, 6, 24, 26, 8, 18, 20, 26, 24}));
}

TEST(Hull, APointOneRoundingErrorFromAFacetCounts) {
  std::vector<Point3> points{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}, {0, 0, 4}, {1, 1, 2}};
  EXPECT_EQ(agreed_hull(points).facet_count(), 4);
  points[4][2] = std::nextafter(2.0, 3.0);
  EXPECT_EQ(agreed_hull(points).facet_count(), 6);
  // This tetrahedron is so thin that no point with double coordinates lies strictly inside it.
  points = {{0, 0, 1}, {1, 0, 1}, {0, 1, 1}, {0, 0, 1 + DBL_EPSILON}, {0.25, 0.25, 1}};
  EXPECT_EQ(agreed_hull(points).vertices(), Buffer<Id>({0, 1, 2, 3}));
}

TEST(Hull, SectorsAgreeAcrossTheirBordersOnRepeatedAndCoplanarPoints) {
  std::vector<Point3> points;
  constexpr int kSide = 100;
  for (int i = 0; i < 4 * kSide * kSide; ++i) {
    const double x = i % kSide;
    const double y = i / kSide % kSide;
    points.push_back({x, y, x * x + y * y});
  }
  Workers(3).run([&] {
    const Hull hull = SectorHull::hull(points);
    EXPECT_EQ(hull.vertices().size(), kSide * kSide);
    EXPECT_FALSE(hull.shape.contains("created")) << "it gave up, and used the incremental hull";
    EXPECT_EQ(hull_fault(hull, points), "");
  });
}

TEST(Hull, StretchingACloudDoesNotLengthenTheWalks) {
  const auto work_on = [](std::span<const Point3> points) {
    OperationCounter ops;
    EXPECT_EQ(hull_fault(SectorHull::hull(points, {}, ops), points), "");
    return ops.work();
  };
  Buffer<Point3> points = cloud("sphere", 1000);
  const std::uint64_t round = work_on(points);
  for (Point3& point : points) point = {point[0], 0x1p30 * point[1], 0x1p60 * point[2]};
  EXPECT_LT(work_on(points), round + round / 4);
}

TEST(Hull, SiftingKeepsTheFirstCopyOfAVertex) {
  Buffer<Point3> points = cloud("cube-surface", 1500);
  for (std::size_t i = 0; i < 3000; ++i) points.push_back(Point3(points[i * 7 % 1500]));
  EXPECT_EQ(hull_fault(SectorHull::hull(points), points), "");
}

TEST(Hull, ReorderedInsertionsCreateTheFacetsOfTheStrictOrder) {
  const Buffer<Point3> points = cloud("sphere", 500);
  const Shape parallel = ParallelHull::hull(points, Seed{3}).shape;
  EXPECT_EQ(parallel.at("created"), IncrementalHull::hull(points, Seed{3}).shape.at("created"));
  EXPECT_EQ(parallel.at("created"), HullScan::hull(points, Seed{3}).shape.at("created"));
  EXPECT_LT(parallel.at("depth"), 60);
  // In this order, point i (counted from 0) creates i facets. The total is 4 for the tetrahedron, plus 4 + ... + 49.
  EXPECT_EQ(PlainUnshuffledHull::hull(cloud("bad-order", 50)).shape.at("created"), 4 + (4 + 49) * 46 / 2);
  EXPECT_EQ(UnshuffledHull::hull(cloud("bad-order", 50)).shape.at("created"), 4 + (4 + 49) * 46 / 2);
}

TEST(Hull, ThePlainAndTheTunedMethodCreateEquallyManyFacets) {
  for (const auto& workload : hull_workloads()) {
    const Buffer<Point3> points = cloud(workload.info.name, 150);
    for (const Seed seed : {Seed{1}, Seed{2}, Seed{3}}) {
      EXPECT_EQ(PlainIncrementalHull::hull(points, seed).shape.at("created"),
                IncrementalHull::hull(points, seed).shape.at("created"))
          << workload.info.name;
    }
  }
}

TEST(Hull, RemovingAFacetFromTheConflictGraphRemovesItsArcsAtBothEnds) {
  using testing::ElementsAre;
  using testing::UnorderedElementsAre;
  const auto listed = [](const auto& nodes) { return std::vector<Id>(nodes.begin(), nodes.end()); };
  NoCounter ops;
  detail::PlainConflictGraph graph(3);
  graph.add_facet(0, std::vector<Id>{0, 1});
  graph.add_facet(1, std::vector<Id>{1, 2});
  graph.add_facet(2, std::vector<Id>{0, 1, 2});
  graph.remove_facet(0, ops);
  EXPECT_THAT(listed(graph.facets_seen_by(1)), UnorderedElementsAre(1, 2));
  graph.remove_facet(2, ops);  // The first removal moved two of this facet's arcs.
  EXPECT_THAT(listed(graph.facets_seen_by(0)), ElementsAre());
  EXPECT_THAT(listed(graph.facets_seen_by(1)), ElementsAre(1));
  EXPECT_THAT(listed(graph.points_seeing(1)), ElementsAre(1, 2));
  EXPECT_THAT(listed(graph.points_seeing(2)), ElementsAre());
}

TEST(Hull, CullingDropsMostOfABallAndNoVertex) {
  const Buffer<Point3> points = cloud("ball", 20'000);
  NoCounter ops;
  const Buffer<Id> kept = detail::hull_candidates(points, ops);
  EXPECT_LT(kept.size(), points.size() / 2);
  EXPECT_TRUE(std::ranges::includes(kept, IncrementalHull::hull(points).vertices()));
}

TEST(Hull, MeasuresAreRightWhereTheirTermsCancelOrOverflow) {
  const auto measured = [](const std::vector<Point3>& points) { return measure(SectorHull::hull(points), points); };
  std::vector<Point3> box(8);
  for (int i = 0; i < 8; ++i) box[i] = {1e9 + 2 * (i & 1), 1.5 * (i & 2), 1.25 * (i & 4)};
  EXPECT_EQ(measured(box).volume, 30);
  EXPECT_EQ(measured(box).area, 62);
  // Consecutive points of the moment curve: the determinant is 12, and its terms are near 2^80.
  std::vector<Point3> needle;
  for (const double t : {200'001.0, 200'002.0, 200'003.0, 200'004.0})
    needle.push_back({t * t * t, t * t + t * t * t, t + t * t * t});
  EXPECT_EQ(measured(needle).volume, 2);
  EXPECT_EQ(measured({{0, 0, 0}, {1e200, 0, 0}, {0, 1e200, 0}, {0, 0, 6e-300}}).area, kInfinity);
  EXPECT_DOUBLE_EQ(measured({{0, 0, 0}, {1e200, 0, 0}, {0, 1e200, 0}, {0, 0, 6e-300}}).volume, 1e100);
  EXPECT_EQ(measured({{0, 0, 0}, {3, 4, 0}, {0, 0, 2}}).area, 5);
  EXPECT_EQ(measured({{0, 0, 0}, {3, 4, 0}, {0, 0, 2}}).volume, 0);
  EXPECT_EQ(measured({}).area, 0);
}

TEST(Hilbert, EachCellSharesASideWithTheNext) {
  for (const int shift : {0, 10, kHilbertBits - 5}) {
    std::map<std::uint64_t, std::pair<int, int>> curve;
    for (int i = 0; i < 1024; ++i) curve[hilbert_index(i % 32 << shift, i / 32 << shift)] = {i % 32, i / 32};
    ASSERT_EQ(curve.size(), 1024);
    for (auto at = curve.begin(), next = std::next(at); next != curve.end(); at = next++) {
      EXPECT_EQ(std::abs(at->second.first - next->second.first) + std::abs(at->second.second - next->second.second), 1);
    }
  }
}

}  // namespace
}  // namespace geobound::tests
