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
HWY_INLINE detail::ChildPlaces places_of(const detail::ChildVolumes& node, const Point2& point) {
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

detail::ChildPlaces place_children(const detail::ChildVolumes& node, const Point2& point) {
  return places_of(node, point);
}

/// A bit mask of the trapezoids that contain the point. The sides are tested as in orientation(), under the same error
/// bound, and the few trapezoids that this leaves in doubt are tested exactly.
HWY_INLINE std::uint32_t trapezoids_containing(const detail::TrapezoidLeaf& leaf, const Point2& point) {
  const Doubles tag;
  std::uint32_t certain = 0;
  std::uint32_t doubtful = 0;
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
    certain |= bits_of(tag, inside) << i;
    doubtful |= bits_of(tag, hn::AndNot(inside, possible)) << i;
  }
  for (; doubtful != 0; doubtful &= doubtful - 1) {
    const int i = std::countr_zero(doubtful);
    certain |= leaf.get(i).contains(point) ? 1U << i : 0;
  }
  return certain;
}

/// Starts to load the node of a later visit, or those of the first few. Near the root, most visits share their node.
template <class Node>
HWY_INLINE void prefetch_visits(const Node* nodes, std::span<const detail::Candidate> visits, std::size_t now) {
  constexpr std::size_t kLookAhead = 4;
  for (std::size_t i = now == 0 ? 0 : now + kLookAhead; i <= now + kLookAhead && i < visits.size(); ++i) {
    if (i == 0 || visits[i].region != visits[i - 1].region) prefetch_aligned(nodes[visits[i].region]);
  }
}

/// Writes a candidate for each of 8 ids whose bit is set, and returns their number. No branch depends on the bits.
template <class IdsAt>
HWY_INLINE std::size_t list_passing(std::uint32_t bits, IdsAt ids_at, Id point, detail::Candidate* out) {
  std::array<Id, detail::kChildren> ids{};
  const std::size_t count = store_passing(bits, ids.data(), ids_at);
  for (std::size_t i = 0; i < detail::kChildren; i += hn::Lanes(Words())) {
    hn::StoreInterleaved2(hn::LoadU(Words(), &ids[i]), hn::Set(Words(), point), Words(), &out[i].region);
  }
  return count;
}

std::size_t find_children(const detail::ChildVolumes* nodes, std::span<const detail::Candidate> visits,
                          const Point2* points, detail::ChildList& found) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < visits.size(); ++i) {
    prefetch_visits(nodes, visits, i);
    const detail::Candidate visit = visits[i];
    const detail::ChildPlaces places = places_of(nodes[visit.region], points[visit.point]);
    const auto children = [&](std::size_t lane) HWY_ATTR {
      return hn::Add(hn::Iota(Words(), 0), hn::Set(Words(), static_cast<Id>(detail::kChildren * visit.region + lane)));
    };
    count += list_passing(places.on_ray & ~places.below, children, visit.point, &found[count]);
  }
  return count;
}

std::size_t find_in_leaves(const detail::TrapezoidLeaf* leaves, std::span<const detail::Candidate> visits,
                           const Point2* points, detail::ChildList& found) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < visits.size(); ++i) {
    prefetch_visits(leaves, visits, i);
    const detail::TrapezoidLeaf& leaf = leaves[visits[i].region];
    const auto labels = [&](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), &leaf.labels[lane]); };
    count += list_passing(trapezoids_containing(leaf, points[visits[i].point]), labels, visits[i].point, &found[count]);
  }
  return count;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
namespace {

HWY_EXPORT(children_meeting);
HWY_EXPORT(place_children);
HWY_EXPORT(find_children);
HWY_EXPORT(find_in_leaves);

auto best_children_meeting() { return &HWY_DYNAMIC_DISPATCH(children_meeting); }
auto best_place_children() { return &HWY_DYNAMIC_DISPATCH(place_children); }
auto best_find_children() { return &HWY_DYNAMIC_DISPATCH(find_children); }
auto best_find_in_leaves() { return &HWY_DYNAMIC_DISPATCH(find_in_leaves); }

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {

std::uint32_t children_meeting(const ChildBoxes& node, const Box2& box) {
  return simd::best_children_meeting()(node, box);
}

ChildPlaces place_children(const ChildVolumes& node, const Point2& point) {
  return simd::best_place_children()(node, point);
}

std::size_t find_children(const ChildVolumes* nodes, std::span<const Candidate> visits, const Point2* points,
                          ChildList& found) {
  return simd::best_find_children()(nodes, visits, points, found);
}

std::size_t find_in_leaves(const TrapezoidLeaf* leaves, std::span<const Candidate> visits, const Point2* points,
                           ChildList& found) {
  return simd::best_find_in_leaves()(leaves, visits, points, found);
}

}  // namespace geobound::detail
#endif
