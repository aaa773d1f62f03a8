/// Tests every structure for simplex queries on degenerate input, with the default leaf size and with the smallest.
#include "geobound/harness/families/simplex/problems.hpp"

#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/simplex/cutting_tree.hpp"
#include "geobound/algorithms/simplex/detail/coded_block.hpp"
#include "geobound/algorithms/simplex/dual_locator.hpp"
#include "geobound/algorithms/simplex/ham_sandwich_tree.hpp"
#include "geobound/algorithms/simplex/simplex_kd_tree.hpp"
#include "geobound/algorithms/simplex/simplex_scan.hpp"
#include "geobound/algorithms/simplex/tradeoff_tree.hpp"
#include "geobound/algorithms/simplex/tuned/oriented_tree.hpp"
#include "geobound/algorithms/simplex/two_level_tree.hpp"
#include "support/inputs.hpp"
#include "support/registered.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

template <class S, typename S::Options Chosen>
struct With : S {
  explicit With(const auto& objects) : S(objects, Chosen) {}
};

template <class Query>
Query distinct_pair(Coordinates& coordinates) {
  Query line{coordinates.point<2>(), coordinates.point<2>()};
  if (line.from == line.to) line.to[coordinates.number() > line.to[0] ? 0 : 1] = line.to == Point2{1, 1} ? 0 : 1;
  return line.from == line.to ? Query{{0, 0}, line.to == Point2{0, 0} ? Point2{0, 1} : line.to} : line;
}

/// Points and queries for one test. The sides of most queries pass exactly through input points.
struct SimplexCase {
  std::vector<Point2> points;
  std::vector<Halfplane> halfplanes;
  std::vector<Wedge> wedges;
  std::vector<Triangle> triangles;

  SimplexCase(Coordinates& coordinates, std::size_t n) : points(coordinates.many(n, &Coordinates::point<2>)) {
    for (std::size_t i = 0; i < 30; ++i) {
      const auto corner = [&](std::size_t j) { return n > 0 && i % 3 > 0 ? points[j % n] : coordinates.point<2>(); };
      const Triangle triangle{{corner(i), corner(7 * i + 1), corner(i % 5 == 0 ? i : 3 * i + 2)}};
      triangles.push_back(i % 10 == 4 ? Triangle{{corner(i), corner(i), corner(i)}} : triangle);
      const auto [a, b, c] = triangle.corners;
      halfplanes.push_back(a != b ? Halfplane{a, b} : distinct_pair<Halfplane>(coordinates));
      wedges.push_back(
          {halfplanes[i], i % 4 == 0 ? Halfplane{halfplanes[i].to, halfplanes[i].from} : halfplanes[i / 2]});
    }
  }

  template <class... S>
  void expect_halfplanes() const {
    (expect_right_answers<S>(points, halfplanes, HalfplaneSearch::matches), ...);
  }

  template <class... S>
  void expect_triangles() const {
    (expect_right_answers<S>(points, triangles, TriangleSearch::matches), ...);
  }
};

TEST(Simplex, PartitionTreesAreExact) {
  for_degenerate_inputs({0, 1, 2, 5, 150}, [](Coordinates& coordinates, std::size_t n) {
    const SimplexCase input(coordinates, n);
    input.expect_halfplanes<With<PartitionTree, {64, 1}>>();
    input.expect_triangles<With<PartitionTree, {4, 1}>, PartitionTree, HamSandwichTree, SimplexKdTree>();
  });
}

TEST(Simplex, DualStructuresAreExact) {
  for_degenerate_inputs({0, 1, 2, 7, 40}, [](Coordinates& coordinates, std::size_t n) {
    const SimplexCase input(coordinates, n);
    input.expect_halfplanes<With<CuttingTree<1>, {2, 1}>, DualLocator, With<DualLocator, {3}>,
                            With<TradeoffTree, {9, {4}, {2, 1}}>>();
    if (n > 7) return;
    expect_right_answers<With<CuttingTree<2>, {2, 1}>>(input.points, input.wedges, WedgeSearch::matches);
    input.expect_triangles<With<CuttingTree<3>, {2, 1}>>();
  });
}

