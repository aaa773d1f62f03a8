/// Tests the trapezoidal map on segments: its answers, its size, and the lengths of the paths in its DAG.
#include "geobound/algorithms/location/trapezoid_map.hpp"

#include <gtest/gtest.h>

#include <random>

namespace geobound::tests {
namespace {

/// Clean segments on a small lattice, so that many are vertical, share an endpoint, or have endpoints with equal x.
std::vector<Segment> lattice_segments(std::size_t tries, int side, std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  const auto site = [&] { return Point2{static_cast<double>(engine() % side), static_cast<double>(engine() % side)}; };
  std::vector<Segment> kept;
  for (std::size_t i = 0; i < tries; ++i) {
    const Segment segment = left_to_right({site(), site()});
    const auto fits = [&](const Segment& other) { return segment != other && are_clean(segment, other); };
    if (segment.from != segment.to && std::ranges::all_of(kept, fits)) kept.push_back(segment);
  }
  return kept;
}

/// Horizontal segments at different heights, with random ends.
std::vector<Segment> long_segments(std::size_t count) {
  std::mt19937_64 engine(1);
  std::vector<Segment> segments(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto y = static_cast<double>(i);
    segments[i] = {{static_cast<double>(engine() >> 20), y}, {static_cast<double>(engine() >> 20), y}};
  }
  return segments;
}

Location by_brute_force(std::span<const Segment> segments, const Point2& point) {
  Location found;
  for (Id id = 0; id < segments.size(); ++id) {
    if (point < segments[id].from || segments[id].to <= point) continue;
    const int direction = side_of(segments[id], point) >= 0 ? 1 : -1;
    Id& nearest = direction > 0 ? found.below : found.above;
    if (nearest == kNoId || compare_heights(segments[id], segments[nearest]) == direction) nearest = id;
  }
  found.on_edge = found.below != kNoId && side_of(segments[found.below], point) == 0;
  return found;
}

TEST(TrapezoidMap, FindsTheSegmentsAroundEveryPoint) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const auto segments = lattice_segments(4 * seed, 7, seed);
    const TrapezoidMap<> map(segments, Seed{seed});
    for (int i = 0; i < 17 * 17; ++i) {
      const auto [row, column] = std::div(i, 17);
      const Point2 point{column / 2.0 - 1, row / 2.0 - 1};
      const Location got = map.locate(point);
      const Location wanted = by_brute_force(segments, point);
      ASSERT_EQ(std::tie(got.below, got.above, got.on_edge), std::tie(wanted.below, wanted.above, wanted.on_edge));
      const auto ends_here = [&](const Segment& segment) { return segment.from == point || segment.to == point; };
      ASSERT_EQ(got.vertex != kNoId, std::ranges::any_of(segments, ends_here));
    }
  }
}

TEST(TrapezoidMap, AGroupOfQueriesAgreesWithSingleQueries) {
  const auto fields = [](const Location& at) { return std::tuple(at.below, at.above, at.vertex, at.on_edge); };
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const TrapezoidMap<> map(lattice_segments(4 * seed, 7, seed), Seed{seed});
    std::mt19937_64 engine(seed);
    const auto half_step = [&] { return static_cast<double>(engine() % 17) / 2 - 1; };  // Often on a vertex or an edge.
    std::array<Location, kGroupSize> locations;  // Reused, so that each group finds stale answers in it.
    for (std::size_t size = 0; size <= kGroupSize; ++size) {
      std::vector<Point2> points(size);
      for (Point2& point : points) point = {half_step(), half_step()};
      OperationCounter group_steps;
      map.locate_group(points, locations, group_steps);
      OperationCounter single_steps;
      for (std::size_t i = 0; i < size; ++i) {
        ASSERT_EQ(fields(locations[i]), fields(map.locate(points[i], single_steps))) << "seed " << seed;
      }
      ASSERT_EQ(group_steps.work(), single_steps.work()) << "seed " << seed;
    }
  }
}

