/// Checks the static interval structures against the definition, and their bounds on space and work.
#include <gtest/gtest.h>

#include "geobound/algorithms/intervals/interval_scan.hpp"
#include "geobound/algorithms/intervals/interval_tree.hpp"
#include "geobound/algorithms/intervals/leaf_lists.hpp"
#include "geobound/algorithms/intervals/segment_tree.hpp"
#include "geobound/algorithms/intervals/tuned/window_list.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

template <class Structure>
class Intervals : public testing::Test {};
using Structures = testing::Types<IntervalScan, LeafLists, IntervalTree, SegmentTree, WindowList>;
TYPED_TEST_SUITE(Intervals, Structures, );

TYPED_TEST(Intervals, StabAndOverlapAreExactOnDegenerateInput) {
  for_degenerate_inputs({0, 1, 2, 3, 8, 9, 17, 64, 400}, [](Coordinates& draw, std::size_t n) {
    const auto intervals = draw.many(n, &Coordinates::interval);
    auto points = draw.many(35, &Coordinates::number);
    auto ranges = draw.many(35, &Coordinates::interval);
    for (std::size_t i = 0; i < std::min<std::size_t>(n, 5); ++i) {
      points.insert(points.end(), {intervals[i].lo, intervals[i].hi});
      ranges.push_back(intervals[i]);
    }
    expect_right_answers<TypeParam>(intervals, points, [](Interval a, double x) { return !(x < a.lo || a.hi < x); });
    expect_right_answers<TypeParam>(intervals, ranges,
                                    [](Interval a, Interval b) { return !(b.hi < a.lo || a.hi < b.lo); });
  });
}

std::vector<Interval> nested(int count) {
  std::vector<Interval> intervals(count);
  for (int i = 0; i < count; ++i) intervals[i] = {-1.0 * i, 1.0 * i};
  return intervals;
}

template <class Structure>
std::uint64_t cost_of_counting_all(const std::vector<Interval>& intervals) {
  OperationCounter ops;
  EXPECT_EQ(Structure(intervals).count(Interval{-0.5, 3}, ops), intervals.size());
  return ops.work();
}

TEST(IntervalCounting, DoesNotEnumerate) {
  const auto intervals = nested(1000);
  EXPECT_LT(cost_of_counting_all<LeafLists>(intervals), 60);
  EXPECT_LT(cost_of_counting_all<IntervalTree>(intervals), 60);
  EXPECT_LT(cost_of_counting_all<SegmentTree>(intervals), 60);
  EXPECT_LT(cost_of_counting_all<WindowList>(intervals), 60);
}

TEST(LeafLists, RefuseBeforeTheyOutgrowTheMemoryLimit) {
  const std::size_t before = memory_limit();
  set_memory_limit(100 << 20);
  EXPECT_THROW(LeafLists{nested(20'000)}, LimitExceeded);
  set_memory_limit(before);
}

TEST(WindowList, StaysLinearAndOutputSensitiveOnDegenerateInput) {
  for_degenerate_inputs({3 * kGrain}, [](Coordinates& draw, std::size_t n) {
    const WindowList list(draw.many(n, &Coordinates::interval));
    EXPECT_LT(list.bytes(), 100 * n);
    for (const double x : draw.many(20, &Coordinates::number)) {
      OperationCounter ops;
      std::size_t k = 0;
      list.report(x, [&](Id /*id*/) { ++k; }, ops);
      EXPECT_EQ(k, list.count(x));
      EXPECT_LE(ops.work(), 160 + 6 * k);  // A list has at most 64 + 3k entries, and a tie reads it twice.
    }
  });
}

}  // namespace
}  // namespace geobound::tests
