/// Points in rank space, as the layers of a range tree hold them. A point's rank on an axis is its position when all
/// points are sorted along that axis.
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"

namespace geobound::detail {

struct RankedId {
  std::uint32_t rank;
  Id id;
};

inline constexpr auto kByRank = [](const RankedId& a, const RankedId& b) { return a.rank < b.rank; };

/// table[axis][id] is the rank of point `id` on that axis.
template <std::size_t D>
using RankTable = std::array<Buffer<std::uint32_t>, D>;

/// Returns the positions in `run`, which is sorted by rank, whose ranks lie in `wanted`. If the run holds all points, a
/// point's position is its rank, and no search is needed.
IndexRange find_ranks(std::span<const RankedId> points, IndexRange run, IndexRange wanted, Counter auto& ops) {
  if (run.size() == points.size()) return wanted;
  const auto position = [&](std::uint32_t rank) {
    return run.begin + count_leading(slice(points, run), [rank](const RankedId& p) { return p.rank < rank; }, ops);
  };
  return {position(wanted.begin), position(wanted.end)};
}

}  // namespace geobound::detail