TEST(Simplex, VectorisedStructuresAreExactOnEveryInstructionSet) {
  for (const std::string& target : simd::available_targets()) {
    SCOPED_TRACE(target);
    simd::use_target(target);
    for_degenerate_inputs({0, 1, 32, 530}, [](Coordinates& coordinates, std::size_t n) {
      SimplexCase(coordinates, n).expect_triangles<OrientedTree<1>, SimplexScan<1>>();
    });
  }
  simd::use_target(simd::available_targets().front());
}

TEST(Simplex, LinesFindEachSegmentOnce) {
  for_degenerate_inputs({0, 1, 40, 530}, [](Coordinates& coordinates, std::size_t n) {
    const SimplexCase input(coordinates, n);
    std::vector<Segment> segments(n);
    for (std::size_t i = 0; i < n; ++i) segments[i] = {input.points[i], input.points[i * i % n]};
    std::vector<Line> lines(input.halfplanes.size());
    std::ranges::transform(input.halfplanes, lines.begin(), [](const Halfplane& h) { return Line{h.from, h.to}; });
    expect_right_answers<OrientedTree<2>>(segments, lines, LineCross::matches);
    expect_right_answers<SimplexScan<2>>(segments, lines, LineCross::matches);
    if (n < 100) expect_right_answers<With<TwoLevelPartitionTree, {4, 1}>>(segments, lines, LineCross::matches);
  });
}

/// The outline of a row of columns with random tops and bottoms. It has a corner at every step, even where the outline
/// runs straight on.
SimplePolygon skyline(std::mt19937_64& engine) {
  SimplePolygon polygon;
  for (const int sign : {1, -1}) {
    for (int x = -4; x <= 4; ++x)
      polygon.corners.push_back({1.0 * sign * x, sign * (1.0 + static_cast<double>(engine() % 3))});
  }
  if (engine() % 2 == 0) std::ranges::reverse(polygon.corners);
  if (engine() % 2 == 0) std::ranges::for_each(polygon.corners, std::ranges::reverse);
  std::ranges::rotate(polygon.corners, polygon.corners.begin() + static_cast<int>(engine() % 18));
  return polygon;
}

TEST(Simplex, PointsOnDiagonalsAndCornersOfAPolygonCountOnce) {
  std::vector<Point2> points;
  for (int x = -9; x <= 9; ++x) {
    for (int y = -9; y <= 9; ++y) points.push_back({x / 2.0, y / 2.0});
  }
  std::mt19937_64 engine(1);
  std::vector<SimplePolygon> polygons(150);
  std::ranges::generate(polygons, [&] { return skyline(engine); });
  polygons.push_back({{{-4, -4},
                       {4, -4},
                       {4, 4},
                       {-2, 4},
                       {-2, 0},
                       {1, 0},
                       {1, 1},
                       {-1, 1},
                       {-1, 3},
                       {3, 3},
                       {3, -3},
                       {0, -4 + 1.0},
                       {-4, -3}}});
  expect_right_answers<OrientedTree<1>>(points, polygons, PolygonSearch::matches);
  expect_right_answers<PartitionTree>(points, polygons, PolygonSearch::matches);
}

TEST(Simplex, TheDefaultsStayWellBelowTheirWorstCase) {
  for (const char* name : {"halfplane", "triangle", "line-cross"}) {
    const Problem& problem = registry().problem(name);
    for (const Generator& workload : problem.workloads) {
      // These come near the worst case at such sizes. NodeGuard's tests and the claims cover them.
      if (workload.info.name == "ray" || (problem.name == "line-cross" && workload.info.name == "rounded-line"))
        continue;
      const auto cost_at = [&](std::size_t n) {
        const auto dataset = workload.generate({n, 64, workload.info.default_k.value_or(0), 1});
        OperationCounter ops;
        std::vector<std::size_t> counts(64);
        problem.default_structure().build(*dataset, {}, nullptr)->count(0, counts, &ops);
        return ops.work();
      };
      EXPECT_LT(cost_at(1 << 17), 11 * cost_at(1 << 13)) << name << " " << workload.info.name;
    }
  }
}