TEST(TrapezoidMap, InsertingInRoundsBuildsTheDagOfSingleInsertions) {
  const auto fields = [](const SearchDag::Node& node) {
    return std::tuple(Id{node.test}, Id{node.key}, node.children);
  };
  const TrapezoidMap<Insertion::kAsGiven> in_rounds(long_segments(500));
  SearchDag dag = in_rounds.dag();
  const auto id_of = [&](const Point2& point) {
    return static_cast<Id>(std::ranges::lower_bound(dag.vertices, point) - dag.vertices.begin());
  };
  std::vector<detail::Edge> edges(dag.segments.size());
  for (Id i = 0; i < edges.size(); ++i) edges[i] = {id_of(dag.segments[i].from), id_of(dag.segments[i].to)};
  NoCounter ops;
  TrapezoidBuilder builder(dag, edges);
  for (Id edge = 0; edge < edges.size(); ++edge) ASSERT_TRUE(builder.insert_all({&edge, 1}, kNoId, ops));
  builder.finish(ops);
  EXPECT_TRUE(std::ranges::equal(dag.nodes, in_rounds.dag().nodes, {}, fields, fields));
}

TEST(TrapezoidMap, TakesRepeatedAndEmptySegmentsAndRefusesCrossingOnes) {
  const std::vector<Segment> clean{{{0, 0}, {4, 0}}, {{4, 0}, {0, 0}}, {{2, 1}, {2, 1}}, {{1, 3}, {3, 3}}};
  const TrapezoidMap<> map(clean);
  EXPECT_LE(map.locate({2, 2}).below, 1U);
  EXPECT_EQ(map.locate({2, 2}).above, 3U);
  EXPECT_EQ(map.shape().at("trapezoids"), 7);
  const std::vector<Segment> junction{{{0, 0}, {4, 0}}, {{2, 0}, {2, 5}}};
  EXPECT_THROW(TrapezoidMap<>{junction}, std::invalid_argument);
}

TEST(TrapezoidMap, DisjointSegmentsAttainItsSizeBounds) {
  const Shape shape = TrapezoidMap<>(long_segments(200)).shape();
  EXPECT_EQ(shape.at("trapezoids"), 3 * 200 + 1);
  EXPECT_EQ(shape.at("vertices"), 6 * 200 + 4);
}

TEST(TrapezoidMap, TheLongestPathIsTheLongestThatAPointTakes) {
  int deeper = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const TrapezoidMap<> map(lattice_segments(25, 5, seed), Seed{seed});
    std::uint64_t longest = 0;
    for (int column = -1; column <= 9; ++column) {
      for (int row = -1; row <= 4 * 64 + 1; ++row) {  // Finer than any gap between two of these segments.
        OperationCounter steps;
        std::ignore = map.locate({column / 2.0, row / 64.0}, steps);
        longest = std::max(longest, steps.work());
      }
    }
    const Shape shape = map.shape();
    ASSERT_EQ(shape.at("longest-path"), longest) << "seed " << seed;
    ASSERT_GE(shape.at("depth"), longest);
    deeper += shape.at("depth") > shape.at("longest-path") ? 1 : 0;
  }
  EXPECT_GT(deeper, 0);
}

TEST(TrapezoidMap, TheGuaranteedOneRebuildsUntilItIsWithinItsBudget) {
  const auto segments = long_segments(128);
  double rebuilds = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Shape shape = TrapezoidMap<Insertion::kGuaranteed>(segments, Seed{seed}).shape();
    EXPECT_LE(shape.at("nodes"), DagBudget::nodes(128));
    EXPECT_LE(shape.at("longest-path"), DagBudget::path(128));
    rebuilds += shape.at("rebuilds");
  }
  EXPECT_GT(rebuilds, 0);
}

TEST(TrapezoidMap, TheSeedChangesTheDagUnlessTheOrderIsGiven) {
  const auto segments = long_segments(300);
  using Given = TrapezoidMap<Insertion::kAsGiven>;
  EXPECT_EQ(TrapezoidMap<>(segments, Seed{1}).shape(), TrapezoidMap<>(segments, Seed{1}).shape());
  EXPECT_NE(TrapezoidMap<>(segments, Seed{1}).shape(), TrapezoidMap<>(segments, Seed{2}).shape());
  EXPECT_EQ(Given(segments, Seed{1}).shape(), Given(segments, Seed{2}).shape());
}

}  // namespace
}  // namespace geobound::tests
