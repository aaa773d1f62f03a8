/// The SIMD steps of a query in an oriented tree. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_GRID_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_GRID_LANES
#undef GEOBOUND_GRID_LANES
#else
#define GEOBOUND_GRID_LANES
#endif

#include "geobound/algorithms/base/simd/simd_lanes.hpp"
#include "geobound/algorithms/simplex/detail/query_lines.hpp"
#include "geobound/algorithms/simplex/detail/sheared_build.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::GridLines, detail::kGridChildren, detail::kGridLeafSize, detail::QueryLines, detail::Verdicts;
using Shorts = hn::CappedTag<std::int16_t, kGridChildren>;
using Lines = hn::CappedTag<double, detail::kLineLanes>;

/// A mask of the lowest min(remaining, size) bits, of which there is at least one.
HWY_INLINE std::uint64_t first_of(std::size_t remaining, std::size_t size) {
  return ~0ULL >> (64 - HWY_MIN(remaining, size));
}

/// Starts to load a node, or half of a leaf. The processor can wait for only so many cache lines at once, so the
/// second half is asked for later, shortly before it is needed.
template <std::size_t Ends, class Child>
HWY_INLINE void prefetch_part(const Child* ends, std::size_t part) {
  constexpr std::size_t kBytes = Ends * sizeof(Child) / (std::same_as<Child, detail::GridLeaf> ? 2 : 1);
  const auto* bytes = reinterpret_cast<const char*>(ends) + part * kBytes;
  for (std::size_t offset = 0; offset < kBytes; offset += kCacheLine) prefetch_line(bytes + offset);
}

HWY_INLINE auto all(double value) { return hn::Set(Lines(), value); }

/// Rounds to the nearest integers, and stores them in the lanes from `first` on.
HWY_INLINE void store_rounded(hn::Vec<Lines> values, GridLines::Lanes& lanes, std::size_t first) {
  hn::Store(hn::Add(values, all(GridLines::kRounder)), Lines(), &lanes[first]);
}

HWY_INLINE auto largest_weight(hn::Vec<Lines> first, hn::Vec<Lines> second) {
  return hn::Max(hn::Max(hn::Abs(first), hn::Abs(second)), all(detail::ShearedGrid::kLeastStep));
}

/// Puts the lines on a grid. At a point with the run u and the height v, a line has the value offset + climb u +
/// across v. The first two numbers can be small differences of large ones. If their error would widen the margin of a
/// `wanted` line by more than a few steps, they are computed again with twice the precision. A line that might overflow
/// decides nothing. There is no fused multiply-add, so that all instruction sets round alike.
HWY_INLINE void put_on_grid(const QueryLines& lines, unsigned wanted, const detail::ShearedGrid& grid, GridLines& out) {
  using hn::Abs, hn::Add, hn::Mul, hn::Sub;
  const detail::Shear& shear = grid.shear;
  for (std::size_t i = 0; i < detail::kLineLanes; i += hn::Lanes(Lines())) {
    const auto term = [&](std::size_t axis) HWY_ATTR {
      return Mul(hn::Load(Lines(), &lines.normal[axis][i]),
                 Sub(all(shear.origin[axis]), hn::Load(Lines(), &lines.anchor[axis][i])));
    };
    const auto along = hn::Load(Lines(), &lines.normal[shear.axis][i]);
    const auto across = hn::Load(Lines(), &lines.normal[1 - shear.axis][i]);
    const auto rise = Mul(across, all(shear.slope));
    const auto tiny = all(QueryLines::kUnderflow);
    const auto magnitude = Add(Add(Add(Abs(term(0)), tiny), Abs(term(1))),
                               Mul(Add(Add(Abs(along), tiny), Abs(rise)), Mul(all(grid.step[0]), all(65536))));
    auto offset = Add(term(0), term(1));
    auto error = Mul(all(8 * detail::kUnitRoundoff), magnitude);
    auto first = Mul(Add(along, rise), all(grid.step[0]));
    const auto second = Mul(across, all(grid.step[1]));
    const auto is_vague = hn::Gt(error, Mul(all(4), largest_weight(first, second)));
    if (const std::uint64_t vague = bits_of(Lines(), is_vague) << i & wanted; HWY_UNLIKELY(vague != 0)) {
      const auto precise = lines.precise_terms(vague, shear);
      offset = hn::IfThenElse(is_vague, hn::LoadU(Lines(), &precise[0][i]), offset);
      first = hn::IfThenElse(is_vague, Mul(hn::LoadU(Lines(), &precise[1][i]), all(grid.step[0])), first);
      const auto smaller = Add(Mul(all(8 * detail::kUnitRoundoff), Abs(offset)), Mul(all(0x1p-98), magnitude));
      error = hn::IfThenElse(is_vague, smaller, error);
    }
    const auto scale = hn::Div(all(32767), largest_weight(first, second));
    store_rounded(Mul(first, scale), out.weights[0], i);
    store_rounded(Mul(second, scale), out.weights[1], i);
    const auto at_centre = Add(offset, Add(Mul(first, all(grid.centre[0])), Mul(second, all(grid.centre[1]))));
    const auto is_safe = hn::Lt(magnitude, all(0x1p1000));
    const auto limit = [&](auto value, double margin, double if_unsafe) HWY_ATTR {
      const auto score = Add(Mul(value, Mul(scale, all(0x1p-16))), all(margin - 0.5));  // So it is rounded down.
      return hn::IfThenElse(is_safe, hn::Min(hn::Max(score, all(-32500)), all(32500)), all(if_unsafe));
    };
    // No score of a safe line is beyond ±32500. Rounding takes up to 2 from it, which matters only for the right side.
    store_rounded(limit(Sub(error, at_centre), GridLines::kMargin, 32767), out.left, i);
    store_rounded(limit(hn::Neg(Add(error, at_centre)), -GridLines::kMargin - 1, -32768), out.right, i);
  }
}

