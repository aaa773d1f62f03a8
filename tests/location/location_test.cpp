/// Tests every structure that locates points among regions against the oracle.
#include <gtest/gtest.h>

#include <set>

#include "geobound/algorithms/location/ring_scan.hpp"
#include "geobound/algorithms/location/slabs.hpp"
#include "geobound/algorithms/location/subdivision_locator.hpp"
#include "geobound/algorithms/location/tuned/hybrid_locator.hpp"
#include "geobound/generators/location.hpp"
#include "geobound/harness/families/location/problems.hpp"
#include "support/inputs.hpp"
#include "support/structure_check.hpp"

namespace geobound::tests {
namespace {

using detail::LabelSets;
using detail::RegionList;
using detail::RingEdges;

template <class... Locators>
void expect_located_by(const std::vector<Ring>& rings, const std::vector<Point2>& points) {
  std::vector<std::vector<Id>> expected(points.size());
  std::ranges::transform(points, expected.begin(), [&](const Point2& point) { return Locate::answer(rings, point); });
  (expect_answers<Locators>(rings, points, expected), ...);
}

void expect_located(const std::vector<Ring>& rings, const std::vector<Point2>& points) {
  expect_located_by<RingScan, SubdivisionLocator<Slabs>, SubdivisionLocator<TrapezoidMap<>>, HybridLocator>(rings,
                                                                                                            points);
}

bool has_offenders(std::span<const Ring> rings) {
  NoCounter ops;
  return RingEdges(RegionList(rings, ops).regions(), ops).example.has_value();
}

TEST(Location, TheOracleKnowsHolesBoundariesAndRingsWithoutArea) {
  const std::vector<Ring> rings{{5, {{0, 0}, {9, 0}, {9, 9}, {0, 9}}},
                                {5, {{3, 3}, {6, 3}, {6, 6}, {3, 6}}},
                                {2, {{3, 3}, {3, 6}, {6, 6}, {6, 3}}},
                                {7, {{1, 1}}},
                                {8, {{0, 9}, {-4, 13}}}};
  const std::vector<Point2> points{{2, 3}, {4, 4}, {3, 4}, {1, 1}, {-2, 11}, {0, 9}, {-1, 0}};
  const std::vector<std::vector<Id>> expected{{5}, {2}, {2, 5}, {5, 7}, {8}, {5, 8}, {}};
  for (std::size_t i = 0; i < points.size(); ++i) EXPECT_EQ(Locate::answer(rings, points[i]), expected[i]) << i;
  expect_located(rings, points);
}

TEST(Location, EveryStructureIsExactOnDegenerateRings) {
  for_degenerate_inputs({0, 1, 4, 14}, [](Coordinates& draw, std::size_t n) {
    std::vector<Ring> tangled;
    std::vector<Ring> clean;
    std::vector<Point2> points = draw.many(20, &Coordinates::point<2>);
    for (Id i = 0; i < n; ++i) {
      tangled.push_back({i * 7 % 5, draw.many(1 + (i + 2) % 4, &Coordinates::point<2>)});
      points.push_back(tangled.back().corners[0]);
      clean.push_back(tangled.back());
      if (has_offenders(clean)) clean.pop_back();
    }
    expect_located(tangled, points);
    expect_located(clean, points);
  });
}

TEST(Location, RegionsMayShareEdgesAndLieOnTopOfEachOther) {
  std::mt19937_64 engine(3);
  std::vector<Point2> points(13 * 13);
  for (int i = 0; i < 13 * 13; ++i) points[i] = {i % 13 / 2.0 - 0.5, std::floor(i / 13.0) / 2 - 0.5};
  for (const Id labels : {1U, 3U, 40U, kMaxLabel}) {
    std::vector<Ring> rings;
    for (int i = 0; i < 90; ++i) {
      const auto x = static_cast<double>(engine() % 5);
      const auto y = static_cast<double>(engine() % 5);
      rings.push_back({static_cast<Id>(engine() % labels), {{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}});
      if (i % 2 == 0) rings.back().corners.erase(rings.back().corners.begin() + (i % 4 == 0 ? 1 : 3));
    }
    ASSERT_FALSE(has_offenders(rings));
    expect_located(rings, points);
  }
}

/// Small squares go to the grid, large squares to the tree, and a comb to the partition tree. All three overlap.
TEST(Location, TheDefaultJoinsTheAnswersOfItsThreeIndexes) {
  std::vector<Ring> rings{{0, {{-1, 0}}}};
  for (int tooth = 0; tooth < 600; ++tooth) {
    rings[0].corners.insert(rings[0].corners.end(), {{20, tooth / 32.0 + 1 / 64.0}, {0, (tooth + 1) / 32.0}});
  }
  rings[0].corners.push_back({-1, 20});
  std::vector<Point2> points;
  for (Id i = 0; i < 400; ++i) {
    const Point2 low{i % 20 * 1.0, std::floor(i / 20.0)};
    const double side = i % 50 == 0 ? 9 : 1;
    rings.push_back({i + 1, {low, {low[0] + side, low[1]}, {low[0] + side, low[1] + side}, {low[0], low[1] + side}}});
    if (i % 3 == 0) points.push_back({low[0] + i % 2 / 2.0, low[1] + i % 7 / 128.0});
  }
  expect_located_by<HybridLocator>(rings, points);
}

TEST(Location, GeneratedMapsHaveAboutNEdgesAndAreCleanUnlessMeantToCross) {
  for (const auto& workload : location_workloads()) {
    for (const std::size_t n : {2, 5, 64, 1000}) {
      SCOPED_TRACE(workload.info.name + ", n = " + std::to_string(n));
      const auto instance = workload.generate({n, 0, 2, n});
      NoCounter ops;
      const RingEdges edges(RegionList(instance.objects, ops).regions(), ops);
      EXPECT_LE(edges.graph.edges.size(), n);
      EXPECT_GE(edges.graph.edges.size() + 6 + n / 25, n);
      if (n > 5) {
        const std::set<std::string> crossing{"tangled", "needles", "scribble"};
        EXPECT_EQ(edges.example.has_value(), crossing.contains(workload.info.name));
      }
    }
  }
}

TEST(Location, TheDefaultStaysQuickOnEveryWorkload) {
  for (const auto& workload : location_workloads()) {
    const auto instance = workload.generate({6000, 200, 2, 1});
    const HybridLocator locator(instance.objects);
    OperationCounter ops;
    AnswerList answers;
    locator.report_batch(instance.queries, answers, ops);
    const bool all_cross = workload.info.name == "needles" || workload.info.name == "scribble";
    EXPECT_LT(ops.work() / 200, all_cross ? 1000U : 250U) << workload.info.name;
    for (std::size_t i = 0; i < 10; ++i) {
      EXPECT_EQ(sorted(answers[i]), Locate::answer(instance.objects, instance.queries[i])) << workload.info.name;
    }
  }
}

TEST(LabelSets, BehaveLikeSetsAndKeepTheirOldVersions) {
  std::mt19937_64 engine(1);
  NoCounter ops;
  LabelSets sets;
  std::vector<std::pair<LabelSets::Set, std::set<Id>>> versions{{LabelSets::kEmpty, {}}};
  for (int step = 0; step < 500; ++step) {
    auto [set, model] = versions[versions.size() - 1 - engine() % std::min<std::size_t>(3, versions.size())];
    const auto label = static_cast<Id>(engine() % 2 == 0 ? engine() % 12 : kMaxLabel >> engine() % 9);
    EXPECT_EQ(sets.contains(set, label), model.contains(label));
    if (model.erase(label) == 0) model.insert(label);
    versions.emplace_back(sets.toggled(set, label, ops), model);
  }
  for (const auto& [set, model] : versions) {
    std::vector<Id> labels;
    sets.for_each(set, [&](Id label) { labels.push_back(label); });
    ASSERT_EQ(labels, std::vector(model.begin(), model.end()));
  }
}

}  // namespace
}  // namespace geobound::tests
