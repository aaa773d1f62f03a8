#include "geobound/algorithms/windowing/detail/bundle_splits.hpp"

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"

namespace geobound::detail {
namespace {

constexpr double kLeastNormal = std::numeric_limits<double>::min();

auto key_at(std::size_t key) {
  return [key](const BundleItem& item) { return item.keys[key]; };
}

/// Splits until each part is one child. choose_key(items, round) names the key of a split.
void split(const Bundle& bundle, std::size_t round, const auto& choose_key, OperationCounter& ops) {
  const auto [items, child_size] = bundle;
  if (items.size() <= child_size) return;
  const std::size_t middle = std::bit_floor(items.size() - 1);
  select_smallest(items, middle, key_at(choose_key(items, round)), ops);
  const Bundle first{items.first(middle), child_size};
  const Bundle second{items.subspan(middle), child_size};
  fork_join(
      items.size(), ops, [&](OperationCounter& branch) { split(first, round + 1, choose_key, branch); },
      [&](OperationCounter& branch) { split(second, round + 1, choose_key, branch); });
}

/// The knot at which a sample of the heights has the wider range.
std::size_t wider_height(std::span<const BundleItem> items, std::size_t /*round*/) {
  constexpr std::size_t kSamples = 12;
  Box2 range = empty_box<2>();
  for (std::size_t i = 0; i < kSamples; ++i) {
    const auto& keys = items[sample_position(i, kSamples, items.size())].keys;
    const Point2 heights{keys[kHeight], keys[kHeight + 1]};
    range = enclosing(range, {heights, heights});
  }
  return kHeight + (range.hi[1] - range.lo[1] > range.hi[0] - range.lo[0] ? 1 : 0);
}

/// Halves the items by their heights at the second knot, and returns the gap between the halves.
Interval halve_at_second_knot(std::span<BundleItem> items, OperationCounter& ops) {
  const auto height = key_at(kHeight + 1);
  const std::size_t half = items.size() / 2;
  select_smallest(items, half, height, ops);
  ops.add(items.size());
  return {height(std::ranges::max(items.first(half), {}, height)),
          height(std::ranges::min(items.subspan(half), {}, height))};
}

/// Halves both halves of the items at the second knot. Returns how far the median of the second half lies above that of
/// the first, or 0 if one height is a median of both.
double quarter(std::span<BundleItem> items, double tolerance, OperationCounter& ops) {
  Interval lower{};
  Interval upper{};
  fork_join(
      items.size(), ops,
      [&](OperationCounter& branch) { lower = halve_at_second_knot(items.first(items.size() / 2), branch); },
      [&](OperationCounter& branch) { upper = halve_at_second_knot(items.last(items.size() / 2), branch); });
  const bool agree = intersects(lower, {upper.lo - tolerance, upper.hi + tolerance});
  return agree ? 0 : (upper.lo + upper.hi - lower.lo - lower.hi) / 2;
}

/// The medians of the two halves are `rise[0]` > 0 apart at the first knot, and `rise[1]` < 0 at the second. Finds an x
/// in between where they meet, by interpolation and bisection in turn, and leaves the items quartered there. If
/// rounding prevents that, it quarters them at the second knot.
double quarter_where_medians_meet(std::span<BundleItem> items, const std::array<double, 2>& knots,
                                  std::array<double, 2> rise, double tolerance, OperationCounter& ops) {
  constexpr int kMostSteps = 100;
  const double nearest = knots[0] + (knots[1] - knots[0]) * 0x1p-60;  // A query divides by the knots' distance.
  std::array<double, 2> xs = knots;
  for (int step = 0; step < kMostSteps; ++step) {
    const double share = step % 2 == 0 ? rise[0] / (rise[0] - rise[1]) : 0.5;
    const double x = xs[0] + (xs[1] - xs[0]) * share;
    if (!(x > std::max(xs[0], nearest) && x < xs[1])) continue;
    set_heights(items, {knots[0], x}, ops);
    const double rise_at_x = quarter(items, tolerance, ops);
    if (rise_at_x == 0) return x;
    const std::size_t end = rise_at_x > 0 ? 0 : 1;
    xs[end] = x;
    rise[end] = rise_at_x;
  }
  set_heights(items, knots, ops);
  quarter(items, tolerance, ops);
  return knots[1];
}

}  // namespace

void set_heights(std::span<BundleItem> items, const std::array<double, 2>& knots, OperationCounter& ops) {
  parallel_for(items.size(), ops, [items, knots](std::size_t i) {
    auto& [x1, y1, x2, y2, first, second] = items[i].keys;
    const double slope = x1 < x2 ? (y2 - y1) / (x2 - x1) : 0;
    first = y1 + slope * (knots[0] - x1);
    second = y1 + slope * (knots[1] - x1);
  });
}

double height_error(const BundleBounds& bounds, double width) {
  double magnitude = 0;
  for (const std::size_t key : {std::size_t{1}, kHeight, kHeight + 1})
    magnitude = std::max({magnitude, std::abs(bounds.lo[key]), std::abs(bounds.hi[key])});
  // A height is off by at most 11 units of 2^-53 times the magnitude, and a query adds fewer than 20. The second
  // term covers underflow, also that of a slope.
  return 0x1p-47 * magnitude + kLeastNormal * (1 + width);
}

bool has_gap(std::span<const BundleItem> items, Interval xs, OperationCounter& ops) {
  constexpr std::size_t kCells = 32;
  struct Tally {
    std::array<std::uint32_t, kCells> starts;
    std::array<std::uint32_t, kCells> ends;
  };
  const Quantiser cell_of(xs.lo, xs.hi, kCells);
  std::vector<Tally> tallies(ceil_div(items.size(), kGrain));
  parallel_blocks(items.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, OperationCounter& branch) {
    Tally& tally = tallies[begin / kGrain];
    for (std::size_t i = begin; i < end; ++i) {
      ++tally.starts[cell_of(items[i].keys[0])];
      ++tally.ends[cell_of(items[i].keys[2])];
    }
    branch.add(end - begin);
  });
  ops.add(kCells * tallies.size());
  // A segment that ends in a cell may be left of a line through that cell, and one that starts there may be right of
  // it.
  const auto size = static_cast<double>(items.size());
  double left = 0;
  double right = size;
  for (std::size_t cell = 0; cell < kCells; ++cell) {
    for (const Tally& tally : tallies) left += tally.ends[cell];
    const double cut = std::max(0.0, size - left - right);
    if (std::min(left, right) > 2 * cut + std::sqrt(size)) return true;
    for (const Tally& tally : tallies) right -= tally.starts[cell];
  }
  return false;
}

