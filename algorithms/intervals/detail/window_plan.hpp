/// Cuts the line into the windows of a WindowList. An interval is carried into a window if it begins before the window
/// and reaches it. A window with c carried intervals ends once max(12, c / 2) new intervals have begun, or that many
/// have ended. With c = 100, it lists up to about 150 intervals, and every point in it lies in at least 50, so a query
/// tests O(1 + k) intervals. Each window uses up about c / 2 of the 2n endpoints, so all the lists take O(n) space.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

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
  while (known < sorted.size() && sorted[known] < x) ++known;
  return known;
}

/// Plans one stretch of the line: `window` and the windows after it that start before `stop`.
Buffer<PlannedWindow> plan_stretch(std::span<const double> los, std::span<const double> his, PlannedWindow window,
                                   double stop, Counter auto& ops) {
  constexpr std::uint32_t kLeastEvents = 12;
  Buffer<PlannedWindow> windows;
  while (true) {
    windows.push_back(window);
    const std::size_t events = std::max(kLeastEvents, window.carried() / 2);
    double next = stop;
    if (window.begun + events < los.size()) next = std::min(next, los[window.begun + events]);
    if (window.ended + events < his.size()) next = std::min(next, his[window.ended + events]);
    // If so many endpoints equal the start that the window would be empty, let it hold just that one value.
    if (next == window.start) next = std::nextafter(next, kInfinity);
    if (next >= stop) return windows;
    const PlannedWindow following{next, advance_below(los, window.begun, next), advance_below(his, window.ended, next)};
    ops.add(1 + following.begun - window.begun + following.ended - window.ended);
    window = following;
  }
}

/// Plans all windows, given the sorted lower ends and the sorted upper ends. The first starts at minus infinity.
template <Counter C>
Buffer<PlannedWindow> plan_windows(std::span<const double> los, std::span<const double> his, C& ops) {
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
    parts[i] = plan_stretch(los, his, firsts[i], i + 1 < firsts.size() ? firsts[i + 1].start : kInfinity, branch);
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
