/// The sort of the tuned structures. One parallel pass deals the keys into buckets that fit the cache, and each bucket
/// is then sorted by interpolation, or by Highway's quicksort where keys crowd. O(n) on smooth input, O(n log n) on
/// any.
#pragma once

#include <span>
#include <vector>

#include "algorithms/core/merge_sort.hpp"
#include "algorithms/core/quantiser.hpp"

namespace geobound {
namespace detail {

/// Maps keys to buckets of about equal load, judging by a sample.
class BucketMap {
 public:
  BucketMap(std::vector<double> sample, std::size_t buckets);
  [[nodiscard]] std::size_t operator()(double key) const { return bucket_of_cell_[cell_of_(key)]; }

 private:
  Quantiser cell_of_;
  std::vector<std::uint16_t> bucket_of_cell_;
};

/// Sorts by (key, id), given ascending ids. Returns the operations spent.
std::size_t sort_bucket(std::span<double> keys, std::span<Id> ids);

}  // namespace detail

/// Sorts key_of(0), ..., key_of(size - 1), with the same result as merge_sort_keys.
template <Counter C>
SortedKeys distribution_sort_keys(std::size_t size, const auto& key_of, C& ops) {
  constexpr std::size_t kBucketSize = 4096;
  constexpr std::size_t kSamplesPerBucket = 16;
  const std::size_t buckets = std::clamp<std::size_t>(checked_object_count(size) / kBucketSize, 1, 2048);
  std::vector<double> sample(std::min(size, buckets * kSamplesPerBucket));
  for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = key_of(i * size / sample.size());
  const detail::BucketMap bucket_of(std::move(sample), buckets);

  const std::size_t block = std::max(4 * kGrain, ceil_div(size, 64));
  std::vector<std::vector<std::uint32_t>> next(ceil_div(size, block));
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    std::vector<std::uint32_t> load(buckets);
    for (std::size_t i = begin; i < end; ++i) ++load[bucket_of(key_of(i))];
    next[begin / block] = std::move(load);
    branch.add(end - begin);
  });
  std::vector<std::uint32_t> starts(buckets + 1);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    starts[bucket + 1] = starts[bucket];
    for (auto& slots : next) starts[bucket + 1] += std::exchange(slots[bucket], starts[bucket + 1]);
  }

  SortedKeys sorted{Buffer<double>(size), Buffer<Id>(size)};
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    std::vector<std::uint32_t> slots = next[begin / block];
    for (std::size_t i = begin; i < end; ++i) {
      const double key = key_of(i);
      const std::uint32_t slot = slots[bucket_of(key)]++;
      sorted.keys[slot] = key;
      sorted.ids[slot] = static_cast<Id>(i);
    }
    branch.add(end - begin);
  });
  parallel_tasks(buckets, ops, [&](std::size_t bucket, C& branch) {
    const std::size_t length = starts[bucket + 1] - starts[bucket];
    branch.add(detail::sort_bucket(std::span(sorted.keys).subspan(starts[bucket], length),
                                   std::span(sorted.ids).subspan(starts[bucket], length)));
  });
  return sorted;
}

}  // namespace geobound
