/// The SIMD kernels: small filters that test many values with each instruction. Highway compiles them for several
/// instruction sets, called targets, and the best one that the processor has is chosen at run time.
///
/// A select_ function writes the ids that pass to `out` and returns their number; a count_ function only counts them.
/// Inputs must lie in a Buffer, since loads run past their end, and `out` needs room for count + kWriteSlack ids.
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

/// Eight intervals in one cache line. Their ends are coarse: rounded to 16-bit cell numbers.
struct alignas(64) CoarseBlock {
  static constexpr std::size_t kSize = 8;
  std::array<std::int16_t, kSize> los;
  std::array<std::int16_t, kSize> his;
  std::array<Id, kSize> ids;
};

struct CoarseSelection {
  std::size_t kept;
  bool tied;  // Whether some lo equals `to` or some hi equals `from`, so that only the exact ends can decide.
};

/// Selects the intervals with lo < to and hi > from, out of `count` blocks.
CoarseSelection select_coarse(const CoarseBlock* blocks, std::size_t count, std::int16_t from, std::int16_t to,
                              Id* out);

/// Selects ids[i] for each i < count with begin <= ranks[i] < end.
std::size_t select_ranks(const std::uint32_t* ranks, const Id* ids, std::size_t count, std::uint32_t begin,
                         std::uint32_t end, Id* out);
std::size_t count_ranks(const std::uint32_t* ranks, std::size_t count, std::uint32_t begin, std::uint32_t end);

/// How many of bytes[first, last) lie in [lo, hi]. If `bytes` starts a cache line, only that range's lines are loaded.
std::size_t count_bytes(const std::uint8_t* bytes, std::size_t first, std::size_t last, std::uint8_t lo,
                        std::uint8_t hi);

struct BoxMasks {
  std::uint8_t meeting;
  std::uint8_t inside;
};

/// Tests eight boxes. Bit i of `meeting` says whether box i meets the query, and bit i of `inside` whether it lies
/// inside. For each axis in turn, `bounds` has the eight lower and then the eight upper bounds, and `query` an
/// interval.
BoxMasks test_boxes(const double* bounds, std::span<const Interval> query);

struct BoxSelection {
  std::uint32_t kept;
  std::uint32_t doubtful;  // A bit for each box that meets the window, and was not kept.
};

/// Tests eight boxes in the plane, laid out as for test_boxes. Keeps those that meet the window, and lie within its
/// x-range or within its y-range. A segment with such a bounding box surely meets the window, and needs no exact test.
BoxSelection select_boxes(const double* bounds, const Id* ids, const Box2& window, Id* out);

/// One coordinate of 16 points in rank space, in a cache line. Ranks are below 2^31.
struct alignas(64) RankColumn {
  static constexpr std::uint32_t kSize = 16;
  static constexpr std::uint32_t kMissing = (1U << 31) - 1;  // Fills unused slots. No query range contains it.
  std::array<std::uint32_t, kSize> ranks;
};

struct RankBoxMasks {
  std::uint16_t meeting;
  std::uint16_t inside;
};

/// As test_boxes, for 16 boxes. Each axis has a column of least and a column of greatest ranks.
RankBoxMasks test_rank_boxes(const RankColumn* bounds, std::span<const IndexRange> query);

/// Selects the points that lie in the query, out of consecutive blocks of 16. A block has one column for each axis.
std::size_t select_rank_points(const RankColumn* columns, const Id* ids, std::size_t blocks,
                               std::span<const IndexRange> query, Id* out);
std::size_t count_rank_points(const RankColumn* columns, std::size_t blocks, std::span<const IndexRange> query);

/// Approximations of the sorted keys in one cell of a RankIndex, in a cache line. A key's code is its cell number,
/// followed by kFineBits bits that say where in the cell the key lies. `fine` holds these bits, and `keys` the
/// positions of the cell's keys. If there are more keys than slots, the slots hold only every stride()-th key.
struct alignas(64) KeyLine {
  static constexpr unsigned kFineBits = 15;
  static constexpr std::uint32_t kSlots = 28;
  std::array<std::int16_t, kSlots> fine;
  IndexRange keys;

  [[nodiscard]] constexpr std::uint32_t stride() const { return keys.size() <= kSlots ? 1 : keys.size() / kSlots + 1; }
};

/// Sets undecided[i] to the positions of the keys whose order against codes[i] the approximations leave open. The keys
/// before that range are certainly smaller than the value with that code, and those after it are certainly greater.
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
