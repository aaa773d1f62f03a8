/// The sort of the tuned structures. One parallel pass deals the keys into buckets that fit the cache, and each bucket
/// is then radix-sorted on interpolated keys. Where keys crowd, that is repeated a few times, and Highway's quicksort
/// sorts what is left. O(n) on smooth input, O(n log n) on any. Addresses are computed in one loop and used in the
/// next, so that no load waits behind a store whose address is not known yet.
#pragma once

#include <functional>
#include <span>
#include <tuple>
#include <vector>

#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {
namespace detail {

/// Maps keys to buckets of about equal load, judging by a sample.
class BucketMap {
 public:
  BucketMap(std::vector<double> sample, std::size_t buckets);

  /// A small copy that a loop can keep in registers.
  [[nodiscard]] auto view() const {
    return [cell_of = cell_of_, buckets = bucket_of_cell_.data()](double key) { return buckets[cell_of(key)]; };
  }

 private:
  FittedQuantiser cell_of_;
  std::vector<std::uint16_t> bucket_of_cell_;
};

/// Sorts the keys stably, and sets order[i] to where keys[i] came from. Returns the operations spent.
std::size_t sort_bucket(std::span<double> keys, std::span<std::uint32_t> order);

/// One column at a time, so that the cache and the TLB need hold only one open line and page for each bucket.
template <class T>
void scatter(std::size_t first, std::span<const std::uint32_t> targets, const auto& value_of, T* values) {
  for (std::size_t i = 0; i < targets.size(); ++i) {
    values[targets[i]] = value_of(first + i);
    __builtin_prefetch(hinted_address(values, targets[i] + kCacheLine / sizeof(T)), 1);
  }
}

template <class T>
void permute(T* values, std::span<const std::uint32_t> order) {
  const std::vector<T> before(values, values + order.size());
  for (std::size_t i = 0; i < order.size(); ++i) values[i] = before[order[i]];
}

/// So few keys are one bucket, and need no dealing.
inline constexpr std::size_t kMostInOneBucket = 2 * kGrain;

auto sort_as_one_bucket(std::size_t size, Counter auto& ops, const auto& key_of, const auto&... column_of) {
  const auto gather = [&](const auto& value_of, const auto& row_of) {
    Buffer<decltype(value_of(size))> column(size);
    for (std::size_t i = 0; i < size; ++i) column[i] = value_of(row_of(i));
    return column;
  };
  Buffer<double> keys = gather([&](std::size_t i) -> double { return key_of(i); }, std::identity());
  Buffer<std::uint32_t> order(size);
  ops.add(2 * size + sort_bucket(keys, order));  // A pass for the keys, and one for the columns.
  return std::tuple{std::move(keys), gather(column_of, element_of(order))...};
}

template <Counter C>
auto sort_in_buckets(std::size_t size, C& ops, const auto& key_of, const auto&... column_of) {
  constexpr std::size_t kBucketSize = 4096;
  constexpr std::size_t kSamplesPerBucket = 16;
  const std::size_t buckets = std::min<std::size_t>(size / kBucketSize, 4096);
  std::vector<double> sample(buckets * kSamplesPerBucket);
  for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = key_of(sample_position(i, sample.size(), size));
  const BucketMap map(std::move(sample), buckets);

  const std::size_t block = std::max(4 * kGrain, ceil_div(size, 64));
  Buffer<std::uint16_t> destinations(size);
  std::vector<std::vector<std::uint32_t>> next(ceil_div(size, block));
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    const auto bucket_of = map.view();
    std::vector<std::uint32_t> load(buckets);
    for (std::size_t i = begin; i < end; ++i) destinations[i] = bucket_of(key_of(i));
    for (std::size_t i = begin; i < end; ++i) ++load[destinations[i]];
    next[begin / block] = std::move(load);
    branch.add(end - begin);
  });
  std::vector<std::uint32_t> starts(buckets + 1);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    starts[bucket + 1] = starts[bucket];
    for (auto& slots : next) starts[bucket + 1] += std::exchange(slots[bucket], starts[bucket + 1]);
  }

  const auto sort_into = [&](double* keys, auto*... columns) {
    touch_pages(std::as_writable_bytes(std::span(keys, size)));
    (touch_pages(std::as_writable_bytes(std::span(columns, size))), ...);
    parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      std::vector<std::uint32_t> slots = next[begin / block];
      std::vector<std::uint32_t> targets(end - begin);
      for (std::size_t i = begin; i < end; ++i) targets[i - begin] = slots[destinations[i]]++;
      scatter(begin, targets, key_of, keys);
      (scatter(begin, targets, column_of, columns), ...);
      branch.add(end - begin);
    });
    parallel_tasks(buckets, ops, [&](std::size_t bucket, C& branch) {
      std::vector<std::uint32_t> order(starts[bucket + 1] - starts[bucket]);
      branch.add(sort_bucket({keys + starts[bucket], order.size()}, order));
      (permute(columns + starts[bucket], order), ...);
    });
  };
  std::tuple sorted{Buffer<double>(size), Buffer<decltype(column_of(size))>(size)...};
  std::apply([&](auto&... arrays) { sort_into(arrays.data()...); }, sorted);
  return sorted;
}

}  // namespace detail

/// Sorts the rows i < size, stably, by key_of(i), and returns a tuple of arrays: the keys, then one for each further
/// column. Carrying a column along is cheaper than fetching it afterwards from all over memory.
template <Counter C>
auto distribution_sort(std::size_t size, C& ops, const auto& key_of, const auto&... column_of) {
  if (size <= detail::kMostInOneBucket) return detail::sort_as_one_bucket(size, ops, key_of, column_of...);
  return detail::sort_in_buckets(checked_object_count(size), ops, key_of, column_of...);
}

/// Sorts the keys stably, and returns where each came from. There may be two keys to an object.
Buffer<std::uint32_t> sort_with_order(Buffer<double>& keys, Counter auto& ops) {
  Buffer<std::uint32_t> order;
  if (keys.size() <= detail::kMostInOneBucket) {
    order.resize(keys.size());
    ops.add(detail::sort_bucket(keys, order));
  } else {
    checked_object_count(ceil_div(keys.size(), 2));
    std::tie(keys, order) = detail::sort_in_buckets(keys.size(), ops, element_of(keys),
                                                    [](std::size_t i) { return static_cast<std::uint32_t>(i); });
  }
  return order;
}

}  // namespace geobound
