/// One multi-way split of a kd-tree, in linear time. A counting sort deals the ids into cells by their keys. That puts
/// nearly all of them into the right part, and only a cell on the border between two parts needs exact comparisons.
#pragma once

#include <vector>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"

namespace geobound::detail {

/// An id on its way into a cell. It is number `place` among those that its block sends there.
struct DealtId {
  Id id;
  std::uint16_t cell;
  std::uint16_t place;
};

/// Calls use(i, load(i)) for each i in [begin, end), with four loads ahead of their uses. Otherwise each load would
/// wait behind a store whose address is not known yet.
[[gnu::always_inline]] inline void load_then_use(std::size_t begin, std::size_t end, const auto& load,
                                                 const auto& use) {
  for (; begin + 4 <= end; begin += 4) {
    const std::array loaded{load(begin), load(begin + 1), load(begin + 2), load(begin + 3)};
    for (std::size_t i = 0; i < 4; ++i) use(begin + i, loaded[i]);
  }
  for (; begin < end; ++begin) use(begin, load(begin));
}

/// Sorts the ids by cell_of(key_at(id)), which is below `cells`. Returns the position at which each cell ends.
template <Counter C>
std::vector<std::uint32_t> deal_into_cells(std::span<Id> ids, const auto& key_at, const FittedQuantiser& cell_of,
                                           std::size_t cells, std::span<DealtId> dealt, C& ops) {
  constexpr std::size_t kBlock = 4 * kGrain;
  constexpr std::size_t kLookAhead = 24;
  const std::size_t blocks = ceil_div(ids.size(), kBlock);
  std::vector<std::uint32_t> starts(blocks * cells);
  parallel_blocks(ids.size(), kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    const FittedQuantiser own = cell_of;
    for (std::size_t i = begin; i < end; ++i) {
      if (i + kLookAhead < end) prefetch_line(key_at(ids[i + kLookAhead]));
      dealt[i].id = ids[i];
      dealt[i].cell = static_cast<std::uint16_t>(own(*key_at(ids[i])));
    }
    std::uint32_t* const loads = &starts[begin / kBlock * cells];
    load_then_use(
        begin, end, [&](std::size_t i) { return dealt[i].cell; },
        [&](std::size_t i, std::uint16_t cell) { dealt[i].place = static_cast<std::uint16_t>(loads[cell]++); });
    branch.add(end - begin);
  });
  std::vector<std::uint32_t> ends(cells);
  for (std::uint32_t cell = 0, total = 0; cell < cells; ++cell) {
    for (std::size_t block = 0; block < blocks; ++block) total += std::exchange(starts[block * cells + cell], total);
    ends[cell] = total;
  }
  ops.add(starts.size());
  parallel_blocks(ids.size(), kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    const std::uint32_t* const first = &starts[begin / kBlock * cells];
    load_then_use(
        begin, end, [&](std::size_t i) { return std::pair(first[dealt[i].cell] + dealt[i].place, dealt[i].id); },
        [&](std::size_t /*i*/, std::pair<std::uint32_t, Id> move) { ids[move.first] = move.second; });
    branch.add(end - begin);
  });
  return ends;
}

/// Reorders the ids into parts of `part` ids each, so that no key is above a key of a later part. key_at(id) points to
/// the key, `sample` holds some of the keys, and `dealt` is working space. A cell with at most `tolerated` ids may stay
/// unordered across a border.
void split_into_parts(std::span<Id> ids, std::size_t part, std::size_t tolerated, const auto& key_at,
                      std::span<const double> sample, std::span<DealtId> dealt, Counter auto& ops) {
  constexpr std::size_t kMostCells = 256;
  const std::size_t cells = std::min(ids.size() / 2, kMostCells);
  double lo = sample[0];
  double hi = lo;
  for (const double key : sample) {
    lo = std::min(lo, key);
    hi = std::max(hi, key);
  }
  const auto ends = deal_into_cells(ids, key_at, FittedQuantiser(lo, hi, cells, sample), cells, dealt, ops);
  for (std::size_t border = part; border < ids.size(); border += part) {
    const std::size_t cell = count_leading(ends, [&](std::uint32_t end) { return end <= border; }, ops);
    const std::size_t begin = std::max<std::size_t>(cell == 0 ? 0 : ends[cell - 1], border - part);
    if (ends[cell] - begin <= tolerated) continue;
    select_smallest(ids.subspan(begin, ends[cell] - begin), border - begin, [&](Id id) { return *key_at(id); }, ops);
  }
}

}  // namespace geobound::detail
