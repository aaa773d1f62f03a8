/// The SIMD tests of nodes and leaves in an oriented tree. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_GRID_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_GRID_LANES
#undef GEOBOUND_GRID_LANES
#else
#define GEOBOUND_GRID_LANES
#endif

#include "geobound/algorithms/simplex/detail/border_tests.hpp"
#include "geobound/algorithms/simplex/detail/line_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::GridOutcome, detail::GridTests, detail::kGridChildren, detail::kGridLeafSize, detail::Verdicts;
using Shorts = hn::CappedTag<std::int16_t, kGridChildren>;

/// A mask of the lowest min(remaining, size) bits, of which there is at least one.
HWY_INLINE std::uint64_t first_of(std::size_t remaining, std::size_t size) {
  return ~0ULL >> (64 - HWY_MIN(remaining, size));
}

/// Nodes or leaves that a query has not decided, and the tests that remain for them.
struct VisitList {
  static constexpr std::size_t kSize = detail::kNodesAtOnce * kGridChildren + kStep;
  std::array<std::uint32_t, kSize> indices;
  std::array<GridTests, kSize> tests;

  /// Writes those of the children from `first` on whose bits are set, from position `end` on, and returns the new end.
  /// A child has the tests `common`, and bit j as well if it is in masks[j]. A loop over the children would mispredict
  /// a branch at nearly every node.
  template <std::size_t Masks>
  HWY_INLINE std::size_t append(std::size_t end, std::uint32_t first, std::uint64_t bits, GridTests common,
                                const std::array<std::uint32_t, Masks>& masks) {
    for (std::uint32_t half = 0; half < kGridChildren; half += kStep) {
      const std::uint64_t part = bits >> half & 0xff;
      for (std::size_t i = 0; i < kStep; i += hn::Lanes(Words())) {
        const auto children = hn::Add(hn::Load(Words(), &kSetBits[part][i]), hn::Set(Words(), half));
        auto own = hn::Set(Words(), common.bits);
        for (std::size_t j = 0; j < masks.size(); ++j)
          own = hn::Or(own, hn::And(hn::Shr(hn::Set(Words(), masks[j] << j), children), hn::Set(Words(), 1U << j)));
        hn::StoreU(hn::Add(children, hn::Set(Words(), first)), Words(), &indices[end + i]);
        hn::StoreU(own, Words(), &tests[end + i].bits);
      }
      end += hwy::PopCount(part);
    }
    return end;
  }
};

/// Reads a number of GridLines into every lane.
HWY_INLINE auto all_short(double stored) {
  return hn::Set(Shorts(), static_cast<std::int16_t>(std::bit_cast<std::int64_t>(stored)));
}

HWY_INLINE auto scores(const GridLines& lines, std::size_t slot, const std::int16_t* runs,
                       const std::int16_t* heights) {
  return hn::Add(hn::MulHigh(all_short(lines.weights[0][slot]), hn::Load(Shorts(), runs)),
                 hn::MulHigh(all_short(lines.weights[1][slot]), hn::Load(Shorts(), heights)));
}

/// The children that are certainly left of a line (in) and right of it (out).
HWY_INLINE Verdicts sides_of(const detail::GridNode& node, const GridLines& lines, std::size_t slot) {
  Verdicts sides;
  for (std::size_t i = 0; i < kGridChildren; i += hn::Lanes(Shorts())) {
    const auto term = [&](std::size_t j, std::size_t bound) HWY_ATTR {
      return hn::MulHigh(all_short(lines.weights[j][slot]), hn::Load(Shorts(), &node.bounds[j][bound][i]));
    };
    const auto least = hn::Add(hn::Min(term(0, 0), term(0, 1)), hn::Min(term(1, 0), term(1, 1)));
    const auto greatest = hn::Add(hn::Max(term(0, 0), term(0, 1)), hn::Max(term(1, 0), term(1, 1)));
    sides.in |= bits_of(Shorts(), hn::Gt(least, all_short(lines.left[slot]))) << i;
    sides.out |= bits_of(Shorts(), hn::Lt(greatest, all_short(lines.right[slot]))) << i;
  }
  return sides;
}

/// Likewise for the points of a leaf.
HWY_INLINE Verdicts sides_of(const detail::GridLeaf& leaf, const GridLines& lines, std::size_t slot) {
  Verdicts sides;
  for (std::size_t i = 0; i < kGridLeafSize; i += hn::Lanes(Shorts())) {
    const auto score = scores(lines, slot, &leaf.columns[0][i], &leaf.columns[1][i]);
    sides.in |= bits_of(Shorts(), hn::Gt(score, all_short(lines.left[slot]))) << i;
    sides.out |= bits_of(Shorts(), hn::Lt(score, all_short(lines.right[slot]))) << i;
  }
  return sides;
}

