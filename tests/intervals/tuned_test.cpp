/// Checks the paths of the tuned interval structures that small degenerate inputs do not reach.
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <random>

#include "geobound/algorithms/intervals/tuned/interval_btree.hpp"
#include "geobound/algorithms/intervals/tuned/window_list.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

/// Short intervals that are spread over [0, 1], with a crowd in the middle, and then moved by `place`.
std::vector<Interval> short_intervals(std::size_t count, const auto& place) {
  std::mt19937_64 engine(count);
  const auto uniform = [&] { return static_cast<double>(engine() >> 11) * 0x1p-53; };
  std::vector<Interval> intervals;
  for (std::size_t i = 0; i < count; ++i) {
    const double lo = i % 8 == 0 ? 0.5 + uniform() / 1000 : uniform();
    intervals.push_back({place(lo), place(lo + 10 * uniform() / static_cast<double>(count))});
  }
  return intervals;
}

detail::WindowGrid grid_of(const std::vector<Interval>& intervals) {
  std::vector<double> los;
  std::vector<double> his;
  for (const auto& [lo, hi] : intervals) {
    los.push_back(lo);
    his.push_back(hi);
  }
  std::ranges::sort(los);
  std::ranges::sort(his);
  return {los, his};
}

/// Queries at the intervals' ends and the grid's borders, one double to either side of these, and between them.
void expect_exact_at_ends_and_borders(const std::vector<Interval>& intervals, std::size_t every) {
  const detail::WindowGrid grid = grid_of(intervals);
  std::vector<double> points{-kInfinity, kInfinity};
  const auto add_around = [&](double x) { points.insert(points.end(), {-next_above(-x), x, next_above(x)}); };
  for (std::uint32_t step = 0; step <= grid.steps(); step += every / 4) add_around(grid.border(step));
  for (std::size_t i = 0; i < intervals.size(); i += every + 1) {
    add_around(i % 2 == 0 ? intervals[i].lo : intervals[i].hi);
    points.push_back(intervals[i].lo / 2 + intervals[i].hi / 2);
  }
  std::ranges::sort(points);
  std::vector<Interval> ranges;
  ranges.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    ranges.push_back({points[i], points[std::min(i + i % 7, points.size() - 1)]});
  expect_right_answers<WindowList>(intervals, points, [](Interval a, double x) { return !(x < a.lo || a.hi < x); });
  expect_right_answers<WindowList>(intervals, ranges,
                                   [](Interval a, Interval b) { return !(b.hi < a.lo || a.hi < b.lo); });
}

class TunedIntervals : public testing::TestWithParam<std::string> {
  void SetUp() override { simd::use_target(GetParam()); }
  void TearDown() override { simd::use_target(simd::available_targets().front()); }
};

TEST_P(TunedIntervals, WindowListIsExactOnAGridAndInItsCrowdedSteps) {
  const auto intervals = short_intervals(700, std::identity());
  EXPECT_GT(grid_of(intervals).steps(), 0);
  expect_exact_at_ends_and_borders(intervals, 8);
}

TEST_P(TunedIntervals, IntervalBTreeFollowsAMapWhenAQueryEntersManyLeaves) {
  IntervalBTree tree;
  std::map<Id, Interval> live;
  std::mt19937 engine(1);
  for (Id id = 0; id < 4000; ++id) {
    const double lo = engine() % 1000;
    live[id] = {lo, lo + (id % 5 == 0 ? engine() % 2000 : 1)};
    tree.insert(id, live[id]);
    if (const Id other = engine() % (id + 1); id % 2 == 0) {
      ASSERT_EQ(tree.erase(other), live.erase(other) == 1);
    }
  }
  for (const double x : {-kInfinity, 0.0, 500.0, 999.0, 1500.5, 2900.0, kInfinity}) {
    std::vector<Id> expected;
    for (const auto& [id, interval] : live) {
      if (!(x < interval.lo || interval.hi < x)) expected.push_back(id);
    }
    std::vector<Id> found;
    tree.report(x, [&](Id id) { found.push_back(id); });
    EXPECT_EQ(sorted(found), expected) << x;
  }
}

INSTANTIATE_TEST_SUITE_P(EveryTarget, TunedIntervals, testing::ValuesIn(simd::available_targets()),
                         [](const auto& target) { return target.param; });

TEST(WindowList, IsExactAtEveryScaleWithAndWithoutAGrid) {
  struct Placement {
    double (*place)(double);
    bool has_grid;
  };
  const std::vector<Placement> placements{{[](double x) { return std::floor(x * 900); }, true},
                                          {[](double x) { return x - 0.3; }, true},
                                          {[](double x) { return (x - 2) * 1e300; }, true},
                                          {[](double x) { return x * 1e-260; }, true},
                                          {[](double x) { return x + 1e11; }, true},
                                          {[](double x) { return x + 1e13; }, false},
                                          {[](double x) { return x * 1e-310; }, false},
                                          {[](double x) { return (x - 0.5) * 3 * 1e308; }, false},
                                          {[](double x) { return std::exp2(900 * x); }, false}};
  for (const auto& [place, has_grid] : placements) {
    SCOPED_TRACE(place(1));
    const auto intervals = short_intervals(500, place);
    EXPECT_EQ(grid_of(intervals).steps() > 0, has_grid);
    expect_exact_at_ends_and_borders(intervals, 8);
  }
}

TEST(WindowList, IsExactWhenItIsBuiltInSeveralTasks) {
  expect_exact_at_ends_and_borders(short_intervals(2 * kGrain + 99, std::identity()), 600);
}

TEST(WindowList, SettlesATieWithoutReadingALongListTwice) {
  std::vector<Interval> intervals;
  intervals.reserve(4000);
  for (int i = 0; i < 4000; ++i) intervals.push_back({1.0 * i, 9000.0 + i});
  const WindowList list(intervals);
  const auto cost_at = [&](double x) {
    OperationCounter ops;
    list.report(x, [](Id /*id*/) {}, ops);
    return ops.work();
  };
  EXPECT_GT(cost_at(3000), cost_at(3000.5));
  EXPECT_LT(cost_at(3000), cost_at(3000.5) + 100);
  expect_exact_at_ends_and_borders(intervals, 400);
}

TEST(IntervalBTree, SkipsTheLeavesWhoseLongIntervalsWereErased) {
  IntervalBTree tree;
  for (Id id = 0; id < 5000; ++id) tree.insert(id, {1.0 * id, id % 10 == 0 ? 9000.0 : id});
  for (Id id = 0; id < 5000; id += 10) tree.erase(id);
  OperationCounter ops;
  EXPECT_EQ(count_one(tree, 4901.0, ops), 1);
  EXPECT_LE(ops.work(), 4 * 32);
}

}  // namespace
}  // namespace geobound::tests
