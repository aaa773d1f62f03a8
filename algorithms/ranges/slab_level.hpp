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
    digits_.resize(positions);
    rows_.resize(ceil_div(positions, kRowSpacing));
    std::vector<Row> seen_before(ceil_div(positions, kBlock) + 1);
    parallel_blocks(size, kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      Row seen{};
      for (std::size_t i = begin; i < end; ++i) {
        const std::uint32_t digit = digit_of(x_ranks_[i]);
        digits_[i] = static_cast<std::int8_t>(digit);
        ++seen[digit];
      }
      seen_before[begin / kBlock + 1] = seen;
      branch.add(end - begin);
    });
    for (std::size_t block = 1; block < seen_before.size(); ++block) {
      for (std::size_t digit = 0; digit < kFanOut; ++digit) seen_before[block][digit] += seen_before[block - 1][digit];
    }

    SlabLevel below{Buffer<std::uint32_t>(size), Buffer<Id>(size), child_bits()};
    parallel_blocks(positions, kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      Row seen = seen_before[begin / kBlock];
      for (std::size_t first = begin; first < end; first += kRowSpacing) {
        std::partial_sum(seen.begin(), seen.end(), rows_[first / kRowSpacing].begin());
        for (std::size_t i = first; i < std::min(first + kRowSpacing, size); ++i) {
          const std::uint32_t rank = x_ranks_[i];
          const std::uint32_t to = child_start(rank) + seen[digit_of(rank)]++ - seen_in_earlier_slabs(rank);
          below.x_ranks_[to] = rank;
          below.ids_[to] = ids_[i];
        }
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
    const std::uint32_t into_row = position % kRowSpacing;
    const auto rest = simd::tally_digits(&digits_[position - into_row], into_row, static_cast<std::int8_t>(digit));
    const std::uint32_t below = digit == 0 ? 0 : row[digit - 1];
    const std::uint32_t earlier = seen_in_earlier_slabs(x_rank);
    return {child_start(x_rank) + row[digit] - below + rest.equal - earlier, below + rest.below - digit * earlier};
  }

  [[gnu::always_inline]] void prefetch_descent(std::uint32_t position, std::uint32_t x_rank) const {
    const std::uint32_t digit = digit_of(x_rank);
    __builtin_prefetch(&rows_[position / kRowSpacing][digit]);
    __builtin_prefetch(&rows_[position / kRowSpacing][digit == 0 ? 0 : digit - 1]);
    __builtin_prefetch(&digits_[position]);
  }

  [[nodiscard]] bool has_children() const { return !rows_.empty(); }
  [[nodiscard]] unsigned slab_bits() const { return slab_bits_; }
  [[nodiscard]] unsigned child_bits() const { return slab_bits_ - kDigitBits; }
  [[nodiscard]] const Buffer<std::uint32_t>& x_ranks() const { return x_ranks_; }
  [[nodiscard]] const Buffer<Id>& ids() const { return ids_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(x_ranks_, ids_, digits_, rows_); }

 private:
  static constexpr std::size_t kRowSpacing = 64;
  using Row = std::array<std::uint32_t, kFanOut>;

  [[nodiscard]] std::uint32_t digit_of(std::uint32_t x_rank) const { return (x_rank >> child_bits()) % kFanOut; }
  [[nodiscard]] std::uint32_t child_start(std::uint32_t x_rank) const { return x_rank >> child_bits() << child_bits(); }

  /// Earlier slabs are full, so every digit occurs in them equally often.
  [[nodiscard]] std::uint32_t seen_in_earlier_slabs(std::uint32_t x_rank) const {
    return x_rank >> slab_bits_ << child_bits();
  }

  Buffer<std::uint32_t> x_ranks_;
  Buffer<Id> ids_;
  Buffer<std::int8_t> digits_;
  Buffer<Row> rows_;  // rows_[r][d]: how many of the level's first 64 r digits are at most d.
  unsigned slab_bits_;
};

}  // namespace geobound::detail
