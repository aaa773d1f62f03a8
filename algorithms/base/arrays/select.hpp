/// Quickselect, with a partition step that seldom branches on the data and is parallel on large arrays. Time O(n),
/// except on input contrived against the choice of pivots. After 64 rounds, std::nth_element takes over.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <span>

#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {
namespace detail {

/// Calls take(element) on the elements that pass. 64 elements are tested into a bit mask before any is taken, so that
/// no test waits for earlier moves, and no branch depends on a single test (BlockQuicksort, Edelkamp and Weiss 2016).
template <class T>
[[gnu::always_inline]] inline void for_each_passing(std::span<T> elements, const auto& passes, const auto& take) {
  constexpr std::size_t kBits = 64;
  for (std::size_t first = 0; first < elements.size(); first += kBits) {
    T* const run = elements.data() + first;
    std::uint64_t bits = 0;
#pragma GCC unroll 4
    for (std::size_t i = std::min(kBits, elements.size() - first); i > 0; --i)
      bits = 2 * bits + static_cast<std::uint64_t>(passes(run[i - 1]));
    for (; bits != 0; bits &= bits - 1) take(run[std::countr_zero(bits)]);
  }
}

/// Moves the elements that pass to the front, and returns their number.
template <class T>
std::size_t partition_without_branches(std::span<T> elements, const auto& passes, Counter auto& ops) {
  T* front = elements.data();
  for_each_passing(elements, passes, [&](T& element) { std::swap(element, *front++); });
  ops.add(elements.size());
  return static_cast<std::size_t>(front - elements.data());
}

/// Moves the elements that pass to the front, in parallel, and returns their number (Francis and Pannan 1992). The
/// array is cut into runs, and with L lanes, lane j consists of the runs j, j + L, j + 2L, ... One task partitions each
/// lane. Every lane is spread over the whole array, so the lanes' borders between passing and failing elements usually
/// come out close together. Only the stretch between the first and the last border is then left to partition.
template <class T, Counter C>
std::size_t partition_in_lanes(std::span<T> elements, const auto& passes, C& ops) {
  constexpr std::size_t kRun = 256;  // Short runs keep the stretch that is left short.
  constexpr std::size_t kMostLanes = 64;
  const std::size_t size = elements.size();
  const std::size_t lanes = std::bit_floor(std::min(size / (2 * kGrain), kMostLanes));
  if (lanes < 2) return partition_without_branches(elements, passes, ops);
  std::vector<std::size_t> borders(lanes);
  parallel_tasks(lanes, ops, [&](std::size_t lane, C& branch) {
    std::size_t front = lane * kRun;
    std::size_t front_end = front + kRun;
    for (std::size_t run = front; run < size; run += lanes * kRun) {
      for_each_passing(elements.subspan(run, std::min(kRun, size - run)), passes, [&](T& element) {
        std::swap(element, elements[front++]);
        if (front == front_end) [[unlikely]] {
          front_end += lanes * kRun;
          front = front_end - kRun;
        }
      });
      branch.add(std::min(kRun, size - run));
    }
    borders[lane] = std::min(front, size);
  });
  const auto [first, last] = std::ranges::minmax(borders);
  return first + partition_without_branches(elements.subspan(first, last - first), passes, ops);
}

/// A key whose rank is probably near `rank`, taken from a sorted sample. A short array gets the median of three
/// instead.
template <class T>
auto pivot_near(std::span<T> elements, std::size_t rank, const auto& key_of) {
  using Key = std::remove_cvref_t<decltype(key_of(elements.front()))>;
  constexpr std::size_t kSamples = 31;
  if (elements.size() < 32 * kSamples) {
    const Key a = key_of(elements.front());
    const Key b = key_of(elements[elements.size() / 2]);
    const Key c = key_of(elements.back());
    return std::max(std::min(a, b), std::min(std::max(a, b), c));
  }
  std::array<Key, kSamples> sample;
  for (std::size_t i = 0; i < kSamples; ++i)
    sample[i] = key_of(elements[sample_position(i, kSamples, elements.size())]);
  std::ranges::sort(sample);
  // The pivot is aimed a little toward the middle, so that `rank` probably falls into the smaller part.
  return sample[1 + rank * (kSamples - 2) / elements.size()];
}

}  // namespace detail

/// Reorders the elements so that no key among the first `count` is above a key among the others.
template <class T>
void select_smallest(std::span<T> elements, std::size_t count, const auto& key_of, Counter auto& ops) {
  constexpr int kMostRounds = 64;
  for (int round = 0; count > 0 && count < elements.size(); ++round) {
    if (round == kMostRounds) {
      const auto less = [&](const T& a, const T& b) { return key_of(a) < key_of(b); };
      return std::nth_element(elements.begin(), elements.begin() + count, elements.end(), counted(less, ops));
    }
    const auto pivot = detail::pivot_near(elements, count, key_of);
    std::size_t front = detail::partition_in_lanes(elements, [=](const T& e) { return key_of(e) < pivot; }, ops);
    // If the pivot is the least key, split off all its copies instead, so that the round still makes progress.
    if (front == 0) {
      front = detail::partition_in_lanes(elements, [=](const T& e) { return key_of(e) <= pivot; }, ops);
      if (count <= front) return;
    }
    if (count < front) {
      elements = elements.first(front);
    } else {
      elements = elements.subspan(front);
      count -= front;
    }
  }
}

}  // namespace geobound
