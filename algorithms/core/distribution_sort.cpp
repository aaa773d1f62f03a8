#include "algorithms/core/distribution_sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <bit>
#include <numeric>

namespace geobound::detail {
namespace {

constexpr std::uint64_t kSignBit = 1ULL << 63;

/// An integer with the order of the double. Adding zero turns -0.0 into 0.0, its equal.
std::uint64_t ordered_bits(double key) {
  const auto bits = std::bit_cast<std::uint64_t>(key + 0.0);
  return (bits & kSignBit) != 0 ? ~bits : bits | kSignBit;
}

std::size_t quicksort(std::span<const double> keys, std::span<std::uint32_t> order) {
  Buffer<hwy::uint128_t> packed(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) packed[i] = {i, ordered_bits(keys[i])};
  hwy::Sorter()(packed.data(), packed.size(), hwy::SortAscending());
  for (std::size_t i = 0; i < keys.size(); ++i) order[i] = static_cast<std::uint32_t>(packed[i].lo);
  return keys.size() * std::bit_width(keys.size());  // Highway cannot count, so it is charged n log n.
}

// The radix sort moves 32-bit items: two digits of the interpolated key above the key's position.
constexpr unsigned kDigitBits = 9;
constexpr unsigned kPositionBits = 32 - 2 * kDigitBits;
constexpr std::uint32_t kDigits = 1U << kDigitBits;
constexpr std::uint32_t kPositions = 1U << kPositionBits;

/// One stable pass of radix sort. A few items are loaded before any is stored, so that the loads need not wait.
void deal(std::span<const std::uint32_t> items, unsigned shift, std::span<std::uint32_t> next,
          std::span<std::uint32_t> out) {
  const auto slot_for = [&](std::uint32_t item) { return next[(item >> shift) % kDigits]++; };
  std::size_t i = 0;
  for (; i + 4 <= items.size(); i += 4) {
    const std::array group{items[i], items[i + 1], items[i + 2], items[i + 3]};
    const std::array slots{slot_for(group[0]), slot_for(group[1]), slot_for(group[2]), slot_for(group[3])};
    for (std::size_t j = 0; j < group.size(); ++j) out[slots[j]] = group[j];
  }
  for (const std::uint32_t item : items.subspan(i)) out[slot_for(item)] = item;
}

/// Orders the keys by their cell among 2^18, which leaves few of them out of place.
void order_roughly(std::span<const double> keys, std::span<std::uint32_t> order) {
  double lo = keys[0];
  double hi = keys[0];
  for (const double key : keys) {
    lo = key < lo ? key : lo;
    hi = key > hi ? key : hi;
  }
  const Quantiser cell_of(lo, hi, kDigits * kDigits);
  std::array<std::uint32_t, kDigits> next_low{};
  std::array<std::uint32_t, kDigits> next_high{};
  const auto size = static_cast<std::uint32_t>(keys.size());
  for (std::uint32_t i = 0; i < size; ++i) order[i] = cell_of(keys[i]) << kPositionBits | i;
  for (const std::uint32_t item : order) {
    ++next_low[item / kPositions % kDigits];
    ++next_high[item / kPositions / kDigits];
  }
  std::exclusive_scan(next_low.begin(), next_low.end(), next_low.begin(), 0U);
  std::exclusive_scan(next_high.begin(), next_high.end(), next_high.begin(), 0U);
  std::array<std::uint32_t, kPositions> by_low;
  deal(order, kPositionBits, next_low, by_low);
  deal(std::span(by_low).first(size), kPositionBits + kDigitBits, next_high, order);
  for (std::uint32_t& item : order) item %= kPositions;
}

/// Insertion sort of `unsorted`, taken in the given order, into `keys`. It stops after `budget` moves, and returns
/// them.
std::size_t finish_by_insertion(std::span<const double> unsorted, std::span<std::uint32_t> order,
                                std::span<double> keys, std::size_t budget) {
  std::size_t moves = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::uint32_t from = order[i];
    const double key = unsorted[from];
    std::size_t slot = i;
    for (; slot > 0 && key < keys[slot - 1]; --slot) {
      if (++moves == budget) return moves;
      keys[slot] = keys[slot - 1];
      order[slot] = order[slot - 1];
    }
    keys[slot] = key;
    order[slot] = from;
  }
  return moves;
}

}  // namespace

BucketMap::BucketMap(std::vector<double> sample, std::size_t buckets) : bucket_of_cell_(buckets * 32) {
  if (sample.empty()) return;
  hwy::Sorter()(sample.data(), sample.size(), hwy::SortAscending());
  const std::size_t outliers = sample.size() / 1024;
  cell_of_ = Quantiser(sample[outliers], sample[sample.size() - 1 - outliers], bucket_of_cell_.size());
  std::size_t before = 0;
  for (std::size_t cell = 0; cell < bucket_of_cell_.size(); ++cell) {
    while (before + 1 < sample.size() && cell_of_(sample[before]) < cell) ++before;
    bucket_of_cell_[cell] = static_cast<std::uint16_t>(before * buckets / sample.size());
  }
}

std::size_t sort_bucket(std::span<double> keys, std::span<std::uint32_t> order) {
  const std::size_t size = keys.size();
  if (std::is_sorted(keys.begin(), keys.end())) {
    std::iota(order.begin(), order.end(), 0);
    return size;
  }
  const std::vector<double> unsorted(keys.begin(), keys.end());
  std::size_t operations = 0;
  if (size <= kPositions) {
    order_roughly(unsorted, order);
    const std::size_t budget = 8 * size;
    const std::size_t moves = finish_by_insertion(unsorted, order, keys, budget);
    operations = 4 * size + moves;
    if (moves < budget) return operations;
  }
  operations += quicksort(unsorted, order);
  for (std::size_t i = 0; i < size; ++i) keys[i] = unsorted[order[i]];
  return operations;
}

}  // namespace geobound::detail
