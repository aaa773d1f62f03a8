/// Tests the parts of the oriented tree on which its bound rests, and its answers where its filters are at their
/// limits.
#include "geobound/harness/families/simplex/problems.hpp"

#include <gtest/gtest.h>
#include <random>
#include <ranges>

#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/simplex/detail/oriented_build.hpp"
#include "geobound/algorithms/simplex/detail/query_lines.hpp"
#include "geobound/algorithms/simplex/detail/rough_cut.hpp"
#include "geobound/algorithms/simplex/tuned/oriented_tree.hpp"

namespace geobound::tests {
namespace {

using detail::Border;
using DrawPoint = std::function<Point2(std::mt19937_64&)>;

/// The fewest objects whose root has wedges.
constexpr std::size_t kGuardedSize = detail::kGridChildren * detail::kGridChildren * detail::kGridLeafSize;

double fraction(std::mt19937_64& engine) { return static_cast<double>(engine() >> 11) * 0x1p-53; }
double up_to(int most, std::mt19937_64& engine) { return static_cast<double>(engine() % (most + 1)); }

std::vector<Point2> points_from(const DrawPoint& draw, std::size_t n, std::mt19937_64& engine) {
  std::vector<Point2> points(n);
  std::ranges::generate(points, [&] { return draw(engine); });
  return points;
}

Point2 in_unit_square(std::mt19937_64& engine) { return {fraction(engine), fraction(engine)}; }

Point2 on_rounded_line(std::mt19937_64& engine) {
  const double x = fraction(engine);
  return {1 + x, 1 + x / 3};
}

Point2 on_slanted_lattice(std::mt19937_64& engine) {
  const double x = up_to(4, engine);
  return {2 * x, x + up_to(1, engine)};
}

/// A slanted band of this size, whose points are spread over `binades` powers of two.
DrawPoint slanted_band(double size, int binades) {
  return [=](std::mt19937_64& engine) {
    const double x = std::ldexp(size * (2 * fraction(engine) - 1), -static_cast<int>(up_to(binades, engine)));
    return Point2{x, x * (0.7 + 1e-6 * fraction(engine))};
  };
}

/// Checks that the wedges of the root decide two children for every border, and that all its verdicts are right.
void expect_sound_guard(const std::vector<Point2>& points, const std::vector<Point2>& corners) {
  OperationCounter ops;
  const auto layout = detail::sheared_layout(points, ops);
  const detail::NodeGuard& guard = layout.levels.back().guards[0];
  ASSERT_TRUE(guard.has_wedges);
  std::array<std::vector<Point2>, detail::kGridChildren> children;
  for (std::size_t i = 0; i < points.size(); ++i)
    children[i * children.size() / points.size()].push_back(layout.objects[i][0]);
  for (auto& child : children) child = detail::planar_hull(child, ops);
  for (std::size_t i = 0; i < corners.size() * corners.size() * 4; ++i) {
    const Border border{corners[i / 4 % corners.size()], corners[i / 4 / corners.size()],
                        static_cast<Border::Rim>(i % 4)};
    if (border.from == border.to) continue;
    const detail::Verdicts wedges = guard.place(detail::ExactBorder(border), 0);
    ASSERT_EQ(std::popcount(wedges.in | wedges.out), 2);
    const detail::Verdicts all = guard.place(detail::ExactBorder(border), 0xffff);
    for (std::size_t child = 0; child < children.size(); ++child) {
      if (((all.in | all.out) >> child) % 2 == 0) continue;
      const auto agrees = [&](const Point2& point) { return border.contains(point) == ((all.in >> child) % 2 == 1); };
      ASSERT_TRUE(std::ranges::all_of(children[child], agrees)) << "border " << i << ", child " << child;
    }
  }
}

/// Runs expect_sound_guard() on the points and on their mirror image, whose wall is along the other axis.
void expect_sound_guards(std::vector<Point2> points, std::vector<Point2> corners) {
  expect_sound_guard(points, corners);
  std::ranges::for_each(points, std::ranges::reverse);
  std::ranges::for_each(corners, std::ranges::reverse);
  expect_sound_guard(points, corners);
}

TEST(NodeGuard, DecidesTwoChildrenForEveryBorder) {
  std::mt19937_64 engine(1);
  const std::vector<DrawPoint> draws{
      [](auto&) { return Point2{1, 1}; },
      [](auto& own) { return Point2{up_to(2, own), up_to(2, own)}; },
      [](auto& own) { return Point2{1, up_to(4, own)}; },
      [](auto& own) { return own() % 2 == 0 ? Point2{up_to(4, own), 2} : Point2{2, up_to(4, own)}; },
      [](auto& own) { return own() % 2 == 0 ? Point2{0, 0} : Point2{2, 1}; },
      on_slanted_lattice,
      on_rounded_line,
      slanted_band(0x1p-1040, 0),
      slanted_band(0x1.fp1023, 3)};
  for (const DrawPoint& draw : draws) {
    std::vector<Point2> corners = points_from(draw, 8, engine);
    if (std::abs(corners[0][0]) < 0x1p10 && std::fpclassify(corners[0][0]) != FP_SUBNORMAL) {
      corners.insert(corners.end(),
                     {{0, 0}, {0, 1}, {1, 0}, {4, 2}, {4, 3}});  // Far from any other scale, these are slow.
    }
    expect_sound_guards(points_from(draw, kGuardedSize, engine), corners);
  }
}

/// The sampled points lie on a wide level line below all others, so the first cut fails. The others need a second
/// sample, or, if they lie on the wall, to be shared out anew.
TEST(NodeGuard, SurvivesAMisleadingSample) {
  std::mt19937_64 engine(1);
  const DrawPoint on_wall = [](auto& own) { return Point2{4, up_to(6, own)}; };
  for (const DrawPoint& draw : {DrawPoint(on_slanted_lattice), DrawPoint(on_rounded_line), on_wall}) {
    std::vector<Point2> points = points_from(draw, kGuardedSize, engine);
    for (std::size_t i = 0; i < 256; ++i) points[sample_position(i, 256, points.size())] = {up_to(8, engine), -1};
    std::vector<Point2> corners = points_from(draw, 9, engine);
    corners.insert(corners.end(), {{0, -1}, {0, 3}, {8, 3}});
    expect_sound_guards(points, corners);
  }
}

TEST(RoughCut, LeavesAQuarterOfEachSetOnEachSide) {
  std::mt19937_64 engine(1);
  for (const DrawPoint& draw : {DrawPoint(on_slanted_lattice), DrawPoint(on_rounded_line), slanted_band(1, 40)}) {
    for (std::uint64_t trial = 0; trial < 20; ++trial) {
      std::vector<Point2> points = points_from(draw, 64, engine);
      std::ranges::sort(points);
      const std::array sets{std::span(points).first(32), std::span(points).last(32)};
      OperationCounter ops;
      const std::optional<Segment> cut = detail::rough_cut(sets[0], sets[1], {trial}, ops);
      ASSERT_TRUE(cut && cut->from[0] != cut->to[0]);
      const auto side = [&](const Point2& point) { return orientation(cut->from, cut->to, point); };
      for (const auto set : sets) {
        EXPECT_LE(std::max(std::ranges::count(set, 1, side), std::ranges::count(set, -1, side)), 24);
      }
    }
  }
}

/// Checks points and segments, with queries through the points, on every instruction set. All must count the same
/// operations.
void expect_exact_on(const DrawPoint& draw, std::size_t n) {
  std::mt19937_64 engine(1);
  const std::vector<Point2> points = points_from(draw, n, engine);
  std::vector<Segment> segments(n);
  for (std::size_t i = 0; i < n; ++i) segments[i] = {points[i], points[(7 * i + 1) % n]};
  const OrientedTree<1> point_tree(points);
  const OrientedTree<2> segment_tree(segments);
  const auto expect_exact = [](const auto& tree, const auto& objects, const auto& query, const auto& matches) {
    std::vector<Id> expected;
    for (Id id = 0; id < objects.size(); ++id) {
      if (matches(objects[id], query)) expected.push_back(id);
    }
    std::vector<Id> found;
    tree.report(query, [&](Id id) { found.push_back(id); });
    std::vector<bool> is_found(objects.size());
    for (const Id id : found) is_found[id] = true;
    EXPECT_TRUE(found.size() == expected.size() && std::ranges::all_of(expected, [&](Id id) { return is_found[id]; }));
    std::optional<std::uint64_t> work;
    for (const std::string& target : simd::available_targets()) {
      simd::use_target(target);
      OperationCounter ops;
      EXPECT_EQ(tree.count(query, ops), expected.size()) << target;
      EXPECT_EQ(ops.work(), work.value_or(ops.work())) << target;
      work = ops.work();
    }
    simd::use_target(simd::available_targets().front());
  };
  for (std::size_t i = 0; i < 12; i += 3) {
    expect_exact(point_tree, points, Triangle{{points[i], points[i + 1], points[i + 2]}}, TriangleSearch::matches);
    if (points[i] != points[i + 1])
      expect_exact(segment_tree, segments, Line{points[i], points[i + 1]}, LineCross::matches);
  }
}

TEST(OrientedTree, IsExactWhereItsFiltersFail) {
  expect_exact_on(on_rounded_line, kGuardedSize + 100);
  expect_exact_on(on_slanted_lattice, kGuardedSize + 100);
  expect_exact_on(slanted_band(0x1p-1000, 0), kGuardedSize);
  for (const double size : {0x1p-1040, 0x1p-930, 1.0, 0x1p995, 0x1.fp1023}) {
    for (const int binades : {0, 30}) expect_exact_on(slanted_band(size, binades), 1100);
  }
}

/// Two borders of a thin triangle stay open together down to the leaves. Turning its corners changes which two.
TEST(OrientedTree, CountsThinTrianglesFromEveryCorner) {
  std::mt19937_64 engine(1);
  const std::vector<Point2> points = points_from(in_unit_square, kGuardedSize + 100, engine);
  const OrientedTree<1> tree(points);
  for (std::size_t i = 0; i < 8; ++i) {
    Triangle triangle{{points[i], points[i + 8], {points[i + 8][0] + 0.05, points[i + 8][1]}}};
    const auto expected = std::ranges::count_if(points, [&](auto& p) { return TriangleSearch::matches(p, triangle); });
    for (int turn = 0; turn < 3; ++turn) {
      std::ranges::rotate(triangle.corners, triangle.corners.begin() + 1);
      EXPECT_EQ(tree.count(triangle), expected);
    }
  }
}

/// A node holds ends on both sides of the line unless both ends have been divided, so most of the 64 nodes are visited.
TEST(OrientedTree, VisitsMoreNodesThanItTakesAtOnce) {
  std::mt19937_64 engine(1);
  const std::size_t nodes = detail::kNodesAtOnce + 16;
  std::vector<Segment> segments(nodes * detail::kGridChildren * detail::kGridLeafSize);
  for (Segment& segment : segments) segment = {in_unit_square(engine), in_unit_square(engine)};
  const Line line{{0, 0.1}, {1, 0.8}};
  const auto expected = std::ranges::count_if(segments, [&](auto& s) { return LineCross::matches(s, line); });
  EXPECT_EQ(OrientedTree<2>(segments).count(line), expected);
}

TEST(OrientedTree, ResolvesALineThatIsOneRoundingErrorWide) {
  std::mt19937_64 engine(1);
  const std::vector<Point2> points = points_from(on_rounded_line, 4 * kGuardedSize, engine);
  const OrientedTree<1> tree(points);
  OperationCounter ops;
  for (std::size_t i = 0; i < 16; ++i) EXPECT_GT(tree.count(Halfplane{points[i], points[i + 16]}, ops), 0);
  EXPECT_LT(ops.work() / 16, points.size() / 8);
}

TEST(OrientedLayout, HoldsEveryIdOnce) {
  std::mt19937_64 engine(1);
  OperationCounter ops;
  auto layout = detail::oriented_layout(points_from(on_rounded_line, 600, engine), ops);
  EXPECT_EQ(layout.levels.size(), 2);
  std::ranges::sort(layout.ids);
  EXPECT_TRUE(std::ranges::equal(layout.ids, std::views::iota(Id{0}, Id{600})));
}

}  // namespace
}  // namespace geobound::tests
