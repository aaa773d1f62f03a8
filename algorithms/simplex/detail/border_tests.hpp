/// A query as up to four tests, each of which asks whether one end of an object is within one border. A point is in the
/// answer if it passes all tests. A segment meets a line if one of its ends is on or left of the line, and one is on or
/// right of it. Its tests are, in this order: first end left, first end right, second end left, second end right.
///
/// A test that has the same outcome for all objects of a node is closed, and is not repeated further down.
#pragma once

#include "geobound/algorithms/simplex/detail/sheared_build.hpp"

namespace geobound::detail {

/// The state of the tests for a node or a leaf that the query has not decided.
/// It is one word, so that a lane of a vector can compute it.
struct GridTests {
  std::uint32_t bits;

  /// A bit for each test that is not closed.
  [[nodiscard]] unsigned open() const { return bits & 15; }

  /// For segments, a bit for each test that all of them pass.
  [[nodiscard]] unsigned passed() const { return bits >> 4 & 15; }

  /// Border or end i is in slot() + i of the GridLines, if it is open. A leaf has the slots of its parent.
  [[nodiscard]] int slot() const { return static_cast<std::int32_t>(bits) >> 8; }
  [[nodiscard]] GridTests with_slot(int slot) const { return {(bits & 255) | static_cast<std::uint32_t>(slot) << 8}; }

  /// For points, whether only one border is open. That holds for most nodes and leaves that a query visits.
  [[nodiscard]] bool has_one_border() const { return (open() & (open() - 1)) == 0; }

  /// For points, the slots of the first and the last open border.
  [[nodiscard]] unsigned first_slot() const { return slot() + std::countr_zero(open()); }
  [[nodiscard]] unsigned last_slot() const { return slot() + std::bit_width(open()) - 1; }

  /// For segments, whether a test of this end is open, and a bit for each end of which that is true.
  [[nodiscard]] bool is_open(std::size_t end) const { return (open() >> 2 * end & 3) != 0; }
  [[nodiscard]] unsigned open_ends() const { return (is_open(0) ? 1 : 0) + (is_open(1) ? 2 : 0); }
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
inline std::array<Verdicts, 4> inherited_verdicts(GridTests visit) {
  std::array<Verdicts, 4> tests;
  const unsigned failed = ~(visit.open() | visit.passed());
  for (std::size_t i = 0; i < 4; ++i) tests[i] = {0ULL - (visit.passed() >> i & 1U), 0ULL - (failed >> i & 1U)};
  return tests;
}

/// Tests the objects of a leaf whose bits are set. sides(end, line) gives the verdicts of one line on one end.
template <std::size_t Ends>
[[gnu::always_inline]] inline GridOutcome test_objects(GridTests visit, std::uint64_t present, const auto& sides) {
  if constexpr (Ends == 1) {
    Verdicts all{present, ~present};
    for (unsigned open = visit.open(); open != 0; open &= open - 1) {
      const Verdicts own = sides(0, std::countr_zero(open));
      all = {all.in & own.in, all.out | own.out};
    }
    return {all.in, ~(all.in | all.out)};
  } else {
    std::array<Verdicts, 4> tests = inherited_verdicts(visit);
    for (std::size_t end = 0; end < 2; ++end) {
      if (!visit.is_open(end)) continue;
      tests[2 * end] = sides(end, 0);
      tests[2 * end + 1] = {tests[2 * end].out, tests[2 * end].in};
    }
    return segment_outcome(tests, present);
  }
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
