/// Fork-join parallelism for constructions, on oneTBB. Work is always cut at the same places, whatever the number of
/// threads, so a structure and its operation count come out the same everywhere.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/parallel/function_ref.hpp"
#include "geobound/algorithms/base/query/counter.hpp"

namespace geobound {

/// Fewer elements than this are not worth a task.
inline constexpr std::size_t kGrain = 8192;

namespace detail {
void run_both(FunctionRef<> left, FunctionRef<> right);
void run_tasks(std::size_t count, FunctionRef<std::size_t> task);

/// Writes to every page of fresh memory, one huge page for each task, so that the system provides the pages in
/// parallel. Otherwise, threads that write all over an array would fault on the same page at once, and each zero it.
void touch_pages(std::span<std::byte> memory);
}  // namespace detail

constexpr std::size_t ceil_div(std::size_t value, std::size_t divisor) { return (value + divisor - 1) / divisor; }

/// Runs left(branch) and right(branch), each with a counter of its own. `size` is the number of elements that the two
/// handle together. Below kGrain they run one after the other, but the span is still counted as if side by side.
template <Counter C>
void fork_join(std::size_t size, C& ops, const auto& left, const auto& right) {
  std::array<C, 2> branches{};
  if (size < kGrain) {
    left(branches[0]);
    right(branches[1]);
  } else {
    detail::run_both([&] { left(branches[0]); }, [&] { right(branches[1]); });
  }
  ops.join(branches);
}

/// Runs task(i, branch) for every i < count, in parallel. `branch` is the task's own counter.
template <Counter C>
void parallel_tasks(std::size_t count, C& ops, const auto& task) {
  std::vector<C> branches(C::kCounts ? count : 0);
  detail::run_tasks(count, [&](std::size_t i) {
    C branch;
    task(i, branch);
    if constexpr (C::kCounts) branches[i] = branch;
  });
  ops.join(branches);
}

/// Cuts [0, size) into blocks of `block` elements, and runs body(begin, end, branch) on each, in parallel.
template <Counter C>
void parallel_blocks(std::size_t size, std::size_t block, C& ops, const auto& body) {
  parallel_tasks(ceil_div(size, block), ops,
                 [&](std::size_t i, C& branch) { body(i * block, std::min(size, (i + 1) * block), branch); });
}

/// Runs body(i) for every i < size, in parallel, and counts one operation for each.
template <Counter C>
void parallel_for(std::size_t size, C& ops, const auto& body) {
  parallel_blocks(size, kGrain, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    for (std::size_t i = begin; i < end; ++i) body(i);
    branch.add(end - begin);
  });
}

/// Returns the Buffer that holds element(0), ..., element(size - 1), which are computed in parallel.
auto tabulate(std::size_t size, Counter auto& ops, const auto& element) {
  Buffer<decltype(element(size))> result(size);
  parallel_for(size, ops, [&](std::size_t i) { result[i] = element(i); });
  return result;
}

/// The function from i to array[i], for helpers that take their input as a function. It does not copy the array.
auto element_of(const auto& array) {
  return [elements = array.data()](std::size_t i) { return elements[i]; };
}

/// Call this in step i of a loop over array[order[i]]. It starts to load the element that is needed 24 steps later.
[[gnu::always_inline]] inline void prefetch_ahead(const auto& array, const auto& order, std::size_t i) {
  constexpr std::size_t kLookAhead = 24;
  prefetch(&array[order[std::min(i + kLookAhead, order.size() - 1)]]);
}

/// The function from i to array[order[i]]. It prefetches later elements, which pays if it is called with ascending i.
auto gathered(const auto& array, const auto& order) {
  return [array = std::span(array), order = std::span(order)](std::size_t i) {
    prefetch_ahead(array, order, i);
    return array[order[i]];
  };
}

/// Replaces every value by the sum of those before it, and returns the sum of all: {3, 1, 2} becomes {0, 3, 4}, and 6
/// is returned. Each block is summed on its own, and is then raised by the total of the blocks before it.
template <class T, Counter C>
T prefix_sums(Buffer<T>& values, C& ops) {
  std::vector<T> carry(ceil_div(values.size(), kGrain));
  parallel_blocks(values.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    T sum{};
    for (std::size_t i = begin; i < end; ++i) sum += std::exchange(values[i], sum);
    carry[begin / kGrain] = sum;
    branch.add(end - begin);
  });
  T total{};
  for (T& sum : carry) total += std::exchange(sum, total);
  ops.add(carry.size());
  parallel_for(values.size(), ops, [&](std::size_t i) { values[i] += carry[i / kGrain]; });
  return total;
}

}  // namespace geobound
