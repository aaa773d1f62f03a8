#include "geobound/algorithms/ranges/detail/wavelet_counter.hpp"

#include <bit>
#include <numeric>

#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/ranges/detail/wavelet_counter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::WaveletLevel;
using detail::WaveletProbe;

/// Two masks over the 64 digits of a line: which are less than `digit`, and which equal it. All 64 are compared at
/// once, bit by bit from the highest.
struct DigitMasks {
  std::uint64_t below = 0;
  std::uint64_t equal = ~0ULL;

  HWY_INLINE DigitMasks(const WaveletLevel::Line& line, std::uint32_t digit) {
    for (unsigned bit = WaveletLevel::kDigitBits; bit-- > 0;) {
      const std::uint64_t wanted = 0 - std::uint64_t{(digit >> bit) % 2};
      below |= equal & wanted & ~line.planes[bit];
      equal &= ~(wanted ^ line.planes[bit]);
    }
  }
};

/// Counts how many of the level's digits before `position` are less than `digit`, and how many equal it.
HWY_INLINE DigitTally tally_before(const WaveletLevel& level, std::uint32_t position, std::uint32_t digit) {
  const WaveletLevel::Counts& block = level.before_block[position / WaveletLevel::kPerBlock];
  const WaveletLevel::Line& line = level.lines[position / WaveletLevel::kPerLine];
  const std::uint32_t in_line = position % WaveletLevel::kPerLine;
  const std::uint32_t before_line = position % WaveletLevel::kPerBlock - in_line;
  const std::uint32_t next = digit + 1;
  const std::uint32_t below = block[digit] + line.below[digit];
  // `up_to` counts the digits below `next`. A line has no entry for next = 16, so the index wraps to entry 0, which is
  // always zero, and `before_line` is added instead, since every digit is below 16.
  const std::uint32_t up_to =
      block[next] + line.below[next % WaveletLevel::kDigits] + next / WaveletLevel::kDigits * before_line;
  const DigitMasks masks(line, digit);
  const std::uint64_t earlier = (1ULL << in_line) - 1;
  return {below + static_cast<std::uint32_t>(hwy::PopCount(masks.below & earlier)),
          up_to - below + static_cast<std::uint32_t>(hwy::PopCount(masks.equal & earlier))};
}

/// Moves each probe into the child that holds its x-rank, and adds the points in the children further left to `found`.
/// It also prefetches the probe's new positions from `below`, the next level, which takes one byte for each position.
void descend_probes(const WaveletLevel& level, std::span<WaveletProbe> probes, const std::byte* below) {
  for (WaveletProbe& probe : probes) {
    const std::uint32_t child = probe.x_rank >> level.child_bits;
    const std::uint32_t digit = child % WaveletLevel::kDigits;
    // The tallies include the earlier slabs. Each of those is full and holds this digit 2^child_bits times, so that
    // many positions for each earlier slab are subtracted from the child's start.
    const std::uint32_t offset = (child - child / WaveletLevel::kDigits) << level.child_bits;
    const DigitTally begin = tally_before(level, probe.positions.begin, digit);
    const DigitTally end = tally_before(level, probe.positions.end, digit);
    probe.positions = {offset + begin.equal, offset + end.equal};
    probe.found += end.below - begin.below;
    prefetch_line(hinted_address(below, probe.positions.begin));
    prefetch_line(hinted_address(below, probe.positions.end));
  }
}

/// Fills the lines of a block from its digits, which are padded to whole lines. Returns the counts of the block.
WaveletLevel::Counts fill_lines(const std::uint8_t* digits, std::size_t size, std::span<WaveletLevel::Line> lines) {
  const hn::CappedTag<std::uint8_t, WaveletLevel::kPerLine> tag;
  WaveletLevel::Counts below{};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::size_t first = i * WaveletLevel::kPerLine;
    const std::uint64_t used = size - first >= WaveletLevel::kPerLine ? ~0ULL : (1ULL << (size - first)) - 1;
    std::copy_n(below.begin(), WaveletLevel::kDigits, lines[i].below.begin());
    for (unsigned bit = 0; bit < WaveletLevel::kDigitBits; ++bit) {
      lines[i].planes[bit] = passing<WaveletLevel::kPerLine>(tag, digits + first, [=](auto v) HWY_ATTR {
        return hn::TestBit(v, hn::Set(tag, static_cast<std::uint8_t>(1U << bit)));
      });
    }
    for (std::uint32_t digit = 1; digit < WaveletLevel::kDigits; ++digit)
      below[digit] += hwy::PopCount(DigitMasks(lines[i], digit).below & used);
  }
  below.back() = static_cast<std::uint32_t>(size);
  return below;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
HWY_EXPORT(descend_probes);
HWY_EXPORT(fill_lines);

