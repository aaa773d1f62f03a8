/// The sort of the tuned structures. It computes where a key belongs from its value, and so needs few comparisons. One
/// parallel pass deals the keys into buckets that fit the cache. In each bucket, the range of the keys is cut into
/// equal cells, and the keys are radix-sorted by cell. Crowded cells are cut up again, a few times at most, and
/// Highway's quicksort sorts what is left. Time O(n) on smoothly distributed keys, and O(n log n) on any, as
/// every step before that quicksort is linear. Keys that come almost in order, as files often do, skip the dealing.
///
/// Several loops are split in two: the first computes addresses and the second uses them. In a single loop, loads would
/// wait behind stores whose addresses are not known yet.
#pragma once

#include <functional>
#include <span>
#include <tuple>
#include <vector>

#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {
namespace detail {

/// Maps keys to buckets, in ascending order, so that each bucket gets about the same share of a sample. It looks up the
/// key's cell in a table. If one cell would hold so many keys that its bucket held up all threads, it searches instead.
class BucketMap {
 public:
  BucketMap(std::vector<double> sample, std::size_t buckets);

  /// Sets buckets[i] to the bucket of key_of(i), for begin <= i < end.
  void assign(std::size_t begin, std::size_t end, const auto& key_of, std::uint16_t* buckets, Counter auto& ops) const {
    if (splitters_.empty()) {
      const FittedQuantiser cell_of = cell_of_;
      const std::uint16_t* const table = bucket_of_cell_.data();
      for (std::size_t i = begin; i < end; ++i) buckets[i] = table[cell_of(key_of(i))];
    } else {
      for (std::size_t i = begin; i < end; ++i)
        buckets[i] = static_cast<std::uint16_t>(count_up_to(splitters_, key_of(i), ops));
    }
    ops.add(end - begin);
  }

 private:
  FittedQuantiser cell_of_;
  std::vector<std::uint16_t> bucket_of_cell_;
  std::vector<double> splitters_;  // If the table is not used, the least key of each bucket but the first.
};

/// Sorts the keys stably, and sets order[i] to where keys[i] came from. Returns the operations spent.
std::size_t sort_bucket(std::span<double> keys, std::span<std::uint32_t> order);

/// Sets values[targets[i]] = value_of(first + i). Columns are scattered one at a time, so that only one cache line and
/// one page for each bucket are being written to, which the cache and the TLB can hold.
template <class T>
void scatter(std::size_t first, std::span<const std::uint32_t> targets, const auto& value_of, T* values) {
  for (std::size_t i = 0; i < targets.size(); ++i) {
    values[targets[i]] = value_of(first + i);
    __builtin_prefetch(hinted_address(values, targets[i] + kCacheLine / sizeof(T)), 1);
  }
}

/// Replaces values[i] by the old values[order[i]].
template <class T>
void permute(T* values, std::span<const std::uint32_t> order) {
  const std::vector<T> before(values, values + order.size());
  for (std::size_t i = 0; i < order.size(); ++i) values[i] = before[order[i]];
}

/// Up to this many keys are sorted as a single bucket, on the calling thread.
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

/// Sorts the rows [begin, end) of the columns by their keys.
void sort_stretch(std::size_t begin, std::size_t end, Counter auto& ops, double* keys, auto*... columns) {
  std::vector<std::uint32_t> order(end - begin);
  ops.add(order.size() + sort_bucket({keys + begin, order.size()}, order));
  (permute(columns + begin, order), ...);
}

/// Returns the keys and the columns, after fill(keys, columns...) has written them.
auto filled_columns(std::size_t size, const auto& fill, const auto&... column_of) {
  std::tuple sorted{Buffer<double>(size), Buffer<decltype(column_of(size))>(size)...};
  std::apply(
      [&](auto&... arrays) {
        (touch_pages(std::as_writable_bytes(std::span(arrays))), ...);
        fill(arrays.data()...);
      },
      sorted);
  return sorted;
}

/// Whether each extent lies at or above all earlier ones, apart from the one just before it.
bool only_neighbours_overlap(std::span<const Interval> extents);

inline constexpr std::size_t kRunSize = 2048;

/// Cuts the rows into runs of kRunSize, and tells whether only neighbouring runs overlap. A glance at a few keys rules
/// out most other input.
template <Counter C>
bool is_nearly_sorted(std::size_t size, C& ops, const auto& key_of) {
  constexpr std::size_t kGlances = 8;
  ops.add(kGlances);
  for (std::size_t i = 1; i < kGlances; ++i) {
    if (key_of(i * size / kGlances) < key_of((i - 1) * size / kGlances)) return false;
  }
  std::vector<Interval> extents(ceil_div(size, kRunSize));
  parallel_blocks(size, kRunSize, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    Interval extent{kInfinity, -kInfinity};
    for (std::size_t i = begin; i < end; ++i) {
      const double key = key_of(i);
      extent = {key < extent.lo ? key : extent.lo, key > extent.hi ? key : extent.hi};
    }
    extents[begin / kRunSize] = extent;
    branch.add(end - begin);
  });
  ops.add(extents.size());
  return only_neighbours_overlap(extents);
}

