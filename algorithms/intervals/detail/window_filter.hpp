/// The last stage of a batch of queries to a WindowList: one SIMD kernel filters the lists of a whole group.
#pragma once

#include <span>

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound::detail {

/// A query whose window has been found. It holds all that the filter needs.
struct WindowProbe {
  static constexpr std::uint32_t kNoLater = ~0U;  // As later.begin, this says that the query ends in its window.

  IndexRange blocks;  // The window's list.
  std::int16_t from;  // The query's bounds, as cells of the window.
  std::int16_t to;
  IndexRange later;  // The intervals that begin in later windows, but within the query. They need no test.
};

/// Starts to load the first two blocks of a list. A fixed number avoids a mispredicted branch.
[[gnu::always_inline]] inline void prefetch_head(const simd::CoarseBlock* blocks, IndexRange list) {
  prefetch_line(hinted_address(blocks, list.begin));
  prefetch_line(hinted_address(blocks, list.begin + 1));
}

/// Starts to load the next blocks, up to the twelfth. The hardware prefetcher takes over on longer lists.
[[gnu::always_inline]] inline void prefetch_tail(const simd::CoarseBlock* blocks, IndexRange list) {
  prefetch_line(hinted_address(blocks, std::min(list.begin + 2, list.end - 1)));
  prefetch_line(hinted_address(blocks, std::min(list.begin + 3, list.end - 1)));
  for (std::uint32_t block = list.begin + 4; block < std::min(list.end, list.begin + 12); ++block)
    prefetch_line(blocks + block);
}

/// Appends the answers of at most kGroupSize probes, and returns how many it finished. It stops at a probe that ties with an interval
/// (see simd::select_coarse). The answer to that one is left open, and lacks only the tied intervals.
std::size_t filter_windows(std::span<const WindowProbe> probes, const simd::CoarseBlock* blocks, const Id* ids,
                           AnswerList& answers);

}  // namespace geobound::detail
