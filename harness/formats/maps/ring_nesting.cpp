#include "geobound/harness/formats/maps/ring_nesting.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>

#include "geobound/algorithms/base/geometry/ring.hpp"

namespace geobound {
namespace {

/// Twice the area, which is positive if the ring runs anticlockwise.
double signed_ring_area(std::span<const Point2> corners) {
  const Point2& o = corners.front();
  double area = 0;
  for_each_side(corners, [&](const Point2& a, const Point2& b) {
    area += (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0]);
  });
  return std::isnan(area) ? 0 : area;  // Huge coordinates overflow, and NaN cannot be sorted.
}

bool is_box_within(const Box2& inner, const Box2& outer) {
  return contains(outer, inner.lo) && contains(outer, inner.hi);
}

/// A side of one ring, and what the sides of another ring show about its first corner.
struct ComparedSide {
  Segment side;
  Box2 box;
  bool has_odd_below = false;
  bool is_on_border = false;

  void compare_with(const ComparedSide& other) {
    const int turn = side_of(other.side, side.from);
    is_on_border |= turn == 0 && contains(other.box, side.from);
    const bool starts_left = other.side.from[0] <= side.from[0];
    has_odd_below ^= starts_left != (other.side.to[0] <= side.from[0]) && (turn > 0) == starts_left;
  }
  [[nodiscard]] bool starts_inside() const { return has_odd_below && !is_on_border; }
  [[nodiscard]] bool starts_outside() const { return !has_odd_below && !is_on_border; }
};

/// The sides that reach into the x-range of `box`, from left to right.
std::vector<ComparedSide> sides_in_strip(std::span<const Point2> corners, const Box2& box) {
  std::vector<ComparedSide> sides;
  for_each_side(corners, [&](const Point2& a, const Point2& b) {
    if (std::max(a[0], b[0]) >= box.lo[0] && std::min(a[0], b[0]) <= box.hi[0])
      sides.push_back({{a, b}, bounds_of(Segment{a, b})});
  });
  std::ranges::sort(sides, {}, [](const ComparedSide& side) { return side.box.lo[0]; });
  return sides;
}

/// Compares `first` with those of `others` that start before it ends. Returns false if it crosses one.
bool compare_sides(ComparedSide& first, std::span<ComparedSide> others) {
  const auto separates = [](const Segment& a, const Segment& b) { return side_of(a, b.from) * side_of(a, b.to) < 0; };
  for (ComparedSide& other : others) {
    if (other.box.lo[0] > first.box.hi[0]) break;
    if (intersects(first.box, other.box) && separates(first.side, other.side) && separates(other.side, first.side))
      return false;
    first.compare_with(other);
    other.compare_with(first);
  }
  return true;
}

/// Whether `inner` lies within `outer`, which it may touch. A sweep compares the sides whose x-ranges overlap.
bool is_ring_within(std::span<const Point2> inner, std::span<const Point2> outer) {
  const Box2 box = bounds_of(inner);
  std::vector<ComparedSide> ins = sides_in_strip(inner, box);
  std::vector<ComparedSide> outs = sides_in_strip(outer, box);
  for (std::size_t i = 0, o = 0; i < ins.size() && o < outs.size();) {
    const bool is_apart = ins[i].box.lo[0] <= outs[o].box.lo[0] ? compare_sides(ins[i++], std::span(outs).subspan(o))
                                                                : compare_sides(outs[o++], std::span(ins).subspan(i));
    if (!is_apart) return false;
  }
  // A ring can also leave another at a corner, without crossing a side. It then encloses a corner of the other.
  return std::ranges::any_of(ins, &ComparedSide::starts_inside) &&
         std::ranges::none_of(ins, &ComparedSide::starts_outside) &&
         std::ranges::none_of(outs, &ComparedSide::starts_inside);
}

/// Takes the rings from the largest to the smallest, so that those around a ring are settled before it.
class RingNesting {
 public:
  explicit RingNesting(std::span<LooseRing> rings) : rings_(rings), by_size_(rings.size()), outer_of_(rings.size()) {
    std::vector<double> areas;
    for (const LooseRing& ring : rings) {
      boxes_.push_back(bounds_of(ring.corners));
      areas.push_back(std::abs(signed_ring_area(ring.corners)));
    }
    std::iota(by_size_.begin(), by_size_.end(), 0);
    std::iota(outer_of_.begin(), outer_of_.end(), 0);
    std::ranges::stable_sort(by_size_, std::greater(), [&](std::size_t i) { return areas[i]; });
  }

