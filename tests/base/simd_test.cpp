#include "geobound/algorithms/base/simd/simd.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

class Simd : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override {
    ASSERT_TRUE(simd::use_target(GetParam()));
    ASSERT_EQ(simd::active_target(), GetParam());
  }
  void TearDown() override { simd::use_target(simd::available_targets().front()); }
};

/// Checks that the kernel `select` outputs exactly the ids below n for which `passes` holds, and returns their number.
std::size_t expect_selection(std::size_t n, const auto& passes, const auto& select) {
  Buffer<Id> ids(n);
  std::iota(ids.begin(), ids.end(), 0);
  std::vector<Id> expected;
  std::copy_if(ids.begin(), ids.end(), std::back_inserter(expected), passes);
  std::vector<Id> out(n + kWriteSlack);
  out.resize(select(ids.data(), out.data()));
  EXPECT_EQ(out, expected);
  return expected.size();
}

TEST_P(Simd, FiltersOnDoublesMatchPlainLoops) {
  for_degenerate_inputs({0, 1, 7, 8, 9, 31, 100}, [](Coordinates& draw, std::size_t n) {
    Buffer<double> a(n);
    Buffer<double> b(n);
    for (std::size_t i = 0; i < n; ++i) std::tie(a[i], b[i]) = std::tuple{draw.number(), draw.number()};
    const Interval query = draw.interval();
    const auto overlaps = [&](Id i) { return a[i] <= query.hi && b[i] >= query.lo; };
    const std::array<simd::ColumnTest, 2> tests{{{a.data(), -kInfinity, query.hi}, {b.data(), query.lo, kInfinity}}};
    EXPECT_EQ(simd::count_rows(tests, n), expect_selection(n, overlaps, [&](const Id* /*ids*/, Id* out) {
                return simd::select_rows(tests, 0, n, out);
              }));
  });
}

TEST_P(Simd, FiltersOnRanksAndDigitsMatchPlainLoops) {
  std::mt19937 engine(1);
  Buffer<std::uint32_t> ranks(64);
  Buffer<std::int8_t> digits(64);
  for (std::size_t n = 0; n < 64; ++n) {
    for (std::size_t i = 0; i < 64; ++i) ranks[i] = engine() % 64;
    std::copy(ranks.begin(), ranks.end(), digits.begin());
    const std::size_t within = expect_selection(
        n, [&](Id i) { return ranks[i] >= 20 && ranks[i] < 45; },
        [&](const Id* ids, Id* out) { return simd::select_ranks(ranks.data(), ids, n, 20, 45, out); });
    EXPECT_EQ(simd::count_ranks(ranks.data(), n, 20, 45), within);
    const simd::DigitTally tally = simd::tally_digits(digits.data(), n, digits[0]);
    EXPECT_EQ(tally.below,
              std::count_if(digits.data(), digits.data() + n, [&](auto digit) { return digit < digits[0]; }));
    EXPECT_EQ(tally.equal, std::count(digits.data(), digits.data() + n, digits[0]));
  }
}

TEST_P(Simd, CountsBytesInAnyStretch) {
  std::mt19937 engine(1);
  Buffer<std::uint8_t> bytes(200);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(engine());
  for (std::size_t first = 0; first <= bytes.size(); ++first) {
    for (std::size_t last = first; last <= bytes.size(); ++last) {
      const std::uint8_t lo = bytes[engine() % bytes.size()];
      const std::uint8_t hi = bytes[engine() % bytes.size()];
      ASSERT_EQ(simd::count_bytes(bytes.data(), first, last, lo, hi),
                std::count_if(bytes.data() + first, bytes.data() + last,
                              [&](auto byte) { return lo <= byte && byte <= hi; }));
    }
  }
}

TEST_P(Simd, CoarseSelectionIsStrictAndNoticesTies) {
  std::mt19937 engine(1);
  for (std::size_t trial = 0; trial < 200; ++trial) {
    const auto end = [&] { return static_cast<std::int16_t>(static_cast<int>(engine() % 40) - 1); };
    Buffer<simd::CoarseBlock> blocks(trial % 4);
    const std::size_t n = 8 * blocks.size();
    bool tied = false;
    for (Id i = 0; i < n; ++i) {
      simd::CoarseBlock& block = blocks[i / 8];
      block.ids[i % 8] = i;
      block.los[i % 8] = end();
      block.his[i % 8] = end();
      tied |= block.los[i % 8] == 25 || block.his[i % 8] == 10;
    }
    const auto passes = [&](Id i) { return blocks[i / 8].los[i % 8] < 25 && blocks[i / 8].his[i % 8] > 10; };
    expect_selection(n, passes, [&](const Id* /*ids*/, Id* out) {
      const simd::CoarseSelection selection = simd::select_coarse(blocks.data(), blocks.size(), 10, 25, out);
      EXPECT_EQ(selection.tied, tied);
      return selection.kept;
    });
  }
}

/// Eight boxes in the layout that simd::test_boxes takes.
std::array<double, 32> bounds_by_axis(const std::vector<Box2>& boxes) {
  std::array<double, 32> bounds{};
  for (std::size_t i = 0; i < 32; ++i) bounds[i] = (i / 8 % 2 == 0 ? boxes[i % 8].lo : boxes[i % 8].hi)[i / 16];
  return bounds;
}

