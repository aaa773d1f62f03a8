/// The arrays of a CornerTree, and the search in them. A box is stored as the 2 * D numbers (lo, -hi), and a query
/// point q as the limits (q, -q). The box then contains the point exactly if none of its numbers is above its limit.
///
/// A leaf has 16 boxes, a bucket 16 leaves, and any higher node 16 children. A node holds, for each child, the least
/// and the greatest value of each number. The nodes above the buckets are few, and stay in the cache. Buckets and
/// leaves are searched by 16-bit codes, so that a leaf in the plane takes two cache lines and not eight.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/parallel/function_ref.hpp"

namespace geobound::detail {

/// Turns one of the numbers of a bucket's boxes into a code. The doubles from the least such number on are cut into
/// cells of 2^shift consecutive doubles, which suits values of any magnitude. A code below a limit's code proves that
/// the value is within the limit, and one above that it is not. Only equal codes leave the question open.
class CodeFrame {
 public:
  /// Fills unused slots. It is above the code of any limit.
  static constexpr std::int16_t kMissing = std::numeric_limits<std::int16_t>::max();

  CodeFrame() = default;
  CodeFrame(double least, double greatest)
      : origin_(ordinal(least)), shift_(std::bit_width((ordinal(greatest) - origin_) / kLastCell)) {}

  /// The first double of a cell gets a code of its own, below that of any limit in the cell. So small integers, which
  /// are often equal to a limit, need no exact test.
  [[nodiscard]] std::int16_t of_value(double value) const {
    const std::uint64_t offset = ordinal(value) - origin_;
    return code(offset >> shift_, (offset & ((1ULL << shift_) - 1)) != 0);
  }

  /// The limit must not be below the least value.
  [[nodiscard]] std::int16_t of_limit(double limit) const {
    return code(std::min((ordinal(limit) - origin_) >> shift_, kLastCell), true);
  }

 private:
  static constexpr std::uint64_t kLastCell = (1U << 15) - 2;  // Only limits fall into this cell.

  /// Numbers the doubles in ascending order, modulo 2^64. Both zeros get the number 0.
  static std::uint64_t ordinal(double x) {
    const auto bits = std::bit_cast<std::uint64_t>(x);
    const std::uint64_t negative = 0 - (bits >> 63);
    return ((bits << 1 >> 1) ^ negative) - negative;
  }

  static std::int16_t code(std::uint64_t cell, bool is_past_start) {
    return static_cast<std::int16_t>(static_cast<int>(2 * cell) + static_cast<int>(is_past_start) - (1 << 15));
  }

  std::uint64_t origin_;
  std::uint64_t shift_;
};

struct CornerIndex {
  static constexpr std::size_t kFanOut = 16;
  static constexpr std::size_t kBucketSize = kFanOut * kFanOut;

  /// One number of each of a node's children. A node has `width` consecutive columns.
  template <class T>
  using Column = std::array<T, kFanOut>;

  /// The nodes of one level. A missing child fails every test, and so does `greatest` of a child that is not full.
  struct Level {
    Buffer<Column<double>> least;
    Buffer<Column<double>> greatest;

    [[nodiscard]] std::size_t bytes() const { return bytes_of(least, greatest); }
  };

  /// Columns of codes, and the same columns with exact numbers. These are read only where the codes leave a doubt.
  struct Coded {
    Buffer<Column<std::int16_t>> codes;
    Buffer<Column<double>> exact;

    explicit Coded(std::size_t columns = 0) : codes(columns), exact(columns) {}
    [[nodiscard]] std::size_t bytes() const { return bytes_of(codes, exact); }
  };

  std::size_t width = 0;      // 2 * D.
  std::vector<Level> levels;  // From the parents of the buckets up to the root.
  Buffer<CodeFrame> frames;   // `width` for each bucket. Its leaves use them too.
  Coded bucket_least;
  Buffer<Column<std::int16_t>> bucket_greatest;
  Coded leaves;
  Buffer<Id> ids;

  /// Both searches take the limits of up to kGroupSize queries, one query after the other. They add the number of boxes
  /// around query q to counts[q], and return the operations spent.
  std::size_t count(std::span<const double> limits, std::size_t* counts) const;

  /// Also passes the ids to `deliver`, in portions and in the order of the queries. At each call, `counts` has been
  /// raised for just the ids that were delivered up to and including that call.
  std::size_t report(std::span<const double> limits, std::size_t* counts,
                     FunctionRef<std::span<const Id>> deliver) const;

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(levels, frames, bucket_least, bucket_greatest, leaves, ids);
  }
};

/// The numbers that stand for a box. The limits of a query point q are those of the box {q, q}.
template <std::size_t D>
Point<2 * D> numbers_of(const Box<D>& box) {
  Point<2 * D> numbers;
  for (std::size_t axis = 0; axis < D; ++axis) {
    numbers[axis] = box.lo[axis];
    numbers[D + axis] = -box.hi[axis];
  }
  return numbers;
}

}  // namespace geobound::detail
