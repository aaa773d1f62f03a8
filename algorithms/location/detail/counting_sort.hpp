/// The parallel counting sort behind the two grids of the default locator. Each block of items counts its own keys, and
/// the sums of these counts then tell every block where to write.
#pragma once

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound::detail {

/// Calls place(i, position) for each i < size, with the positions of a stable sort by key_of(i) < keys. Returns the
/// first position of each key, followed by `size`. Time O(size + keys).
template <Counter C>
Buffer<Id> counting_sort(std::size_t size, std::size_t keys, C& ops, const auto& key_of, const auto& place) {
  const std::size_t block = std::max({4 * kGrain, 8 * keys, ceil_div(size, 64)});
  std::vector<std::vector<Id>> next(ceil_div(size, block));
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    std::vector<Id> loads(keys);
    for (std::size_t i = begin; i < end; ++i) ++loads[key_of(i)];
    next[begin / block] = std::move(loads);
    branch.add(end - begin);
  });
  Buffer<Id> starts = tabulate(keys + 1, ops, [&](std::size_t key) {
    Id total = 0;
    if (key == keys) return total;
    for (std::vector<Id>& loads : next) total += std::exchange(loads[key], total);
    return total;
  });
  prefix_sums(starts, ops);
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    std::vector<Id>& slots = next[begin / block];
    for (std::size_t key = 0; key < keys; ++key) slots[key] += starts[key];
    for (std::size_t i = begin; i < end; ++i) place(i, slots[key_of(i)]++);
    branch.add(end - begin + keys);
  });
  return starts;
}

}  // namespace geobound::detail
