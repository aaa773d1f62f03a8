/// Turns query boxes into boxes of ranks. A side that lies beyond all points needs no search, and such sides are
/// common: every three-sided query has one, and a strip has two.
#pragma once

#include "geobound/algorithms/base/containers/rank_index.hpp"

namespace geobound::detail {

/// Sets ranks[i][axis] to the ranks of the keys that lie within box i. The searches for the lower or the upper sides
/// are left out if the whole group can do without them.
template <std::size_t D>
void rank_sides(const RankIndex& index, std::span<const Box<D>> group, std::size_t axis, std::span<RankBox<D>> ranks,
                Counter auto& ops) {
  const std::span<const double> keys = index.keys();
  const auto lo_of = [&](std::size_t i) { return group[i].lo[axis]; };
  const auto hi_of = [&](std::size_t i) { return group[i].hi[axis]; };
  const auto cuts_below = [&](const Box<D>& box) { return keys.front() < box.lo[axis]; };
  const auto cuts_above = [&](const Box<D>& box) { return box.hi[axis] < keys.back(); };
  const bool below = !keys.empty() && std::ranges::any_of(group, cuts_below);
  const bool above = !keys.empty() && std::ranges::any_of(group, cuts_above);
  std::array<std::uint32_t, kGroupSize> begins;
  std::array<std::uint32_t, kGroupSize> ends;
  if (below) index.count_below(group.size(), lo_of, begins, ops);
  if (above) index.count_up_to(group.size(), hi_of, ends, ops);
  for (std::size_t i = 0; i < group.size(); ++i)
    ranks[i][axis] = {below ? begins[i] : 0, above ? ends[i] : static_cast<std::uint32_t>(keys.size())};
  ops.add(group.size());
}

/// The boxes of a group in rank space. axes[a] holds the points' coordinates on axis a.
template <std::size_t D>
std::array<RankBox<D>, kGroupSize> rank_boxes(const std::array<RankIndex, D>& axes, std::span<const Box<D>> group,
                                              Counter auto& ops) {
  std::array<RankBox<D>, kGroupSize> ranks;
  for (std::size_t axis = 0; axis < D; ++axis) rank_sides<D>(axes[axis], group, axis, ranks, ops);
  return ranks;
}

}  // namespace geobound::detail
