#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <numeric>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

bool is_stable_sort_of(const std::vector<double>& keys, const SortedKeys& sorted) {
  Buffer<Id> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Id a, Id b) { return keys[a] < keys[b]; });
  return sorted.ids == order && std::ranges::equal(sorted.keys, order, {}, {}, [&](Id id) { return keys[id]; });
}

bool both_sorts_are_stable(const std::vector<double>& keys) {
  NoCounter ops;
  const auto key_of = [&](std::size_t i) { return keys[i]; };
  const auto [sorted, ids] =
      distribution_sort(keys.size(), ops, key_of, [](std::size_t i) { return static_cast<Id>(i); });
  return is_stable_sort_of(keys, merge_sort_keys(keys.size(), key_of, ops)) && is_stable_sort_of(keys, {sorted, ids});
}

TEST(Sorting, IsStableOnArbitraryKeys) {
  EXPECT_TRUE(rc::check(
      [](const std::vector<std::int16_t>& keys) { return both_sorts_are_stable({keys.begin(), keys.end()}); }));
}

TEST(Sorting, IsStableOnDegenerateKeysAcrossManyBlocks) {
  for_degenerate_inputs({0, 1, 5 * kGrain + 3}, [](Coordinates& draw, std::size_t n) {
    EXPECT_TRUE(both_sorts_are_stable(draw.many(n, &Coordinates::number)));
  });
}

