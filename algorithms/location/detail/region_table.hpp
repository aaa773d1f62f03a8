/// Stores regions so that a containment test touches little memory. All regions share one array of 16-byte records. A
/// region that is one ring of at most 24 corners is a header followed by its corners, so a triangle takes 64 bytes, the
/// size of a cache line. Any other region is a header that refers to a StripPolygon.
#pragma once

#include <bit>

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/strip_polygon.hpp"

namespace geobound::detail {

class RegionTable {
 public:
  RegionTable() = default;

  /// Sets handles[i] to the handle of regions[i], which is the position of its header. The other members take handles.
  template <Counter C>
  RegionTable(std::span<const Region> regions, Buffer<Id>& handles, C& ops) {
    handles = tabulate(regions.size(), ops, [&](std::size_t i) { return 1 + corners_in_place(regions[i]); });
    const Buffer<Id> large = ids_where(regions.size(), ops, [&](Id i) { return handles[i] == 1; });
    records_.resize(prefix_sums(handles, ops));
    parallel_for(regions.size(), ops, [&](std::size_t i) {
      const Id corners = corners_in_place(regions[i]);
      records_[handles[i]] = std::bit_cast<Point2>(Header{label_of(regions[i]), corners, 0});
      std::copy_n(regions[i].front()->corners.data(), corners, records_.data() + handles[i] + 1);
    });
    polygons_.resize(large.size());
    parallel_tasks(large.size(), ops, [&](std::size_t i, C& branch) {
      polygons_[i] = StripPolygon(regions[large[i]], branch);
      records_[handles[large[i]]] = std::bit_cast<Point2>(Header{label_of(regions[large[i]]), 0, i});
    });
  }

  void prefetch(Id handle) const { geobound::prefetch(&records_[handle], 4); }

  [[nodiscard]] bool has_strips() const { return !polygons_.empty(); }

  /// A region in strips lies one step further away. Call this some time after prefetch().
  [[gnu::always_inline]] void prefetch_strip(Id handle, const Point2& point) const {
    const auto header = std::bit_cast<Header>(records_[handle]);
    if (header.corners == 0) polygons_[header.polygon].prefetch_sides(point);
  }

  void report_if_inside(Id handle, const Point2& point, IdSink auto& sink, Counter auto& ops) const {
    const auto header = std::bit_cast<Header>(records_[handle]);
    bool inside = false;
    if (header.corners == 0) {
      inside = polygons_[header.polygon].contains(point, ops);
    } else {
      RayTest test(point);
      for_each_side(corners(handle, header), [&](const Point2& a, const Point2& b) { test.add(a, b); });
      ops.add(header.corners);
      inside = test.is_inside();
    }
    if constexpr (BulkSink<std::remove_cvref_t<decltype(sink)>>) {
      // A branch on `inside` would often be mispredicted, so the label is always written, and kept only if it counts.
      *sink.room_for(1) = header.label;
      sink.commit(inside ? 1 : 0);
    } else if (inside) {
      sink(header.label);
    }
  }

  [[nodiscard]] Box2 bounds(Id handle) const {
    const auto header = std::bit_cast<Header>(records_[handle]);
    return header.corners == 0 ? polygons_[header.polygon].bounds() : bounds_of(corners(handle, header));
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(records_, polygons_); }

 private:
  struct Header {
    Id label;
    Id corners;             // How many corners follow the header.
    std::uint64_t polygon;  // The position in polygons_, if `corners` is 0.
  };

  /// The number of corners to store behind the header, or 0 if the region needs a StripPolygon.
  static Id corners_in_place(Region region) {
    constexpr std::size_t kMost = 24;
    const std::size_t corners = region.front()->corners.size();
    return region.size() == 1 && corners <= kMost ? static_cast<Id>(corners) : 0;
  }

  [[nodiscard]] std::span<const Point2> corners(Id handle, const Header& header) const {
    return {records_.data() + handle + 1, header.corners};
  }

  Buffer<Point2> records_;
  Buffer<StripPolygon> polygons_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RegionTable);
