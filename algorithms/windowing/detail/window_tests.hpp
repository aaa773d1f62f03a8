/// The SIMD tests of a window against the 16 entries of a node. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_WINDOW_TESTS) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_WINDOW_TESTS
#undef GEOBOUND_WINDOW_TESTS
#else
#define GEOBOUND_WINDOW_TESTS
#endif

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/algorithms/base/simd/simd_lanes.hpp"
#include "geobound/algorithms/windowing/detail/short_segment_tree.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE::windowing {

using detail::kWidth;

/// A bit for each entry that may meet the window, and a bit for each entry whose segments all surely do.
struct Meeting {
  std::uint32_t maybe = 0;
  std::uint32_t surely = 0;
};

HWY_INLINE auto load(const detail::WideColumn& column, std::size_t lane) { return hn::Load(Doubles(), &column[lane]); }
HWY_INLINE auto all(double value) { return hn::Set(Doubles(), value); }

/// The lanes with a <= window.hi and b >= window.lo on one axis. Given the lower and upper bounds of boxes, this tests
/// whether they meet the window on that axis. Given them the other way round, it tests whether they lie within it.
template <class Vector>
HWY_INLINE auto not_past(Vector a, Vector b, const Box2& window, std::size_t axis) {
  return hn::And(hn::Le(a, all(window.hi[axis])), hn::Ge(b, all(window.lo[axis])));
}

/// A bit for each box that lies inside the window (if Inside), or else for each box that meets it.
template <bool Inside>
HWY_INLINE std::uint32_t test_boxes(const detail::BoxNode& node, const Box2& window) {
  const auto& a = Inside ? node.hi : node.lo;
  const auto& b = Inside ? node.lo : node.hi;
  std::uint32_t bits = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kWidth; i += hn::Lanes(Doubles())) {
    const auto on_x = not_past(load(a[0], i), load(b[0], i), window, 0);
    const auto on_y = not_past(load(a[1], i), load(b[1], i), window, 1);
    bits |= bits_of(Doubles(), hn::And(on_x, on_y)) << i;
  }
  return bits;
}

/// The bundles whose lines all pass above the corner (if Above), or all below it. The height of a line at x is a
/// weighted sum of its heights at the knots. Right of the second knot the first weight is negative, so the other end of
/// the first range counts. Both sides of the comparison are scaled to keep the weights within [-1, 1].
template <bool Above>
HWY_INLINE std::uint32_t bundles_past(const detail::BandNode& node, const Point2& corner) {
  const auto [a, b] = node.knots;
  const double x = std::min(std::max(corner[0], a), node.right);
  const double scale = std::max(x, b) - a;
  const auto first_weight = all((b - x) / scale);
  const auto second_weight = all((x - a) / scale);
  const auto y = all((b - a) / scale * corner[1]);
  const detail::WideColumn& first = (x <= b) == Above ? node.lo[0] : node.hi[0];
  const detail::WideColumn& second = Above ? node.lo[1] : node.hi[1];
  std::uint32_t bits = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kWidth; i += hn::Lanes(Doubles())) {
    const auto height = hn::Add(hn::Mul(first_weight, load(first, i)), hn::Mul(second_weight, load(second, i)));
    bits |= bits_of(Doubles(), Above ? hn::Gt(height, y) : hn::Lt(height, y)) << i;
  }
  return bits;
}

/// The bundles of rising lines that surely miss the window.
HWY_INLINE std::uint32_t bundles_missing(const detail::BandNode& node, const Box2& window) {
  return bundles_past<true>(node, {window.lo[0], window.hi[1]}) |
         bundles_past<false>(node, {window.hi[0], window.lo[1]});
}