TEST_P(Simd, BoxTestsMatchTheScalarOnes) {
  for_degenerate_inputs({30}, [](Coordinates& draw, std::size_t trials) {
    for (std::size_t trial = 0; trial < trials; ++trial) {
      const auto boxes = draw.many(8, &Coordinates::box<2>);
      const Box2 query = draw.box<2>();
      const auto bounds = bounds_by_axis(boxes);
      const simd::BoxMasks masks = simd::test_boxes(
          bounds.data(), std::array<Interval, 2>{{{query.lo[0], query.hi[0]}, {query.lo[1], query.hi[1]}}});
      for (std::size_t i = 0; i < 8; ++i) {
        EXPECT_EQ((masks.meeting >> i) % 2 == 1, intersects(query, boxes[i]));
        EXPECT_EQ((masks.inside >> i) % 2 == 1, contains(query, boxes[i]));
      }
    }
  });
}

TEST_P(Simd, KeepsBoxesWithinTheWindowOnOneAxisAndDoubtsTheOthersThatMeetIt) {
  for_degenerate_inputs({30}, [](Coordinates& draw, std::size_t trials) {
    for (std::size_t trial = 0; trial < trials; ++trial) {
      const auto boxes = draw.many(8, &Coordinates::box<2>);
      const Box2 window = draw.box<2>();
      const auto is_sure = [&](Id i) {
        const auto within = [&](int axis) {
          return window.lo[axis] <= boxes[i].lo[axis] && boxes[i].hi[axis] <= window.hi[axis];
        };
        return intersects(window, boxes[i]) && (within(0) || within(1));
      };
      expect_selection(8, is_sure, [&](const Id* ids, Id* out) {
        const simd::BoxSelection selection = simd::select_boxes(bounds_by_axis(boxes).data(), ids, window, out);
        for (Id i = 0; i < 8; ++i)
          EXPECT_EQ((selection.doubtful >> i) % 2 == 1, intersects(window, boxes[i]) && !is_sure(i));
        return selection.kept;
      });
    }
  });
}

TEST_P(Simd, RankColumnsAreTestedAsPointsAndAsBoxes) {
  std::mt19937 engine(1);
  Buffer<simd::RankColumn> columns(4);
  for (std::size_t trial = 0; trial < 100; ++trial) {
    for (simd::RankColumn& column : columns) std::ranges::generate(column.ranks, [&] { return engine() % 12; });
    columns[2].ranks[trial % 16] = simd::RankColumn::kMissing;
    const std::array<IndexRange, 2> query{{{2, static_cast<std::uint32_t>(2 + trial % 11)}, {0, 9}}};
    const auto rank = [&](std::size_t column, std::size_t lane) { return columns[column].ranks[lane]; };
    const auto passes = [&](std::size_t axis, std::uint32_t low, std::uint32_t high) {
      return low >= query[axis].begin && high < query[axis].end;
    };
    const auto is_inside = [&](Id i) {
      const std::uint32_t x = rank(i / 16 * 2, i % 16);
      const std::uint32_t y = rank(i / 16 * 2 + 1, i % 16);
      return passes(0, x, x) && passes(1, y, y);
    };
    EXPECT_EQ(simd::count_rank_points(columns.data(), 2, query),
              expect_selection(32, is_inside, [&](const Id* ids, Id* out) {
                return simd::select_rank_points(columns.data(), ids, 2, query, out);
              }));
    const simd::RankBoxMasks masks = simd::test_rank_boxes(columns.data(), query);
    for (std::size_t i = 0; i < 16; ++i) {
      EXPECT_EQ((masks.meeting >> i) % 2 == 1, passes(0, rank(1, i), rank(0, i)) && passes(1, rank(3, i), rank(2, i)));
      EXPECT_EQ((masks.inside >> i) % 2 == 1, passes(0, rank(0, i), rank(1, i)) && passes(1, rank(2, i), rank(3, i)));
    }
  }
}

TEST_P(Simd, RanksAreRightInCellsOfEveryLoad) {
  NoCounter ops;
  // Tight clusters of 0 to 190 keys, in runs of three equal ones.
  Buffer<double> keys;
  for (int cell = 0; cell < 40; ++cell) {
    for (int i = 0; i < cell * cell / 8; ++i) keys.push_back(cell + std::floor(i / 3.0) / 0x1p16);
  }
  const RankIndex index(keys, ops);
  for (const double key : keys) {
    const std::array values{key, next_above(key), key - 0.25};
    std::array<std::uint32_t, 3> below{};
    std::array<std::uint32_t, 3> up_to{};
    index.count_below(3, [&](std::size_t i) { return values[i]; }, below, ops);
    index.count_up_to(3, [&](std::size_t i) { return values[i]; }, up_to, ops);
    for (std::size_t i = 0; i < 3; ++i) {
      ASSERT_EQ(below[i], std::ranges::lower_bound(keys, values[i]) - keys.begin());
      ASSERT_EQ(up_to[i], std::ranges::upper_bound(keys, values[i]) - keys.begin());
    }
  }
}

INSTANTIATE_TEST_SUITE_P(EveryTarget, Simd, testing::ValuesIn(simd::available_targets()),
                         [](const auto& target) { return target.param; });

}  // namespace
}  // namespace geobound::tests
