/// The rank of a value among sorted keys. A table over equally wide cells narrows the search to one cell, and binary
/// search does the rest: two cache misses on smooth keys, O(log n) on any. A group of searches advances in lock step.
#pragma once

#include <array>
#include <span>

#include "algorithms/core/batch.hpp"
#include "algorithms/core/quantiser.hpp"
#include "algorithms/core/search.hpp"

namespace geobound {

class RankIndex {
 public:
  RankIndex() = default;

  RankIndex(Buffer<double> sorted, Counter auto& ops) : keys_(std::move(sorted)) {
    const std::size_t size = keys_.size();
    const std::size_t cells = size / kKeysPerCell + 1;
    first_in_cell_.resize(cells + 1);
    if (size > 0) {
      const std::size_t outliers = size >> 12;  // A few far keys must not squeeze the rest into one cell.
      cell_of_ = Quantiser(keys_[outliers], keys_[size - 1 - outliers], cells);
    }
    parallel_blocks(cells, kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      const auto keys_before = [&](std::size_t cell) {
        return count_leading(keys_, [&](double key) { return cell_of_(key) < cell; }, branch);
      };
      const std::uint32_t first = keys_before(begin);
      std::uint32_t next = keys_before(end);
      std::fill_n(&first_in_cell_[begin], end - begin, next);
      const Quantiser cell_of = cell_of_;
      std::vector<std::uint32_t> key_cells(next - first);
      std::transform(keys_.data() + first, keys_.data() + next, key_cells.begin(), cell_of);
      for (std::uint32_t i = next; i > first; --i) first_in_cell_[key_cells[i - 1 - first]] = i - 1;
      branch.add(next - first + end - begin);
      for (std::size_t cell = end; cell-- > begin;) first_in_cell_[cell] = next = std::min(next, first_in_cell_[cell]);
    });
    first_in_cell_[cells] = static_cast<std::uint32_t>(size);
  }

  /// ranks[i] becomes the number of keys < value_of(i), for i < count <= kGroupSize.
  void count_below(std::size_t count, const auto& value_of, std::span<std::uint32_t> ranks, Counter auto& ops) const {
    search(count, value_of, std::less<>(), ranks, ops);
  }

  /// ranks[i] becomes the number of keys <= value_of(i), for i < count <= kGroupSize.
  void count_up_to(std::size_t count, const auto& value_of, std::span<std::uint32_t> ranks, Counter auto& ops) const {
    search(count, value_of, std::less_equal<>(), ranks, ops);
  }

  [[nodiscard]] std::span<const double> keys() const { return keys_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(keys_, first_in_cell_); }

 private:
  static constexpr std::size_t kKeysPerCell = 4;
  static constexpr std::uint32_t kScanned = 8;

  void search(std::size_t count, const auto& value_of, auto before, std::span<std::uint32_t> ranks,
              Counter auto& ops) const {
    std::array<std::uint32_t, kGroupSize> lengths;
    for (std::size_t i = 0; i < count; ++i) {
      ranks[i] = cell_of_(value_of(i));
      __builtin_prefetch(&first_in_cell_[ranks[i]]);
    }
    std::array<std::uint8_t, kGroupSize> crowded;
    std::size_t crowded_count = 0;
    const auto await_next_probe = [&](std::size_t i) {
      const bool halve = lengths[i] > kScanned;
      __builtin_prefetch(hinted_address(keys_.data(), ranks[i] + (halve ? lengths[i] / 2 : 0)));
      __builtin_prefetch(hinted_address(keys_.data(), ranks[i] + (halve ? lengths[i] / 2 : kScanned - 1)));
      crowded[crowded_count] = static_cast<std::uint8_t>(i);
      crowded_count += halve ? 1 : 0;
    };
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t cell = ranks[i];
      ranks[i] = first_in_cell_[cell];
      lengths[i] = first_in_cell_[cell + 1] - ranks[i];
      await_next_probe(i);
    }
    while (crowded_count > 0) {
      ops.add(crowded_count);
      for (const std::size_t i : std::span(crowded).first(std::exchange(crowded_count, 0))) {
        const std::uint32_t half = lengths[i] / 2;
        ranks[i] += before(keys_[ranks[i] + half], value_of(i)) ? half : 0;
        lengths[i] -= half;
        await_next_probe(i);
      }
    }
    // Keys past the remaining range fail the test anyway, so a fixed number is scanned, with no branch to mispredict.
    for (std::size_t i = 0; i < count; ++i) {
      const double value = value_of(i);
      const std::span<const double> rest = std::span(keys_).subspan(ranks[i]);
      const auto passes = [&](double key) { return before(key, value); };
      ranks[i] += rest.size() >= kScanned ? count_passing(rest.first<kScanned>(), passes) : count_passing(rest, passes);
      ops.add(1 + lengths[i]);
    }
  }

  static std::uint32_t count_passing(const auto& keys, const auto& passes) {
    std::uint32_t total = 0;
#pragma GCC unroll 8
    for (const double key : keys) total += passes(key) ? 1 : 0;
    return total;
  }

  Buffer<double> keys_;
  Buffer<std::uint32_t> first_in_cell_;
  Quantiser cell_of_;
};

/// For each box of a group, the ranks of the keys that lie within it on one axis.
template <std::size_t D>
std::array<IndexRange, kGroupSize> ranks_within(const RankIndex& keys, std::span<const Box<D>> group, std::size_t axis,
                                                Counter auto& ops) {
  std::array<std::uint32_t, kGroupSize> begins;
  std::array<std::uint32_t, kGroupSize> ends;
  keys.count_below(group.size(), [&](std::size_t i) { return group[i].lo[axis]; }, begins, ops);
  keys.count_up_to(group.size(), [&](std::size_t i) { return group[i].hi[axis]; }, ends, ops);
  std::array<IndexRange, kGroupSize> ranks;
  for (std::size_t i = 0; i < group.size(); ++i) ranks[i] = {begins[i], ends[i]};
  return ranks;
}

}  // namespace geobound
