/// One region with many sides, cut into vertical strips of equal width. A containment test looks only at the sides that
/// reach into the point's strip. Neighbouring sides tend to lie in the same strip, so a strip lists runs of consecutive
/// sides, and each corner is stored once. Space and build O(n). A test takes O(1) on a smooth outline, and O(n) on a
/// comb whose horizontal teeth all reach into the same strips.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/regions.hpp"
#include "geobound/algorithms/location/detail/rough_ray_test.hpp"

namespace geobound::detail {

/// Chooses the number of strips. A run ends wherever the outline crosses into another strip, so narrow strips cost
/// memory. The plan starts with a strip for every 4 sides, and uses fewer until there are at most 2 crossings per side.
class StripPlan {
 public:
  explicit StripPlan(Region region) : box(empty_box<2>()), region_(region) {
    for (const Ring* ring : region) box = enclosing(box, long_path_bounds(ring->corners));
    const std::size_t sides = side_count(region);
    strips_.resize(sides + region.size());
    // The crossings are roughly proportional to the number of strips. Each retry scales that number so as to meet the
    // limit, and by a further 7/8 to be safe.
    std::size_t strips = ceil_div(sides, 4);
    for (std::size_t found = crossings(strips); found > 2 * sides; found = crossings(strips)) {
      strips = std::max<std::size_t>(strips * 2 * sides / found * 7 / 8, 1);
    }
    loads.assign(strips + 1, 0);
    runs.assign(strips + 1, 0);
    for_each_run([&](std::uint32_t strip, std::uint32_t first, std::uint32_t end) {
      loads[strip] += end - first;
      ++runs[strip];
    });
    steps += sides + strips;
  }

  /// Calls visit(strip, first, end) for each run of the sides [first, end) in a strip. Side i joins the corners i and
  /// i + 1, where the corners are numbered ring by ring, and each ring ends with a copy of its first corner.
  void for_each_run(const auto& visit) const {
    std::uint32_t side = 0;
    for (const Ring* ring : region_) {
      std::uint32_t first = side;
      std::uint32_t strip = strips_[side];
      for (const std::size_t end = side + ring->corners.size(); side < end; ++side) {
        for (const std::uint32_t next = strips_[side + 1]; strip != next;
             strip = strip < next ? strip + 1 : strip - 1) {
          visit(strip, std::exchange(first, side), side + 1);
        }
      }
      visit(strip, first, side++);
    }
  }

  [[nodiscard]] std::size_t copies() const { return std::reduce(loads.begin(), loads.end()); }
  [[nodiscard]] std::size_t heaviest_load() const { return std::ranges::max(loads); }

  Box2 box;
  Quantiser strip_of;
  std::vector<std::size_t> loads;   // The number of sides that reach into each strip, followed by a zero.
  std::vector<std::uint32_t> runs;  // Likewise the number of runs.
  std::size_t steps = 0;            // The operations that the plan took.

 private:
  /// Tries so many strips, and returns how often the outline crosses from one into the next.
  std::size_t crossings(std::size_t strips) {
    strip_of = Quantiser(box.lo[0], box.hi[0], strips);
    std::size_t total = 0;
    std::uint32_t* own = strips_.data();
    for (const Ring* ring : region_) {
      const std::size_t size = ring->corners.size();
      std::ranges::transform(ring->corners, own, [map = strip_of](const Point2& corner) { return map(corner[0]); });
      own[size] = own[0];
      for (std::size_t i = 0; i < size; ++i) total += std::abs(static_cast<std::int32_t>(own[i] - own[i + 1]));
      own += size + 1;
    }
    steps += strips_.size();
    return total;
  }

  Region region_;
  Buffer<std::uint32_t> strips_;  // The strip of each corner.
};

class StripPolygon {
 public:
  StripPolygon() = default;

  StripPolygon(Region region, Counter auto& ops) {
    const std::size_t corners = checked_object_count(side_count(region) + region.size());
    const StripPlan plan(region);
    box_ = plan.box;
    strip_of_ = plan.strip_of;
    heaviest_load_ = plan.heaviest_load();
    corners_.resize(corners);
    Point2* next = corners_.data();
    for (const Ring* ring : region) {
      next = std::ranges::copy(ring->corners, next).out;
      *next++ = ring->corners.front();
    }
    starts_.resize(plan.runs.size());
    std::partial_sum(plan.runs.begin(), plan.runs.end(), starts_.begin());
    runs_.resize(starts_.back());
    plan.for_each_run(
        [&](std::uint32_t strip, std::uint32_t first, std::uint32_t end) { runs_[--starts_[strip]] = {first, end}; });
    ops.add(plan.steps + corners + runs_.size());
  }

  [[nodiscard]] bool contains(const Point2& point, Counter auto& ops) const {
    RoughRayTest rough(point);
    for (const IndexRange run : runs_at(point)) {
      rough.add_path(corners_[run.begin], std::span(corners_).subspan(run.begin + 1, run.size()));
      ops.add(run.size());
    }
    if (rough.is_certain()) return rough.is_inside();
    RayTest test(point);
    for (const IndexRange run : runs_at(point)) {
      for (std::uint32_t i = run.begin; i < run.end; ++i) test.add_if_near(corners_[i], corners_[i + 1]);
    }
    return test.is_inside();
  }

  /// These start to load what contains() will read, which lies three steps away. Leave some time between the calls.
  [[gnu::always_inline]] void prefetch_start(const Point2& point) const { prefetch(&starts_[strip_of_(point[0])]); }
  [[gnu::always_inline]] void prefetch_runs(const Point2& point) const { prefetch(runs_at(point).data(), 2); }
  [[gnu::always_inline]] void prefetch_sides(const Point2& point) const {
    for (const IndexRange run : runs_at(point)) prefetch(&corners_[run.begin], 4);
  }

  /// The most sides that contains() looks at.
  [[nodiscard]] std::size_t heaviest_load() const { return heaviest_load_; }
  [[nodiscard]] const Box2& bounds() const { return box_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(corners_, starts_, runs_); }

 private:
  [[nodiscard]] std::span<const IndexRange> runs_at(const Point2& point) const {
    const std::uint32_t strip = strip_of_(point[0]);
    return slice(runs_, {starts_[strip], starts_[strip + 1]});
  }

  Box2 box_{};
  Quantiser strip_of_;
  std::size_t heaviest_load_ = 0;
  Buffer<Point2> corners_;
  Buffer<std::uint32_t> starts_;
  Buffer<IndexRange> runs_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::StripPlan, detail::StripPolygon);
