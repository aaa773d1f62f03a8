/// Regions of the plane. The rings with one label form a region by the even-odd rule, and every point on one of them
/// belongs to it. Rings may run either way, cross, and have no area.
#pragma once

#include <span>
#include <stdexcept>
#include <vector>

#include "algorithms/core/distribution_sort.hpp"
#include "algorithms/core/id_sets.hpp"
#include "algorithms/core/segments.hpp"

namespace geobound {

inline constexpr Id kMaxLabel = (1U << 31) - 1;

struct Ring {
  Id label;
  std::vector<Point2> corners;  // The last is joined to the first.
};

/// All rings with one label. Neither it nor any of them is empty.
using Region = std::span<const Ring* const>;

inline Id label_of(Region region) { return region.front()->label; }

inline std::size_t side_count(Region region) {
  std::size_t sides = 0;
  for (const Ring* ring : region) sides += ring->corners.size();
  return sides;
}

/// Calls visit(a, b) for each side.
void for_each_side(std::span<const Point2> corners, const auto& visit) {
  const Point2* previous = &corners.back();
  for (const Point2& corner : corners) visit(*std::exchange(previous, &corner), corner);
}

void for_each_side(Region region, const auto& visit) {
  for (const Ring* ring : region) for_each_side(ring->corners, visit);
}

inline Box2 bounds_of(std::span<const Point2> corners) {
  Box2 box = empty_box<2>();
  for (const Point2& corner : corners) box = enclosing(box, {corner, corner});
  return box;
}

inline Box2 bounds_of(Region region) {
  Box2 box = empty_box<2>();
  for (const Ring* ring : region) box = enclosing(box, bounds_of(ring->corners));
  return box;
}

/// The regions in ascending order of label. They point into the rings, and serve only while a structure is built.
class RegionList {
 public:
  /// Throws std::invalid_argument for a label above kMaxLabel.
  RegionList(std::span<const Ring> rings, Counter auto& ops) {
    const Buffer<Id> kept = ids_where(rings.size(), ops, [&](Id i) {
      if (rings[i].label > kMaxLabel) throw std::invalid_argument("a label is above 2^31 - 1");
      return !rings[i].corners.empty();
    });
    Buffer<double> labels;
    std::tie(labels, rings_) = distribution_sort(
        kept.size(), ops, [&](std::size_t i) -> double { return rings[kept[i]].label; },
        [&](std::size_t i) { return &rings[kept[i]]; });
    const Buffer<Id> starts = run_starts(labels.size(), ops, [&](Id i) { return labels[i - 1] != labels[i]; });
    regions_ = tabulate(starts.size() - 1, ops,
                        [&](std::size_t i) { return Region(rings_).subspan(starts[i], starts[i + 1] - starts[i]); });
  }
  RegionList(const RegionList&) = delete;
  RegionList& operator=(const RegionList&) = delete;

  [[nodiscard]] std::span<const Region> regions() const { return regions_; }

 private:
  Buffer<const Ring*> rings_;
  Buffer<Region> regions_;
};

/// The regions whose position passes a test, in the same order.
Buffer<Region> regions_where(std::span<const Region> regions, Counter auto& ops, const auto& passes) {
  const Buffer<Id> kept = ids_where(regions.size(), ops, passes);
  return tabulate(kept.size(), ops, [&](std::size_t i) { return regions[kept[i]]; });
}

/// Decides whether a region contains a point, by the parity of the sides below it. It must see every side whose
/// x-range holds the point, and may see others.
class RayTest {
 public:
  explicit RayTest(const Point2& point) : point_(point) {}

  /// No branch depends on the data unless the point is nearly on the side's line.
  void add(const Point2& a, const Point2& b) {
    const int side = orientation(a, b, point_);
    if (side == 0) touching_ |= contains(bounds_of(Segment{a, b}), point_);
    const bool starts_left = a[0] <= point_[0];
    odd_ ^= (starts_left != (b[0] <= point_[0])) & ((side > 0) == starts_left);
  }

  /// Quicker where most sides are far away.
  void add_if_near(const Point2& a, const Point2& b) {
    if ((std::min(a[0], b[0]) <= point_[0]) & (point_[0] <= std::max(a[0], b[0]))) add(a, b);
  }

  [[nodiscard]] bool is_inside() const { return odd_ || touching_; }

 private:
  Point2 point_;
  bool odd_ = false;
  bool touching_ = false;
};

}  // namespace geobound