/// Reads a number of GridLines into every lane.
HWY_INLINE auto all_short(double stored) {
  return hn::Set(Shorts(), static_cast<std::int16_t>(std::bit_cast<std::int64_t>(stored)));
}

HWY_INLINE auto scores(const GridLines& lines, std::size_t line, const std::int16_t* runs,
                       const std::int16_t* heights) {
  return hn::Add(hn::MulHigh(all_short(lines.weights[0][line]), hn::Load(Shorts(), runs)),
                 hn::MulHigh(all_short(lines.weights[1][line]), hn::Load(Shorts(), heights)));
}

/// The children that are certainly left of a line (in) and right of it (out).
HWY_INLINE Verdicts sides_of(const detail::GridNode& node, const GridLines& lines, std::size_t line) {
  Verdicts sides;
  for (std::size_t i = 0; i < kGridChildren; i += hn::Lanes(Shorts())) {
    const auto term = [&](std::size_t j, std::size_t bound) HWY_ATTR {
      return hn::MulHigh(all_short(lines.weights[j][line]), hn::Load(Shorts(), &node.bounds[j][bound][i]));
    };
    const auto least = hn::Add(hn::Min(term(0, 0), term(0, 1)), hn::Min(term(1, 0), term(1, 1)));
    const auto greatest = hn::Add(hn::Max(term(0, 0), term(0, 1)), hn::Max(term(1, 0), term(1, 1)));
    sides.in |= bits_of(Shorts(), hn::Gt(least, all_short(lines.left[line]))) << i;
    sides.out |= bits_of(Shorts(), hn::Lt(greatest, all_short(lines.right[line]))) << i;
  }
  return sides;
}

/// Likewise for the points of a leaf.
HWY_INLINE Verdicts sides_of(const detail::GridLeaf& leaf, const GridLines& lines, std::size_t line) {
  Verdicts sides;
  for (std::size_t i = 0; i < kGridLeafSize; i += hn::Lanes(Shorts())) {
    const auto score = scores(lines, line, &leaf.columns[0][i], &leaf.columns[1][i]);
    sides.in |= bits_of(Shorts(), hn::Gt(score, all_short(lines.left[line]))) << i;
    sides.out |= bits_of(Shorts(), hn::Lt(score, all_short(lines.right[line]))) << i;
  }
  return sides;
}