TEST(Sorting, IsStableOnClustersWithinClusters) {
  std::mt19937_64 engine(1);
  for (const std::size_t n : {3'000, 16'384, 16'385}) {
    std::vector<double> keys(n);
    for (double& key : keys) {
      key = static_cast<double>(engine() % 3);
      for (const int place : {-15, -30, -45}) key += std::ldexp(static_cast<double>(engine() % 7), place);
    }
    EXPECT_TRUE(both_sorts_are_stable(keys)) << n;
  }
}

TEST(Sorting, IsStableOnKeysThatAreAlmostInOrder) {
  std::mt19937_64 engine(1);
  // Every `rarity`-th key comes up to `lag` places late. The lags lie on both sides of each limit of the short cuts.
  for (const auto& [rarity, lag] : {std::pair{1, 1}, {50, 20}, {50, 1500}, {1, 1900}, {3000, 9000}}) {
    std::vector<double> keys(2 * kGrain + 2050);
    for (std::size_t i = 0; i < keys.size(); ++i)
      keys[i] = std::floor((static_cast<double>(i) - static_cast<double>(i % rarity == 0 ? engine() % lag : 0)) / 3);
    EXPECT_TRUE(both_sorts_are_stable(keys)) << rarity << " " << lag;
  }
}

TEST(Sorting, GivesUpInsertionOnKeysThatOnlyBeginInOrder) {
  constexpr std::size_t kSize = 8000;
  OperationCounter ops;
  distribution_sort(kSize, ops, [](std::size_t i) { return static_cast<double>(i < 500 ? i : 2 * kSize - i); });
  EXPECT_LT(ops.work(), 30 * kSize);
}

TEST(Sorting, SharesOutItsWorkThoughFarKeysCrowdTheRestIntoOneCell) {
  std::mt19937_64 engine(1);
  std::vector<double> keys(5 * kGrain);
  for (std::size_t i = 0; i < keys.size(); ++i)
    keys[i] = std::ldexp(1000 + engine() % 1000, i % 16 == 0 ? static_cast<int>(engine() % 900) : 0);
  EXPECT_TRUE(both_sorts_are_stable(keys));
  OperationCounter ops;
  distribution_sort(keys.size(), ops, element_of(keys));
  EXPECT_LT(ops.work(), 2 * keys.size() * std::bit_width(keys.size()));
  EXPECT_LT(3 * ops.span(), 2 * ops.work());
}

TEST(Sorting, TakesLinearTimeInOneBucketThoughSomeKeysLieFarOut) {
  std::mt19937_64 engine(1);
  std::vector<double> keys(4000);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const double far = std::ldexp(i % 32 == 0 ? 1 : -1, static_cast<int>(engine() % 1000));
    keys[i] = i % 16 == 0 ? far : 1e6 + static_cast<double>(engine() % 100'000) / 1e5;
  }
  EXPECT_TRUE(both_sorts_are_stable(keys));
  OperationCounter ops;
  distribution_sort(keys.size(), ops, element_of(keys));
  EXPECT_LT(ops.work(), 9 * keys.size());
}

TEST(Sorting, IsStableAndNeedsFewMovesInClustersOfAnyDensity) {
  std::mt19937_64 engine(1);
  for (int narrowness = 4; narrowness < 14; ++narrowness) {
    std::vector<double> keys(2000);
    for (double& key : keys) {
      key = static_cast<double>(engine() % 2);
      key += std::ldexp(static_cast<double>(engine() % 4096), -12 - narrowness);
    }
    EXPECT_TRUE(both_sorts_are_stable(keys)) << narrowness;
    OperationCounter ops;
    distribution_sort(keys.size(), ops, element_of(keys));
    EXPECT_LT(ops.work(), 12 * keys.size()) << narrowness;
  }
}

TEST(Sorting, DistributesALatticeAsCheaplyByRowsAsByColumns) {
  for (const std::size_t side : {256, 384, 512}) {
    OperationCounter by_rows;
    OperationCounter by_columns;
    const auto x_of = [side](std::size_t column, std::size_t row) { return static_cast<double>(column * side + row); };
    distribution_sort(side * side, by_rows, [&](std::size_t i) { return x_of(i % side, i / side); });
    distribution_sort(side * side, by_columns, [&](std::size_t i) { return x_of(i / side, side - 1 - i % side); });
    EXPECT_LT(by_rows.work(), 2 * by_columns.work()) << side;
  }
}

TEST(Quantiser, IsMonotoneForAnyRange) {
  EXPECT_TRUE(rc::check([](double lo, double hi, double x, double y) {
    const Quantiser cell_of(lo, hi, 1000);
    return cell_of(std::min(x, y)) <= cell_of(std::max(x, y)) && cell_of(-kInfinity) == 0 && cell_of(kInfinity) == 999;
  }));
}

TEST(Quantiser, StaysMonotoneAndSpreadsKeysOfAllMagnitudesWhenFittedToThem) {
  std::vector<double> keys{-0.0, 0.0};
  for (int exponent = -1022; exponent < 1024; exponent += 9)
    keys.insert(keys.end(), {std::ldexp(1, exponent), std::ldexp(-1, exponent)});
  std::ranges::sort(keys);
  const FittedQuantiser cell_of(keys.front(), keys.back(), 100, keys);
  EXPECT_TRUE(std::ranges::is_sorted(keys, {}, cell_of));
  EXPECT_EQ(cell_of(-0.0), cell_of(0.0));
  for (std::size_t i = 10; i < keys.size(); ++i) EXPECT_LT(cell_of(keys[i - 10]), cell_of(keys[i]));
}

TEST(NextAbove, AgreesWithTheStandardLibrary) {
  for_degenerate_inputs({50}, [](Coordinates& draw, std::size_t n) {
    for (const double x : draw.many(n, &Coordinates::number)) EXPECT_EQ(next_above(x), std::nextafter(x, kInfinity));
  });
}

TEST(Selecting, PutsTheSmallestKeysFirstAndLosesNone) {
  for_degenerate_inputs({2, 9, 100, 3000}, [](Coordinates& draw, std::size_t n) {
    for (const std::size_t count : {std::size_t{1}, n / 2, n - 1}) {
      NoCounter ops;
      auto keys = draw.many(n, &Coordinates::number);
      auto expected = keys;
      std::ranges::sort(expected);
      select_smallest<double>(keys, count, std::identity(), ops);
      std::sort(keys.begin(), keys.begin() + count);
      std::sort(keys.begin() + count, keys.end());
      ASSERT_EQ(keys, expected);
    }
  });
}

TEST(Selecting, LanesPartitionAnyOrderWithAShortSpan) {
  std::mt19937_64 engine(1);
  for (const std::size_t n : {4 * kGrain, 33 * kGrain + 77}) {
    std::vector<std::size_t> sorted(n);
    std::iota(sorted.begin(), sorted.end(), 0);
    std::array orders{sorted, sorted, sorted};
    std::ranges::reverse(orders[1]);
    std::ranges::shuffle(orders[2], engine);
    for (const auto& order : orders) {
      for (const std::size_t count : {std::size_t{0}, n / 3, n - 1, n}) {
        auto keys = order;
        OperationCounter ops;
        const auto passes = [count](std::size_t key) { return key < count; };
        ASSERT_EQ(detail::partition_in_lanes<std::size_t>(keys, passes, ops), count);
        EXPECT_TRUE(std::ranges::is_partitioned(keys, passes));
        EXPECT_LT(ops.span(), 0.55 * static_cast<double>(n));
        std::vector<std::size_t> found(n, n);
        for (const std::size_t key : keys) found[key] = key;
        EXPECT_TRUE(found == sorted);
      }
    }
  }
}

TEST(Searching, AgreesWithTheStandardLibrary) {
  for_degenerate_inputs({0, 1, 7, 8, 9, 100, 5 * kGrain}, [](Coordinates& draw, std::size_t n) {
    NoCounter ops;
    auto keys = draw.many(n, &Coordinates::number);
    std::sort(keys.begin(), keys.end());
    const RankIndex index(Buffer<double>(keys.begin(), keys.end()), ops);
    auto values = draw.many(kGroupSize, &Coordinates::number);
    values[0] = -kInfinity;
    values[1] = kInfinity;
    std::array<std::uint32_t, kGroupSize> below{};
    std::array<std::uint32_t, kGroupSize> up_to{};
    index.count_below(kGroupSize, [&](std::size_t i) { return values[i]; }, below, ops);
    index.count_up_to(kGroupSize, [&](std::size_t i) { return values[i]; }, up_to, ops);
    for (std::size_t i = 0; i < kGroupSize; ++i) {
      ASSERT_EQ(below[i], std::lower_bound(keys.begin(), keys.end(), values[i]) - keys.begin());
      ASSERT_EQ(up_to[i], std::upper_bound(keys.begin(), keys.end(), values[i]) - keys.begin());
      ASSERT_EQ(count_below(keys, values[i], ops), below[i]);
      ASSERT_EQ(count_up_to(keys, values[i], ops), up_to[i]);
      ASSERT_EQ(count_few_leading(keys, [&](double key) { return key < values[i]; }, ops), below[i]);
    }
  });
}

TEST(Searching, TakesFewStepsInTightClusters) {
  Buffer<double> keys;
  for (const double centre : {-7.0, 0.0, 1.0, 50.0}) {
    for (int i = 0; i < 1000; ++i) keys.push_back(centre + i * 1e-9);
  }
  OperationCounter build;
  const RankIndex index(keys, build);
  OperationCounter ops;
  for (std::size_t i = 0; i < keys.size(); i += 10) {
    const std::array values{keys[i], keys[i] + 5e-10, keys[i] - 0.5, keys[i] + 0.5};
    std::array<std::uint32_t, 4> below{};
    index.count_below(4, element_of(values), below, ops);
    for (std::size_t j = 0; j < 4; ++j) ASSERT_EQ(below[j], std::ranges::lower_bound(keys, values[j]) - keys.begin());
  }
  EXPECT_LT(ops.work(), 3 * 4 * keys.size() / 10);
}

TEST(Searching, LeavesOutOnlyThoseOutermostKeysThatLieFarOut) {
  std::vector<double> keys(kGrain);
  std::iota(keys.begin(), keys.end(), 0);
  EXPECT_EQ(detail::range_without_outliers(keys).lo, 0);
  keys.front() = -1e300;
  EXPECT_EQ(detail::range_without_outliers(keys).lo, 2);
  EXPECT_EQ(detail::range_without_outliers(keys).hi, kGrain - 1);
  keys.back() = 1e300;
  EXPECT_EQ(detail::range_without_outliers(keys).hi, kGrain - 3);
}

TEST(DistributionSort, SortsKeysThatNoCellSeparatesWithEveryInstructionSet) {
  for (const std::string& target : simd::available_targets()) {
    simd::use_target(target);
    Buffer<double> keys(300);
    for (std::size_t i = 0; i < keys.size(); ++i) keys[i] = i % 2 == 0 ? 5e-324 : 0;
    NoCounter ops;
    const Buffer<std::uint32_t> order = sort_with_order(keys, ops);
    for (std::size_t i = 0; i < order.size(); ++i) ASSERT_EQ(order[i], i < 150 ? 2 * i + 1 : 2 * (i - 150)) << target;
  }
  simd::use_target(simd::available_targets().front());
}

}  // namespace
}  // namespace geobound::tests