/// Tests the rising diagonals of the boxes against the upper left corner of the window (if Upper), or the lower right
/// one. A corner matters only if it lies in the box. The error bound is that of cross_sign().
template <bool Upper>
HWY_INLINE Meeting test_corner(const detail::BoxNode& node, const Point2& corner) {
  Meeting result;
  const auto x = all(corner[0]);
  const auto y = all(corner[1]);
#pragma GCC unroll 4
  for (std::size_t i = 0; i < kWidth; i += hn::Lanes(Doubles())) {
    const auto x1 = load(node.lo[0], i);
    const auto y1 = load(node.lo[1], i);
    const auto x2 = load(node.hi[0], i);
    const auto y2 = load(node.hi[1], i);
    const auto matters = Upper ? hn::And(hn::Gt(x, x1), hn::Lt(y, y2)) : hn::And(hn::Lt(x, x2), hn::Gt(y, y1));
    const auto left = hn::Mul(hn::Sub(x2, x1), hn::Sub(y, y1));
    const auto right = hn::Mul(hn::Sub(y2, y1), hn::Sub(x, x1));
    const auto room = Upper ? hn::Sub(left, right) : hn::Sub(right, left);
    const auto error = hn::Add(hn::Mul(all(4 * detail::kUnitRoundoff), hn::Add(hn::Abs(left), hn::Abs(right))),
                               all(detail::kUnderflowError));
    result.maybe |= bits_of(Doubles(), hn::And(matters, hn::Lt(room, hn::Neg(error)))) << i;
    result.surely |= bits_of(Doubles(), hn::AndNot(hn::Gt(room, error), matters)) << i;
  }
  return {~result.maybe, ~result.surely};  // The loop has collected the opposite bits.
}

/// Tests the rising diagonal of each box.
HWY_INLINE Meeting test_diagonals(const detail::BoxNode& node, const Box2& window) {
  const std::uint32_t boxes = test_boxes<false>(node, window);
  const Meeting upper = test_corner<true>(node, {window.lo[0], window.hi[1]});
  const Meeting lower = test_corner<false>(node, {window.hi[0], window.lo[1]});
  return {boxes & upper.maybe & lower.maybe, boxes & upper.surely & lower.surely};
}

/// A segment surely meets the window if its box does, and lies within the window on one axis. Codes prove that only
/// if they differ.
HWY_INLINE Meeting test_codes(const detail::CodedBoxes& boxes, const detail::BoxCodes& window) {
  const hn::CappedTag<std::int16_t, kWidth> tag;
  const auto left = hn::Set(tag, window[0]);
  const auto bottom = hn::Set(tag, window[1]);
  const auto right = hn::Set(tag, window[2]);
  const auto top = hn::Set(tag, window[3]);
  Meeting result;
  for (std::size_t i = 0; i < kWidth; i += hn::Lanes(tag)) {
    const auto x1 = hn::Load(tag, &boxes.sides[0][i]);
    const auto y1 = hn::Load(tag, &boxes.sides[1][i]);
    const auto x2 = hn::Load(tag, &boxes.sides[2][i]);
    const auto y2 = hn::Load(tag, &boxes.sides[3][i]);
    const auto apart = hn::Or(hn::Or(hn::Gt(x1, right), hn::Lt(x2, left)), hn::Or(hn::Gt(y1, top), hn::Lt(y2, bottom)));
    const auto meet =
        hn::And(hn::And(hn::Lt(x1, right), hn::Gt(x2, left)), hn::And(hn::Lt(y1, top), hn::Gt(y2, bottom)));
    const auto within =
        hn::Or(hn::And(hn::Gt(x1, left), hn::Lt(x2, right)), hn::And(hn::Gt(y1, bottom), hn::Lt(y2, top)));
    result.maybe |= bits_of(tag, hn::Not(apart)) << i;
    result.surely |= bits_of(tag, hn::And(meet, within)) << i;
  }
  return result;
}

/// Stores those of 16 ids whose bit is set, and returns their number.
HWY_INLINE std::size_t store_ids(std::uint32_t bits, const Id* ids, Id* out) {
  std::size_t kept = 0;
  for (std::size_t first = 0; first < kWidth; first += kStep) {
    kept += store_passing(bits >> first, out + kept,
                          [=](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), ids + first + lane); });
  }
  return kept;
}

}  // namespace geobound::simd::HWY_NAMESPACE::windowing
HWY_AFTER_NAMESPACE();

#endif
