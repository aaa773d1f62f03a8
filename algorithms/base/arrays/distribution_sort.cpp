#include "geobound/algorithms/base/arrays/distribution_sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <bit>
#include <numeric>

#include "geobound/algorithms/base/geometry/ordered_bits.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound::detail {
namespace {

/// Highway's sort aborts on 128-bit keys if it has no vector instructions. It is compiled apart from our code, so where
/// we emulate vectors, it may have fallen back to single values.
bool highway_sorts_wide_keys() { return simd::active_target() != "SCALAR" && simd::active_target() != "EMU128"; }

/// Sets `order` to the positions of the keys in ascending order, and returns the operations. Each key is packed above
/// its position in 128 bits, which makes Highway's unstable quicksort stable.
std::size_t quicksort(std::span<const double> keys, std::span<std::uint32_t> order) {
  Buffer<hwy::uint128_t> packed(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) packed[i] = {i, ordered_bits(keys[i])};
  if (highway_sorts_wide_keys()) {
    hwy::Sorter()(packed.data(), packed.size(), hwy::SortAscending());
  } else {
    std::ranges::sort(packed, {}, [](const hwy::uint128_t& key) { return std::pair(key.hi, key.lo); });
  }
  for (std::size_t i = 0; i < keys.size(); ++i) order[i] = static_cast<std::uint32_t>(packed[i].lo);
  return keys.size() * std::bit_width(keys.size());  // Highway cannot count, so it is charged n log n.
}

constexpr unsigned kMostDigitBits = 9;
constexpr unsigned kMostPositionBits = 22;
using DigitCounts = std::array<std::uint32_t, 1U << kMostDigitBits>;

/// One stable pass of radix sort, on the digit that starts at bit `shift`. On entry, next[d] is the number of items
/// with digit d. Four items are loaded before any is stored, so that the loads need not wait for the stores.
void deal(std::span<const std::uint32_t> items, unsigned shift, std::span<std::uint32_t> next,
          std::span<std::uint32_t> out) {
  const auto slot_for = [&, mask = next.size() - 1](std::uint32_t item) { return next[(item >> shift) & mask]++; };
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  std::size_t i = 0;
  for (; i + 4 <= items.size(); i += 4) {
    const std::array group{items[i], items[i + 1], items[i + 2], items[i + 3]};
    const std::array slots{slot_for(group[0]), slot_for(group[1]), slot_for(group[2]), slot_for(group[3])};
    for (std::size_t j = 0; j < group.size(); ++j) out[slots[j]] = group[j];
  }
  for (const std::uint32_t item : items.subspan(i)) out[slot_for(item)] = item;
}

/// Cuts the range of the keys into cells. If a few far keys would squeeze most others into a thousandth of the cells,
/// it cuts only the range around these others, and the far keys share the first and the last cell.
FittedQuantiser cells_for(std::span<const double> keys, std::size_t cells) {
  constexpr std::size_t kSamples = 16;
  double lo = keys[0];
  double hi = keys[0];
  for (const double key : keys) {
    lo = key < lo ? key : lo;
    hi = key > hi ? key : hi;
  }
  const FittedQuantiser whole(lo, hi, cells, keys);
  if (keys.size() < 32 * kSamples) return whole;
  std::array<double, kSamples> sample;
  for (std::size_t i = 0; i < kSamples; ++i) sample[i] = keys[sample_position(i, kSamples, keys.size())];
  std::ranges::sort(sample);
  const Interval most{sample[3], sample[kSamples - 4]};
  if (most.lo == most.hi || whole(most.hi) - whole(most.lo) > cells / 1024) return whole;
  const double margin = most.hi - most.lo;
  return {std::max(lo, most.lo - margin), std::min(hi, most.hi + margin), cells, keys};
}

/// Sorts the keys roughly. Their range is cut into cells, and items[i] packs the cell of key i above the position i.
/// Two passes of radix sort then order the items by cell, so only keys in the same cell can still be out of order.
void order_by_cell(std::span<const double> keys, unsigned position_bits, std::span<std::uint32_t> items) {
  const unsigned digit_bits = std::min({kMostDigitBits, (32 - position_bits) / 2, (position_bits + 7) / 2});
  const std::uint32_t digits = 1U << digit_bits;
  const FittedQuantiser cell_of = cells_for(keys, std::size_t{digits} * digits);
  const auto size = static_cast<std::uint32_t>(keys.size());
  for (std::uint32_t i = 0; i < size; ++i) items[i] = cell_of(keys[i]) << position_bits | i;
  DigitCounts low;
  DigitCounts high;
  std::fill_n(low.begin(), digits, 0);
  std::fill_n(high.begin(), digits, 0);
  for (const std::uint32_t item : items) {
    const std::uint32_t cell = item >> position_bits;
    ++low[cell & (digits - 1)];
    ++high[cell >> digit_bits];
  }
  Buffer<std::uint32_t> by_low(size);
  deal(items, position_bits, std::span(low).first(digits), by_low);
  deal(by_low, position_bits + digit_bits, std::span(high).first(digits), items);
}

std::size_t sort_zooming(std::span<double> keys, std::span<std::uint32_t> order, int zooms_left);

/// Sorts the keys of a crowd, and permutes `origins`, their positions in the input, along with them.
std::size_t sort_crowd(std::span<double> keys, std::span<std::uint32_t> origins, int zooms_left) {
  if (std::is_sorted(keys.begin(), keys.end())) return keys.size();
  std::vector<std::uint32_t> order(keys.size());
  const std::size_t operations = sort_zooming(keys, order, zooms_left);
  permute(origins.data(), order);
  return operations;
}

/// The items are in order of cell. If the one at `first` begins a crowd, this returns where that ends, and otherwise
/// `first`. A crowd is a run of whole cells with two or more keys each on average, where insertion sort would be slow.
std::size_t end_of_crowd(std::span<const std::uint32_t> items, std::size_t first, unsigned position_bits) {
  constexpr std::size_t kStep = 24;
  constexpr std::size_t kMostSteps = 32;  // A crowd must be much narrower than all cells, or a zoom would gain nothing.
  const auto cell = [&](std::size_t i) { return items[i] >> position_bits; };
  const auto is_dense = [&](std::size_t i) {
    return i + kStep < items.size() && cell(i + kStep) - cell(i) <= kStep / 2;
  };
  if (!is_dense(first)) [[likely]] {
    return first;
  }
  std::size_t end = first + kStep;
  while (end < first + kMostSteps * kStep && is_dense(end)) end += kStep;
  while (end < items.size() && cell(end) == cell(end - 1)) ++end;
  return end;
}

/// Does the job of sort_bucket. The keys are ordered by cell, and insertion sort finishes the cells that hold few keys.
/// A crowd is "zoomed into": it is sorted recursively, with new cells over its own range.
/// Quicksort takes over when no zooms are left, or when the positions would leave too few bits for the cells.
std::size_t sort_zooming(std::span<double> keys, std::span<std::uint32_t> order, int zooms_left) {
  const std::size_t size = keys.size();
  const std::vector<double> unsorted(keys.begin(), keys.end());
  const auto position_bits = static_cast<unsigned>(std::bit_width(size - 1));
  if (zooms_left == 0 || position_bits > kMostPositionBits) {
    const std::size_t operations = quicksort(unsorted, order);
    for (std::size_t i = 0; i < size; ++i) keys[i] = unsorted[order[i]];
    return operations;
  }
  order_by_cell(unsorted, position_bits, order);
  const std::uint32_t last_position = (1U << position_bits) - 1;
  std::size_t operations = 4 * size;
  for (std::size_t i = 0; i < size;) {
    const std::uint32_t item = order[i];
    if (const std::size_t end = end_of_crowd(order, i, position_bits); end > i) {
      const std::size_t first = i;
      for (; i < end; ++i) keys[i] = unsorted[order[i] &= last_position];
      operations += sort_crowd(keys.subspan(first, i - first), order.subspan(first, i - first), zooms_left - 1);
      continue;
    }
    const double key = unsorted[item & last_position];
    std::size_t slot = i++;
    for (; slot > 0 && key < keys[slot - 1]; --slot, ++operations) {
      keys[slot] = keys[slot - 1];
      order[slot] = order[slot - 1];
    }
    keys[slot] = key;
    order[slot] = item & last_position;
  }
  return operations;
}

/// Insertion sort, for keys that are almost in order. It adds its moves to `operations`. If they pass twice the number
/// of keys, it restores the keys and returns false.
bool sort_by_few_moves(std::span<double> keys, std::span<std::uint32_t> order, std::size_t& operations) {
  std::size_t moves = 0;
  for (std::size_t i = 1; i < keys.size() && moves <= 2 * keys.size(); ++i) {
    const double key = keys[i];
    if (!(key < keys[i - 1])) continue;
    std::size_t slot = i;
    for (; slot > 0 && key < keys[slot - 1]; --slot) {
      keys[slot] = keys[slot - 1];
      order[slot] = order[slot - 1];
    }
    keys[slot] = key;
    order[slot] = static_cast<std::uint32_t>(i);
    moves += i - slot;
  }
  operations += keys.size() + moves;
  if (moves <= 2 * keys.size()) return true;
  const std::vector<double> moved(keys.begin(), keys.end());
  for (std::size_t i = 0; i < keys.size(); ++i) keys[order[i]] = moved[i];
  operations += keys.size();
  return false;
}

/// How often a key is below the one before it, among the first `count`.
std::size_t count_descents(std::span<const double> keys, std::size_t count) {
  std::size_t descents = 0;
  for (std::size_t i = 1; i < std::min(count, keys.size()); ++i) descents += keys[i] < keys[i - 1] ? 1 : 0;
  return descents;
}

}  // namespace

