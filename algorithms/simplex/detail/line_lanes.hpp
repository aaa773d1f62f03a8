/// Puts the lines of a query on the grids of an oriented tree. Most nodes have only one line left to decide, so each
/// lane of a vector takes its own pair of a line and a grid. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_LINE_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_LINE_LANES
#undef GEOBOUND_LINE_LANES
#else
#define GEOBOUND_LINE_LANES
#endif

#include "geobound/algorithms/base/simd/simd_lanes.hpp"
#include "geobound/algorithms/simplex/detail/query_lines.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::GridLines, detail::kLineLanes, detail::LineAndGrid, detail::QueryLine;
using Lines = hn::CappedTag<double, kLineLanes>;
using LineVector = hn::Vec<Lines>;

HWY_INLINE auto all(double value) { return hn::Set(Lines(), value); }

/// Loads four vectors. Lane i of them gets the four numbers of 64 bits that start at row_of(i).
template <class RowOf>
HWY_INLINE void load_rows(const RowOf& row_of, LineVector& a, LineVector& b, LineVector& c, LineVector& d) {
  alignas(kCacheLine) std::array<double, 4 * kLineLanes> rows;
  for (std::size_t lane = 0; lane < hn::Lanes(Lines()); ++lane) {
    const auto* row = reinterpret_cast<const double*>(row_of(lane));
    for (std::size_t i = 0; i < 4; i += hn::Lanes(Lines()))
      hn::Store(hn::LoadU(Lines(), row + i), Lines(), &rows[4 * lane + i]);
  }
  hn::LoadInterleaved4(Lines(), rows.data(), a, b, c, d);
}

static_assert(offsetof(QueryLine, normal) == sizeof(Point2) && sizeof(detail::Shear) == 2 * sizeof(Point2) &&
              offsetof(detail::ShearedGrid, centre) == offsetof(detail::ShearedGrid, step) + sizeof(Point2));

/// QueryLine::precise_terms() for the pairs whose bits are set, as two columns.
HWY_NOINLINE auto precise_terms(const LineAndGrid* pairs, std::uint64_t wanted) {
  std::array<std::array<double, kLineLanes>, 2> columns{};
  for (; wanted != 0; wanted &= wanted - 1) {
    const int i = std::countr_zero(wanted);
    const auto [offset, climb] = pairs[i].line->precise_terms(pairs[i].grid->shear);
    columns[0][i] = offset;
    columns[1][i] = climb;
  }
  return columns;
}

/// Rounds to the nearest integers, and stores them in the slots from `slot` on.
HWY_INLINE void store_rounded(LineVector values, GridLines::Column& column, std::size_t slot) {
  hn::Store(hn::Add(values, all(GridLines::kRounder)), Lines(), &column[slot]);
}

HWY_INLINE auto largest_weight(LineVector first, LineVector second) {
  return hn::Max(hn::Max(hn::Abs(first), hn::Abs(second)), all(detail::ShearedGrid::kLeastStep));
}

/// Fills one vector of slots with lines whose value at the grid point (u, v) is at_centre + first u + second v, give or
/// take `error`. A line that is not safe from overflow decides nothing.
HWY_INLINE void store_lines(LineVector at_centre, LineVector first, LineVector second, LineVector error,
                            hn::Mask<Lines> is_safe, GridLines& out, std::size_t slot) {
  using hn::Add, hn::Mul;
  const auto scale = hn::Div(all(32767), largest_weight(first, second));
  store_rounded(Mul(first, scale), out.weights[0], slot);
  store_rounded(Mul(second, scale), out.weights[1], slot);
  const auto limit = [&](auto value, double margin, double if_unsafe) HWY_ATTR {
    const auto score = Add(Mul(value, Mul(scale, all(0x1p-16))), all(margin - 0.5));  // So it is rounded down.
    return hn::IfThenElse(is_safe, hn::Min(hn::Max(score, all(-32500)), all(32500)), all(if_unsafe));
  };
  // No score of a safe line is beyond ±32500. Rounding takes up to 2 from it, which matters only for the right side.
  store_rounded(limit(hn::Sub(error, at_centre), GridLines::kMargin, 32767), out.left, slot);
  store_rounded(limit(hn::Neg(Add(error, at_centre)), -GridLines::kMargin - 1, -32768), out.right, slot);
}

/// Puts pairs[i] into slot i of `out`, for i < count. Up to the next multiple of kLineLanes, the pairs must be valid.
///
/// At a point with the run u and the height v, a line has the value offset + climb u + across v. The first two numbers
/// can be small differences of large ones. If their error would widen the margin by more than a few steps, they are
/// computed again with twice the precision. There is no fused multiply-add, so that all instruction sets round alike.
HWY_NOINLINE void put_on_grids(const LineAndGrid* pairs, std::size_t count, GridLines& out) {
  using hn::Abs, hn::Add, hn::Mul, hn::Sub;
  for (std::size_t slot = 0; slot < count; slot += hn::Lanes(Lines())) {
    const LineAndGrid* own = pairs + slot;
    LineVector anchor_x, anchor_y, normal_x, normal_y;
    LineVector origin_x, origin_y, slope, axis;
    LineVector run_step, height_step, centre_run, centre_height;
    load_rows([&](std::size_t i) { return own[i].line; }, anchor_x, anchor_y, normal_x, normal_y);
    load_rows([&](std::size_t i) { return &own[i].grid->shear; }, origin_x, origin_y, slope, axis);
    load_rows([&](std::size_t i) { return &own[i].grid->step; }, run_step, height_step, centre_run, centre_height);
    const hn::RebindToUnsigned<Lines> integers;
    const auto runs_along_x = hn::RebindMask(Lines(), hn::Eq(hn::BitCast(integers, axis), hn::Zero(integers)));
    const auto along = hn::IfThenElse(runs_along_x, normal_x, normal_y);
    const auto across = hn::IfThenElse(runs_along_x, normal_y, normal_x);
    const auto term_x = Mul(normal_x, Sub(origin_x, anchor_x));
    const auto term_y = Mul(normal_y, Sub(origin_y, anchor_y));
    const auto rise = Mul(across, slope);
    const auto tiny = all(QueryLine::kUnderflow);
    const auto magnitude = Add(Add(Add(Abs(term_x), tiny), Abs(term_y)),
                               Mul(Add(Add(Abs(along), tiny), Abs(rise)), Mul(run_step, all(65536))));
    auto offset = Add(term_x, term_y);
    auto error = Mul(all(8 * detail::kUnitRoundoff), magnitude);
    auto first = Mul(Add(along, rise), run_step);
    const auto second = Mul(across, height_step);
    const auto is_vague = hn::Gt(error, Mul(all(4), largest_weight(first, second)));
    if (HWY_UNLIKELY(!hn::AllFalse(Lines(), is_vague))) {
      const auto precise = precise_terms(own, bits_of(Lines(), is_vague) & first_bits(count - slot));
      offset = hn::IfThenElse(is_vague, hn::LoadU(Lines(), precise[0].data()), offset);
      first = hn::IfThenElse(is_vague, Mul(hn::LoadU(Lines(), precise[1].data()), run_step), first);
      const auto smaller = Add(Mul(all(8 * detail::kUnitRoundoff), Abs(offset)), Mul(all(0x1p-98), magnitude));
      error = hn::IfThenElse(is_vague, smaller, error);
    }
    const auto at_centre = Add(offset, Add(Mul(first, centre_run), Mul(second, centre_height)));
    store_lines(at_centre, first, second, error, hn::Lt(magnitude, all(0x1p1000)), out, slot);
  }
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
