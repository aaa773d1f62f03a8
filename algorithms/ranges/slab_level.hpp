/// One level of a SlabTree. The points are cut by x-rank into slabs of a fixed power-of-two size, and each slab is in
/// y order. A point's digit says which of its slab's 64 children it is in. Digit counts at every 64th position give,
/// in two cache misses, where any position falls in any child: fractional cascading with a fan-out of 64.
#pragma once

#include <array>
#include <numeric>
#include <vector>

#include "algorithms/core/parallel.hpp"
#include "algorithms/core/simd.hpp"

namespace geobound::detail {

class SlabLevel {
 public:
  static constexpr unsigned kDigitBits = 6;
  static constexpr std::uint32_t kFanOut = 1U << kDigitBits;

  /// The slabs have 2^slab_bits points.
  SlabLevel(Buffer<std::uint32_t> x_ranks, Buffer<Id> ids, unsigned slab_bits)
      : x_ranks_(std::move(x_ranks)), ids_(std::move(ids)), slab_bits_(slab_bits) {}

  /// Builds this level's counts, and returns the level below.
  template <Counter C>
  SlabLevel split(C& ops) {
    constexpr std::size_t kBlock = 2 * kGrain;
    const std::size_t size = ids_.size();
    const std::size_t positions = size + 1;
    rows_.resize(ceil_div(positions, kRowSpacing));
    std::vector<Counts> seen_before(ceil_div(positions, kBlock) + 1);
    parallel_blocks(size, kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      Counts seen{};
      for (std::size_t i = begin; i < end; ++i) ++seen[digit_of(x_ranks_[i])];
      seen_before[begin / kBlock + 1] = seen;
      branch.add(end - begin);
    });
    for (std::size_t block = 1; block < seen_before.size(); ++block) {
      for (std::size_t digit = 0; digit < kFanOut; ++digit) seen_before[block][digit] += seen_before[block - 1][digit];
    }

    SlabLevel below{Buffer<std::uint32_t>(size), Buffer<Id>(size), child_bits()};
    parallel_blocks(positions, kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      Counts seen = seen_before[begin / kBlock];
      for (std::size_t first = begin; first < end; first += kRowSpacing) {
        fill_row(first, seen, below);
      }
      branch.add(end - begin);
    });
    return below;
  }

  struct Descent {
    std::uint32_t position;     // In the level below.
    std::uint32_t to_the_left;  // Points of the slab before the position that are in children further left.
  };

  /// Follows a position of the slab that holds `x_rank` into the child that holds it.
  [[nodiscard]] Descent descend(std::uint32_t position, std::uint32_t x_rank) const {
    const std::uint32_t digit = digit_of(x_rank);
    const Row& row = rows_[position / kRowSpacing];

    const auto rest = simd::tally_digits(row.digits.data(), position % kRowSpacing, static_cast<std::int8_t>(digit));
    const std::uint32_t below = digit == 0 ? 0 : row.at_most[digit - 1];
    const std::uint32_t earlier = seen_in_earlier_slabs(x_rank);
    return {child_start(x_rank) + row.at_most[digit] - below + rest.equal - earlier,
            below + rest.below - digit * earlier};
  }

  [[gnu::always_inline]] void prefetch_descent(std::uint32_t position, std::uint32_t x_rank) const {
    const std::uint32_t digit = digit_of(x_rank);
    const Row& row = rows_[position / kRowSpacing];
    __builtin_prefetch(&row.at_most[digit]);
    __builtin_prefetch(&row.at_most[digit == 0 ? 0 : digit - 1]);
    __builtin_prefetch(&row.digits);
  }

  [[nodiscard]] bool has_children() const { return !rows_.empty(); }
  [[nodiscard]] unsigned slab_bits() const { return slab_bits_; }
  [[nodiscard]] unsigned child_bits() const { return slab_bits_ - kDigitBits; }
  [[nodiscard]] const Buffer<std::uint32_t>& x_ranks() const { return x_ranks_; }
  [[nodiscard]] const Buffer<Id>& ids() const { return ids_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(x_ranks_, ids_, rows_); }

 private:
  static constexpr std::size_t kRowSpacing = 64;
  using Counts = std::array<std::uint32_t, kFanOut>;

  struct Row {
    Counts at_most;  // at_most[d]: how many digits of the level, before this row, are at most d.
    std::array<std::int8_t, kRowSpacing> digits;
  };

  /// Also deals the row's points out to their children. `seen` counts the digits so far.
  void fill_row(std::size_t first, Counts& seen, SlabLevel& below) {
    Row row{};
    std::partial_sum(seen.begin(), seen.end(), row.at_most.begin());
    const std::size_t count = std::min(kRowSpacing, ids_.size() - first);
    const unsigned shift = child_bits();
    const std::uint32_t earlier = seen_in_earlier_slabs(static_cast<std::uint32_t>(first));
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint32_t child = x_ranks_[first + i] >> shift;
      const std::uint32_t to = (child << shift) + seen[child % kFanOut]++ - earlier;
      row.digits[i] = static_cast<std::int8_t>(child % kFanOut);
      below.x_ranks_[to] = x_ranks_[first + i];
      below.ids_[to] = ids_[first + i];
    }
    rows_[first / kRowSpacing] = row;
  }

  [[nodiscard]] std::uint32_t digit_of(std::uint32_t x_rank) const { return (x_rank >> child_bits()) % kFanOut; }
  [[nodiscard]] std::uint32_t child_start(std::uint32_t x_rank) const { return x_rank >> child_bits() << child_bits(); }

  /// Earlier slabs are full, so every digit occurs in them equally often.
  [[nodiscard]] std::uint32_t seen_in_earlier_slabs(std::uint32_t x_rank) const {
    return x_rank >> slab_bits_ << child_bits();
  }

  Buffer<std::uint32_t> x_ranks_;
  Buffer<Id> ids_;
  Buffer<Row> rows_;
  unsigned slab_bits_;
};

}  // namespace geobound::detail
