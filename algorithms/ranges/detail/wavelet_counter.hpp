/// Counts the points of a stretch of the y order that are left of an x-rank. It is a wavelet tree (Grossi, Gupta and
/// Vitter 2003) with a fan-out of 16: a level keeps four bits of each x-rank, and one cache line says where a position
/// falls in the level below. Space O(n) words, build O(n log n), count O(log n).
#pragma once

#include <span>
#include <vector>

#include "geobound/algorithms/base/arrays/search.hpp"

namespace geobound::detail {

struct WaveletProbe {
  IndexRange positions;
  std::uint32_t x_rank;
  std::uint32_t found;
};

/// The points are cut by x-rank into slabs of 16 << child_bits, each in y order. A point's digit names its child.
struct WaveletLevel {
  static constexpr unsigned kDigitBits = 4;
  static constexpr std::uint32_t kDigits = 1U << kDigitBits;
  static constexpr std::uint32_t kPerLine = 64;
  static constexpr std::uint32_t kPerBlock = 1U << 14;

  /// Element d counts the digits below d.
  using Counts = std::array<std::uint32_t, kDigits + 1>;

  struct alignas(kCacheLine) Line {
    std::array<std::uint16_t, kDigits> below;      // From the start of the block to this line.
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

  /// Takes the x-ranks in y order, which are a permutation.
  WaveletCounter(std::span<const std::uint32_t> x_ranks, Counter auto& ops) {
    count_into(ops, [&](OperationCounter& own) { build(x_ranks, own); });
  }

  /// Adds to `found`, and uses up the positions. The probes take each step together.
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
