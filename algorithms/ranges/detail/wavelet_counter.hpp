/// With the points sorted by y, counts those in a range of positions whose x-rank is below a given one. Two such counts
/// give the number of points in a box. It is a wavelet tree (Grossi, Gupta and Vitter 2003) with a fan-out of 16: each
/// level stores four bits of every x-rank, and one cache line, with a small table, translates a position into the level
/// below. Space O(n) words, build O(n log n), count O(log n).
#pragma once

#include <span>
#include <vector>

#include "geobound/algorithms/base/arrays/search.hpp"

namespace geobound::detail {

/// One question: how many of the points at `positions` have an x-rank below `x_rank`? The answer is added to `found`.
struct WaveletProbe {
  IndexRange positions;
  std::uint32_t x_rank;
  std::uint32_t found;
};

/// One level. The points are cut by x-rank into slabs, each sorted by y. A slab has 16 children of 2^child_bits points,
/// and a point's digit (0 to 15) says which child holds it. Digits are stored in lines of 64, and blocks of 256 lines.
struct WaveletLevel {
  static constexpr unsigned kDigitBits = 4;
  static constexpr std::uint32_t kDigits = 1U << kDigitBits;
  static constexpr std::uint32_t kPerLine = 64;
  static constexpr std::uint32_t kPerBlock = 1U << 14;

  /// Element d counts the digits below d.
  using Counts = std::array<std::uint32_t, kDigits + 1>;

  struct alignas(kCacheLine) Line {
    std::array<std::uint16_t, kDigits> below;      // Counts from the block's start up to this line.
    std::array<std::uint64_t, kDigitBits> planes;  // Bit i of plane b is bit b of digit i.
  };

  unsigned child_bits;
  Buffer<Counts> before_block;
  Buffer<Line> lines;

  [[nodiscard]] std::size_t bytes() const { return bytes_of(before_block, lines); }
};

class WaveletCounter {
 public:
  static constexpr unsigned kLeafBits = 8;

  WaveletCounter() = default;

  /// Takes the x-ranks of the points in order of y. They must be a permutation of 0 to n - 1.
  WaveletCounter(std::span<const std::uint32_t> x_ranks, Counter auto& ops) {
    count_into(ops, [&](OperationCounter& own) { build(x_ranks, own); });
  }

  /// Adds each probe's answer to its `found`, and overwrites its other members. All probes descend together, a level at
  /// a time, so that their cache misses overlap.
  void count_left(std::span<WaveletProbe> probes, Counter auto& ops) const { ops.add(search(probes)); }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(levels_, leaves_); }

 private:
  void build(std::span<const std::uint32_t> x_ranks, OperationCounter& ops);

  /// Returns the operations spent.
  [[nodiscard]] std::size_t search(std::span<WaveletProbe> probes) const;

  std::vector<WaveletLevel> levels_;
  Buffer<std::uint8_t> leaves_;  // The low byte of each x-rank.
};

}  // namespace geobound::detail