/// One term of a line's value, normal * (coordinate - anchor). Returns the product of the leading 26 bits of the two
/// factors, which is exact, and sets `rest` to what is missing from it.
HWY_INLINE auto split_term(const QueryLine& line, std::size_t axis, LineVector coordinate, LineVector& rest) {
  using hn::Add, hn::Mul, hn::Sub;
  const auto leading = all(std::bit_cast<double>(~0ULL << 27));
  const auto normal = all(line.normal[axis]);
  const auto anchor = all(line.anchor[axis]);
  const auto offset = Sub(coordinate, anchor);
  const auto part = Sub(offset, coordinate);
  const auto lost = Sub(Sub(coordinate, Sub(offset, part)), Add(anchor, part));  // As in exact_difference().
  const auto short_normal = hn::And(normal, leading);
  const auto short_offset = hn::And(offset, leading);
  rest = Add(Mul(short_normal, Add(Sub(offset, short_offset), lost)),
             Mul(Add(Sub(normal, short_normal), all(line.lost[axis])), offset));
  return Mul(short_normal, short_offset);
}

/// The sides of one end of the objects of a full leaf, in doubles or else with 70 bits. Each point has its own error
/// bound, so this helps where a few distant points have made the grid too coarse for the others.
template <std::size_t Ends>
HWY_INLINE Verdicts sides_of(const detail::EndsOf<Ends>* objects, std::size_t end, const QueryLine& line) {
  Verdicts sides;
  for (std::size_t i = 0; i < kGridLeafSize; i += hn::Lanes(Lines())) {
    LineVector x;
    LineVector y;
    LineVector other_x;
    LineVector other_y;
    const auto* numbers = reinterpret_cast<const double*>(objects + i);
    if constexpr (Ends == 1) {
      hn::LoadInterleaved2(Lines(), numbers, x, y);
    } else if (end == 0) {
      hn::LoadInterleaved4(Lines(), numbers, x, y, other_x, other_y);
    } else {
      hn::LoadInterleaved4(Lines(), numbers, other_x, other_y, x, y);
    }
    const auto term = [&](std::size_t axis, LineVector coordinate) HWY_ATTR {
      return hn::Mul(all(line.normal[axis]), hn::Sub(coordinate, all(line.anchor[axis])));
    };
    const auto magnitude = hn::Add(hn::Add(hn::Abs(term(0, x)), all(QueryLine::kUnderflow)), hn::Abs(term(1, y)));
    auto value = hn::Add(term(0, x), term(1, y));
    auto error = hn::Mul(all(8 * detail::kUnitRoundoff), magnitude);
    if (!hn::AllTrue(Lines(), hn::Gt(hn::Abs(value), error))) {
      LineVector rest_x;
      LineVector rest_y;
      value = hn::Add(split_term(line, 0, x, rest_x), split_term(line, 1, y, rest_y));
      value = hn::Add(value, hn::Add(rest_x, rest_y));
      error = hn::Mul(all(0x1p-70), magnitude);
    }
    sides.in |= bits_of(Lines(), hn::Gt(value, error)) << i;
    sides.out |= bits_of(Lines(), hn::Lt(value, hn::Neg(error))) << i;
  }
  return sides;
}

/// The usual case of a count, which needs no bits. If the lines in these slots decide every point of a full leaf, this
/// adds the points that are left of them all to the lanes of `counts`, and returns true.
template <std::size_t Count>
HWY_INLINE bool count_left(const detail::GridLeaf& leaf, const GridLines& lines, std::array<unsigned, Count> slots,
                           hn::Vec<Shorts>& counts) {
  auto lefts = hn::Zero(Shorts());  // A true comparison adds -1.
  auto rights = hn::Zero(Shorts());
  for (std::size_t i = 0; i < kGridLeafSize; i += hn::Lanes(Shorts())) {
    auto in = hn::Set(Shorts(), -1);
    auto out = hn::Zero(Shorts());
    for (const std::size_t slot : slots) {
      const auto score = scores(lines, slot, &leaf.columns[0][i], &leaf.columns[1][i]);
      in = hn::And(in, hn::VecFromMask(Shorts(), hn::Gt(score, all_short(lines.left[slot]))));
      out = hn::Or(out, hn::VecFromMask(Shorts(), hn::Lt(score, all_short(lines.right[slot]))));
    }
    lefts = hn::Add(lefts, in);
    rights = hn::Add(rights, out);
  }
  const auto every_point = hn::Set(Shorts(), static_cast<std::int16_t>(-(kGridLeafSize / hn::Lanes(Shorts()))));
  if (HWY_UNLIKELY(!hn::AllTrue(Shorts(), hn::Eq(hn::Add(lefts, rights), every_point)))) return false;
  counts = hn::Sub(counts, lefts);
  return true;
}

/// Likewise for the open borders of a leaf. It gives up on the rare leaf that has three.
HWY_INLINE bool count_inside(const detail::GridLeaf& leaf, const GridLines& lines, GridTests tests,
                             hn::Vec<Shorts>& counts) {
  if (HWY_LIKELY(tests.has_one_border())) return count_left<1>(leaf, lines, {tests.first_slot()}, counts);
  return tests.open() != 7 && count_left<2>(leaf, lines, {tests.first_slot(), tests.last_slot()}, counts);
}

static_assert(VisitList::kSize * kGridLeafSize <= 65'535, "one lane may have to count all the leaves of a list");

/// Adds up lanes that hold up to 65,535 each.
HWY_INLINE std::size_t sum_of(hn::Vec<Shorts> counts) {
  std::array<std::int16_t, kGridChildren> lanes{};
  hn::StoreU(counts, Shorts(), lanes.data());
  std::uint32_t sum = 0;
  for (const std::int16_t lane : lanes) sum += static_cast<std::uint16_t>(lane);
  return sum;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
