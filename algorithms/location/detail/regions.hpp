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

/// The regions in ascending order of label, without the rings that have no corners. A region points into this list and
/// into the caller's rings, so a structure may use it only during its construction.
class RegionList {
 public:
  /// Throws std::invalid_argument for a label above kMaxLabel.
  RegionList(std::span<const Ring> rings, Counter auto& ops) { sort_into_regions(rings, ops); }

  /// Gives the same list, but is quicker in the common case that each ring is a region, and the labels ascend.
  struct ExpectSorted {};
  RegionList(std::span<const Ring> rings, ExpectSorted /*hint*/, Counter auto& ops) {
    rings_.resize(checked_object_count(rings.size()));
    regions_.resize(rings.size());
    const Buffer<Id> irregular = ids_where(rings.size(), ops, [&](Id i) {
      rings_[i] = &rings[i];
      regions_[i] = Region(rings_).subspan(i, 1);
      return rings[i].corners.empty() || rings[i].label > kMaxLabel || (i > 0 && rings[i - 1].label >= rings[i].label);
    });
    if (!irregular.empty()) sort_into_regions(rings, ops);
  }

  RegionList(const RegionList&) = delete;
  RegionList& operator=(const RegionList&) = delete;

  [[nodiscard]] std::span<const Region> regions() const { return regions_; }

 private:
  void sort_into_regions(std::span<const Ring> rings, Counter auto& ops) {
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

  Buffer<const Ring*> rings_;
  Buffer<Region> regions_;
};

/// Each regions[i] for which passes(i) holds, in the order of `regions`.
Buffer<Region> regions_where(std::span<const Region> regions, Counter auto& ops, const auto& passes) {
  const Buffer<Id> kept = ids_where(regions.size(), ops, passes);
  return tabulate(kept.size(), ops, [&](std::size_t i) { return regions[kept[i]]; });
}

/// Decides whether a region contains a point: it does if a ray straight down from the point crosses an odd number of
/// sides, or if the point lies on a side. Add every side whose x-range contains the point's x; other sides do no harm.
class RayTest {
 public:
  explicit RayTest(const Point2& point) : point_(point) {}

  /// Adds the side from a to b. Its x-range counts as half-open, so a ray through a corner is not counted twice. The
  /// code uses & for &&, so that no branch is hard to predict unless the point is nearly on the side's line.
  void add(const Point2& a, const Point2& b) {
    const int side = orientation(a, b, point_);
    if (side == 0) touching_ |= contains(bounds_of(Segment{a, b}), point_);
    const bool starts_left = a[0] <= point_[0];
    odd_ ^= (starts_left != (b[0] <= point_[0])) & ((side > 0) == starts_left);
  }

  /// Like add(), but checks the x-range first. That is quicker if most sides are wholly left or right of the point.
  void add_if_near(const Point2& a, const Point2& b) {
    if ((std::min(a[0], b[0]) <= point_[0]) & (point_[0] <= std::max(a[0], b[0]))) add(a, b);
  }

  /// Adds so many sides that are known to cross the ray.
  void add_crossings(std::size_t count) { odd_ ^= count % 2 == 1; }

  [[nodiscard]] bool is_inside() const { return odd_ || touching_; }

 private:
  Point2 point_;
  bool odd_ = false;
  bool touching_ = false;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RayTest, detail::RegionList, detail::regions_where);
