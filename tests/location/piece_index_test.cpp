/// Tests the parts of the default locator one by one, since small inputs would never get past its grid.
#include "geobound/algorithms/location/detail/piece_index.hpp"

#include <gtest/gtest.h>

#include "geobound/algorithms/location/detail/line_quarters.hpp"
#include "geobound/algorithms/location/detail/region_grid.hpp"
#include "geobound/algorithms/location/detail/sparse_box_tree.hpp"
#include "geobound/harness/families/location/problems.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

using detail::Outline;
using detail::RegionList;
using detail::Trapezoid;

/// Checks a PieceIndex against the oracle, and returns the most operations that a query took.
std::uint64_t expect_pieces_located(const std::vector<Ring>& rings, const std::vector<Point2>& points) {
  OperationCounter building;
  const detail::PieceIndex index(RegionList(rings, building).regions(), building);
  std::uint64_t most = 0;
  for (const Point2& point : points) {
    OperationCounter ops;
    std::vector<Id> found;
    index.find({&point, 1}, ops, [&](std::span<const detail::Candidate> answers) {
      for (const detail::Candidate answer : answers) found.push_back(answer.region);
    });
    EXPECT_EQ(sorted(found), Locate::answer(rings, point)) << point[0] << " " << point[1];
    most = std::max(most, ops.work());
  }
  return most;
}

double unit(std::mt19937_64& engine) { return static_cast<double>(engine() >> 11) * 0x1p-53; }

std::vector<Point2> unit_points(std::size_t count, std::mt19937_64& engine) {
  std::vector<Point2> points(count);
  for (Point2& point : points) point = {unit(engine), unit(engine)};
  return points;
}

TEST(Trapezoids, HoldEachPointOfARegionOnce) {
  std::mt19937_64 engine(1);
  std::array<int, 2> cut_by_rings{};
  for (int trial = 0; trial < 1500; ++trial) {
    std::vector<Ring> rings(1 + trial % 2);
    for (Ring& ring : rings) {
      ring.corners.resize(1 + engine() % (trial % 2 == 0 ? 7 : 4));
      for (Point2& corner : ring.corners)
        corner = {static_cast<double>(engine() % 4), static_cast<double>(engine() % 4)};
    }
    OperationCounter ops;
    Buffer<Trapezoid> pieces;
    if (!cut_into_trapezoids(RegionList(rings, ops).regions()[0], pieces, ops)) {
      ASSERT_TRUE(pieces.empty());
      continue;
    }
    ++cut_by_rings[trial % 2];
    for (int i = 0; i < 81; ++i) {
      const Point2 point{i % 9 / 2.0 - 0.5, std::floor(i / 9.0) / 2 - 0.5};
      const auto holders = std::ranges::count_if(pieces, [&](const Trapezoid& piece) { return piece.contains(point); });
      ASSERT_EQ(holders, std::ssize(Locate::answer(rings, point))) << "trial " << trial << ", point " << i;
    }
  }
  EXPECT_GT(std::ranges::min(cut_by_rings), 50);
}

TEST(PieceIndex, IsExactOnDegenerateRings) {
  for_degenerate_inputs({0, 1, 9, 150}, [](Coordinates& draw, std::size_t n) {
    std::vector<Ring> rings;
    std::vector<Point2> points = draw.many(12, &Coordinates::point<2>);
    for (Id i = 0; i < n; ++i) {
      rings.push_back({i - (i % 7 == 6 ? 1 : 0), draw.many(1 + (i + 2) % 5, &Coordinates::point<2>)});
      if (i % 16 == 0) points.push_back(rings.back().corners[0]);
    }
    expect_pieces_located(rings, points);
  });
}

/// Enough segments for the splits of a partition tree. Those of each kind are made by height(t, x), for t in [0, 1).
TEST(PieceIndex, SearchesFewOfManyLongSegments) {
  constexpr Id kCount = 1U << 15;
  const std::vector<double (*)(double, double)> kinds{
      [](double t, double x) { return 0.5 + (t - 0.5) * (x - 0.3); },         // Through one point.
      [](double t, double x) { return t * (2 * x - t); },                     // Tangent to a parabola.
      [](double t, double x) { return t + x / 3; },                           // Parallel.
      [](double t, double x) { return x > 0 ? std::fmod(t * 997, 1) : t; }};  // Crossing at random.
  std::mt19937_64 engine(2);
  for (const auto height : kinds) {
    std::vector<Ring> rings;
    for (Id i = 0; i < kCount; ++i) {
      const double t = unit(engine);
      rings.push_back({i, {{0, height(t, 0)}, {1, height(t, 1)}}});
    }
    std::vector<Point2> points = unit_points(4, engine);
    points.insert(points.end(), {{0.3, 0.5 + 1e-9}, {0.5, 0.25 + 1e-9}, rings[5].corners[0], rings[9].corners[1]});
    EXPECT_LT(expect_pieces_located(rings, points), kCount / 8);
  }
}