/// Sorts rows that pass is_nearly_sorted. Each pair of runs is sorted where it lies. Two such pairs can then overlap
/// only in the two runs at their seam, and that overlap is sorted again.
template <Counter C>
auto sort_in_runs(std::size_t size, C& ops, const auto& key_of, const auto&... column_of) {
  const auto fill = [&](double* keys, auto*... columns) {
    parallel_blocks(size, 2 * kRunSize, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      for (std::size_t i = begin; i < end; ++i) keys[i] = key_of(i);
      std::vector<std::uint32_t> order(end - begin);
      branch.add(2 * order.size() + sort_bucket({keys + begin, order.size()}, order));
      [[maybe_unused]] const auto gather = [&](auto* column, const auto& value_of) {
        for (std::size_t i = 0; i < order.size(); ++i) column[begin + i] = value_of(begin + order[i]);
      };
      (gather(columns, column_of), ...);
    });
    parallel_tasks((size - 1) / (2 * kRunSize), ops, [&](std::size_t pair, C& branch) {
      const std::size_t seam = (pair + 1) * 2 * kRunSize;
      const std::span<const double> left(keys + seam - kRunSize, kRunSize);
      const std::span<const double> right(keys + seam, std::min(kRunSize, size - seam));
      if (left.back() <= right.front()) return branch.add();
      sort_stretch(seam - kRunSize + count_up_to(left, right.front(), branch),
                   seam + count_below(right, left.back(), branch), branch, keys, columns...);
    });
  };
  return filled_columns(size, fill, column_of...);
}

/// Chooses buckets from a sample, counts the keys that each block of rows sends to each bucket, turns the counts into
/// write positions, scatters the rows, and sorts every bucket.
template <Counter C>
auto sort_in_buckets(std::size_t size, C& ops, const auto& key_of, const auto&... column_of) {
  if (is_nearly_sorted(size, ops, key_of)) return sort_in_runs(size, ops, key_of, column_of...);
  constexpr std::size_t kBucketSize = 4096;
  constexpr std::size_t kSamplesPerBucket = 16;
  const std::size_t buckets = std::min<std::size_t>(size / kBucketSize, 4096);
  std::vector<double> sample(buckets * kSamplesPerBucket);
  for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = key_of(sample_position(i, sample.size(), size));
  const BucketMap map(std::move(sample), buckets);
  ops.add(buckets * kSamplesPerBucket * std::bit_width(buckets * kSamplesPerBucket));  // The map sorts the sample.

  const std::size_t block = std::max(4 * kGrain, ceil_div(size, 64));
  Buffer<std::uint16_t> destinations(size);
  std::vector<std::vector<std::uint32_t>> next(ceil_div(size, block));
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    std::vector<std::uint32_t> load(buckets);
    map.assign(begin, end, key_of, destinations.data(), branch);
    for (std::size_t i = begin; i < end; ++i) ++load[destinations[i]];
    next[begin / block] = std::move(load);
  });
  std::vector<std::uint32_t> starts(buckets + 1);
  for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
    starts[bucket + 1] = starts[bucket];
    for (auto& slots : next) starts[bucket + 1] += std::exchange(slots[bucket], starts[bucket + 1]);
  }
  ops.add(buckets * next.size());

  const auto fill = [&](double* keys, auto*... columns) {
    parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      std::vector<std::uint32_t> slots = next[begin / block];
      std::vector<std::uint32_t> targets(end - begin);
      for (std::size_t i = begin; i < end; ++i) targets[i - begin] = slots[destinations[i]]++;
      scatter(begin, targets, key_of, keys);
      (scatter(begin, targets, column_of, columns), ...);
      branch.add(end - begin);
    });
    parallel_tasks(buckets, ops, [&](std::size_t bucket, C& branch) {
      sort_stretch(starts[bucket], starts[bucket + 1], branch, keys, columns...);
    });
  };
  return filled_columns(size, fill, column_of...);
}

}  // namespace detail

/// Sorts the rows i < size, stably, by key_of(i). Returns a tuple of sorted arrays: the keys, and then one array for
/// each function in `column_of`. Carrying a column along is cheaper than fetching it afterwards from all over memory.
/// No key may be NaN.
///
/// Example:
///
///     const std::vector<double> xs{5, 1, 3};
///     NoCounter ops;
///     const auto [keys, rows] = distribution_sort(xs.size(), ops, element_of(xs), [](std::size_t i) { return i; });
///     assert(keys[0] == 1 && rows[0] == 1 && rows[2] == 0);
template <Counter C>
auto distribution_sort(std::size_t size, C& ops, const auto& key_of, const auto&... column_of) {
  if (size <= detail::kMostInOneBucket) return detail::sort_as_one_bucket(size, ops, key_of, column_of...);
  return detail::sort_in_buckets(checked_object_count(size), ops, key_of, column_of...);
}

/// Sorts the keys stably, and returns the old position of each. It takes up to 2 * kMaxObjects keys, since an object
/// may have two, such as the ends of an interval.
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
