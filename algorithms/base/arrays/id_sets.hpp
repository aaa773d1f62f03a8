/// Subsets of the objects, as arrays of ids.
#pragma once

#include <bit>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {

/// The ids 0, ..., count - 1.
Buffer<Id> all_ids(std::size_t count, Counter auto& ops) {
  return tabulate(checked_object_count(count), ops, [](std::size_t i) { return static_cast<Id>(i); });
}

/// The ids below `count` for which passes(id) holds, ascending. One parallel pass keeps a bit for each id and counts
/// the ids of each block; prefix sums then tell each block where to write.
Buffer<Id> ids_where(std::size_t count, Counter auto& ops, const auto& passes) {
  constexpr std::size_t kWordBits = 64;
  Buffer<std::uint64_t> passed(ceil_div(checked_object_count(count), kWordBits));
  Buffer<std::size_t> first_of_block(ceil_div(count, kGrain));
  parallel_blocks(count, kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    std::size_t found = 0;
    for (std::size_t first = begin; first < end; first += kWordBits) {
      std::uint64_t bits = 0;
      for (std::size_t i = first; i < std::min(end, first + kWordBits); ++i) {
        bits |= std::uint64_t{passes(static_cast<Id>(i))} << (i - first);
      }
      passed[first / kWordBits] = bits;
      found += std::popcount(bits);
    }
    first_of_block[begin / kGrain] = found;
    branch.add(end - begin);
  });
  Buffer<Id> ids(prefix_sums(first_of_block, ops));
  parallel_blocks(count, kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    std::size_t next = first_of_block[begin / kGrain];
    for (std::size_t first = begin; first < end; first += kWordBits) {
      for (std::uint64_t bits = passed[first / kWordBits]; bits != 0; bits &= bits - 1) {
        ids[next++] = static_cast<Id>(first + std::countr_zero(bits));
      }
    }
    branch.add(end - begin);
  });
  return ids;
}

/// The positions at which runs of equal elements start, followed by `size`: the array {a, a, b} gives {0, 2, 3}.
/// is_boundary(i) says whether elements i - 1 and i differ.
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
