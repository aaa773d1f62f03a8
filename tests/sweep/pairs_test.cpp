#include <gtest/gtest.h>

#include "geobound/algorithms/sweep/box_scan.hpp"
#include "geobound/algorithms/sweep/rectangle_reduction.hpp"
#include "geobound/algorithms/sweep/segment_divide.hpp"
#include "geobound/algorithms/sweep/segment_sweep.hpp"
#include "geobound/algorithms/sweep/tuned/strip_join.hpp"
#include "geobound/harness/families/sweep/box_oracles.hpp"
#include "geobound/harness/families/sweep/pairs.hpp"
#include "support/inputs.hpp"

namespace geobound::tests {
namespace {

std::vector<IdPair> pairs_by_loop(const std::vector<Box2>& boxes) {
  std::vector<IdPair> pairs;
  for (Id i = 0; i < boxes.size(); ++i) {
    for (Id j = i + 1; j < boxes.size(); ++j) {
      const auto apart = [&](std::size_t axis) {
        return boxes[i].hi[axis] < boxes[j].lo[axis] || boxes[j].hi[axis] < boxes[i].lo[axis];
      };
      if (!apart(0) && !apart(1)) pairs.push_back({i, j});
    }
  }
  return pairs;
}

template <class Method>
void expect_pairs(const auto& objects, const std::vector<IdPair>& expected) {
  std::vector<IdPair> pairs;
  report_pairs<Method>(objects, [&](Id i, Id j) { pairs.push_back({i, j}); });
  std::ranges::sort(pairs);
  EXPECT_TRUE(pairs == expected);
  EXPECT_EQ(count_pairs<Method>(objects), expected.size());
}

TEST(RectanglePairs, AreExactOnDegenerateInput) {
  for_degenerate_inputs({0, 1, 2, 3, 17, 90}, [](Coordinates& draw, std::size_t n) {
    const auto boxes = draw.many(n, &Coordinates::box<2>);
    const std::vector<IdPair> expected = pairs_by_loop(boxes);
    EXPECT_EQ(oracle_pair_count(boxes), expected.size());
    expect_pairs<PairScan>(boxes, expected);
    expect_pairs<RectangleReduction<CrossingSweep>>(boxes, expected);
    expect_pairs<RectangleReduction<CrossingDivide>>(boxes, expected);
    expect_pairs<StripJoin>(boxes, expected);
  });
}

TEST(SegmentPairs, AreExactOnDegenerateInput) {
  for_degenerate_inputs({0, 1, 2, 3, 17, 90}, [](Coordinates& draw, std::size_t n) {
    auto boxes = draw.many(n, &Coordinates::box<2>);
    std::vector<Segment> segments;
    for (std::size_t i = 0; i < n; ++i) {
      boxes[i].hi[i % 2] = boxes[i].lo[i % 2];
      segments.push_back(i % 3 == 0 ? Segment{boxes[i].hi, boxes[i].lo} : Segment{boxes[i].lo, boxes[i].hi});
    }
    const std::vector<IdPair> expected = pairs_by_loop(boxes);
    expect_pairs<PairScan>(segments, expected);
    expect_pairs<SegmentSweep>(segments, expected);
    expect_pairs<SegmentDivide>(segments, expected);
    expect_pairs<StripJoin>(segments, expected);
  });
}

TEST(StripJoin, ItsSweepsFindThePairsThatBelongToTheStrip) {
  for_degenerate_inputs({5, 120}, [](Coordinates& draw, std::size_t n) {
    NoCounter ops;
    const auto boxes = draw.many(n, &Coordinates::box<2>);
    detail::Strip strip = detail::Strips<Box2>(boxes, ops).load(0, ops);
    strip.floor = strip.bottoms[0];
    std::vector<IdPair> expected;
    for (const auto [i, j] : pairs_by_loop(boxes)) {
      const bool is_scanned = i == strip.ids[0] || j == strip.ids[0];
      if (!is_scanned && std::max(boxes[i].lo[1], boxes[j].lo[1]) >= strip.floor) expected.push_back({i, j});
    }
    std::vector<IdPair> pairs;
    const auto writer = [&](Id i, Id j) { pairs.push_back({std::min(i, j), std::max(i, j)}); };
    detail::ReachSweep(strip, 1, ops).run(writer, ops);
    std::ranges::sort(pairs);
    EXPECT_TRUE(pairs == expected);
    EXPECT_EQ(detail::count_by_sweep(strip, 1, ops), expected.size());
  });
}

TEST(Strips, StayLinearWhenTheSampleMissesTheTallBoxes) {
  constexpr std::size_t kCount = 40'000;
  std::vector<Box2> boxes(kCount, Box2{{0, 0}, {1, 1}});
  for (std::size_t i = 0; i < 256; ++i) {
    const double at = static_cast<double>(i) / 256;
    boxes[sample_position(i, 256, kCount)] = {{at, at}, {at, at}};
  }
  NoCounter ops;
  const detail::Strips<Box2> strips(boxes, ops);
  EXPECT_GE(strips.size(), 2);
  EXPECT_LE(strips.size(), 4);
}

template <class Method>
void expect_counting_to_beat_enumeration(const auto& objects, std::uint64_t pairs) {
  OperationCounter ops;
  EXPECT_EQ(count_pairs<Method>(objects, ops), pairs);
  EXPECT_LT(ops.work(), pairs / 3);
}

TEST(PairCounting, DoesNotEnumerate) {
  constexpr std::uint64_t kCount = 4000;
  std::vector<Box2> boxes;
  std::vector<Segment> segments;
  for (std::uint64_t i = 0; i < kCount; ++i) {
    const auto x = static_cast<double>(i);
    boxes.push_back({{x, i % 2 == 0 ? x : -x}, {1e6, 1e6}});
    segments.push_back(i % 2 == 0 ? Segment{{0, -x - 1}, {0, x}} : Segment{{-x, 0}, {x, 0}});
  }
  constexpr std::uint64_t kAll = kCount * (kCount - 1) / 2;
  expect_counting_to_beat_enumeration<SegmentSweep>(segments, kAll);
  expect_counting_to_beat_enumeration<SegmentDivide>(segments, kAll);
  expect_counting_to_beat_enumeration<RectangleReduction<CrossingSweep>>(boxes, kAll);
  expect_counting_to_beat_enumeration<StripJoin>(boxes, kAll);
}

TEST(PairChecker, NamesEachKindOfFault) {
  const std::vector<Box2> boxes{{{0, 0}, {1, 1}}, {{1, 1}, {2, 2}}, {{2, 0}, {3, 1}}};
  Workers workers(1);
  const auto fault_of = [&](const std::vector<IdPair>& pairs) {
    const auto report = [&](PairStream& stream, OperationCounter* /*ops*/) {
      with_writer(stream, [&](auto& writer) {
        for (const IdPair pair : pairs) writer(pair.first, pair.second);
      });
    };
    return solve_pairs({boxes.size(), element_of(boxes), report, {}}, Output::kKept, nullptr)->check(0, workers).fault;
  };
  EXPECT_EQ(fault_of({{1, 2}, {0, 1}}), "");
  EXPECT_EQ(fault_of({{0, 1}}), "1 pairs, not 2");
  EXPECT_EQ(fault_of({{0, 1}, {0, 1}}), "the pair 0 1 is reported twice");
  EXPECT_EQ(fault_of({{0, 1}, {0, 2}}), "the pair 0 2 is no answer");
  EXPECT_EQ(fault_of({{0, 1}, {1, 1}}), "the pair 1 1 is no answer");
  EXPECT_EQ(fault_of({{0, 1}, {1, 7}}), "the pair 1 7 is no answer");
}

}  // namespace
}  // namespace geobound::tests
