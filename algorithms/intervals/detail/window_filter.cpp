#include "geobound/algorithms/intervals/detail/window_filter.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/intervals/detail/window_filter.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// Appends the intervals of one list that certainly meet the query, and returns whether any other might. Eight blocks
/// are tested before any id is stored, so that a query with no answer stores nothing.
HWY_INLINE bool filter_list(const detail::WindowProbe& probe, const CoarseBlock* blocks, AnswerList& answers) {
  const hn::CappedTag<std::int16_t, kStep> tag;
  const auto from = hn::Set(tag, probe.from);
  const auto to = hn::Set(tag, probe.to);
  auto tied = hn::FirstN(tag, 0);
  const CoarseBlock* const end = blocks + probe.blocks.end;
  for (const CoarseBlock* block = blocks + probe.blocks.begin; block != end;) {
    const CoarseBlock* hit = block;
    std::uint64_t bits = 0;
    for (std::size_t slot = 0; block != end && slot < 64; slot += kStep, ++block) {
      for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(tag)) {
        const auto los = hn::Load(tag, &block->los[lane]);
        const auto his = hn::Load(tag, &block->his[lane]);
        bits |= bits_of(tag, hn::And(hn::Lt(los, to), hn::Gt(his, from))) << (slot + lane);
        tied = hn::Or(tied, hn::Or(hn::Eq(los, to), hn::Eq(his, from)));
      }
    }
    if (bits == 0) continue;
    Id* const out = answers.room_for(64 + kWriteSlack);
    std::size_t kept = 0;
    for (; bits != 0; bits >>= kStep, ++hit)
      kept +=
          store_passing(bits, out + kept, [hit](std::size_t i) HWY_ATTR { return hn::Load(Words(), &hit->ids[i]); });
    answers.commit(kept);
  }
  return !hn::AllFalse(tag, tied);
}

std::size_t filter_windows(std::span<const detail::WindowProbe> probes, const CoarseBlock* blocks, const Id* ids,
                           AnswerList& answers) {
  constexpr std::size_t kAhead = 8;
  for (std::size_t i = 0; i < HWY_MIN(kAhead, probes.size()); ++i) detail::prefetch_tail(blocks, probes[i].blocks);
  for (std::size_t i = 0; i < probes.size(); ++i) {
    if (i + kAhead < probes.size()) detail::prefetch_tail(blocks, probes[i + kAhead].blocks);
    const detail::WindowProbe& probe = probes[i];
    const bool tied = filter_list(probe, blocks, answers);
    if (!probe.later.empty()) emit_all(answers, std::span(ids + probe.later.begin, ids + probe.later.end));
    if (HWY_UNLIKELY(tied)) return i;
    answers.end_answer();
  }
  return probes.size();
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

std::size_t geobound::detail::filter_windows(std::span<const WindowProbe> probes, const simd::CoarseBlock* blocks,
                                             const Id* ids, AnswerList& answers) {
  return simd::best_filter()(probes, blocks, ids, answers);
}
#endif
