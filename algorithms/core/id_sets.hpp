/// Subsets of the objects, as arrays of ids.
#pragma once

#include "algorithms/core/geometry.hpp"
#include "algorithms/core/limits.hpp"
#include "algorithms/core/parallel.hpp"

namespace geobound {

Buffer<Id> all_ids(std::size_t count, Counter auto& ops) {
  return tabulate(checked_object_count(count), ops, [](std::size_t i) { return static_cast<Id>(i); });
}

/// The ids below `count` that pass a test, ascending.
Buffer<Id> ids_where(std::size_t count, Counter auto& ops, const auto& passes) {
  auto slots = tabulate(checked_object_count(count) + 1, ops, [&](std::size_t i) -> std::uint32_t {
    return i < count && passes(static_cast<Id>(i)) ? 1 : 0;
  });
  Buffer<Id> ids(prefix_sums(slots, ops));
  parallel_for(count, ops, [&](std::size_t i) {
    if (slots[i] < slots[i + 1]) ids[slots[i]] = static_cast<Id>(i);
  });
  return ids;
}

/// Where each run of an array starts, and then its size. is_boundary(i) says whether elements i - 1 and i differ.
Buffer<Id> run_starts(std::size_t size, Counter auto& ops, const auto& is_boundary) {
  return ids_where(size + 1, ops, [&](Id i) { return i == 0 || i == size || is_boundary(i); });
}

/// Those of `ids` that pass a test, in the same order.
Buffer<Id> ids_where(const Buffer<Id>& ids, Counter auto& ops, const auto& passes) {
  Buffer<Id> kept = ids_where(ids.size(), ops, [&](Id i) { return passes(ids[i]); });
  parallel_for(kept.size(), ops, [&](std::size_t i) { kept[i] = ids[kept[i]]; });
  return kept;
}

}  // namespace geobound
