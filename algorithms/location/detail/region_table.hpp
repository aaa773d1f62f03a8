/// Stores regions so that a containment test touches little memory. All regions share one array of 16-byte records. A
/// region that is one ring of at most 24 corners is a header followed by its corners, so a triangle takes 64 bytes, the
/// size of a cache line. Any other region is a header that refers to a StripPolygon.
#pragma once

#include <bit>

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/candidates.hpp"
#include "geobound/algorithms/location/detail/strip_polygon.hpp"
#include "geobound/algorithms/location/detail/trapezoids.hpp"

namespace geobound::detail {

class RegionTable {
 public:
  RegionTable() = default;

  /// A scribble that is left out counts as intricate, and has only its label.
  enum class Scribbles : std::uint8_t { kStore, kLeaveOut };

  /// Sets handles[i] to the handle of regions[i], which is the position of its header. The other members take handles.
  template <Counter C>
  RegionTable(std::span<const Region> regions, Buffer<Id>& handles, C& ops, Scribbles scribbles = Scribbles::kStore) {
    handles = tabulate(regions.size(), ops, [&](std::size_t i) { return 1 + corners_in_place(regions[i]); });
    const Buffer<Id> large = ids_where(regions.size(), ops, [&](Id i) { return handles[i] == 1; });
    records_.resize(prefix_sums(handles, ops));
    if (!regions.empty()) typical_length_ = std::max<std::size_t>(ceil_div(records_.size(), regions.size()), 4);
    parallel_for(regions.size(), ops, [&](std::size_t i) {
      const Id corners = corners_in_place(regions[i]);
      records_[handles[i]] = std::bit_cast<Point2>(Header{label_of(regions[i]), corners, 0});
      std::copy_n(regions[i].front()->corners.data(), corners, records_.data() + handles[i] + 1);
    });
    polygons_.resize(large.size());
    parallel_tasks(large.size(), ops, [&](std::size_t i, C& branch) {
      bool is_left_out = scribbles == Scribbles::kLeaveOut;
      count_into(branch,
                 [&](OperationCounter& own) { is_left_out = is_left_out && is_scribble(regions[large[i]], own); });
      if (!is_left_out) polygons_[i] = StripPolygon(regions[large[i]], branch);
      records_[handles[large[i]]] = std::bit_cast<Point2>(Header{label_of(regions[large[i]]), 0, i});
    });
  }

  void prefetch(Id handle) const { geobound::prefetch(&records_[handle], typical_length_); }

  [[nodiscard]] bool has_strips() const { return !polygons_.empty(); }

  /// A region in strips lies one step further away. Call this some time after prefetch().
  [[gnu::always_inline]] void prefetch_strip(Id handle, const Point2& point) const {
    const Header header = header_of(handle);
    if (header.corners == 0) polygons_[header.polygon].prefetch_sides(point);
  }

  [[nodiscard]] Id label(Id handle) const { return header_of(handle).label; }

  [[nodiscard, gnu::always_inline]] bool contains(Id handle, const Point2& point, Counter auto& ops) const {
    const Header header = header_of(handle);
    if (header.corners == 0) return polygons_[header.polygon].contains(point, ops);
    ops.add(header.corners);
    const std::span ring = corners(handle, header);
    RoughRayTest test(point);
    test.add_path(ring.back(), ring);
    return test.is_certain() ? test.is_inside() : ring_contains_exactly(ring, point);
  }

  /// Tests the candidates, and returns those that contain their points, with labels in place of the handles.
  std::span<const Candidate> keep_containing(std::span<Candidate> candidates, std::span<const Point2> points,
                                             Counter auto& ops) const {
    constexpr std::size_t kLookAhead = 32;
    for (std::size_t i = 0; i < std::min(kLookAhead, candidates.size()); ++i) prefetch(candidates[i].region);
    if (has_strips() && points.size() > 1) prefetch_strips(candidates, points);
    std::size_t kept = 0;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      prefetch(candidates[std::min(i + kLookAhead, candidates.size() - 1)].region);
      const auto [handle, point] = candidates[i];
      candidates[kept] = {label(handle), point};
      kept += contains(handle, points[point], ops) ? 1 : 0;
    }
    return candidates.first(kept);
  }

  void report_if_inside(Id handle, const Point2& point, IdSink auto& sink, Counter auto& ops) const {
    const bool inside = contains(handle, point, ops);
    if constexpr (BulkSink<std::remove_cvref_t<decltype(sink)>>) {
      // A branch on `inside` would often be mispredicted, so the label is always written, and kept only if it counts.
      *sink.room_for(1) = label(handle);
      sink.commit(inside ? 1 : 0);
    } else if (inside) {
      sink(label(handle));
    }
  }

  [[nodiscard]] Box2 bounds(Id handle) const {
    const Header header = header_of(handle);
    return header.corners == 0 ? polygons_[header.polygon].bounds() : bounds_of(corners(handle, header));
  }

  /// Whether a test of the region can take so long that it is better stored in another way.
  [[nodiscard]] bool is_intricate(Id handle) const {
    constexpr std::size_t kHeaviestStrip = 512;
    const Header header = header_of(handle);
    if (header.corners != 0) return false;
    const std::size_t load = polygons_[header.polygon].heaviest_load();
    return load == 0 || load > kHeaviestStrip;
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

  [[nodiscard]] Header header_of(Id handle) const { return std::bit_cast<Header>(records_[handle]); }

  void prefetch_strips(std::span<const Candidate> candidates, std::span<const Point2> points) const {
    const auto for_each_polygon = [&](const auto& visit) {
      for (const auto [handle, point] : candidates) {
        const Header header = header_of(handle);
        if (header.corners == 0) visit(polygons_[header.polygon], points[point]);
      }
    };
    for_each_polygon([](const StripPolygon& polygon, const Point2& point) { polygon.prefetch_start(point); });
    for_each_polygon([](const StripPolygon& polygon, const Point2& point) { polygon.prefetch_runs(point); });
    for_each_polygon([](const StripPolygon& polygon, const Point2& point) { polygon.prefetch_sides(point); });
  }

  [[gnu::noinline]] static bool ring_contains_exactly(std::span<const Point2> ring, const Point2& point) {
    RayTest test(point);
    for_each_side(ring, [&](const Point2& a, const Point2& b) { test.add_if_near(a, b); });
    return test.is_inside();
  }

  [[nodiscard]] std::span<const Point2> corners(Id handle, const Header& header) const {
    return {records_.data() + handle + 1, header.corners};
  }

  std::size_t typical_length_ = 4;  // How many records to prefetch for a region.
  Buffer<Point2> records_;
  Buffer<StripPolygon> polygons_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::RegionTable);
