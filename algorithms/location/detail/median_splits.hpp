/// What the two trees of the default locator share in their construction: they order their items as a kd-tree does, by
/// splits at medians that are rounded to whole children. An item is any record with a `box`.
#pragma once

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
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

inline constexpr int kCodeBits = 15;

/// A border below which lie exactly `rank` of the codes, or 0 if equal codes prevent that. A
/// binary search on the border needs only counts, which the compiler turns into SIMD code.
std::int32_t border_of_rank(std::span<const std::int16_t> codes, std::size_t rank, Counter auto& ops) {
  std::int32_t border = 0;
  for (std::int32_t step = 1 << (kCodeBits - 1); step > 0; step /= 2) {
    const auto trial = static_cast<std::int16_t>(border + step);
    std::uint16_t smaller = 0;
    for (const std::int16_t code : codes) smaller += code < trial ? 1 : 0;
    ops.add(codes.size());
    if (smaller == rank) return trial;
    border += smaller < rank ? step : 0;
  }
  return 0;
}

/// Does what select_smallest() does, for 0 < count < items.size(), but is quicker on short runs of large items. It
/// finds the border on short codes of the keys, and then moves only the items that are on the wrong side.
template <class Item>
void split_at_rank(std::span<Item> items, std::size_t count, const auto& key_of, Counter auto& ops) {
  constexpr std::size_t kMost = 4096;
  const std::size_t size = items.size();
  if (size > kMost) return select_smallest(items, count, key_of, ops);
  std::array<double, kMost> keys;
  const auto read_keys = [&](std::size_t begin, std::size_t end) {
    Interval range{kInfinity, -kInfinity};
    for (std::size_t i = begin; i < end; ++i) {
      keys[i] = key_of(items[i]);
      range = {std::min(range.lo, keys[i]), std::max(range.hi, keys[i])};
    }
    ops.add(end - begin);
    return range;
  };
  const Interval front = read_keys(0, count);
  const Interval back = read_keys(count, size);
  if (front.hi <= back.lo) return;

  const Quantiser code_of(std::min(front.lo, back.lo), std::max(front.hi, back.hi), 1U << kCodeBits);
  std::array<std::int16_t, kMost> codes;
  for (std::size_t i = 0; i < size; ++i) codes[i] = static_cast<std::int16_t>(code_of(keys[i]));
  const std::int32_t border = border_of_rank(std::span(codes).first(size), count, ops);
  if (border == 0) return select_smallest(items, count, key_of, ops);

  // The misplaced items are listed first and swapped afterwards, so that no branch depends on a key.
  std::array<std::uint16_t, kMost + 1> misplaced;
  std::size_t found = 0;
  for (std::size_t i = 0; i < size; ++i) {
    misplaced[found] = static_cast<std::uint16_t>(i);
    found += (codes[i] < border) != (i < count) ? 1 : 0;
  }
  for (std::size_t i = 0; i < found / 2; ++i) std::swap(items[misplaced[i]], items[misplaced[found - 1 - i]]);
  ops.add(size);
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
  split_at_rank(items, count, [axis](const Item& item) { return item.box.lo[axis] / 2 + item.box.hi[axis] / 2; }, ops);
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
