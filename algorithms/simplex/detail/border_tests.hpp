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
};

/// The outcome for the children of a node, or the objects of a leaf, with a bit for each.
struct GridOutcome {
  std::uint32_t inside;
  std::uint32_t unsure;
};

/// Combines the four tests of some segments.
inline GridOutcome segment_outcome(const std::array<Verdicts, 4>& tests, std::uint32_t present) {
  const std::uint32_t inside = (tests[0].in | tests[2].in) & (tests[1].in | tests[3].in);
  const std::uint32_t outside = (tests[0].out & tests[2].out) | (tests[1].out & tests[3].out);
  return {present & inside, present & ~(inside | outside)};
}

/// The verdicts that the closed tests of a visit imply for all its segments.
inline std::array<Verdicts, 4> inherited_verdicts(GridVisit visit) {
  std::array<Verdicts, 4> tests;
  const unsigned failed = ~(visit.open | visit.passed);
  for (std::size_t i = 0; i < 4; ++i) tests[i] = {0U - (visit.passed >> i & 1U), 0U - (failed >> i & 1U)};
  return tests;
}

/// Takes four masks of 16 bits in one word, and returns bit `child` of each, as a number of four bits. The product
/// shifts each of them to its place, without carries.
inline std::uint8_t bits_of_child(std::uint64_t masks, int child) {
  return static_cast<std::uint8_t>((masks >> child & 0x0001'0001'0001'0001) * 0x0001'0002'0004'0008 >> 48);
}

/// Tests single objects exactly. Integers up to 2^25 are common, and lie on a border often. Their determinant is exact
/// in floating point, so even a zero needs no second look.
class ExactTests {
 public:
  explicit ExactTests(std::span<const Border> borders) : borders_(borders) {
    for (const Border& border : borders) is_whole_ &= is_whole(border.from) & is_whole(border.to);
  }

  [[nodiscard]] bool pass(const EndsOf<1>& ends, unsigned open) const {
    bool inside = true;
    for (; open != 0; open &= open - 1) {
      const Border& border = borders_[std::countr_zero(open)];
      const int side = side_of(border, ends[0]);
      inside &= border.is_ray() ? border.contains(ends[0]) : side >= (border.rim == Border::Rim::kOpen ? 1 : 0);
    }
    return inside;
  }

  [[nodiscard]] bool pass(const EndsOf<2>& ends, unsigned /*open*/) const {
    return side_of(borders_[0], ends[0]) * side_of(borders_[0], ends[1]) <= 0;
  }

 private:
  static bool is_whole(const Point2& point) {
    constexpr double kRounder = 0x1.8p52;  // A sum of this size has no bits for a fraction.
    const auto is_small_integer = [](double x) { return (std::abs(x) <= 0x1p25) & ((x + kRounder) - kRounder == x); };
    return is_small_integer(point[0]) & is_small_integer(point[1]);
  }

  [[nodiscard]] int side_of(const Border& border, const Point2& point) const {
    const auto& [from, to, rim] = border;
    if (!is_whole_ || !is_whole(point)) return orientation(from, to, point);
    const double determinant = (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0]);
    return static_cast<int>(determinant > 0) - static_cast<int>(determinant < 0);
  }

  std::span<const Border> borders_;
  bool is_whole_ = true;
};

}  // namespace geobound::detail
