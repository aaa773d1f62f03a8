/// Counts the intersecting pairs of a strip in O(n log n), however many there are. When the sweep line reaches a box,
/// consider the other boxes on the line. The new box meets those whose bottom is at or below its top, except for those
/// whose top is below its bottom. Two Fenwick trees, over the ranks of the bottoms and the tops, give both numbers.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/sweep/detail/strips.hpp"

namespace geobound::detail {

class FenwickTree {
 public:
  explicit FenwickTree(std::size_t size) : sums_(size + 1, 0) {}

  void add(std::size_t position, int change, Counter auto& ops) {
    for (++position; position < sums_.size(); position += position & -position, ops.add()) sums_[position] += change;
  }

  [[nodiscard]] std::int64_t sum_before(std::size_t position, Counter auto& ops) const {
    std::int64_t sum = 0;
    for (; position > 0; position &= position - 1, ops.add()) sum += sums_[position];
    return sum;
  }

 private:
  Buffer<std::int32_t> sums_;
};

/// Counts the intersecting pairs among some boxes of the strip, given by their positions in ascending order.
std::uint64_t count_pairs_among(const Strip& strip, std::span<const std::uint32_t> boxes, Counter auto& ops) {
  const std::size_t size = boxes.size();
  auto rights = tabulate(size, ops, [&](std::size_t i) { return strip.rights[boxes[i]]; });
  const Buffer<std::uint32_t> by_right = sort_with_order(rights, ops);
  // Bottoms come first, so they rank below equal tops.
  auto heights = tabulate(
      2 * size, ops, [&](std::size_t i) { return i < size ? strip.bottoms[boxes[i]] : strip.tops[boxes[i - size]]; });
  const Buffer<std::uint32_t> ranks = ranks_of(sort_with_order(heights, ops), ops);
  FenwickTree bottoms(2 * size);
  FenwickTree tops(2 * size);
  const auto change = [&](std::size_t i, int by) {
    bottoms.add(ranks[i], by, ops);
    tops.add(ranks[size + i], by, ops);
  };
  std::uint64_t pairs = 0;
  for (std::size_t i = 0, ended = 0; i < size; ++i) {
    for (; rights[ended] < strip.lefts[boxes[i]]; ++ended) change(by_right[ended], -1);
    pairs += bottoms.sum_before(ranks[size + i], ops) - tops.sum_before(ranks[i], ops);
    change(i, 1);
  }
  return pairs;
}

/// Counts the pairs that belong to the strip, among its boxes from `first` on. If both boxes begin below the strip's
/// floor, their pair belongs to a lower strip, so such pairs are subtracted.
std::uint64_t count_by_sweep(const Strip& strip, std::size_t first, Counter auto& ops) {
  const Buffer<Id> rest = ids_where(strip.size(), ops, [&](Id i) { return i >= first; });
  const Buffer<Id> from_below = ids_where(rest, ops, [&](Id i) { return strip.bottoms[i] < strip.floor; });
  return count_pairs_among(strip, rest, ops) - count_pairs_among(strip, from_below, ops);
}

}  // namespace geobound::detail
