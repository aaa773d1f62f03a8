/// Vectorised filters, compiled by Highway for several instruction sets; the best one is chosen at run time.
/// Inputs must lie in a Buffer, since loads run past their end, and `out` needs room for count + kWriteSlack ids.
/// A select_ function writes the ids that pass to `out` and returns their number.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "algorithms/core/geometry.hpp"

namespace geobound::simd {

/// Passes the rows whose value in the column lies in [lo, hi].
struct ColumnTest {
  const double* column;
  double lo;
  double hi;
};

/// The numbers of the rows in [first, first + count) that pass every test.
std::size_t select_rows(std::span<const ColumnTest> tests, std::size_t first, std::size_t count, Id* out);
std::size_t count_rows(std::span<const ColumnTest> tests, std::size_t count);

/// Eight intervals with coarse ends, in one cache line.
struct alignas(64) CoarseBlock {
  static constexpr std::size_t kSize = 8;
  std::array<std::int16_t, kSize> los;
  std::array<std::int16_t, kSize> his;
  std::array<Id, kSize> ids;
};

struct CoarseSelection {
  std::size_t kept;
  bool tied;  // Whether an end equals the bound that it was compared with.
};

/// The ids in `count` blocks with lo < to and hi > from.
CoarseSelection select_coarse(const CoarseBlock* blocks, std::size_t count, std::int16_t from, std::int16_t to,
                              Id* out);

/// ids[i] where begin <= ranks[i] < end.
std::size_t select_ranks(const std::uint32_t* ranks, const Id* ids, std::size_t count, std::uint32_t begin,
                         std::uint32_t end, Id* out);
std::size_t count_ranks(const std::uint32_t* ranks, std::size_t count, std::uint32_t begin, std::uint32_t end);

/// How many of bytes[first, last) lie in [lo, hi]. It loads just the cache lines of that range, if `bytes` starts one.
std::size_t count_bytes(const std::uint8_t* bytes, std::size_t first, std::size_t last, std::uint8_t lo,
                        std::uint8_t hi);

struct BoxMasks {
  std::uint8_t meeting;
  std::uint8_t inside;
};

/// Bit i says whether box i of eight meets the query, or lies inside it. For each axis in turn, `bounds` has the eight
/// lower and then the eight upper bounds, and `query` has the lower and the upper bound.
BoxMasks test_boxes(const double* bounds, std::span<const Interval> query);

struct DigitTally {
  std::uint32_t below;
  std::uint32_t equal;
};

/// How many of the first count < 64 digits are below `digit`, and how many equal it.
DigitTally tally_digits(const std::int8_t* digits, std::size_t count, std::int8_t digit);

/// The instruction sets that were compiled and that this processor has, best first.
std::vector<std::string> available_targets();
std::string active_target();

/// Switches every kernel to one of the available targets; false if there is none of that name. Not thread-safe.
bool use_target(const std::string& name);

}  // namespace geobound::simd
