/// One level of a SlabTree. The points are cut by x-rank into vertical slabs of one power-of-two size, and each slab is
/// sorted by y. A slab has 64 children, the narrower slabs of the next level, and a point's digit (0 to 63) says which
/// child holds it. At every 64th position, a row stores how often each digit has occurred so far. From one row, in
/// about two cache misses, a position is translated into any child: this is fractional cascading with a fan-out of 64.
#pragma once

#include <array>
#include <functional>
#include <numeric>
#include <vector>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/ranges/detail/ranked_id.hpp"

namespace geobound::detail {

class SlabLevel {
 public:
  static constexpr unsigned kDigitBits = 6;
  static constexpr std::uint32_t kFanOut = 1U << kDigitBits;
  static constexpr unsigned kLeafBits = 8;
  static constexpr std::size_t kRowSpacing = 64;
  using Counts = std::array<std::uint32_t, kFanOut>;

  struct Row {
    Counts at_most;  // at_most[d]: how many digits of the level, before this row, are at most d.
    std::array<std::int8_t, kRowSpacing> digits;
  };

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
    ops.add(seen_before.size() * kFanOut);
    for (std::size_t block = 1; block < seen_before.size(); ++block) {
      for (std::size_t digit = 0; digit < kFanOut; ++digit) seen_before[block][digit] += seen_before[block - 1][digit];
    }

    SlabLevel below{Buffer<std::uint32_t>(size), Buffer<Id>(size), child_bits()};
    touch_pages(std::as_writable_bytes(std::span(below.x_ranks_)));
    touch_pages(std::as_writable_bytes(std::span(below.ids_)));
    parallel_blocks(positions, kBlock, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      deal_block(begin, end, seen_before[begin / kBlock], seen_before[begin / kBlock + 1], below);
      branch.add(end - begin);
    });
    return below;
  }

  struct Descent {
    IndexRange positions;       // In the level below.
    std::uint32_t to_the_left;  // How many of the points belong to children further left.
  };

  /// Follows some positions of the slab that holds `x_rank` into the child that holds it.
  [[nodiscard]] Descent descend(IndexRange positions, std::uint32_t x_rank) const;

  /// Of `count` points from position `first` on, selects those whose x-rank is in `ranks` (see emit_selected).
  std::size_t select(std::size_t first, std::size_t count, IndexRange ranks, Id* out) const;

  /// Starts loading what descend() reads for the first and the last of the ranks.
  [[gnu::always_inline]] void prefetch_descent(std::uint32_t position, IndexRange ranks) const {
    const Row& row = rows_[position / kRowSpacing];
    for (const std::uint32_t digit : {digit_of(ranks.begin), digit_of(ranks.end - 1)}) {
      prefetch_line(&row.at_most[digit]);
      prefetch_line(&row.at_most[digit == 0 ? 0 : digit - 1]);
    }
    prefetch_line(&row.digits);
  }

  /// Whether a range of x-ranks within one slab reaches the slab's left side (starts_slab) or right side (ends_slab).
  [[nodiscard]] bool starts_slab(IndexRange ranks) const { return ranks.begin % (std::size_t{1} << slab_bits_) == 0; }
  [[nodiscard]] bool ends_slab(IndexRange ranks) const {
    return ranks.end % (std::size_t{1} << slab_bits_) == 0 || ranks.end == ids_.size();
  }

  [[nodiscard]] bool has_children() const { return !rows_.empty(); }
  [[nodiscard]] unsigned slab_bits() const { return slab_bits_; }
  [[nodiscard]] unsigned child_bits() const { return slab_bits_ - kDigitBits; }
  [[nodiscard]] const Buffer<std::uint32_t>& x_ranks() const { return x_ranks_; }
  [[nodiscard]] const Buffer<Id>& ids() const { return ids_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(x_ranks_, ids_, rows_); }

 private:
  /// Fills the rows of the positions [begin, end) and copies those points into their children. `before` and `after`
  /// count each digit up to `begin` and up to `end`. The children lie a power of two apart in memory, so writing to all
  /// 64 at once would make them evict each other from the cache. The points are therefore grouped by digit in a small
  /// buffer first, and then copied out one child at a time.
  void deal_block(std::size_t begin, std::size_t end, const Counts& before, const Counts& after, SlabLevel& below) {
    constexpr std::uint32_t kStagger = kCacheLine / sizeof(RankedId);
    Counts to_stage{};  // Added to a digit's count, it gives the place in `staged`.
    std::uint32_t room = 0;
    for (std::size_t digit = 0; digit < kFanOut; ++digit) {
      to_stage[digit] = room - before[digit];
      room += after[digit] - before[digit] + kStagger;
    }
    Buffer<RankedId> staged(room);
    const unsigned shift = child_bits();
    Counts seen = before;
    for (std::size_t first = begin; first < end; first += kRowSpacing) {
      Row row{};
      std::partial_sum(seen.begin(), seen.end(), row.at_most.begin());
      const std::size_t count = std::min(kRowSpacing, ids_.size() - first);
      for (std::size_t i = 0; i < count; ++i) {
        const RankedId point{x_ranks_[first + i], ids_[first + i]};
        const std::uint32_t digit = (point.rank >> shift) % kFanOut;
        row.digits[i] = static_cast<std::int8_t>(digit);
        staged[to_stage[digit] + seen[digit]++] = point;
      }
      rows_[first / kRowSpacing] = row;
    }
    for (std::size_t digit = 0; digit < kFanOut; ++digit) {
      for (std::uint32_t done = before[digit]; done < after[digit];) {
        const RankedId* run = &staged[to_stage[digit] + done];
        const std::uint32_t in_child = done % (1U << shift);
        const std::size_t count = std::min(after[digit] - done, (1U << shift) - in_child);
        const std::size_t to = child_start(run->rank) + in_child;
        std::transform(run, run + count, &below.x_ranks_[to], std::mem_fn(&RankedId::rank));
        std::transform(run, run + count, &below.ids_[to], std::mem_fn(&RankedId::id));
        done += count;
      }
    }
  }

  [[nodiscard]] std::uint32_t digit_of(std::uint32_t x_rank) const { return (x_rank >> child_bits()) % kFanOut; }
  [[nodiscard]] std::uint32_t child_start(std::uint32_t x_rank) const { return x_rank >> child_bits() << child_bits(); }

  Buffer<std::uint32_t> x_ranks_;
  Buffer<Id> ids_;
  Buffer<Row> rows_;
  unsigned slab_bits_;
};

}  // namespace geobound::detail
