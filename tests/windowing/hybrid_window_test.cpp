/// Checks the trees of a HybridWindowTree on inputs that reach each of their splits and fall-backs.
#include <gtest/gtest.h>

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/windowing/detail/bundle_splits.hpp"
#include "geobound/algorithms/windowing/tuned/hybrid_window_tree.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

/// With a crowd of 2 nearly every segment is long, and with a huge one none is.
template <std::size_t Crowd>
struct Hybrid : HybridWindowTree {
  explicit Hybrid(std::span<const Segment> segments) : HybridWindowTree(segments, NoCounter(), Crowd) {}
};
constexpr std::size_t kHugeCrowd = 1 << 30;

bool has_corners_on_both_sides(const Segment& segment, const Box2& window) {
  if (!intersects(bounds_of(segment), window)) return false;
  int sides = 0;
  for (const double x : {window.lo[0], window.hi[0]}) {
    for (const double y : {window.lo[1], window.hi[1]}) sides += side_of(segment, {x, y});
  }
  return std::abs(sides) < 4;
}

Coordinates uniform() {
  return {[](auto& engine) { return static_cast<double>(engine() >> 11) * 0x1p-53; }, 1};
}

template <class T>
std::vector<T> generated(std::size_t count, const auto& draw) {
  std::vector<T> values(count);
  std::ranges::generate(values, draw);
  return values;
}

/// Checks the answers, and returns the mean operations of a count.
double checked_cost(const std::vector<Segment>& segments, const std::vector<Box2>& windows,
                    std::size_t crowd = HybridWindowTree::kDefaultCrowd) {
  const HybridWindowTree tree(segments, NoCounter(), crowd);
  OperationCounter ops;
  for (const Box2& window : windows) {
    const auto meets = [&](const Segment& segment) { return has_corners_on_both_sides(segment, window); };
    EXPECT_EQ(tree.count(window, ops), std::ranges::count_if(segments, meets));
  }
  return static_cast<double>(ops.work()) / static_cast<double>(windows.size());
}

TEST(HybridWindowTree, IsExactOnDegenerateInputOfSeveralLevels) {
  for_degenerate_inputs({257, 1500}, [](Coordinates& draw, std::size_t n) {
    const auto segments = generated<Segment>(n, [&] { return Segment{draw.point<2>(), draw.point<2>()}; });
    auto windows = draw.many(6, &Coordinates::box<2>);
    for (std::size_t i = 0; i < 3; ++i) windows.push_back({segments[i].to, segments[i].to});
    expect_right_answers<Hybrid<2>>(segments, windows, has_corners_on_both_sides);
    expect_right_answers<Hybrid<kHugeCrowd>>(segments, windows, has_corners_on_both_sides);
  });
}

TEST(HybridWindowTree, IsExactOnLatticesWithEveryInstructionSet) {
  Coordinates draw([](auto& engine) { return static_cast<double>(engine() % 24) + 8; }, 1);
  const auto segments = generated<Segment>(1200, [&] {
    const Point2 from = draw.point<2>();
    return Segment{from, {from[0] + std::fmod(draw.number(), 3) - 1, from[1] + std::fmod(draw.number(), 3) - 1}};
  });
  auto windows = draw.many(40, &Coordinates::box<2>);
  for (std::size_t i = 0; i < 20; ++i) {  // These sides just miss the lattice.
    const std::size_t axis = i % 2;
    windows[i].lo[axis] = next_above(windows[i].lo[axis]);
    windows[i].hi[axis] = -next_above(-windows[i].hi[axis] - 1);
  }
  windows.push_back({{0, 0}, {40, 40}});
  for (const std::string& target : simd::available_targets()) {
    simd::use_target(target);
    expect_right_answers<Hybrid<2>>(segments, windows, has_corners_on_both_sides);
    expect_right_answers<Hybrid<kHugeCrowd>>(segments, windows, has_corners_on_both_sides);
  }
  simd::use_target(simd::available_targets().front());
}

TEST(HybridWindowTree, FindsLinesThatOnlyTouchAWindowAtAnyScale) {
  for (const int exponent : {-1070, -500, 0, 500, 1008}) {
    std::mt19937 engine(1);
    const auto at = [&](int x, int y) { return Point2{std::ldexp(x, exponent), std::ldexp(y, exponent)}; };
    std::vector<Box2> windows;
    const auto segments = generated<Segment>(600, [&] {
      const int x = static_cast<int>(engine() % 50);
      const int y = static_cast<int>(engine() % 9000);
      const int rise = static_cast<int>(engine() % 7);
      if (windows.size() < 20) windows.push_back({at(x + 70, y + 10 * rise), at(x + 70, y + 10 * rise)});
      return Segment{at(x, y), at(x + 7000, y + 1000 * rise)};
    });
    expect_right_answers<Hybrid<2>>(segments, windows, has_corners_on_both_sides);
  }
}