BucketMap::BucketMap(std::vector<double> sample, std::size_t buckets) : bucket_of_cell_(buckets * 32) {
  if (sample.empty()) return;
  hwy::Sorter()(sample.data(), sample.size(), hwy::SortAscending());
  const std::size_t outliers = sample.size() / 1024;
  cell_of_ = FittedQuantiser(sample[outliers], sample[sample.size() - 1 - outliers], bucket_of_cell_.size(), sample);
  std::size_t before = 0;
  for (std::size_t cell = 0; cell < bucket_of_cell_.size(); ++cell) {
    while (before + 1 < sample.size() && cell_of_(sample[before]) < cell) ++before;
    bucket_of_cell_[cell] = static_cast<std::uint16_t>(before * buckets / sample.size());
  }
  const std::size_t crowd = sample.size() / 4;
  bool is_crowded = false;
  for (std::size_t i = crowd; i < sample.size(); ++i)
    is_crowded |= sample[i - crowd] < sample[i] && cell_of_(sample[i - crowd]) == cell_of_(sample[i]);
  for (std::size_t bucket = 1; is_crowded && bucket < buckets; ++bucket)
    splitters_.push_back(sample[bucket * sample.size() / buckets]);
}

std::size_t sort_bucket(std::span<double> keys, std::span<std::uint32_t> order) {
  constexpr int kMostZooms = 4;
  constexpr std::size_t kGlance = 256;
  std::size_t operations = std::min(kGlance, keys.size());
  if (32 * count_descents(keys, kGlance) <= operations) {
    std::iota(order.begin(), order.end(), 0);
    if (sort_by_few_moves(keys, order, operations)) return operations;
  }
  return operations + sort_zooming(keys, order, kMostZooms);
}

bool only_neighbours_overlap(std::span<const Interval> extents) {
  double highest = -kInfinity;
  for (std::size_t i = 2; i < extents.size(); ++i) {
    highest = std::max(highest, extents[i - 2].hi);
    if (extents[i].lo < highest) return false;
  }
  return true;
}

}  // namespace geobound::detail
