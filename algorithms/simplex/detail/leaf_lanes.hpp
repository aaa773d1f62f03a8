/// The last step of a query in an oriented tree: it tests the objects of the undecided leaves, first on their grids and
/// then, if need be, exactly. Highway reads this file once for each instruction set.
#if defined(GEOBOUND_LEAF_LANES) == defined(HWY_TARGET_TOGGLE)
#ifdef GEOBOUND_LEAF_LANES
#undef GEOBOUND_LEAF_LANES
#else
#define GEOBOUND_LEAF_LANES
#endif

#include "geobound/algorithms/simplex/detail/grid_lanes.hpp"
#include "geobound/algorithms/simplex/detail/sheared_search.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// The state of one query, and its work on leaves. Objects that need an exact test wait in a list while they are
/// loaded.
template <std::size_t Ends, bool Reports>
class LeafSearch {
 public:
  LeafSearch(const detail::ShearedLayout<Ends>& layout, std::span<const detail::ExactBorder> borders,
             const detail::TakeRun* take)
      : layout_(layout), borders_(borders), take_(take) {
    for (std::size_t i = 0; i < (Ends == 1 ? borders.size() : 1); ++i) lines_[i] = QueryLine::of(borders[i]);
  }

 protected:
  /// Tests the first `count` leaves of the list. `grid_lines_` must hold the lines of their parents.
  HWY_NOINLINE void sift_leaves(VisitList& visits, std::size_t count) {
    constexpr std::size_t kAhead = kStep;  // Leaves between a prefetch and its use.
    const detail::GridLeaf* const leaves = layout_.leaves.data();
    const auto fetch = [&](std::size_t leaf) {
      for (std::size_t end = 0; end < Ends; ++end) prefetch_aligned(leaves[Ends * leaf + end]);
      if constexpr (Reports) prefetch(&layout_.ids[leaf * kGridLeafSize], kGridLeafSize);
    };
    std::fill_n(&visits.indices[count], kAhead, 0);
    for (std::size_t i = 0; i < std::min(kAhead, count); ++i) fetch(visits.indices[i]);
    auto counts = hn::Zero(Shorts());
    const std::size_t full_leaves = layout_.ids.size() / kGridLeafSize;
    for (std::size_t i = 0; i < count; ++i) {
      fetch(visits.indices[i + kAhead]);
      const std::uint32_t leaf = visits.indices[i];
      const GridTests tests = visits.tests[i];
      if constexpr (Ends == 1 && !Reports) {
        if (HWY_LIKELY(leaf < full_leaves && count_inside(leaves[leaf], grid_lines_, tests, counts))) continue;
      }
      sift_leaf(leaf, tests);
    }
    total_ += sum_of(counts);
    steps_ += count * kGridLeafSize;
  }

  /// Completes the answer, and returns its size.
  std::size_t finish(OperationCounter& ops) {
    if (waiting_count_ > 0) settle();
    if constexpr (Reports) flush();
    ops.add(steps_);
    return total_;
  }

  GridLines grid_lines_;  // For the nodes that were sifted last.
  std::array<QueryLine, detail::ConvexRange::kMostBorders> lines_;
  const detail::ShearedLayout<Ends>& layout_;
  std::span<const detail::ExactBorder> borders_;
  const detail::TakeRun* take_;
  std::size_t total_ = 0;
  std::size_t steps_ = 0;

 private:
  static constexpr std::size_t kListSize = 256;

  struct WaitingObject {
    std::uint32_t position;
    std::uint32_t open;
  };

  /// Tests a leaf on its grid, and again more precisely if that leaves many objects unsure.
  HWY_INLINE GridOutcome test_leaf(std::size_t leaf, GridTests tests) {
    const std::size_t first = leaf * kGridLeafSize;
    const std::size_t remaining = layout_.ids.size() - first;
    const auto on_grid = [&](std::size_t end, std::size_t line) HWY_ATTR {
      return sides_of(layout_.leaves[Ends * leaf + end], grid_lines_, tests.slot() + end + line);
    };
    const GridOutcome coarse = detail::test_objects<Ends>(tests, first_of(remaining, kGridLeafSize), on_grid);
    if (HWY_LIKELY(hwy::PopCount(coarse.unsure) <= kGridLeafSize / 4) || remaining < kGridLeafSize) return coarse;
    const auto precisely = [&](std::size_t end, std::size_t line)
                               HWY_ATTR { return sides_of(&layout_.objects[first], end, lines_[line]); };
    const GridOutcome fine = detail::test_objects<Ends>(tests, coarse.unsure, precisely);
    steps_ += kGridLeafSize;
    return {coarse.inside | fine.inside, fine.unsure};
  }

  HWY_NOINLINE void sift_leaf(std::uint32_t leaf, GridTests tests) {
    const GridOutcome outcome = test_leaf(leaf, tests);
    const std::uint32_t first = leaf * kGridLeafSize;
    total_ += hwy::PopCount(outcome.inside);
    if constexpr (Reports) keep_ids(&layout_.ids[first], outcome.inside);
    for (std::uint64_t bits = outcome.unsure; HWY_UNLIKELY(bits != 0); bits &= bits - 1) {
      waiting_[waiting_count_] = {first + std::countr_zero(bits), tests.open()};
      prefetch_line(&layout_.objects[waiting_[waiting_count_].position]);
      if (++waiting_count_ == kListSize) settle();
    }
  }

  /// Keeps those of a leaf's ids whose bit is set.
  HWY_INLINE void keep_ids(const Id* ids, std::uint64_t bits) {
    std::size_t count = kept_count_;
    for (std::size_t i = 0; i < kGridLeafSize && bits >> i != 0; i += kStep) {
      count += store_passing(bits >> i & 0xff, &kept_[count],
                             [&](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), ids + i + lane); });
    }
    kept_count_ = count;
    if (kept_count_ >= kListSize) flush();
  }

  void flush() { (*take_)(std::span<const Id>(kept_).first(std::exchange(kept_count_, 0))); }

  /// Tests the waiting objects exactly.
  void settle() {
    std::size_t found = 0;
    for (const WaitingObject object : std::span(waiting_).first(waiting_count_)) {
      if constexpr (Reports) kept_[kept_count_ + found] = layout_.ids[object.position];
      found += detail::passes(layout_.objects[object.position], borders_.data(), object.open) ? 1 : 0;
    }
    total_ += found;
    steps_ += std::exchange(waiting_count_, 0);
    if constexpr (Reports) {
      kept_count_ += found;
      flush();
    }
  }

  std::size_t waiting_count_ = 0;
  std::size_t kept_count_ = 0;
  std::array<WaitingObject, kListSize> waiting_;
  std::array<Id, 2 * kListSize> kept_;  // Ids that are yet to be passed on.
};

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