namespace {

void descend(const detail::WaveletLevel& level, std::span<detail::WaveletProbe> probes, const std::byte* below) {
  HWY_DYNAMIC_DISPATCH(descend_probes)(level, probes, below);
}

detail::WaveletLevel::Counts fill(const std::uint8_t* digits, std::size_t size,
                                  std::span<detail::WaveletLevel::Line> lines) {
  return HWY_DYNAMIC_DISPATCH(fill_lines)(digits, size, lines);
}

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {
namespace {

using Level = WaveletLevel;

Level level_of(std::span<const std::uint32_t> x_ranks, unsigned child_bits, OperationCounter& ops) {
  const std::size_t positions = x_ranks.size() + 1;
  Level level{child_bits, Buffer<Level::Counts>(ceil_div(positions, Level::kPerBlock) + 1),
              Buffer<Level::Line>(ceil_div(positions, Level::kPerLine))};
  parallel_blocks(positions, Level::kPerBlock, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    const auto block = x_ranks.subspan(begin, std::min(end, x_ranks.size()) - begin);
    const auto lines = std::span(level.lines).subspan(begin / Level::kPerLine, ceil_div(end - begin, Level::kPerLine));
    std::vector<std::uint8_t> digits(lines.size() * Level::kPerLine);
    std::ranges::transform(block, digits.begin(),
                           [=](std::uint32_t rank) { return (rank >> child_bits) % Level::kDigits; });
    level.before_block[begin / Level::kPerBlock + 1] = simd::fill(digits.data(), block.size(), lines);
    branch.add(end - begin);
  });
  level.before_block[0] = {};
  ops.add(level.before_block.size() * Level::kDigits);
  for (std::size_t block = 1; block < level.before_block.size(); ++block) {
    for (std::size_t digit = 0; digit <= Level::kDigits; ++digit)
      level.before_block[block][digit] += level.before_block[block - 1][digit];
  }
  return level;
}

/// Copies the x-ranks of a level into `below`, grouped by child and still in order of y. The target positions are
/// computed in separate loops before they are used, so that no load waits behind a store whose address is not known
/// yet.
template <class Rank>
void deal(const Level& level, std::span<const std::uint32_t> x_ranks, Buffer<Rank>& below, OperationCounter& ops) {
  if (below.empty()) {
    below.resize(x_ranks.size());
    touch_pages(std::as_writable_bytes(std::span(below)));
  }
  parallel_blocks(x_ranks.size(), Level::kPerBlock, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    const Level::Counts& before = level.before_block[begin / Level::kPerBlock];
    std::array<std::uint32_t, Level::kDigits> seen{};
    for (std::size_t digit = 0; digit < Level::kDigits; ++digit) seen[digit] = before[digit + 1] - before[digit];
    const unsigned shift = level.child_bits;
    const std::uint32_t in_child = (1U << shift) - 1;
    std::array<std::uint32_t, 1024> targets;
    Rank* const out = below.data();
    for (std::size_t first = begin; first < end; first += targets.size()) {
      const auto run = x_ranks.subspan(first, std::min(targets.size(), end - first));
      for (std::size_t i = 0; i < run.size(); ++i) targets[i] = (run[i] >> shift) % Level::kDigits;
      for (std::size_t i = 0; i < run.size(); ++i) targets[i] = seen[targets[i]]++;
      for (std::size_t i = 0; i < run.size(); ++i) targets[i] = (run[i] & ~in_child) | (targets[i] & in_child);
      for (std::size_t i = 0; i < run.size(); ++i) out[targets[i]] = static_cast<Rank>(run[i]);
    }
    branch.add(end - begin);
  });
}

}  // namespace

void WaveletCounter::build(std::span<const std::uint32_t> x_ranks, OperationCounter& ops) {
  const unsigned bits = std::max<unsigned>(std::countr_zero(std::bit_ceil(x_ranks.size())), kLeafBits + 1);
  std::array<Buffer<std::uint32_t>, 2> orders;
  for (auto height = static_cast<unsigned>(ceil_div(bits - kLeafBits, Level::kDigitBits)); height-- > 0;) {
    levels_.push_back(level_of(x_ranks, kLeafBits + height * Level::kDigitBits, ops));
    if (height == 0) return deal(levels_.back(), x_ranks, leaves_, ops);
    deal(levels_.back(), x_ranks, orders[height % 2], ops);
    x_ranks = orders[height % 2];
  }
}

std::size_t WaveletCounter::search(std::span<WaveletProbe> probes) const {
  static_assert(sizeof(Level::Line) == Level::kPerLine, "a position is a byte offset, in a level as in the leaves");
  for (WaveletProbe& probe : probes) {
    // All points are left of the x-rank n. That rank may lie in no slab, so such a probe is answered here.
    if (probe.x_rank == leaves_.size()) probe = {{0, 0}, 0, probe.found + probe.positions.size()};
    for (const std::uint32_t position : {probe.positions.begin, probe.positions.end})
      prefetch_line(&levels_[0].lines[position / Level::kPerLine]);
  }
  for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
    const auto below = depth + 1 < levels_.size() ? std::as_bytes(std::span(levels_[depth + 1].lines))
                                                  : std::as_bytes(std::span(leaves_));
    simd::descend(levels_[depth], probes, below.data());
  }
  std::size_t operations = probes.size() * levels_.size();
  for (WaveletProbe& probe : probes) {
    const auto [begin, end] = probe.positions;
    const auto low_byte = static_cast<std::uint8_t>(probe.x_rank);
    if (begin == end || low_byte == 0) continue;
    probe.found += simd::count_bytes(leaves_.data(), begin, end, 0, low_byte - 1);
    operations += end - begin;
  }
  return operations;
}

}  // namespace geobound::detail
#endif