/// One term of a line's value, normal * (coordinate - anchor). Returns the product of the leading 26 bits of the two
/// factors, which is exact, and sets `rest` to what is missing from it.
HWY_INLINE auto split_term(const QueryLines& lines, std::size_t axis, std::size_t line, hn::Vec<Lines> coordinate,
                           hn::Vec<Lines>& rest) {
  using hn::Add, hn::Mul, hn::Sub;
  const auto leading = all(std::bit_cast<double>(~0ULL << 27));
  const auto normal = all(lines.normal[axis][line]);
  const auto anchor = all(lines.anchor[axis][line]);
  const auto offset = Sub(coordinate, anchor);
  const auto part = Sub(offset, coordinate);
  const auto lost = Sub(Sub(coordinate, Sub(offset, part)), Add(anchor, part));  // As in exact_difference().
  const auto short_normal = hn::And(normal, leading);
  const auto short_offset = hn::And(offset, leading);
  rest = Add(Mul(short_normal, Add(Sub(offset, short_offset), lost)),
             Mul(Add(Sub(normal, short_normal), all(lines.lost[axis][line])), offset));
  return Mul(short_normal, short_offset);
}

/// The sides of one end of the objects of a full leaf, in doubles or else with 70 bits. Each point has its own error
/// bound, so this helps where a few distant points have made the grid too coarse for the others.
template <std::size_t Ends>
HWY_INLINE Verdicts sides_of(const detail::EndsOf<Ends>* objects, std::size_t end, const QueryLines& lines,
                             std::size_t line) {
  Verdicts sides;
  for (std::size_t i = 0; i < kGridLeafSize; i += hn::Lanes(Lines())) {
    hn::Vec<Lines> x;
    hn::Vec<Lines> y;
    hn::Vec<Lines> other_x;
    hn::Vec<Lines> other_y;
    const auto* numbers = reinterpret_cast<const double*>(objects + i);
    if constexpr (Ends == 1) {
      hn::LoadInterleaved2(Lines(), numbers, x, y);
    } else if (end == 0) {
      hn::LoadInterleaved4(Lines(), numbers, x, y, other_x, other_y);
    } else {
      hn::LoadInterleaved4(Lines(), numbers, other_x, other_y, x, y);
    }
    const auto term = [&](std::size_t axis, hn::Vec<Lines> coordinate) HWY_ATTR {
      return hn::Mul(all(lines.normal[axis][line]), hn::Sub(coordinate, all(lines.anchor[axis][line])));
    };
    const auto magnitude = hn::Add(hn::Add(hn::Abs(term(0, x)), all(QueryLines::kUnderflow)), hn::Abs(term(1, y)));
    auto value = hn::Add(term(0, x), term(1, y));
    auto error = hn::Mul(all(8 * detail::kUnitRoundoff), magnitude);
    if (!hn::AllTrue(Lines(), hn::Gt(hn::Abs(value), error))) {
      hn::Vec<Lines> rest_x;
      hn::Vec<Lines> rest_y;
      value = hn::Add(split_term(lines, 0, line, x, rest_x), split_term(lines, 1, line, y, rest_y));
      value = hn::Add(value, hn::Add(rest_x, rest_y));
      error = hn::Mul(all(0x1p-70), magnitude);
    }
    sides.in |= bits_of(Lines(), hn::Gt(value, error)) << i;
    sides.out |= bits_of(Lines(), hn::Lt(value, hn::Neg(error))) << i;
  }
  return sides;
}

/// The usual case of a count, which needs no bits. If the line decides every point of a full leaf, this adds those left
/// of it to the lanes of `counts` and returns true.
HWY_INLINE bool count_left(const detail::GridLeaf& leaf, const GridLines& lines, std::size_t line,
                           hn::Vec<Shorts>& counts) {
  auto sums = counts;
  auto decided = hn::Set(Shorts(), -1);
  for (std::size_t i = 0; i < kGridLeafSize; i += hn::Lanes(Shorts())) {
    const auto score = scores(lines, line, &leaf.columns[0][i], &leaf.columns[1][i]);
    const auto left = hn::VecFromMask(Shorts(), hn::Gt(score, all_short(lines.left[line])));  // -1 where true
    decided = hn::And(decided, hn::Or(left, hn::VecFromMask(Shorts(), hn::Lt(score, all_short(lines.right[line])))));
    sums = hn::Sub(sums, left);
  }
  if (!hn::AllTrue(Shorts(), hn::MaskFromVec(decided))) return false;
  counts = sums;
  return true;
}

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
