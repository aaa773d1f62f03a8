/// Cuts the line into the windows of a WindowList. An interval is carried into a window if it begins before the window
/// and reaches it. A window with c carried intervals ends once max(12, c / 2) new intervals have begun, or that many
/// have ended. With c = 100, it lists up to about 150 intervals, and every point in it lies in at least 50, so a query
/// tests O(1 + k) intervals. Each window uses up about c / 2 of the 2n endpoints, so all the lists take O(n) space.
///
/// One rule comes first: a window ends at the next border of a WindowGrid if it then lists at most 64 intervals. That
/// keeps both bounds, since there are only about n / 12 borders.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/intervals/detail/window_grid.hpp"

namespace geobound::detail {

/// The window from `start` to the start of the next one.
struct PlannedWindow {
  double start;
  std::uint32_t begun;  // intervals with lo < start
  std::uint32_t ended;  // intervals with hi < start

  [[nodiscard]] std::uint32_t carried() const { return begun - ended; }
};

/// Returns the number of keys below x. It walks on from `known`, a lower bound that should be close to the answer.
inline std::uint32_t advance_below(std::span<const double> sorted, std::uint32_t known, double x) {
  // Every fifth of the next 25 keys is tested, and then four in a row. Thus a short walk takes no uncertain branch.
  const auto count_among = [&](std::uint32_t tests, std::uint32_t stride) {
    std::uint32_t below = 0;
    for (std::uint32_t i = 1; i <= tests; ++i) below += sorted[known + i * stride - 1] < x ? 1 : 0;
    return below;
  };
  for (; known + 25 <= sorted.size(); known += 25) {
    if (sorted[known + 24] < x) continue;
    known += 5 * count_among(4, 5);
    return known + count_among(4, 1);
  }
  while (known < sorted.size() && sorted[known] < x) ++known;
  return known;
}

/// Where the window after `window` starts. Infinity if there is no need for another.
inline double next_start(std::span<const double> los, std::span<const double> his, const WindowGrid& grid,
                         const PlannedWindow& window) {
  constexpr std::uint32_t kLeastEvents = 12;
  const auto end_at = [](std::span<const double> ends, std::size_t i) { return i < ends.size() ? ends[i] : kInfinity; };
  if (window.carried() <= WindowGrid::kLongestList) {
    const double border = grid.border_above(window.start);
    if (border <= end_at(los, window.ended + WindowGrid::kLongestList)) return border;
  }
  const std::size_t events = std::max(kLeastEvents, window.carried() / 2);
  const double next = std::min(end_at(los, window.begun + events), end_at(his, window.ended + events));
  // If so many endpoints equal the start that the window would be empty, let it hold just that one value.
  return next == window.start ? next_above(next) : next;
}

/// Plans one stretch of the line: `window` and the windows after it that start before `stop`.
Buffer<PlannedWindow> plan_stretch(std::span<const double> los, std::span<const double> his, const WindowGrid& grid,
                                   PlannedWindow window, double stop, Counter auto& ops) {
  Buffer<PlannedWindow> windows;
  while (true) {
    windows.push_back(window);
    const double next = next_start(los, his, grid, window);
    if (next >= stop) return windows;
    const PlannedWindow following{next, advance_below(los, window.begun, next), advance_below(his, window.ended, next)};
    ops.add(1 + following.begun - window.begun + following.ended - window.ended);
    window = following;
  }
}

/// Plans all windows, given the sorted lower ends and the sorted upper ends. The first starts at minus infinity.
template <Counter C>
Buffer<PlannedWindow> plan_windows(std::span<const double> los, std::span<const double> his, const WindowGrid& grid,
                                   C& ops) {
  // The line is cut into stretches, which are planned in parallel. Each cut starts an extra window, which must list its
  // carried intervals again, so no cut is made where more intervals are carried than a stretch has lower ends.
  const std::size_t stretch = std::max(kGrain, los.size() / 64);
  std::vector<PlannedWindow> firsts{{-kInfinity, 0, 0}};
  for (std::size_t i = stretch; i < los.size(); i += stretch) {
    const PlannedWindow first{los[i], count_below(los, los[i], ops), count_below(his, los[i], ops)};
    if (first.start > firsts.back().start && first.carried() <= stretch) firsts.push_back(first);
  }
  std::vector<Buffer<PlannedWindow>> parts(firsts.size());
  parallel_tasks(parts.size(), ops, [&](std::size_t i, C& branch) {
    parts[i] = plan_stretch(los, his, grid, firsts[i], i + 1 < firsts.size() ? firsts[i + 1].start : kInfinity, branch);
  });
  auto offsets = tabulate(parts.size(), ops, [&](std::size_t i) { return parts[i].size(); });
  Buffer<PlannedWindow> windows(prefix_sums(offsets, ops));
  parallel_tasks(parts.size(), ops, [&](std::size_t i, C& branch) {
    std::copy(parts[i].begin(), parts[i].end(), &windows[offsets[i]]);
    branch.add(parts[i].size());
  });
  return windows;
}

}  // namespace geobound::detail