void split_by_ends(const Bundle& bundle, OperationCounter& ops) {
  split(bundle, 0, [](std::span<const BundleItem> /*items*/, std::size_t round) { return round; }, ops);
}

void split_by_heights(const Bundle& bundle, OperationCounter& ops) { split(bundle, 0, wider_height, ops); }

// Halve the lines at the first knot, and each half at the second. If the upper half still has the higher median there,
// the lowest quarter lies below the highest all the way. If not, the two medians meet at some x. With the second knot
// there, two points divide the lines into quarters, and any third point is on one side of a whole quarter.
double split_by_ham_sandwich(const Bundle& bundle, const std::array<double, 2>& knots, double tolerance,
                             OperationCounter& ops) {
  const std::span<BundleItem> items = bundle.items;
  const std::size_t quarter_size = items.size() / 4;
  const auto heights = [](const BundleItem& item) { return std::pair(item.keys[kHeight], item.keys[kHeight + 1]); };
  select_smallest(items, 2 * quarter_size, heights, ops);
  double knot = knots[1];
  if (const double rise_at_end = quarter(items, tolerance, ops); rise_at_end < 0) {
    set_heights(items, {knots[0], knots[0]}, ops);
    const double rise_at_start = quarter(items, tolerance, ops);
    knot = quarter_where_medians_meet(items, knots, {rise_at_start, rise_at_end}, tolerance, ops);
  }
  parallel_tasks(4, ops, [&](std::size_t i, OperationCounter& branch) {
    split_by_heights({items.subspan(i * quarter_size, quarter_size), bundle.child_size}, branch);
  });
  return knot;
}

}  // namespace geobound::detail
