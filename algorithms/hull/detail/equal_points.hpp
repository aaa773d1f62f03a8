/// Finds repeated points by hashing. O(n) expected.
#pragma once

#include <bit>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// For each point, the smallest id of a point that equals it.
Buffer<Id> first_copies(std::span<const Point3> points, Counter auto& ops) {
  constexpr Id kFree = ~Id{0};
  const int bits = static_cast<int>(std::bit_width(2 * checked_object_count(points.size()) + 1));
  Buffer<Id> table(std::size_t{1} << bits, kFree);
  Buffer<Id> first = tabulate(points.size(), ops, [&](std::size_t i) {
    std::uint64_t hash = 0;
    for (const double coordinate : points[i]) {
      hash ^= std::bit_cast<std::uint64_t>(coordinate + 0.0);  // The sum turns -0 into 0.
      for (int round = 0; round < 2; ++round) hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15ULL;
    }
    return static_cast<Id>(hash >> (64 - bits));
  });
  for (Id id = 0; id < points.size(); ++id) {
    std::size_t slot = first[id];
    while (table[slot] != kFree && points[table[slot]] != points[id]) slot = (slot + 1) & (table.size() - 1);
    if (table[slot] == kFree) table[slot] = id;
    first[id] = table[slot];
  }
  ops.add(points.size());
  return first;
}

/// The ids of the points that equal no earlier one, ascending.
Buffer<Id> distinct_points(std::span<const Point3> points, Counter auto& ops) {
  const Buffer<Id> first = first_copies(points, ops);
  return ids_where(points.size(), ops, [&](Id id) { return first[id] == id; });
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::distinct_points, detail::first_copies);
