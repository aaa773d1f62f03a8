#include "geobound/algorithms/base/simd/simd.hpp"

#include <bit>
#include <numeric>

#ifndef GEOBOUND_SIMD_KERNELS
#define GEOBOUND_SIMD_KERNELS
namespace geobound::simd {

/// The kernels of one instruction set.
struct Kernels {
  std::int64_t target;
  decltype(&simd::select_rows) select_rows;
  decltype(&simd::count_rows) count_rows;
  decltype(&simd::select_coarse) select_coarse;
  decltype(&simd::select_ranks) select_ranks;
  decltype(&simd::count_ranks) count_ranks;
  decltype(&simd::count_bytes) count_bytes;
  decltype(&simd::tally_digits) tally_digits;
  decltype(&simd::test_boxes) test_boxes;
  decltype(&simd::bracket_codes) bracket_codes;
  decltype(&simd::select_boxes) select_boxes;
  decltype(&simd::test_rank_boxes) test_rank_boxes;
  decltype(&simd::select_rank_points) select_rank_points;
  decltype(&simd::count_rank_points) count_rank_points;
};

}  // namespace geobound::simd
#endif

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/base/simd/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_nodes.hpp"
#include "geobound/algorithms/base/simd/simd_scans.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

Kernels kernels() {
  return {HWY_TARGET,   select_rows,     count_rows,         select_coarse,    select_ranks,
          count_ranks,  count_bytes,     tally_digits,       test_boxes,       bracket_codes,
          select_boxes, test_rank_boxes, select_rank_points, count_rank_points};
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(kernels);

namespace {

/// The kernels in use. They are looked up once and kept, because Highway's own dispatch calls into its library every
/// time, which costs as much as running a small kernel.
Kernels& active() {
  static Kernels chosen = HWY_DYNAMIC_DISPATCH(kernels)();
  return chosen;
}

}  // namespace

std::size_t select_rows(std::span<const ColumnTest> tests, std::size_t first, std::size_t count, Id* out) {
  return active().select_rows(tests, first, count, out);
}

std::size_t count_rows(std::span<const ColumnTest> tests, std::size_t count) {
  return active().count_rows(tests, count);
}

CoarseSelection select_coarse(const CoarseBlock* blocks, std::size_t count, std::int16_t from, std::int16_t to,
                              Id* out) {
  return active().select_coarse(blocks, count, from, to, out);
}

std::size_t select_ranks(const std::uint32_t* ranks, const Id* ids, std::size_t count, std::uint32_t begin,
                         std::uint32_t end, Id* out) {
  return active().select_ranks(ranks, ids, count, begin, end, out);
}

std::size_t count_ranks(const std::uint32_t* ranks, std::size_t count, std::uint32_t begin, std::uint32_t end) {
  return active().count_ranks(ranks, count, begin, end);
}

std::size_t count_bytes(const std::uint8_t* bytes, std::size_t first, std::size_t last, std::uint8_t lo,
                        std::uint8_t hi) {
  return active().count_bytes(bytes, first, last, lo, hi);
}

DigitTally tally_digits(const std::int8_t* digits, std::size_t count, std::int8_t digit) {
  return active().tally_digits(digits, count, digit);
}

BoxMasks test_boxes(const double* bounds, std::span<const Interval> query) {
  return active().test_boxes(bounds, query);
}

void bracket_codes(const KeyLine* lines, std::span<const std::uint64_t> codes, IndexRange* undecided) {
  active().bracket_codes(lines, codes, undecided);
}

BoxSelection select_boxes(const double* bounds, const Id* ids, const Box2& window, Id* out) {
  return active().select_boxes(bounds, ids, window, out);
}

RankBoxMasks test_rank_boxes(const RankColumn* bounds, std::span<const IndexRange> query) {
  return active().test_rank_boxes(bounds, query);
}

std::size_t select_rank_points(const RankColumn* columns, const Id* ids, std::size_t blocks,
                               std::span<const IndexRange> query, Id* out) {
  return active().select_rank_points(columns, ids, blocks, query, out);
}

std::size_t count_rank_points(const RankColumn* columns, std::size_t blocks, std::span<const IndexRange> query) {
  return active().count_rank_points(columns, blocks, query);
}

namespace {

/// The targets (instruction sets) that can run here. The list is kept from the first call, because use_target()
/// disables the better targets in Highway, which then stops listing them.
const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> available_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

std::string active_target() { return hwy::TargetName(active().target); }

bool use_target(const std::string& name) {
  for (const std::int64_t target : usable_targets()) {
    if (name != hwy::TargetName(target)) continue;
    hwy::DisableTargets(target - 1);  // Lower bits are better targets.
    active() = HWY_DYNAMIC_DISPATCH(kernels)();
    return true;
  }
  return false;
}

}  // namespace geobound::simd
#endif