TEST(PieceIndex, SearchesFewOfManyNestedFrames) {
  std::vector<Ring> rings;
  for (Id i = 0; i < 600; ++i) {
    const double radius = (i + 1) / 1200.0;
    rings.push_back({i / 2, {{0.5 - radius, 0.5}, {0.5, 0.5 - radius}, {0.5 + radius, 0.5}, {0.5, 0.5 + radius}}});
  }
  std::mt19937_64 engine(3);
  std::vector<Point2> points = unit_points(30, engine);
  points.insert(points.end(), rings[77].corners.begin(), rings[77].corners.end());
  EXPECT_LT(expect_pieces_located(rings, points), 300U);
}

TEST(PieceIndex, CountsTheSidesOfAScribbleInBulk) {
  std::mt19937_64 engine(4);
  std::vector<Ring> rings{{3, unit_points(1U << 15, engine)}};
  std::vector<Point2> points = unit_points(12, engine);
  points.insert(points.end(), {rings[0].corners[0], {rings[0].corners[9][0], 0.5}});
  EXPECT_LT(expect_pieces_located(rings, points), 1U << 14);
}

/// The sides bunch up in one corner of the box, which the grid of sides refuses.
TEST(PieceIndex, GivesAnUnevenScribbleToTheTree) {
  std::mt19937_64 engine(7);
  std::vector<Ring> rings{{3, unit_points(1000, engine)}};
  rings[0].corners.push_back({50, 50});
  OperationCounter ops;
  EXPECT_TRUE(detail::SideGrid(RegionList(rings, ops).regions()[0], ops).empty());
  expect_pieces_located(rings, unit_points(20, engine));
}

/// Checks a SideGrid against the oracle, and says whether it took the region.
bool expect_grid_located(const std::vector<Ring>& rings, const std::vector<Point2>& points) {
  OperationCounter ops;
  const detail::SideGrid grid(RegionList(rings, ops).regions()[0], ops);
  if (grid.empty()) return false;
  for (const Point2& point : points) {
    EXPECT_EQ(grid.contains(point, ops), !Locate::answer(rings, point).empty()) << point[0] << " " << point[1];
  }
  return true;
}

TEST(SideGrid, IsExactOnDegenerateRings) {
  int taken = 0;
  for_degenerate_inputs({1, 5, 25}, [&](Coordinates& draw, std::size_t n) {
    const std::vector<Ring> rings{{0, draw.many(n, &Coordinates::point<2>)}, {0, draw.many(3, &Coordinates::point<2>)}};
    std::vector<Point2> points = draw.many(20, &Coordinates::point<2>);
    points.push_back(rings[0].corners[0]);
    taken += expect_grid_located(rings, points) ? 1 : 0;
  });
  EXPECT_GT(taken, 0);
}

/// The ends have one of `columns` values of x on each side of the region, and most points lie on the same lattice.
TEST(SideGrid, CountsCellsInBulkAtAnyScale) {
  std::mt19937_64 engine(8);
  for (const double scale : {1.0, 0x1p-1000, 0x1p1016}) {
    for (const int columns : {1, 30}) {
      const auto at = [&](int x, std::uint64_t y) { return Point2{x * scale, static_cast<double>(y % 101) * scale}; };
      const auto inset = [&] { return static_cast<int>(engine() % columns); };
      std::vector<Ring> rings{{0, {}}};
      for (int i = 0; i < 400; ++i) rings[0].corners.push_back(at((i % 2 * 2 - 1) * (40 - inset()), engine()));
      std::vector<Point2> points;
      for (int x = -40; x <= 40; x += scale == 1 ? 1 : 20) points.push_back(at(x, engine()));
      points.insert(points.end(), rings[0].corners.begin(), rings[0].corners.begin() + 2);
      EXPECT_TRUE(expect_grid_located(rings, points));
    }
  }
}

