/// Cuts the line into the windows of a WindowList. A window that c intervals run into ends once max(12, c / 2) more
/// have begun, or as many have ended. So a query in it tests O(1 + k) intervals, and the c add up to O(n).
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

/// The number of keys below x, known to be at least `known`, and close to it.
inline std::uint32_t advance_below(std::span<const double> sorted, std::uint32_t known, double x) {
  while (known < sorted.size() && sorted[known] < x) ++known;
  return known;
}

/// The windows from `window` on that start before `stop`.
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
    // Many equal endpoints get a window that holds just their one value.
    if (next == window.start) next = std::nextafter(next, kInfinity);
    if (next >= stop) return windows;
    const PlannedWindow following{next, advance_below(los, window.begun, next), advance_below(his, window.ended, next)};
    ops.add(1 + following.begun - window.begun + following.ended - window.ended);
    window = following;
  }
}

/// Takes the sorted lower and upper ends. The first window starts at minus infinity.
template <Counter C>
Buffer<PlannedWindow> plan_windows(std::span<const double> los, std::span<const double> his, C& ops) {
  // Stretches are planned side by side. Each costs one more window, so none starts where many intervals are carried.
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
