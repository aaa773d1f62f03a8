#include "geobound/algorithms/location/detail/wide_nodes.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/location/detail/wide_nodes.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

std::uint32_t children_meeting(const detail::ChildBoxes& node, const Box2& box) {
  const Doubles tag;
  std::uint32_t mask = 0;
  for (std::size_t i = 0; i < detail::kChildren; i += hn::Lanes(tag)) {
    const auto on_axis = [&](std::size_t axis) HWY_ATTR {
      return hn::And(hn::Le(hn::Load(tag, &node.lo[axis][i]), hn::Set(tag, box.hi[axis])),
                     hn::Ge(hn::Load(tag, &node.hi[axis][i]), hn::Set(tag, box.lo[axis])));
    };
    mask |= bits_of(tag, hn::And(on_axis(0), on_axis(1))) << i;
  }
  return mask;
}

/// This avoids the fused multiply-add, so that all instruction sets round alike. A NaN fails every comparison, which
/// leaves the child undecided.
detail::ChildPlaces place_children(const detail::ChildVolumes& node, const Point2& point) {
  const Doubles tag;
  detail::ChildPlaces places{};
  for (std::size_t i = 0; i < detail::kChildren; i += hn::Lanes(tag)) {
    const auto load = [&](const detail::ChildColumn& column) HWY_ATTR { return hn::Load(tag, &column[i]); };
    const auto x = hn::Set(tag, point[0]);
    const auto y = hn::Set(tag, point[1]);
    const auto run = hn::Sub(x, load(node.pivot));
    const auto height_of = [&](const detail::Ceiling<detail::ChildColumn>& ceiling) HWY_ATTR {
      const auto slope =
          hn::IfThenElse(hn::Lt(run, hn::Zero(tag)), load(ceiling.least_slope), load(ceiling.greatest_slope));
      return hn::Add(load(ceiling.height), hn::Mul(slope, run));
    };
    const auto over_ceiling = hn::Gt(y, height_of(node.ceilings[detail::ChildVolumes::kTop]));
    const auto under_floor = hn::Gt(hn::Neg(y), height_of(node.ceilings[detail::ChildVolumes::kBottom]));
    const auto in_range = hn::And(hn::Le(load(node.boxes.lo[0]), x), hn::Le(x, load(node.boxes.hi[0])));
    const auto above = hn::Or(under_floor, hn::Lt(y, load(node.boxes.lo[1])));
    places.on_ray |= bits_of(tag, hn::AndNot(above, in_range)) << i;
    places.below |= bits_of(tag, hn::Or(over_ceiling, hn::Gt(y, load(node.boxes.hi[1])))) << i;
  }
  return places;
}

/// The sides are tested as in orientation(), under the same error bound.
detail::LeafVerdicts test_trapezoids(const detail::TrapezoidLeaf& leaf, const Point2& point) {
  const Doubles tag;
  detail::LeafVerdicts verdicts{};
  for (std::size_t i = 0; i < detail::kChildren; i += hn::Lanes(tag)) {
    const auto offset = [&](const detail::ChildColumn& column, std::size_t axis)
                            HWY_ATTR { return hn::Sub(hn::Load(tag, &column[i]), hn::Set(tag, point[axis])); };
    const auto x = hn::Set(tag, point[0]);
    const auto first = hn::Load(tag, &leaf.first.x[i]);
    const auto last = hn::Load(tag, &leaf.last.x[i]);
    auto inside = hn::And(hn::Lt(first, x), hn::Lt(x, last));
    auto possible = hn::And(hn::Le(first, x), hn::Le(x, last));
    for (std::size_t side = 0; side < 2; ++side) {
      const auto left = hn::Mul(offset(leaf.from[side].x, 0), offset(leaf.to[side].y, 1));
      const auto right = hn::Mul(offset(leaf.from[side].y, 1), offset(leaf.to[side].x, 0));
      const auto inward = side == 0 ? hn::Sub(left, right) : hn::Sub(right, left);
      const auto error =
          hn::Add(hn::Mul(hn::Add(hn::Abs(left), hn::Abs(right)), hn::Set(tag, 4 * detail::kUnitRoundoff)),
                  hn::Set(tag, detail::kUnderflowError));
      inside = hn::And(inside, hn::Gt(inward, error));
      possible = hn::AndNot(hn::Gt(hn::Neg(inward), error), possible);
    }
    verdicts.inside |= bits_of(tag, inside) << i;
    verdicts.unsure |= bits_of(tag, hn::AndNot(inside, possible)) << i;
  }
  return verdicts;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
namespace {

HWY_EXPORT(children_meeting);
HWY_EXPORT(place_children);
HWY_EXPORT(test_trapezoids);

auto best_children_meeting() { return &HWY_DYNAMIC_DISPATCH(children_meeting); }
auto best_place_children() { return &HWY_DYNAMIC_DISPATCH(place_children); }
auto best_test_trapezoids() { return &HWY_DYNAMIC_DISPATCH(test_trapezoids); }

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {

std::uint32_t children_meeting(const ChildBoxes& node, const Box2& box) {
  return simd::best_children_meeting()(node, box);
}

ChildPlaces place_children(const ChildVolumes& node, const Point2& point) {
  return simd::best_place_children()(node, point);
}

LeafVerdicts test_trapezoids(const TrapezoidLeaf& leaf, const Point2& point) {
  return simd::best_test_trapezoids()(leaf, point);
}

}  // namespace geobound::detail
#endif
