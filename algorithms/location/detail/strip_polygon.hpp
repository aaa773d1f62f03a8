/// One region with many sides, cut into vertical strips of equal width. A containment test looks only at the sides that
/// reach into the point's strip. Space and build O(n). A test takes O(1) on a smooth outline, and O(n) on a comb whose
/// horizontal teeth all reach into the same strips.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/regions.hpp"

namespace geobound::detail {

/// Chooses the number of strips. A side is copied into every strip that it reaches, so narrow strips cost memory. The
/// plan starts with as many strips as sides, and uses fewer until there are at most 3 copies per side on average.
class StripPlan {
 public:
  explicit StripPlan(Region region) : box(bounds_of(region)) {
    constexpr std::size_t kCopies = 3;
    const std::size_t sides = side_count(region);
    // The copies beyond the first of each side are roughly proportional to the number of strips. Each retry scales that
    // number so as to meet the limit, and by a further 7/8 to be safe.
    for (std::size_t strips = sides;; strips = strips * (kCopies - 1) * sides / (copies() - sides) * 7 / 8) {
      count(region, std::max<std::size_t>(strips, 1));
      if (copies() <= kCopies * sides) return;
    }
  }

  [[nodiscard]] std::size_t copies() const { return std::reduce(loads.begin(), loads.end()); }
  [[nodiscard]] std::size_t heaviest_load() const { return std::ranges::max(loads); }

  Box2 box;
  Quantiser strip_of;
  std::vector<std::size_t> loads;  // The number of sides that reach into each strip, followed by a zero.

 private:
  void count(Region region, std::size_t strips) {
    strip_of = Quantiser(box.lo[0], box.hi[0], strips);
    loads.assign(strips + 1, 0);
    for_each_side(region, [&](const Point2& a, const Point2& b) {
      ++loads[strip_of(std::min(a[0], b[0]))];
      --loads[strip_of(std::max(a[0], b[0])) + 1];
    });
    std::partial_sum(loads.begin(), loads.end(), loads.begin());
  }
};

class StripPolygon {
 public:
  StripPolygon() = default;

  StripPolygon(Region region, Counter auto& ops) {
    const StripPlan plan(region);
    box_ = plan.box;
    strip_of_ = plan.strip_of;
    starts_.resize(plan.loads.size());
    std::partial_sum(plan.loads.begin(), plan.loads.end(), starts_.begin());
    sides_.resize(starts_.back());
    for_each_side(region, [&](const Point2& a, const Point2& b) {
      const std::uint32_t last = strip_of_(std::max(a[0], b[0]));
      for (std::uint32_t strip = strip_of_(std::min(a[0], b[0])); strip <= last; ++strip) {
        sides_[--starts_[strip]] = {a, b};
      }
    });
    ops.add(sides_.size());
  }

  [[nodiscard]] bool contains(const Point2& point, Counter auto& ops) const {
    const std::uint32_t strip = strip_of_(point[0]);
    RayTest test(point);
    for (std::uint32_t i = starts_[strip]; i < starts_[strip + 1]; ++i) test.add(sides_[i].from, sides_[i].to);
    ops.add(starts_[strip + 1] - starts_[strip]);
    return test.is_inside();
  }

  /// Starts to load the sides that contains() will test.
  [[gnu::always_inline]] void prefetch_sides(const Point2& point) const {
    prefetch(sides_.data() + starts_[strip_of_(point[0])], 6);
  }

  [[nodiscard]] const Box2& bounds() const { return box_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(starts_, sides_); }

 private:
  Box2 box_{};
  Quantiser strip_of_;
  Buffer<std::uint32_t> starts_;
  Buffer<Segment> sides_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::StripPlan, detail::StripPolygon);
