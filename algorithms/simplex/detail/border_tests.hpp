/// A query as up to four tests, each of which asks whether one end of an object is within one border. A point is in the
/// answer if it passes all tests. A segment meets a line if one of its ends is on or left of the line, and one is on or
/// right of it. Its tests are, in this order: first end left, first end right, second end left, second end right.
///
/// A test that has the same outcome for all objects of a node is closed, and is not repeated further down.
#pragma once

#include "geobound/algorithms/simplex/detail/sheared_build.hpp"

namespace geobound::detail {

/// A node or a leaf that the query has not decided.
struct GridVisit {
  std::uint32_t index;
  std::uint8_t open;     // A bit for each test that is not closed.
  std::uint8_t passed;   // For segments, a bit for each test that all of them pass.
  std::uint16_t parent;  // For a leaf, where to find the query's lines on the grid of its parent.

  /// For segments, whether a test of this end is open.
  [[nodiscard]] bool is_open(std::size_t end) const { return (open >> 2 * end & 3) != 0; }
};

/// The outcome for the children of a node, or the objects of a leaf, with a bit for each.
struct GridOutcome {
  std::uint64_t inside;
  std::uint64_t unsure;
};

/// Combines the four tests of some segments.
inline GridOutcome segment_outcome(const std::array<Verdicts, 4>& tests, std::uint64_t present) {
  const std::uint64_t inside = (tests[0].in | tests[2].in) & (tests[1].in | tests[3].in);
  const std::uint64_t outside = (tests[0].out & tests[2].out) | (tests[1].out & tests[3].out);
  return {present & inside, present & ~(inside | outside)};
}

/// The verdicts that the closed tests of a visit imply for all its segments.
inline std::array<Verdicts, 4> inherited_verdicts(GridVisit visit) {
  std::array<Verdicts, 4> tests;
  const unsigned failed = ~(visit.open | visit.passed);
  for (std::size_t i = 0; i < 4; ++i) tests[i] = {0ULL - (visit.passed >> i & 1U), 0ULL - (failed >> i & 1U)};
  return tests;
}

/// Takes four masks of 16 bits in one word, and returns bit `child` of each, as a number of four bits. The product
/// shifts each of them to its place, without carries.
inline std::uint8_t bits_of_child(std::uint64_t masks, int child) {
  return static_cast<std::uint8_t>((masks >> child & 0x0001'0001'0001'0001) * 0x0001'0002'0004'0008 >> 48);
}

/// Tests one object exactly. A point is known to pass the tests that are not open.
[[gnu::always_inline]] inline bool passes(const EndsOf<1>& ends, const ExactBorder* borders, unsigned open) {
  bool inside = true;
  for (; open != 0; open &= open - 1) inside &= borders[std::countr_zero(open)].contains(ends[0]);
  return inside;
}

[[gnu::always_inline]] inline bool passes(const EndsOf<2>& ends, const ExactBorder* borders, unsigned /*open*/) {
  return borders[0].side_of(ends[0]) * borders[0].side_of(ends[1]) <= 0;
}

}  // namespace geobound::detail
