#include "geobound/algorithms/simplex/ham_sandwich_tree.hpp"

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/simplex/detail/even_spread.hpp"

namespace geobound {
namespace {

struct SpreadPoint {
  NumberedPoint source;
  Point2 even;
};

/// Splits the points at their median height, measured across `direction`. Returns the gap between the two halves: a
/// line with that direction halves the points if its height is in the gap.
Interval halve(std::span<SpreadPoint> points, const detail::Frame& direction, OperationCounter& ops) {
  const auto height = [&](const SpreadPoint& point) { return direction.across(point.even); };
  const std::size_t half = points.size() / 2;
  select_smallest(points, half, height, ops);
  Interval gap{-kInfinity, kInfinity};
  for (const SpreadPoint& point : points.first(half)) gap.lo = std::max(gap.lo, height(point));
  for (const SpreadPoint& point : points.subspan(half)) gap.hi = std::min(gap.hi, height(point));
  ops.add(points.size());
  return gap;
}

}  // namespace

ClassSizes ham_sandwich_quarters(std::span<NumberedPoint> points, OperationCounter& ops) {
  constexpr int kMostBisections = 60;
  const detail::EvenSpread spread(points);
  Buffer<SpreadPoint> all(points.size());
  std::ranges::transform(points, all.begin(), [&](const NumberedPoint& p) { return SpreadPoint{p, spread(p.point)}; });
  select_smallest(std::span(all), all.size() / 2, [](const SpreadPoint& point) { return point.even[0]; }, ops);
  const auto left = std::span(all).first(all.size() / 2);
  const auto right = std::span(all).subspan(left.size());

  // Bisect over the directions, from straight down (-1) to straight up (+1). At the first extreme, the line that halves
  // `left` is lower than the line that halves `right`, and at the second it is higher. So for some direction in
  // between, one line halves both.
  Interval climb{-1, 1};
  for (int step = 0; step < kMostBisections; ++step) {
    const double middle = (climb.lo + climb.hi) / 2;
    const detail::Frame direction{{1 - std::abs(middle), middle}};
    const Interval on_left = halve(left, direction, ops);
    const Interval on_right = halve(right, direction, ops);
    if (intersects(on_left, on_right)) break;
    (on_left.hi < on_right.lo ? climb.lo : climb.hi) = middle;
  }
  std::ranges::transform(all, points.begin(), &SpreadPoint::source);
  ClassSizes sizes;
  for (const std::size_t size : {left.size(), right.size()}) {
    sizes.push_back(static_cast<std::uint32_t>(size / 2));
    sizes.push_back(static_cast<std::uint32_t>(size - size / 2));
  }
  return sizes;
}

}  // namespace geobound
