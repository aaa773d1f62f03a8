/// The inner loop of the parallel hull, which filters lists of conflicts.
#pragma once

#include <bit>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// Calls take(id), in order, for each id for which passes(items[id]) is true. The results of up to 64 tests are first
/// collected in a bit mask, which avoids an unpredictable branch after each test.
template <class T>
[[gnu::always_inline]] inline void for_each_passing(std::span<const Id> ids, const T* items, const auto& passes,
                                                    const auto& take) {
  constexpr std::size_t kChunk = 64;
  for (std::size_t first = 0; first < ids.size(); first += kChunk) {
    const Id* const chunk = &ids[first];
    const std::size_t ahead = first + 2 * kChunk <= ids.size() ? kChunk : 0;
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < std::min(ids.size() - first, kChunk); ++i) {
      __builtin_prefetch(&items[chunk[i + ahead]]);
      bits |= std::uint64_t{passes(items[chunk[i]])} << i;
    }
    for (; bits != 0; bits &= bits - 1) take(chunk[std::countr_zero(bits)]);
  }
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::for_each_passing);
