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

/// Faults fresh memory in, a huge page to a task. Threads that scatter would all fault on the same page at once, and
/// each would zero it.
void touch_pages(std::span<std::byte> memory);
}  // namespace detail

constexpr std::size_t ceil_div(std::size_t value, std::size_t divisor) { return (value + divisor - 1) / divisor; }

/// Runs left(ops) and right(ops), side by side if they handle `size` >= kGrain elements together.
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

/// Runs task(i, ops) for every i < count.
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

/// Runs body(begin, end, ops) on the consecutive blocks of `block` elements that make up [0, size).
template <Counter C>
void parallel_blocks(std::size_t size, std::size_t block, C& ops, const auto& body) {
  parallel_tasks(ceil_div(size, block), ops,
                 [&](std::size_t i, C& branch) { body(i * block, std::min(size, (i + 1) * block), branch); });
}

/// Runs body(i) for every i < size, at one operation each.
template <Counter C>
void parallel_for(std::size_t size, C& ops, const auto& body) {
  parallel_blocks(size, kGrain, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    for (std::size_t i = begin; i < end; ++i) body(i);
    branch.add(end - begin);
  });
}

/// The array element(0), ..., element(size - 1).
auto tabulate(std::size_t size, Counter auto& ops, const auto& element) {
  Buffer<decltype(element(size))> result(size);
  parallel_for(size, ops, [&](std::size_t i) { result[i] = element(i); });
  return result;
}

/// The function from i to array[i].
auto element_of(const auto& array) {
  return [elements = array.data()](std::size_t i) { return elements[i]; };
}

/// For a loop over array[order[i]]: starts to load what a later step needs.
[[gnu::always_inline]] inline void prefetch_ahead(const auto& array, const auto& order, std::size_t i) {
  constexpr std::size_t kLookAhead = 24;
  prefetch(&array[order[std::min(i + kLookAhead, order.size() - 1)]]);
}

/// The function from i to array[order[i]], for a loop that counts upward.
auto gathered(const auto& array, const auto& order) {
  return [array = std::span(array), order = std::span(order)](std::size_t i) {
    prefetch_ahead(array, order, i);
    return array[order[i]];
  };
}

/// Replaces every value by the sum of those before it, and returns the sum of all.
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
