/// Checks the structures for three-sided queries and for segments in a window, and the parts they are built from.
#include <gtest/gtest.h>

#include "geobound/algorithms/windowing/ortho_window_tree.hpp"
#include "geobound/algorithms/windowing/segment_scan.hpp"
#include "geobound/algorithms/windowing/segment_window_tree.hpp"
#include "geobound/algorithms/windowing/tuned/hybrid_window_tree.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

/// A HybridWindowTree that treats nearly every segment as long, so that small inputs test the index of long segments.
struct EagerHybrid : HybridWindowTree {
  explicit EagerHybrid(std::span<const Segment> segments) : HybridWindowTree(segments, NoCounter(), 2) {}
};

bool lies_on(const Segment& segment, const Point2& point) {
  return side_of(segment, point) == 0 && contains(bounds_of(segment), point);
}

bool cross_properly(const Segment& a, const Segment& b) {
  return side_of(a, b.from) * side_of(a, b.to) < 0 && side_of(b, a.from) * side_of(b, a.to) < 0;
}

/// By the definition: an endpoint is inside, or the segment meets one of the four edges.
bool meets_window(const Segment& segment, const Box2& window) {
  if (contains(window, segment.from) || contains(window, segment.to)) return true;
  const std::array<Point2, 4> corners{window.lo, {window.hi[0], window.lo[1]}, window.hi, {window.lo[0], window.hi[1]}};
  if (!intersects(bounds_of(segment), window)) return false;
  for (std::size_t i = 0; i < 4; ++i) {
    if (lies_on(segment, corners[i]) || cross_properly(segment, {corners[i], corners[(i + 1) % 4]})) return true;
  }
  return false;
}

bool conflict(const Segment& a, const Segment& b) {
  const auto pierces = [](const Segment& s, const Point2& end) {
    return end != s.from && end != s.to && lies_on(s, end);
  };
  return cross_properly(a, b) || pierces(a, b.from) || pierces(a, b.to) || pierces(b, a.from) || pierces(b, a.to);
}

/// Draws n random segments. With `clean`, a segment is left out if it conflicts with an earlier one.
std::vector<Segment> draw_segments(Coordinates& draw, std::size_t n, bool clean) {
  std::vector<Segment> segments;
  for (std::size_t i = 0; i < n; ++i) {
    const Segment next{draw.point<2>(), draw.point<2>()};
    if (!clean || std::ranges::none_of(segments, [&](const Segment& other) { return conflict(next, other); }))
      segments.push_back(next);
  }
  return segments;
}

TEST(ThreeSided, IsExactOnDegenerateInput) {
  for_degenerate_inputs({0, 1, 2, 3, 4, 9, 300}, [](Coordinates& draw, std::size_t n) {
    const auto points = draw.many(n, &Coordinates::point<2>);
    std::vector<ThreeSided> queries;
    for (const Box2& box : draw.many(40, &Coordinates::box<2>)) queries.push_back({box.hi[0], box.lo[1], box.hi[1]});
    const auto matches = [](const Point2& p, const ThreeSided& q) {
      return !(p[0] > q.x || p[1] < q.y1 || p[1] > q.y2);
    };
    expect_right_answers<PrioritySearchTree>(points, queries, matches);
    expect_right_answers<ThreeSidedBy<SlabTree>>(points, queries, matches);
  });
}

TEST(OrthoWindow, ReportsEachSegmentOnceOnDegenerateInput) {
  for_degenerate_inputs({0, 1, 2, 9, 150}, [](Coordinates& draw, std::size_t n) {
    auto segments = draw_segments(draw, n, false);
    for (std::size_t i = 0; i < n; ++i) segments[i].to[i % 2] = segments[i].from[i % 2];
    const auto windows = draw.many(40, &Coordinates::box<2>);
    const auto matches = [](const Segment& segment, const Box2& window) {
      return intersects(bounds_of(segment), window);
    };
    expect_right_answers<OrthoWindowWithRangeTrees>(segments, windows, matches);
    expect_right_answers<OrthoWindowWithPriorityTrees>(segments, windows, matches);
    expect_right_answers<EagerHybrid>(segments, windows, matches);
  });
  EXPECT_THROW(OrthoWindowWithPriorityTrees(std::vector<Segment>{{{0, 0}, {1, 1}}}), std::invalid_argument);
}

