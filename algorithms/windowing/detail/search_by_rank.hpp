/// A faster query for an EdgeTree whose segments are numbered from bottom to top. A segment's number is its rank.
///
/// The textbook query makes a separate binary search in each list on the path, with a geometric test at every step.
/// But all segments on the path meet the vertical line of the query, in the order of their ranks. So if rank 40 is
/// found to pass below the query, then so do all smaller ranks in every list, and comparing two integers replaces the
/// geometric test and the load of the segment.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "geobound/algorithms/intervals/detail/canonical_lists.hpp"

namespace geobound::detail {

/// Indices have 32 bits, so a path has at most this many lists.
inline constexpr std::size_t kMostListsOnPath = 32;

/// Drops from the front of each list the ranks for which passes_below(rank) holds. All ranks are under `rank_count`.
void skip_ranks_below(std::span<std::span<const Id>> lists, std::size_t rank_count, const auto& passes_below,
                      Counter auto& ops) {
  // The ranks under known_below pass below the query, and those from known_above on do not. Only a rank between the two
  // needs the geometric test. The subtractions are unsigned, so one comparison checks both ends.
  std::size_t known_below = 0;
  std::size_t known_above = rank_count;
  const auto is_below = [&](Id rank) {
    if (rank - known_below < known_above - known_below) [[unlikely]] {
      passes_below(rank) ? known_below = rank + 1 : known_above = rank;
    }
    return rank < known_below;
  };

  // A search in the longest list comes first, only to bring the two bounds close together.
  count_leading(std::ranges::max(lists, {}, &std::span<const Id>::size), is_below, ops);

  // The binary searches in all lists then take turns, one step each, so that their cache misses overlap. The first
  // lengths[i] entries of lists[i] are still undecided.
  std::array<std::size_t, kMostListsOnPath> lengths{};
  std::ranges::transform(lists, lengths.begin(), &std::span<const Id>::size);
  for (bool searching = true; std::exchange(searching, false);) {
    for (std::size_t i = 0; i < lists.size(); ++i) {
      if (lengths[i] == 0) continue;
      const std::size_t probe = lengths[i] / 2;
      lists[i] = lists[i].subspan((lengths[i] - probe) * static_cast<std::size_t>(is_below(lists[i][probe])));
      lengths[i] = probe;
      __builtin_prefetch(lists[i].data() + probe / 2);
      searching = true;
      ops.add();
    }
  }
}

/// Calls visit_run(list), which returns how many segments at the front of the list cross the query. The segment after
/// them passes above the query, and so do all higher ranks: a later list that starts with such a rank is skipped.
void visit_runs_by_rank(std::span<const std::span<const Id>> lists, const Buffer<Segment>& segments,
                        const auto& visit_run) {
  for (const std::span<const Id> list : lists) {
    if (!list.empty()) prefetch(&segments[list.front()]);
  }
  std::size_t known_above = segments.size();
  for (const std::span<const Id> list : lists) {
    if (list.empty() || list.front() >= known_above) continue;
    const std::size_t run = visit_run(list);
    if (run < list.size()) known_above = std::min<std::size_t>(known_above, list[run]);
  }
}

/// Searches the lists on the path from `leaf` to the root. They hold ranks, which are positions in `segments`.
void search_path_by_rank(const CanonicalLists& tree, std::size_t leaf, const Buffer<Segment>& segments,
                         const auto& passes_below, const auto& visit_run, Counter auto& ops) {
  std::array<std::span<const Id>, kMostListsOnPath> storage;
  const std::span lists(storage.data(), tree.heights());
  for (std::size_t height = 0; height < lists.size(); ++height) lists[height] = tree.list(height, leaf >> height);
  skip_ranks_below(lists, segments.size(), passes_below, ops);
  visit_runs_by_rank(lists, segments, visit_run);
}

}  // namespace geobound::detail
