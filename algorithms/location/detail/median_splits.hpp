/// What the two trees of the default locator share in their construction: they order their items as a kd-tree does, by
/// splits at medians that are rounded to whole children. An item is any record with a `box`.
#pragma once

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/location/detail/wide_nodes.hpp"

namespace geobound::detail {

/// The most pairs of items that a choice is based on.
inline constexpr std::size_t kSampledPairs = 32;

/// Takes `pairs` pairs of positions below `size`, and counts those for which passes(i, j) holds. The pairs are spread
/// over all distances, so that sorted input does not mislead the count.
std::size_t count_sampled_pairs(std::size_t size, std::size_t pairs, Counter auto& ops, const auto& passes) {
  const auto position = [size](std::uint64_t turns) { return (turns >> 32) * size >> 32; };
  std::size_t count = 0;
  for (std::uint64_t i = 1; i <= pairs; ++i) {
    // The factors are 2^64 / p and 2^64 / p², where p is the plastic number. Such multiples cover a square evenly.
    count += passes(position(i * 0xc13fa9a902a6328fULL), position(i * 0x91e10da5c79e7b1dULL)) ? 1 : 0;
  }
  ops.add(pairs);
  return count;
}

/// Moves the `count` items with the smallest centres to the front. The axis is the one on which fewer sampled pairs of
/// boxes overlap, so flat boxes are stacked and not put side by side. If that does not decide, the axes take turns.
template <class Item>
void split_by_centres(std::span<Item> items, std::size_t count, Counter auto& ops) {
  const auto overlaps = [&](std::size_t axis) {
    return count_sampled_pairs(items.size(), std::min(kSampledPairs, items.size() / 2), ops, [&](auto i, auto j) {
      return (items[i].box.lo[axis] < items[j].box.hi[axis]) & (items[j].box.lo[axis] < items[i].box.hi[axis]);
    });
  };
  const std::size_t turn = std::bit_width(count) % 2;
  const std::size_t axis = overlaps(1 - turn) < overlaps(turn) ? 1 - turn : turn;
  select_smallest(items, count, [axis](const Item& item) { return item.box.lo[axis] / 2 + item.box.hi[axis] / 2; }, ops);
}

/// Orders the items into runs of `run` items, where `run` is a power of two and only the last run may be shorter.
/// split(part, count, ops) must move `count` items of a part to its front.
template <class Item, Counter C>
void split_into_runs(std::span<Item> items, std::size_t run, C& ops, const auto& split) {
  if (items.size() <= run) return;
  const std::size_t count = std::bit_floor(items.size() - 1);
  split(items, count, ops);
  fork_join(
      items.size(), ops, [&](C& branch) { split_into_runs(items.first(count), run, branch, split); },
      [&](C& branch) { split_into_runs(items.subspan(count), run, branch, split); });
}

}  // namespace geobound::detail