constexpr std::size_t kMany = 8192;

std::vector<Box2> points_near(const Point2& centre, double reach, Coordinates& draw) {
  return generated<Box2>(10, [&] {
    const Point2 point{centre[0] + reach * (draw.number() - 0.5), centre[1] + reach * (draw.number() - 0.5)};
    return Box2{point, point};
  });
}

TEST(HybridWindowTree, IsQuickNearAPointWhereAllSegmentsCross) {
  Coordinates draw = uniform();
  for (const double blur : {0.0, 1e-6}) {
    const auto segments = generated<Segment>(kMany, [&] {
      const double slope = draw.number();
      const double y = blur * draw.number();
      return Segment{{-1, y - slope}, {2, y + 2 * slope}};
    });
    EXPECT_LT(checked_cost(segments, points_near({0, 0}, 1e-6, draw)), kMany / 4);
  }
}

TEST(HybridWindowTree, IsQuickInASlitBetweenLongSegments) {
  Coordinates draw = uniform();
  const auto segments = generated<Segment>(kMany, [&] {
    const double x = draw.number() < 0.5 ? 0 : 1 + 1e-9;
    const double y = draw.number();
    return Segment{{x, y}, {x + 1, y}};
  });
  EXPECT_LT(checked_cost(segments, {{{1 + 1e-10, 0}, {1 + 2e-10, 1}}}), kMany / 8);
}

TEST(HybridWindowTree, TreatsAllSegmentsAsLongIfTheShortOnesOverlapTooMuch) {
  Coordinates draw = uniform();
  const auto segments = generated<Segment>(kMany, [&] {
    const double y = draw.number();
    return Segment{{0, y}, {8, y + 4}};
  });
  EXPECT_LT(checked_cost(segments, points_near({4, 2.5}, 0.5, draw), kHugeCrowd), 100);
}

TEST(LongSegmentTree, SplitsByEndsOnceSplitsByLinesAreTooFarAhead) {
  Coordinates draw = uniform();
  const auto segments = generated<Segment>(4096, [&] {
    const double y = draw.number();
    return Segment{{draw.number(), y}, {2 + draw.number(), y}};
  });
  const Box2 window{{1.5, 0.5}, {1.5, 0.505}};
  const auto cost = [&](int most_ahead) {
    OperationCounter ops;
    const detail::LongSegmentTree tree(segments, all_ids(segments.size(), ops), ops, most_ahead);
    std::size_t found = 0;
    const std::size_t spent = tree.search({&window, 1}, [&](std::size_t, auto ids) { found += ids.size(); });
    EXPECT_EQ(found, std::ranges::count_if(segments, [&](auto& s) { return has_corners_on_both_sides(s, window); }));
    return spent;
  };
  EXPECT_GT(cost(1), cost(detail::LongSegmentTree::kMostAhead));
}

TEST(BundleSplits, LeaveEveryPointOnOneSideOfAQuarterAfterAHamSandwichCut) {
  Coordinates draw = uniform();
  OperationCounter ops;
  for (int trial = 0; trial < 10; ++trial) {
    auto items = generated<detail::BundleItem>(256, [&] {
      const double slope = draw.number();
      const double y = draw.number() / (1 + trial) - slope * 0.4;
      return detail::BundleItem{{0, y, 1, y + slope, 0, 0}, 0};
    });
    detail::set_heights(items, {0, 1}, ops);
    detail::split_by_ham_sandwich({items, 16}, {0, 1}, 0, ops);
    for (const Box2& window : points_near({0.5, 0.1}, 0.5, draw)) {
      const auto side = [&](const detail::BundleItem& item) {
        return side_of({item.box().lo, item.box().hi}, window.lo);
      };
      std::array<int, 4> sums{};
      for (std::size_t i = 0; i < items.size(); ++i) sums[i / 64] += side(items[i]);
      EXPECT_TRUE(std::ranges::any_of(sums, [](int sum) { return std::abs(sum) == 64; }));
    }
  }
}

}  // namespace
}  // namespace geobound::tests