template <class Structure>
class Windows : public testing::Test {};
using WindowStructures = testing::Types<SegmentScan, BoundingBoxIndex, SegmentWindowTree<ListOrder::kSortEach>,
                                        SegmentWindowTree<ListOrder::kKeepOne>, EagerHybrid>;
TYPED_TEST_SUITE(Windows, WindowStructures, );

TYPED_TEST(Windows, AreExactOnCleanAndTangledDegenerateInput) {
  for_degenerate_inputs({0, 1, 2, 9, 70}, [](Coordinates& draw, std::size_t n) {
    for (const bool clean : {true, false}) {
      expect_right_answers<TypeParam>(draw_segments(draw, n, clean), draw.many(25, &Coordinates::box<2>), meets_window);
    }
  });
}

TEST(HybridWindowTree, TakesWindowsWithInfiniteSides) {
  Coordinates draw([](auto& engine) { return static_cast<double>(engine() % 9); }, 1);
  auto windows = draw.many(60, &Coordinates::box<2>);
  for (std::size_t i = 0; i < windows.size(); ++i)
    (i % 4 < 2 ? windows[i].lo : windows[i].hi)[i % 2] = i % 4 < 2 ? -kInfinity : kInfinity;
  expect_right_answers<EagerHybrid>(draw_segments(draw, 300, true), windows,
                                    [](const Segment& segment, const Box2& window) {
                                      const auto finite = [](const Point2& p) {
                                        return Point2{std::clamp(p[0], -1.0, 9.0), std::clamp(p[1], -1.0, 9.0)};
                                      };
                                      return meets_window(segment, {finite(window.lo), finite(window.hi)});
                                    });
}

/// Parallel rising segments with integer ends, in order from bottom to top, between x = 0 and x = 8. One in every
/// `period` spans that whole width; the others are 1 wide and start at a random x.
std::vector<Segment> piled_segments(int count, int period, std::mt19937& engine) {
  std::vector<Segment> segments;
  for (int i = 0; i < count; ++i) {
    const auto on_line = [i](unsigned x) { return Point2{1.0 * x, i + 64.0 * x}; };
    const unsigned from = engine() % 8;
    segments.push_back(i % period == 0 ? Segment{on_line(0), on_line(8)} : Segment{on_line(from), on_line(from + 1)});
  }
  return segments;
}

TEST(HybridWindowTree, IsExactOnPilesWithFewOrManySegmentsThatSpanTheWindow) {
  std::mt19937 engine(1);
  const auto draw = [&](unsigned bound) { return static_cast<double>(engine() % bound); };
  for (const int period : {1, 20, 400}) {
    for (const double width : {1.0, 1024.0}) {  // Steep, and flat.
      auto segments = piled_segments(900, period, engine);
      for (Segment& segment : segments)
        segment = {{segment.from[0] * width, segment.from[1]}, {segment.to[0] * width, segment.to[1]}};
      std::vector<Box2> windows(60);
      for (Box2& window : windows) {
        window.lo = {draw(17) / 2 * width, draw(1400)};
        window.hi = {window.lo[0] + draw(3) * draw(3) / 2 * width, window.lo[1] + draw(2) * draw(200)};
      }
      expect_right_answers<EagerHybrid>(segments, windows, meets_window);
    }
  }
}

TEST(EdgeTree, FindsTheSameSegmentsByRank) {
  std::mt19937 engine(1);
  const auto segments = piled_segments(500, 20, engine);
  NoCounter ops;
  const EdgeTree tree(all_ids(segments.size(), ops), element_of(segments), ListOrder::kKeepOne, ops);
  for (int query = 0; query < 100; ++query) {
    const auto y = static_cast<double>(engine() % 1000);
    const VerticalEdge edge{static_cast<double>(engine() % 17) / 2, y, y + query};
    std::vector<Id> found;
    tree.search_by_rank(edge, ops, [&](Id id, const Segment& /*segment*/) { found.push_back(id); });
    const auto expected = ids_where(segments.size(), ops, [&](Id id) { return crosses(segments[id], edge); });
    ASSERT_EQ(sorted(found), sorted(expected));
  }
}

