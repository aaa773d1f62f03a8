/// Binary search with counted steps.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/counter.hpp"

namespace geobound {

/// The positions [begin, end) of an array.
struct IndexRange {
  std::uint32_t begin;
  std::uint32_t end;

  [[nodiscard]] constexpr std::uint32_t size() const { return end - begin; }
  [[nodiscard]] constexpr bool empty() const { return begin >= end; }
};

/// A query box in rank space, where each coordinate is replaced by its position in sorted order: on each axis, the
/// ranks that lie within the query.
template <std::size_t D>
using RankBox = std::array<IndexRange, D>;

/// The part of an array that a range names.
constexpr auto slice(const auto& array, IndexRange range) {
  return std::span(array).subspan(range.begin, range.size());
}

/// Binary search: the number of leading elements that satisfy `before`, which must hold on a prefix and nowhere else.
/// No branch depends on the data, and both elements that the next step might read are prefetched during this step.
std::uint32_t count_leading(const auto& sorted, const auto& before, Counter auto& ops) {
  std::size_t length = sorted.size();
  if (length == 0) return 0;
  const auto* first = sorted.data();
  while (length > 1) {
    const std::size_t half = length / 2;
    length -= half;
    __builtin_prefetch(first + length / 2);
    __builtin_prefetch(first + half + length / 2);
    first = before(first[half]) ? first + half : first;
    ops.add();
  }
  ops.add();
  return static_cast<std::uint32_t>(first - sorted.data()) + (before(*first) ? 1 : 0);
}

/// As count_leading, but in O(log r) steps for the result r. This is galloping search: steps of 1, 2, 4, ... find a
/// short stretch that holds the answer, and binary search finishes there.
std::uint32_t count_few_leading(const auto& sorted, const auto& before, Counter auto& ops) {
  std::size_t known = 0;
  std::size_t step = 1;
  for (; known + step <= sorted.size() && counted(before, ops)(sorted[known + step - 1]); step *= 2) known += step;
  return known +
         count_leading(std::span(sorted).subspan(known, std::min(step - 1, sorted.size() - known)), before, ops);
}

/// The number of keys < x.
std::uint32_t count_below(std::span<const double> sorted, double x, Counter auto& ops) {
  return count_leading(sorted, [x](double key) { return key < x; }, ops);
}

/// The number of keys <= x.
std::uint32_t count_up_to(std::span<const double> sorted, double x, Counter auto& ops) {
  return count_leading(sorted, [x](double key) { return key <= x; }, ops);
}

/// Sets found[i][axis] to the positions in sorted[axis] whose coordinates lie within boxes[i] on that axis. The arrays
/// must have equal sizes, so that all the binary searches advance together and wait for memory at the same time.
template <std::size_t D>
void find_positions_within(const std::array<Buffer<double>, D>& sorted, std::span<const Box<D>> boxes,
                           std::span<std::array<IndexRange, D>> found, Counter auto& ops) {
  std::fill_n(found.begin(), boxes.size(), std::array<IndexRange, D>{});
  for (auto length = static_cast<std::uint32_t>(sorted[0].size()); length > 0; length /= 2) {
    const std::uint32_t probe = length / 2;
    const std::uint32_t step = length - probe;
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      for (std::size_t axis = 0; axis < D; ++axis) {
        IndexRange& range = found[i][axis];
        range.begin += step * static_cast<std::uint32_t>(sorted[axis][range.begin + probe] < boxes[i].lo[axis]);
        range.end += step * static_cast<std::uint32_t>(sorted[axis][range.end + probe] <= boxes[i].hi[axis]);
      }
    }
    ops.add(2 * D * boxes.size());
  }
}

/// As find_positions_within, for a single box.
template <std::size_t D>
std::array<IndexRange, D> positions_within(const std::array<Buffer<double>, D>& sorted, const Box<D>& box,
                                           Counter auto& ops) {
  std::array<IndexRange, D> found;
  find_positions_within<D>(sorted, {&box, 1}, {&found, 1}, ops);
  return found;
}

}  // namespace geobound