TEST(Simplex, CollinearPointsOnABorderAreDecidedTogether) {
  std::vector<Point2> points(20'000);
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = {3.0 * static_cast<double>(i), 7.0 * static_cast<double>(i)};
  OperationCounter ops;
  EXPECT_EQ(PartitionTree(points).count(Halfplane{{3, 7}, {0, 0}}, ops), points.size());
  EXPECT_LT(ops.work(), 10);
  EXPECT_EQ(OrientedTree<1>(points).count(Halfplane{{0, 0}, {3, 7}}, ops), points.size());
  EXPECT_LT(ops.work(), 100);  // The root and its two children.
}

/// Checks the counts of OrientedTree, the default structure, and returns its mean number of operations per query.
double expect_exact_halfplanes(const std::vector<Point2>& points, const std::vector<Halfplane>& queries) {
  const OrientedTree<1> tree(points);
  OperationCounter ops;
  for (const Halfplane& query : queries) {
    const auto matches = [&](const Point2& point) { return HalfplaneSearch::matches(point, query); };
    EXPECT_EQ(tree.count(query, ops), std::ranges::count_if(points, matches));
  }
  return static_cast<double>(ops.work()) / static_cast<double>(queries.size());
}

TEST(Simplex, PointsARoundingErrorFromABorderAreNotAllTested) {
  Coordinates draw([](auto& engine) { return 1 + static_cast<double>(engine() % 1'000'003) * 1e-9; }, 1);
  std::vector<Point2> points = draw.many(131'072, &Coordinates::point<2>);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i % 16 != 0) points[i][1] = 1 + (points[i][0] - 1) / 3;
  }
  std::vector<Halfplane> queries;
  for (std::size_t i = 1; i < 8; ++i) queries.push_back({points[i], points[i + 16]});
  EXPECT_LT(expect_exact_halfplanes(points, queries), 0.6 * static_cast<double>(points.size()));
}

TEST(CodedBlock, NeverMisplacesAPointAndPlacesNearlyAllThatAreSpreadOut) {
  std::mt19937_64 engine(1);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (const double offset : {0.0, 1e6}) {
    std::size_t unsure = 0;
    for (std::size_t trial = 0; trial < 400; ++trial) {
      simd::PointBlock block;
      for (auto* column : {&block.x, &block.y}) std::ranges::generate(*column, [&] { return offset + unit(engine); });
      // The line misses the first point by at most a few steps of the 16-bit grid.
      const Halfplane query{{block.x[0] + 1e-4 * unit(engine), block.y[0]},
                            {offset + unit(engine), offset + unit(engine)}};
      const simd::CodedBlock coded = simd::CodedBlock::of(block);
      simd::Sifted sifted{};
      unsure += simd::sift_codes({&coded, 32, nullptr}, std::array{simd::BlockVisit{0, 1}},
                                 {{simd::LineFilter(query.from, query.to)}, 1, 1}, &sifted)
                    .unsure;
      for (std::size_t i = 0; i < 32; ++i) {
        if ((sifted.unsure >> i) % 2 == 1) continue;
        ASSERT_EQ((sifted.inside >> i) % 2 == 1, HalfplaneSearch::matches({block.x[i], block.y[i]}, query));
      }
    }
    EXPECT_LT(unsure, 400);
  }
}

TEST(Simplex, ALineThroughDistantPointsCostsNoMore) {
  Coordinates draw([](auto& engine) { return static_cast<double>(engine() % 2001) - 1000; }, 1);
  const std::vector<Point2> points = draw.many(8192, &Coordinates::point<2>);
  std::vector<Halfplane> queries;
  for (const double far : {0x1p30, 0x1p60, 0x1p400}) {
    queries.push_back({{-3 * far, -far}, {3 * far, far}});
    queries.push_back({{far, 0.3 * far}, draw.point<2>()});
  }
  EXPECT_LT(expect_exact_halfplanes(points, queries), 0.5 * static_cast<double>(points.size()));
}

}  // namespace
}  // namespace geobound::tests
