#include "geobound/algorithms/simplex/detail/rough_cut.hpp"

#include "geobound/algorithms/base/arrays/random_order.hpp"
#include "geobound/algorithms/base/geometry/predicates.hpp"

namespace geobound::detail {
namespace {

/// What became of one slope.
struct SlopeTrial {
  int advice;      // +1 if the slope must be greater, -1 if it must be smaller, and 0 if it will do.
  Point2 through;  // If it will do, a point that the cut can pass through.
};

/// Orders both sets by their height at one slope, and looks for a height that is near the middle of both.
SlopeTrial try_slope(std::span<Point2> left, std::span<Point2> right, const auto& is_below, OperationCounter& ops) {
  const std::size_t size = left.size();
  const std::size_t outer = size / 2 - std::min(size / 4, static_cast<std::size_t>(std::sqrt(size)));
  const auto middle_band = [&](std::span<Point2> points) {
    std::nth_element(points.begin(), points.begin() + outer, points.end(), counted(is_below, ops));
    std::nth_element(points.begin() + outer + 1, points.end() - outer - 1, points.end(), counted(is_below, ops));
    return std::pair(points[outer], points[size - outer - 1]);
  };
  const auto [left_low, left_high] = middle_band(left);
  const auto [right_low, right_high] = middle_band(right);
  if (is_below(left_high, right_low)) return {1, {}};
  if (is_below(right_high, left_low)) return {-1, {}};
  return {0, std::max(left_low, right_low, is_below)};
}

/// Compares the slopes of two segments that point right.
bool is_flatter(const Segment& a, const Segment& b) { return cross_sign(a.from, a.to, b.from, b.to) > 0; }

/// Turns the line through `pivot` with this slope until it meets a second point, so that two points define it exactly.
/// It turns left, unless it would become vertical first. No point changes sides on the way.
Segment pinned_cut(const Point2& pivot, const Segment& slope, std::array<std::span<const Point2>, 2> sets) {
  std::optional<Segment> steeper;
  std::optional<Segment> flatter;
  for (const auto set : sets) {
    for (const Point2& point : set) {
      if (point[0] == pivot[0]) continue;
      const Segment line{std::min(pivot, point), std::max(pivot, point)};
      if (!is_flatter(line, slope)) {
        if (!steeper || is_flatter(line, *steeper)) steeper = line;
      } else if (!steeper && (!flatter || is_flatter(*flatter, line))) {
        flatter = line;
      }
    }
  }
  return steeper.value_or(flatter.value_or(slope));
}

}  // namespace

// At a slope that is too small, the upper s/2 + √s points of `right` are above the lower s/2 + √s of `left`, and at one
// that is too great it is the other way round. So at least s pairs change places in between, and their slopes will do.
std::optional<Segment> rough_cut(std::span<Point2> left, std::span<Point2> right, Seed seed, OperationCounter& ops) {
  const SlopeTrial level = try_slope(left, right, [](const Point2& a, const Point2& b) { return a[1] < b[1]; }, ops);
  if (level.advice == 0) return level_cut(level.through);
  std::optional<Segment> too_small;
  std::optional<Segment> too_great;
  (level.advice > 0 ? too_small : too_great) = Segment{{0, 0}, {1, 0}};
  RandomFractions random(seed);
  for (std::size_t draw = 0; draw < 8 * left.size(); ++draw) {
    ops.add();
    const Segment slope{left[random.below(left.size())], right[random.below(right.size())]};
    if (slope.from[0] == slope.to[0]) continue;
    if ((too_small && !is_flatter(*too_small, slope)) || (too_great && !is_flatter(slope, *too_great))) continue;
    const auto is_below = [&](const Point2& a, const Point2& b) { return cross_sign(slope.from, slope.to, a, b) > 0; };
    const SlopeTrial trial = try_slope(left, right, is_below, ops);
    if (trial.advice == 0) {
      ops.add(left.size() + right.size());
      return pinned_cut(trial.through, slope, {left, right});
    }
    (trial.advice > 0 ? too_small : too_great) = slope;
  }
  return std::nullopt;
}

}  // namespace geobound::detail
