/// Vectorised filters, compiled by Highway for several instruction sets; the best one is chosen at run time.
/// Inputs must lie in a Buffer, since loads run past their end, and `out` needs room for count + kWriteSlack ids.
/// A select_ function writes the ids that pass to `out` and returns their number.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"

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

struct BoxSelection {
  std::uint32_t kept;
  std::uint32_t doubtful;  // A bit for each box that meets the window, and was not kept.
};

/// Of eight boxes in the plane, laid out as above, keeps those that meet the window and lie within it on either axis.
/// Whatever connects the opposite sides of such a box meets the window too.
BoxSelection select_boxes(const double* bounds, const Id* ids, const Box2& window, Id* out);

/// One coordinate of 16 points in rank space, in a cache line. Ranks are below 2^31.
struct alignas(64) RankColumn {
  static constexpr std::uint32_t kSize = 16;
  static constexpr std::uint32_t kMissing = (1U << 31) - 1;  // No query reaches it.
  std::array<std::uint32_t, kSize> ranks;
};

struct RankBoxMasks {
  std::uint16_t meeting;
  std::uint16_t inside;
};

/// As test_boxes, for 16 boxes. Each axis has a column of least and a column of greatest ranks.
RankBoxMasks test_rank_boxes(const RankColumn* bounds, std::span<const IndexRange> query);

/// The points in the query, from consecutive blocks that each have a column for every axis.
std::size_t select_rank_points(const RankColumn* columns, const Id* ids, std::size_t blocks,
                               std::span<const IndexRange> query, Id* out);
std::size_t count_rank_points(const RankColumn* columns, std::size_t blocks, std::span<const IndexRange> query);

/// The sorted keys of one cell, in a cache line. A key's code is its cell, and below that kFineBits which say where in
/// the cell it lies. If there are more keys than slots, each slot stands for the last of stride() keys.
struct alignas(64) KeyLine {
  static constexpr unsigned kFineBits = 15;
  static constexpr std::uint32_t kSlots = 28;
  std::array<std::int16_t, kSlots> fine;
  IndexRange keys;

  [[nodiscard]] constexpr std::uint32_t stride() const { return keys.size() <= kSlots ? 1 : keys.size() / kSlots + 1; }
};

/// For each code, the positions of the keys that the line of its cell cannot tell from it. Earlier keys are smaller,
/// and later ones greater.
void bracket_codes(const KeyLine* lines, std::span<const std::uint64_t> codes, IndexRange* undecided);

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
