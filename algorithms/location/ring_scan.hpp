/// The naive point location: test the point against every side of every ring.
#pragma once

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/location/detail/regions.hpp"

namespace geobound {

/// Reports the labels of the regions that contain a point, in ascending order. The rings with one label form a region
/// by the even-odd rule, and a region includes its boundary. Rings may cross and overlap.
///
/// Requires: finite coordinates.
/// Throws: std::invalid_argument for a label above kMaxLabel. LimitExceeded if there are too many corners, or if the
/// memory limit is reached.
/// Bounds: for n corners in all, space O(n), query O(n), and build O(n) after sorting the rings by label.
///
/// Example:
///
///     const std::vector<Ring> rings{{.label = 7, .corners = {{0, 0}, {4, 0}, {0, 4}}},
///                                   {.label = 8, .corners = {{4, 0}, {4, 4}, {0, 4}}}};
///     const RingScan scan(rings);
///     std::vector<Id> found;
///     scan.report({2, 2}, [&](Id label) { found.push_back(label); });  // On the side that both triangles have.
///     assert((found == std::vector<Id>{7, 8}));
class RingScan {
 public:
  template <Counter C = NoCounter>
  explicit RingScan(std::span<const Ring> rings, C&& ops = {}) {
    const detail::RegionList list(rings, ops);
    for (const Region region : list.regions()) {
      regions_.push_back({label_of(region), static_cast<Id>(ring_starts_.size())});
      for (const Ring* ring : region) {
        ring_starts_.push_back(static_cast<Id>(corners_.size()));
        corners_.insert(corners_.end(), ring->corners.begin(), ring->corners.end());
      }
    }
    regions_.push_back({0, static_cast<Id>(ring_starts_.size())});
    ring_starts_.push_back(static_cast<Id>(checked_object_count(corners_.size())));
    ops.add(corners_.size());
  }

  template <Counter C = NoCounter>
  void report(const Point2& point, IdSink auto&& sink, C&& ops = {}) const {
    for (std::size_t region = 0; region < size(); ++region) report_if_inside(region, point, sink);
    ops.add(corners_.size());
  }

  /// Tests a single region. The regions are numbered from 0 to size() - 1, in ascending order of label.
  void report_if_inside(std::size_t region, const Point2& point, IdSink auto& sink) const {
    detail::RayTest test(point);
    for (Id ring = regions_[region].first_ring; ring < regions_[region + 1].first_ring; ++ring) {
      for_each_side(corners(ring, ring + 1), [&](const Point2& a, const Point2& b) { test.add_if_near(a, b); });
    }
    if (test.is_inside()) sink(regions_[region].label);
  }

  [[nodiscard]] std::size_t size() const { return regions_.size() - 1; }
  [[nodiscard]] Box2 bounds(std::size_t region) const {
    return bounds_of(corners(regions_[region].first_ring, regions_[region + 1].first_ring));
  }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(regions_, ring_starts_, corners_); }

 private:
  struct Entry {
    Id label;
    Id first_ring;
  };

  [[nodiscard]] std::span<const Point2> corners(Id first_ring, Id end_ring) const {
    return {corners_.data() + ring_starts_[first_ring], corners_.data() + ring_starts_[end_ring]};
  }

  Buffer<Entry> regions_;   // With an extra entry that marks the end of the last region.
  Buffer<Id> ring_starts_;  // Ring i has the corners from ring_starts_[i] up to ring_starts_[i + 1].
  Buffer<Point2> corners_;
};

}  // namespace geobound