TEST(SideTree, IsExactOnDegenerateRings) {
  for_degenerate_inputs({1, 5, 200}, [](Coordinates& draw, std::size_t n) {
    const std::vector<Ring> rings{{0, draw.many(n, &Coordinates::point<2>)}};
    OperationCounter ops;
    const detail::SideTree tree(RegionList(rings, ops).regions()[0], ops);
    for (const Point2& point : draw.many(20, &Coordinates::point<2>)) {
      ASSERT_EQ(tree.contains(point, ops), !Locate::answer(rings, point).empty());
    }
  });
}

/// This is the step on which the bound of a query rests.
TEST(LineQuarters, LeaveOneQuarterWhollyOnOneSideOfAnyPoint) {
  constexpr std::size_t kQuarter = 64;
  std::mt19937_64 engine(5);
  for (int trial = 0; trial < 40; ++trial) {
    std::vector<Trapezoid> lines;
    for (std::size_t i = 0; i < 4 * kQuarter; ++i) {
      const double left = std::pow(unit(engine), 1 + trial % 5);
      const std::array rights{unit(engine), left, 1 - left, left * left, std::round(unit(engine))};
      const Segment side{{0, left}, {1, rights[trial / 8]}};
      lines.push_back({side.from, side.to, side, side, 0, true, true});
    }
    std::vector<Outline> outlines(lines.begin(), lines.end());
    OperationCounter ops;
    const double pivot = quarter_by_lines(outlines, kQuarter, trial % 2, {{0, 0}, {1, 1}}, ops);
    detail::ChildVolumes node;
    for (std::size_t child = 0; child < detail::kChildren; ++child) {
      detail::Volume(std::span(outlines).subspan(child % 4 * kQuarter, kQuarter), pivot).store(node, child);
    }
    for (const Point2& point : unit_points(200, engine)) {
      const detail::ChildPlaces places = place_children(node, point);
      ASSERT_NE(places.on_ray & ~places.below, 0xffU) << "trial " << trial;
    }
  }
}

TEST(SparseBoxTree, GivesUpAPileAndFindsTheBoxesThatItKeeps) {
  constexpr Id kPile = 600;
  std::mt19937_64 engine(6);
  std::vector<Box2> boxes(kPile, Box2{{2, 2}, {3, 3}});
  for (const Point2& low : unit_points(3000, engine)) boxes.push_back({low, {low[0] + 0.02, low[1] + 0.02}});
  NoCounter ops;
  Buffer<Id> refused = all_ids(boxes.size(), ops);
  const detail::SparseBoxTree tree(refused, element_of(boxes), ops);
  EXPECT_GE(refused.size(), kPile);
  EXPECT_LT(refused.size(), 2 * kPile);
  for (const Id id : refused) boxes[id] = empty_box<2>();
  std::vector<Point2> points = unit_points(kGroupSize - 1, engine);
  points.push_back({2, 2});
  detail::CandidateList<detail::SparseBoxTree::kMostFound> list;
  tree.find(points, list, ops);
  std::span<const detail::Candidate> rest = list.all();
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::vector<Id> found;
    const auto sink = [&](Id id) { found.push_back(id); };
    report_leading(rest, i, sink);
    EXPECT_EQ(sorted(found),
              sorted(ids_where(boxes.size(), ops, [&](Id id) { return contains(boxes[id], points[i]); })));
  }
}

TEST(RegionGrid, TakesSmallRegionsAndRefusesALargeOne) {
  std::vector<Ring> rings{{0, {{0, 0}, {99, 0}, {0, 99}}}};
  for (Id i = 1; i < 99; ++i) rings.push_back({i, {{i * 1.0, 0}, {i + 1.0, 0}, {i * 1.0, 99}}});
  NoCounter ops;
  Buffer<std::uint8_t> taken;
  const detail::RegionGrid grid(RegionList(rings, ops).regions(), taken, ops);
  EXPECT_EQ(taken[0], 0);
  EXPECT_EQ(std::ranges::count(taken, 1), 98);
  const Point2 point{7.25, 1};
  detail::RegionGrid::Candidates candidates;
  grid.find_candidates({&point, 1}, {&candidates, 1}, ops);
  std::vector<Id> found;
  const auto sink = [&](Id label) { found.push_back(label); };
  grid.report(point, candidates, sink, ops);
  EXPECT_EQ(found, std::vector<Id>{7});
}

}  // namespace
}  // namespace geobound::tests
