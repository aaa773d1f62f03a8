/// Parallel bottom-up merge sort with every comparison counted: the sort of the textbook structures. Work O(n log n).
/// There are log n rounds. In each, the output is cut into blocks that are merged in parallel, and a binary search
/// finds where a block's input starts.
#pragma once

#include <algorithm>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {
namespace detail {

/// How many of the first `taken` elements of the merge of `left` and `right` come from `left`.
template <class T>
std::size_t merge_split(std::span<const T> left, std::span<const T> right, std::size_t taken, const auto& less) {
  std::size_t lo = taken > right.size() ? taken - right.size() : 0;
  std::size_t hi = std::min(taken, left.size());
  while (lo < hi) {
    const std::size_t middle = (lo + hi) / 2;
    if (less(right[taken - middle - 1], left[middle])) {
      hi = middle;
    } else {
      lo = middle + 1;
    }
  }
  return lo;
}

}  // namespace detail

/// One round of merge sort: `source` is sorted in runs of `width`, a power of two, and neighbouring runs are merged.
/// Calls place(position, element, from_left) for each element. `position` is its place in the whole output, and
/// `from_left` is the number of elements of the left run that precede it in the merged run.
template <class T, Counter C>
void merge_runs(std::span<const T> source, std::size_t width, const auto& less, C& ops, const auto& place) {
  parallel_blocks(source.size(), kGrain, ops, [&](std::size_t position, std::size_t block_end, C& branch) {
    branch.add(block_end - position);
    while (position < block_end) {
      const std::size_t begin = position & ~(2 * width - 1);
      const std::size_t middle = std::min(begin + width, source.size());
      const std::size_t end = std::min(middle + width, source.size());
      const std::size_t stop = std::min(end, block_end);
      std::size_t left =
          begin + detail::merge_split(source.subspan(begin, middle - begin), source.subspan(middle, end - middle),
                                      position - begin, counted(less, branch));
      std::size_t right = middle + position - left;
      for (; position < stop && left < middle && right < end; ++position) {
        const auto take_right = static_cast<std::size_t>(less(source[right], source[left]));
        place(position, source[left + (right - left) * take_right], left - begin);  // Arithmetic, not a branch.
        right += take_right;
        left += 1 - take_right;
      }
      for (; position < stop && left < middle; ++position, ++left) place(position, source[left], left - begin);
      for (; position < stop; ++position, ++right) place(position, source[right], left - begin);
    }
  });
}

/// Sorts the elements by `less`. The sort is stable: equal elements keep their order.
template <class T>
void merge_sort(Buffer<T>& elements, const auto& less, Counter auto& ops) {
  Buffer<T> merged(elements.size());
  for (std::size_t width = 1; width < elements.size(); width *= 2) {
    merge_runs<T>(elements, width, less, ops, [&](std::size_t position, const T& element, std::size_t /*from_left*/) {
      merged[position] = element;
    });
    elements.swap(merged);
  }
}

/// Keys in ascending order, each with the id of its object; equal keys are in order of id.
struct SortedKeys {
  Buffer<double> keys;
  Buffer<Id> ids;

  [[nodiscard]] std::size_t bytes() const { return bytes_of(keys, ids); }
};

/// Sorts key_of(0), ..., key_of(size - 1).
SortedKeys merge_sort_keys(std::size_t size, const auto& key_of, Counter auto& ops) {
  struct Keyed {
    double key;
    Id id;
  };
  auto keyed =
      tabulate(checked_object_count(size), ops, [&](std::size_t i) { return Keyed{key_of(i), static_cast<Id>(i)}; });
  merge_sort(keyed, [](const Keyed& a, const Keyed& b) { return a.key < b.key; }, ops);
  return {tabulate(size, ops, [&](std::size_t i) { return keyed[i].key; }),
          tabulate(size, ops, [&](std::size_t i) { return keyed[i].id; })};
}

/// The inverse of a permutation: ranks[id] is the position of the id in `order`.
Buffer<std::uint32_t> ranks_of(std::span<const Id> order, Counter auto& ops) {
  Buffer<std::uint32_t> ranks(order.size());
  parallel_for(order.size(), ops, [&](std::size_t rank) { ranks[order[rank]] = static_cast<std::uint32_t>(rank); });
  return ranks;
}

}  // namespace geobound
