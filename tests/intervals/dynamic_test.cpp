/// Checks the interval structures with insert and erase against a std::map, and the red-black trees beneath them.
#include <gtest/gtest.h>

#include <map>
#include <set>

#include "geobound/algorithms/intervals/dynamic_interval_tree.hpp"
#include "geobound/algorithms/intervals/dynamic_scan.hpp"
#include "geobound/algorithms/intervals/dynamic_segment_tree.hpp"
#include "geobound/algorithms/intervals/red_black_interval_tree.hpp"
#include "geobound/algorithms/intervals/tuned/interval_btree.hpp"
#include "geobound/algorithms/intervals/tuned/stab_counter.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

template <class Structure>
Structure empty_for(const std::vector<Interval>& skeleton) {
  if constexpr (std::default_initializable<Structure>) {
    return {};
  } else {
    return Structure(skeleton);
  }
}

template <class Structure>
void expect_live(const Structure& structure, const std::map<Id, Interval>& live, double x) {
  std::vector<Id> expected;
  for (const auto& [id, interval] : live) {
    if (!(x < interval.lo || interval.hi < x)) expected.push_back(id);
  }
  NoCounter ops;
  ASSERT_EQ(count_one(structure, x, ops), expected.size());
  if constexpr (!std::same_as<Structure, StabCounter>) {
    std::vector<Id> reported;
    structure.report(x, [&](Id id) { reported.push_back(id); });
    ASSERT_EQ(sorted(reported), expected);
  }
}

template <class Structure>
class DynamicIntervals : public testing::Test {};
using DynamicStructures = testing::Types<DynamicScan, DynamicSegmentTree, DynamicIntervalTree, RedBlackIntervalTree,
                                         IntervalBTree, StabCounter>;
TYPED_TEST_SUITE(DynamicIntervals, DynamicStructures, );

TYPED_TEST(DynamicIntervals, FollowAMapThroughGrowthAndDecline) {
  for_degenerate_inputs({1, 2, 5, 40, 2500}, [](Coordinates& draw, std::size_t n) {
    const auto intervals = draw.many(n, &Coordinates::interval);
    auto structure = empty_for<TypeParam>(intervals);
    std::map<Id, Interval> live;
    std::mt19937 engine(n);
    for (std::size_t step = 0; step < 7 * n; ++step) {
      const Id id = engine() % n;
      if (engine() % 16 < (step < 3 * n ? 14 : 1)) {
        const Interval interval = intervals[engine() % n];
        ASSERT_EQ(structure.insert(id, interval), live.emplace(id, interval).second);
      } else {
        ASSERT_EQ(structure.erase(id), live.erase(id) == 1);
      }
      if (step % (n / 8 + 1) != 0) continue;
      for (const double x : {draw.number(), intervals[id].lo, intervals[id].hi}) expect_live(structure, live, x);
    }
  });
}

TEST(DynamicIntervals, ASkeletonRefusesOtherEndsAndStaysIntact) {
  const auto try_with = [](auto structure) {
    EXPECT_THROW(structure.insert(0, {1, 2.5}), std::invalid_argument);
    EXPECT_THROW(structure.insert(0, {0, 2}), std::invalid_argument);
    EXPECT_TRUE(structure.insert(0, {2, 3}));
    EXPECT_EQ(structure.count(2.5), 1);
  };
  const std::vector<Interval> skeleton{{1, 2}, {3, 4}};
  try_with(DynamicSegmentTree(skeleton));
  try_with(DynamicIntervalTree(skeleton));
}

TEST(IntervalBTree, ShrinksUnderASlidingWindow) {
  IntervalBTree tree;
  for (Id id = 0; id < 20'000; ++id) {
    tree.insert(id, {1.0 * id, id + 5.0});
    if (id >= 50) tree.erase(id - 50);
  }
  EXPECT_LT(tree.bytes(), 250'000);  // Most of it is the table of ids.
  NoCounter ops;
  EXPECT_EQ(count_one(tree, 19'990.0, ops), 6);
}

struct Key {
  double key = 0;
  void summarise(const Key& /*left*/, const Key& /*right*/) {}
};

int black_height(const RedBlackForest<Key>& forest, std::uint32_t at) {
  if (at == 0) return 0;
  const auto [left, right] = forest[at].child;
  EXPECT_FALSE(forest[at].red && (forest[left].red || forest[right].red));
  const int height = black_height(forest, left);
  EXPECT_EQ(height, black_height(forest, right));
  return height + (forest[at].red ? 0 : 1);
}

TEST(RedBlackForest, KeepsItsColoursAndItsFirstItem) {
  RedBlackForest<Key> forest;
  RedBlackForest<Key>::Tree tree;
  std::set<Id> held;
  std::mt19937 engine(1);
  NoCounter ops;
  for (int step = 0; step < 3000 && !HasFailure(); ++step) {
    const Id id = engine() % 150;
    if (held.insert(id).second) {
      forest.insert(tree, id, {1.0 * id}, ops);
    } else {
      held.erase(id);
      forest.erase(tree, id, ops);
    }
    EXPECT_LE(1U << black_height(forest, tree.root), held.size() + 1);
    EXPECT_EQ(tree.first, held.empty() ? 0 : *held.begin() + 1);
  }
}

}  // namespace
}  // namespace geobound::tests
