/// Puts points in the order of a packed kd-tree, as pack() does, given that they are already sorted along every axis.
/// No medians need to be selected then. A round walks through all points along one axis and deals each cell's points
/// out in that order, which cuts every cell into many equal parts at once. Each axis has two rounds, and gets a third
/// of the cuts on every path, so a plane meets O(n^(2/3)) cells. Time O(n).
#pragma once

#include <bit>

#include "geobound/algorithms/base/containers/rank_tree.hpp"

namespace geobound::detail {

/// A cell is 2^cell_bits consecutive positions of the kd-order. On entry, positions[j] is the position of the point
/// whose rank is j on the axis before this one. `next` gets the same for this axis, with every cell sorted along it.
void sort_cells(const RankBlocks<3>& along, std::size_t axis_before, unsigned cell_bits,
                std::span<const std::uint32_t> positions, std::span<std::uint32_t> next, Counter auto& ops) {
  constexpr std::size_t kMostBlocks = 32;
  const std::size_t size = positions.size();
  const std::size_t cells = ceil_div(size, std::size_t{1} << cell_bits);
  const std::size_t block = std::max(2 * kGrain, ceil_div(size, kMostBlocks));
  std::vector<Buffer<std::uint32_t>> slots(ceil_div(size, block));  // For each block of points, and each cell.
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    Buffer<std::uint32_t> seen(cells, 0);
    const std::span<std::uint32_t> own = next.subspan(begin, end - begin);
    for (std::size_t i = begin; i < end; ++i) next[i] = along.rank(i, axis_before);
    for (std::size_t i = 0; i < own.size(); ++i) {
      prefetch_ahead(positions, own, i);
      own[i] = positions[own[i]] >> cell_bits;
    }
    for (std::size_t i = begin; i < end && end < size; ++i) ++seen[next[i]];  // No block follows the last one.
    slots[begin / block] = std::move(seen);
    branch.add(end - begin + cells);
  });
  parallel_blocks(cells, kGrain / kMostBlocks, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    for (std::size_t cell = begin; cell < end; ++cell) {
      auto slot = static_cast<std::uint32_t>(cell << cell_bits);
      for (Buffer<std::uint32_t>& seen : slots) slot += std::exchange(seen[cell], slot);
    }
    branch.add((end - begin) * slots.size());
  });
  parallel_blocks(size, block, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    std::uint32_t* const slot_of = slots[begin / block].data();
    for (std::uint32_t& entry : next.subspan(begin, end - begin)) entry = slot_of[entry]++;
    branch.add(end - begin);
  });
}

/// Writes the points to `packed`. sorted[a] must hold at position i the point whose rank on axis a is i.
void write_in_kd_order(const std::array<RankBlocks<3>, 3>& sorted, std::span<RankPoint<3>> packed, Counter auto& ops) {
  constexpr unsigned kLeafBits = std::countr_zero(RankBlocks<3>::kSize);
  constexpr unsigned kRounds = 6;
  const std::size_t size = packed.size();
  const unsigned cuts = std::countr_zero(std::bit_ceil(ceil_div(size, RankBlocks<3>::kSize)));
  const auto cuts_in = [&](unsigned round) { return (cuts + kRounds - 1 - round) / kRounds; };

  // Round 0 has a single cell, and sorting that by x leaves each point at its x-rank.
  auto positions = tabulate(size, ops, [](std::size_t i) { return static_cast<std::uint32_t>(i); });
  Buffer<std::uint32_t> next(size);
  std::size_t axis = 0;
  unsigned cell_bits = kLeafBits + cuts;
  for (unsigned round = 1; round < kRounds && cuts_in(round) > 0; ++round) {
    cell_bits -= cuts_in(round - 1);
    sort_cells(sorted[round % 3], axis, cell_bits, positions, next, ops);
    positions.swap(next);
    axis = round % 3;
  }
  const RankBlocks<3>& last = sorted[axis];
  parallel_for(size, ops, [&](std::size_t i) {
    prefetch_ahead(packed, positions, i);
    RankPoint<3>& point = packed[positions[i]];
    for (std::size_t each = 0; each < 3; ++each) point.point[each] = last.rank(i, each);
    point.id = last.ids()[i];
  });
}

}  // namespace geobound::detail
