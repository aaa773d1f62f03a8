#include "algorithms/core/distribution_sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <bit>

namespace geobound::detail {
namespace {

constexpr std::uint64_t kSignBit = 1ULL << 63;

/// An integer with the order of the double. Adding zero turns -0.0 into 0.0, its equal.
std::uint64_t ordered_bits(double key) {
  const auto bits = std::bit_cast<std::uint64_t>(key + 0.0);
  return (bits & kSignBit) != 0 ? ~bits : bits | kSignBit;
}

double from_ordered_bits(std::uint64_t bits) {
  return std::bit_cast<double>((bits & kSignBit) != 0 ? bits ^ kSignBit : ~bits);
}

std::size_t quicksort(std::span<double> keys, std::span<Id> ids) {
  Buffer<hwy::uint128_t> packed(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) packed[i] = {ids[i], ordered_bits(keys[i])};
  hwy::Sorter()(packed.data(), packed.size(), hwy::SortAscending());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    keys[i] = from_ordered_bits(packed[i].hi);
    ids[i] = static_cast<Id>(packed[i].lo);
  }
  return keys.size() * std::bit_width(keys.size());  // Highway cannot count, so it is charged n log n.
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

std::size_t sort_bucket(std::span<double> keys, std::span<Id> ids) {
  const std::size_t size = keys.size();
  if (std::is_sorted(keys.begin(), keys.end())) return size;
  double lo = keys[0];
  double hi = keys[0];
  for (const double key : keys) {
    lo = std::min(lo, key);
    hi = std::max(hi, key);
  }
  const std::size_t cells = 2 * size;
  const Quantiser cell_of(lo, hi, cells);
  Buffer<std::uint32_t> next(cells, 0);
  for (const double key : keys) ++next[cell_of(key)];
  std::uint32_t placed = 0;
  for (std::uint32_t& slot : next) placed += std::exchange(slot, placed);
  Buffer<std::pair<double, Id>> dealt(size);
  for (std::size_t i = 0; i < size; ++i) dealt[next[cell_of(keys[i])]++] = {keys[i], ids[i]};

  // Insertion sort finishes the cells. Both passes are stable; past a linear budget, quicksort takes over.
  const std::size_t budget = 8 * size;
  std::size_t moves = 0;
  for (std::size_t i = 0; i < size; ++i) {
    std::size_t slot = i;
    for (; slot > 0 && moves < budget && dealt[i].first < keys[slot - 1]; --slot, ++moves) {
      keys[slot] = keys[slot - 1];
      ids[slot] = ids[slot - 1];
    }
    keys[slot] = dealt[i].first;
    ids[slot] = dealt[i].second;
  }
  return 4 * size + moves + (moves == budget ? quicksort(keys, ids) : 0);
}

}  // namespace geobound::detail
