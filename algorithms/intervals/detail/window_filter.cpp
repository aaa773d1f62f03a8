#include "geobound/algorithms/intervals/detail/window_filter.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/intervals/detail/window_filter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// Appends the intervals in one part of a list that certainly meet the query, and returns whether any other might. All
/// its blocks are tested before any id is stored, so that a query with no answer stores nothing.
HWY_INLINE bool filter_part(const detail::WindowProbe& probe, const CoarseBlock* first, const CoarseBlock* end,
                            AnswerList& answers) {
  const hn::CappedTag<std::int16_t, kStep> tag;
  const auto from = hn::Set(tag, probe.from);
  const auto to = hn::Set(tag, probe.to);
  auto tied = hn::FirstN(tag, 0);
  std::uint64_t bits = 0;
  for (const CoarseBlock* block = end; block != first;) {
    --block;
    bits <<= kStep;
    for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(tag)) {
      const auto los = hn::Load(tag, &block->los[lane]);
      const auto his = hn::Load(tag, &block->his[lane]);
      bits |= bits_of(tag, hn::And(hn::Lt(los, to), hn::Gt(his, from))) << lane;
      tied = hn::Or(tied, hn::Or(hn::Eq(los, to), hn::Eq(his, from)));
    }
  }
  const bool has_tie = !hn::AllFalse(tag, tied);
  if (bits == 0) return has_tie;
  Id* const out = answers.room_for(detail::kBlocksPerPart * kStep + kWriteSlack);
  std::size_t kept = 0;
  for (const CoarseBlock* block = first; bits != 0; bits >>= kStep, ++block)
    kept +=
        store_passing(bits, out + kept, [block](std::size_t i) HWY_ATTR { return hn::Load(Words(), &block->ids[i]); });
  answers.commit(kept);
  return has_tie;
}

void filter_windows(std::span<const detail::WindowProbe> probes, const CoarseBlock* blocks, const Id* ids,
                    AnswerList& answers, const detail::TieSettler& settle) {
  constexpr std::size_t kAhead = 16;
  for (std::size_t i = 0; i < HWY_MIN(kAhead, probes.size()); ++i) detail::prefetch_list(blocks, probes[i].blocks);
  for (std::size_t i = 0; i < probes.size(); ++i) {
    if (i + kAhead < probes.size()) detail::prefetch_list(blocks, probes[i + kAhead].blocks);
    const detail::WindowProbe& probe = probes[i];
    for (std::uint32_t first = probe.blocks.begin; first < probe.blocks.end; first += detail::kBlocksPerPart) {
      const std::uint32_t end = HWY_MIN(first + detail::kBlocksPerPart, probe.blocks.end);
      if (HWY_UNLIKELY(filter_part(probe, blocks + first, blocks + end, answers))) settle(i, {first, end});
    }
    if (!probe.later.empty()) emit_all(answers, std::span(ids + probe.later.begin, ids + probe.later.end));
    answers.end_answer();
  }
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(filter_windows);

namespace {
auto best_filter() { return &HWY_DYNAMIC_DISPATCH(filter_windows); }
}  // namespace

}  // namespace geobound::simd

void geobound::detail::filter_windows(std::span<const WindowProbe> probes, const simd::CoarseBlock* blocks,
                                      const Id* ids, AnswerList& answers, TieSettler settle) {
  simd::best_filter()(probes, blocks, ids, answers, settle);
}
#endif
