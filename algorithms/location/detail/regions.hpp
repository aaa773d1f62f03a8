/// Groups rings into regions by their labels, and tests whether a region contains a point.
#pragma once

#include <span>
#include <stdexcept>
#include <vector>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/geometry/ring.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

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

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RayTest, detail::RegionList, detail::regions_where);
