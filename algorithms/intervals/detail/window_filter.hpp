/// The last stage of a batch of queries to a WindowList: one SIMD kernel filters the lists of many queries.
#pragma once

#include <span>

#include "geobound/algorithms/base/parallel/function_ref.hpp"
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

/// Starts to load the first two and the last two blocks of a list, since a fixed number avoids a mispredicted branch,
/// and then any others up to the twelfth. The hardware prefetcher takes over from there.
[[gnu::always_inline]] inline void prefetch_list(const simd::CoarseBlock* blocks, IndexRange list) {
  prefetch_line(hinted_address(blocks, list.begin));
  prefetch_line(hinted_address(blocks, std::size_t{list.begin} + 1));
  prefetch_line(hinted_address(blocks, std::size_t{list.end} - 2));
  prefetch_line(hinted_address(blocks, std::size_t{list.end} - 1));
  if (list.size() <= 4) return;
  for (const simd::CoarseBlock& block : std::span(blocks + list.begin + 2, std::min(list.size() - 4, 10U)))
    prefetch_line(&block);
}

/// A list is filtered in parts of this many blocks, so that a tie has only its own part tested again.
inline constexpr std::uint32_t kBlocksPerPart = 8;

/// Takes the number of a probe and some blocks in which it ties (see simd::select_coarse). It must add those of the
/// tied intervals that meet the query to the open answer.
using TieSettler = FunctionRef<std::size_t, IndexRange>;

/// Appends one answer for each probe.
void filter_windows(std::span<const WindowProbe> probes, const simd::CoarseBlock* blocks, const Id* ids,
                    AnswerList& answers, TieSettler settle);

}  // namespace geobound::detail
