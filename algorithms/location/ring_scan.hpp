/// The naive point location: test every ring. Space O(n), query O(n).
#pragma once

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/location/detail/regions.hpp"

namespace geobound {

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

  /// Tests one region, given by its position in the order of labels.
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

  Buffer<Entry> regions_;
  Buffer<Id> ring_starts_;
  Buffer<Point2> corners_;
};

}  // namespace geobound