void expect_only_offenders_dropped(const std::vector<Segment>& segments) {
  NoCounter ops;
  const SweepResult swept = sweep_segments(all_ids(segments.size(), ops), element_of(segments), ops);
  ASSERT_EQ(swept.order.size() + swept.offenders.size(), segments.size());
  ASSERT_EQ(swept.example.has_value(), !swept.offenders.empty());
  ASSERT_TRUE(!swept.example || conflict(segments[swept.example->first], segments[swept.example->second]));
  for (const Id offender : swept.offenders) {
    ASSERT_TRUE(
        std::ranges::any_of(segments, [&](const Segment& other) { return conflict(segments[offender], other); }));
  }
  for (std::size_t i = 0; i < swept.order.size(); ++i) {
    const Segment upper = left_to_right(segments[swept.order[i]]);
    for (std::size_t j = 0; j < i; ++j) {
      const Segment lower = left_to_right(segments[swept.order[j]]);
      ASSERT_FALSE(conflict(lower, upper));
      const bool share_a_slab = std::max(lower.from[0], upper.from[0]) < std::min(lower.to[0], upper.to[0]);
      ASSERT_TRUE(!share_a_slab || compare_heights(lower, upper) <= 0);
    }
  }
}

TEST(CountingGrid, BracketsTheCountAndIsCloseOnALattice) {
  NoCounter ops;
  for_degenerate_inputs({0, 1, 2, 200}, [&](Coordinates& draw, std::size_t n) {
    const auto points = draw.many(n, &Coordinates::point<2>);
    const detail::CountingGrid grid(points, ops);
    for (const Box2& box : draw.many(40, &Coordinates::box<2>)) {
      const auto count = std::ranges::count_if(points, [&](const Point2& p) { return contains(box, p); });
      ASSERT_GE(grid.at_most(box), count);
      ASSERT_LE(grid.at_least(box), count);
    }
  });
  std::vector<Point2> lattice;
  for (int x = 0; x < 30; ++x) {
    for (int y = 0; y < 30; ++y) lattice.push_back({1.0 * x, 1.0 * y});
  }
  EXPECT_EQ(detail::CountingGrid(lattice, ops).at_most({{3, 7}, {5, 10}}), 12);
}

TEST(LongSegments, AreJudgedAlikeWhenCoordinatesSpanAllMagnitudes) {
  NoCounter ops;
  const auto count_long = [&](int length) {
    std::vector<Segment> segments;
    for (int x = 0; x < 64; ++x) {
      for (int y = 0; y < 64; ++y)
        segments.push_back(
            {{std::ldexp(1, 7 * x), std::ldexp(1, 7 * y)}, {std::ldexp(1, 7 * (x + length)), std::ldexp(1, 7 * y)}});
    }
    return detail::long_segments(segments, HybridWindowTree::kDefaultCrowd, ops).size();
  };
  EXPECT_EQ(count_long(1), 0);
  EXPECT_GT(count_long(60), 4000);
}

TEST(CleanSweep, LeavesACleanSetInVerticalOrderAndDropsOnlyOffenders) {
  for_degenerate_inputs({0, 2, 12, 40}, [](Coordinates& draw, std::size_t n) {
    for (const bool clean : {true, false}) expect_only_offenders_dropped(draw_segments(draw, n, clean));
  });
  // A few offenders among clean segments on a tiny lattice touch in every possible way.
  Coordinates draw([](auto& engine) { return static_cast<double>(engine() % 4); }, 1);
  for (std::size_t trial = 0; trial < 1000 && !HasFailure(); ++trial) {
    auto segments = draw_segments(draw, 12, true);
    for (const Segment& extra : draw_segments(draw, trial % 4, false)) segments.push_back(extra);
    expect_only_offenders_dropped(segments);
  }
}

}  // namespace
}  // namespace geobound::tests
