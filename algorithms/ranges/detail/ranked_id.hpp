/// Points in rank space, as the layers of a range tree hold them.
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"

namespace geobound::detail {

struct RankedId {
  std::uint32_t rank;
  Id id;
};

inline constexpr auto kByRank = [](const RankedId& a, const RankedId& b) { return a.rank < b.rank; };

/// ranks[axis][id]
template <std::size_t D>
using RankTable = std::array<Buffer<std::uint32_t>, D>;

/// The positions in a sorted run whose ranks are `wanted`. In a run of all points, position and rank are the same.
IndexRange find_ranks(std::span<const RankedId> points, IndexRange run, IndexRange wanted, Counter auto& ops) {
  if (run.size() == points.size()) return wanted;
  const auto position = [&](std::uint32_t rank) {
    return run.begin + count_leading(slice(points, run), [rank](const RankedId& p) { return p.rank < rank; }, ops);
  };
  return {position(wanted.begin), position(wanted.end)};
}

}  // namespace geobound::detail