  void settle_roles() {
    for (const std::size_t i : by_size_) {
      if (rings_[i].role != RingRole::kUnknown) continue;
      const auto around = smallest_around(i, boxes_around(i));
      rings_[i].role = around && is_outer(*around) ? RingRole::kHole : RingRole::kOuter;
    }
  }

  /// Requires: there is an outer ring, and no role is unknown.
  void number_polygons() {
    std::vector<std::size_t> outer_before(rings_.size());
    std::size_t latest = std::ranges::find(rings_, RingRole::kOuter, &LooseRing::role) - rings_.begin();
    std::size_t polygons = 0;
    for (std::size_t i = 0; i < rings_.size(); ++i) {
      if (is_outer(i)) rings_[latest = i].polygon = polygons++;
      outer_before[i] = latest;
    }
    for (const std::size_t i : by_size_) {
      if (is_outer(i)) continue;
      outer_of_[i] = polygons == 1 ? latest : outer_ring_for(i, outer_before[i]);
      rings_[i].polygon = rings_[outer_of_[i]].polygon;
    }
  }

 private:
  [[nodiscard]] bool is_outer(std::size_t i) const { return rings_[i].role == RingRole::kOuter; }
  [[nodiscard]] bool is_within(std::size_t i, std::size_t j) const {
    return is_box_within(boxes_[i], boxes_[j]) && is_ring_within(rings_[i].corners, rings_[j].corners);
  }

  /// The larger rings whose boxes hold that of ring i, smallest first.
  [[nodiscard]] std::vector<std::size_t> boxes_around(std::size_t i) const {
    std::vector<std::size_t> around;
    for (auto j = by_size_.begin(); *j != i; ++j) {
      if (is_box_within(boxes_[i], boxes_[*j])) around.push_back(*j);
    }
    std::ranges::reverse(around);
    return around;
  }

  [[nodiscard]] std::optional<std::size_t> smallest_around(std::size_t i, std::span<const std::size_t> among) const {
    const auto found = std::ranges::find_if(among, [&](std::size_t j) { return is_within(i, j); });
    return found == among.end() ? std::nullopt : std::optional(*found);
  }

  [[nodiscard]] std::size_t outer_ring_for(std::size_t hole, std::size_t before) const {
    std::vector<std::size_t> around = boxes_around(hole);
    // A pond on an island in a lake lies within the mainland's outer ring, but not in its polygon.
    const bool is_in_lake = std::ranges::any_of(
        around, [&](std::size_t j) { return !is_outer(j) && outer_of_[j] == before && is_within(hole, j); });
    std::erase_if(around, [&](std::size_t j) { return !is_outer(j); });
    if (around.size() == 1 && around.front() == before) return before;  // The usual case needs no exact test.
    if (!is_in_lake && is_within(hole, before)) return before;
    if (const auto smallest = smallest_around(hole, around)) return *smallest;
    return around.empty() || is_box_within(boxes_[hole], boxes_[before]) ? before : around.front();
  }

  std::span<LooseRing> rings_;
  std::vector<Box2> boxes_;
  std::vector<std::size_t> by_size_;
  std::vector<std::size_t> outer_of_;
};

}  // namespace

void find_polygons(std::span<LooseRing> rings) {
  if (rings.empty()) return;
  RingNesting nesting(rings);
  nesting.settle_roles();
  if (std::ranges::count(rings, RingRole::kOuter, &LooseRing::role) == 0) rings.front().role = RingRole::kOuter;
  nesting.number_polygons();
}

void set_roles_by_direction(std::span<LooseRing> rings) {
  std::vector<Box2> outer_boxes;
  for (LooseRing& ring : rings) {
    ring.role = signed_ring_area(ring.corners) > 0 ? RingRole::kHole : RingRole::kOuter;
    if (ring.role == RingRole::kOuter) outer_boxes.push_back(bounds_of(ring.corners));
  }
  const auto is_stray_hole = [&](const LooseRing& ring) {
    if (ring.role != RingRole::kHole) return false;
    const Box2 box = bounds_of(ring.corners);
    return std::ranges::none_of(outer_boxes, [&](const Box2& outer) { return is_box_within(box, outer); });
  };
  if (std::ranges::none_of(rings, is_stray_hole)) return;
  for (LooseRing& ring : rings) ring.role = RingRole::kUnknown;
}

}  // namespace geobound
