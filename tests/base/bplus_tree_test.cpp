#include "geobound/algorithms/base/containers/bplus_tree.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <numeric>
#include <random>
#include <set>

namespace geobound::tests {
namespace {

using SmallTree = BPlusTree<int, std::less<>, 4>;

bool holds_the_same(const SmallTree& tree, const std::set<int>& set, int from) {
  const auto before = [from](int key) { return key < from; };
  std::vector<int> walked;
  tree.walk(before, [&](int key) { return walked.push_back(key), true; });
  return std::equal(walked.begin(), walked.end(), set.lower_bound(from), set.end()) && tree.size() == set.size() &&
         tree.rank(before) == set.size() - walked.size();
}

TEST(BPlusTree, BehavesLikeASetUnderArbitraryUpdates) {
  EXPECT_TRUE(
      rc::check([](const std::set<std::uint8_t>& initial, const std::vector<std::pair<bool, std::uint8_t>>& updates) {
        std::set<int> set(initial.begin(), initial.end());
        NoCounter ops;
        SmallTree tree(std::vector(set.begin(), set.end()), ops);
        for (const auto& [inserting, key] : updates) {
          const bool changed = inserting ? set.insert(key).second : set.erase(key) == 1;
          RC_ASSERT(changed == (inserting ? tree.insert(key) : tree.erase(key)));
          RC_ASSERT(holds_the_same(tree, set, key));
        }
        RC_ASSERT(holds_the_same(tree, set, -1));
      }));
}

TEST(BPlusTree, GrowsAndShrinksInAnyOrderAndReusesItsNodes) {
  std::vector<int> keys(1000);
  std::iota(keys.begin(), keys.end(), 0);
  SmallTree tree;
  std::set<int> set;
  std::mt19937 engine(1);
  for (int round = 0; round < 6; ++round) {
    for (const int key : keys) ASSERT_EQ(tree.insert(key), set.insert(key).second);
    EXPECT_LE(tree.height(), 9);  // Nodes are at least half full.
    round < 2 ? std::reverse(keys.begin(), keys.end()) : std::shuffle(keys.begin(), keys.end(), engine);
    for (const int key : keys) {
      ASSERT_TRUE(tree.erase(key));
      set.erase(key);
      ASSERT_TRUE(key % 20 != 0 || holds_the_same(tree, set, 300));
    }
    EXPECT_EQ(tree.height(), 0);
    EXPECT_LT(tree.bytes(), 70 * keys.size());
  }
}

}  // namespace
}  // namespace geobound::tests
