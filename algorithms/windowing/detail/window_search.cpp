/// The queries of ShortSegmentTree and LongSegmentTree. A group of windows goes down the upper levels together. The
/// units that they reach wait in a queue while they are being loaded, and are then searched in one go.
#include "geobound/algorithms/base/containers/group_descent.hpp"
#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/windowing/detail/long_segment_tree.hpp"
#include "geobound/algorithms/windowing/detail/short_segment_tree.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/windowing/detail/window_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/windowing/detail/window_tests.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {
namespace windowing {

constexpr std::size_t kMostWaiting = 32;

struct UnitVisit {
  std::uint32_t unit;
  std::uint32_t query;
};

/// The same as intersects(), but with no branch on the answer if the segment is parallel to an axis.
HWY_INLINE bool meets(const detail::Diagonal& diagonal, const Box2& window) {
  const Box2 box = diagonal.box();
  const bool is_slanted = std::min(box.hi[0] - box.lo[0], box.hi[1] - box.lo[1]) > 0;
  return is_slanted ? intersects(diagonal.segment(), window) : intersects(box, window);
}

/// Collects ids, and hands them over whenever the query changes or little room is left.
class Found {
 public:
  explicit Found(detail::TakeIds take) : take_(take) {}

  /// Adds those of a leaf's ids whose bit is set.
  HWY_INLINE void add(std::size_t query, const Id* ids, std::uint32_t bits) {
    if (query != query_ || size_ + 2 * kWidth > ids_.size()) flush();
    query_ = query;
    size_ += store_ids(bits, ids, &ids_[size_]);
  }

  HWY_INLINE void flush() {
    if (size_ > 0) take_(query_, {ids_.data(), std::exchange(size_, 0)});
  }

 private:
  detail::TakeIds take_;
  std::size_t query_ = 0;
  std::size_t size_ = 0;
  std::array<Id, 256> ids_;
};

/// The units of a ShortSegmentTree. They are searched in passes, each of which starts to load what the next one needs.
struct Blocks {
  static constexpr std::size_t kSize = detail::ShortBlock::kSize;
  static constexpr std::size_t kMostLeaves = kWidth * kMostWaiting;
  const detail::ShortSegmentTree& tree;

  struct LeafVisit {
    std::uint32_t leaf;
    std::uint16_t query;
    std::uint16_t hits;  // A bit for each segment that is known to meet the window.
    detail::BoxCodes window;
  };

  HWY_INLINE void fetch(std::size_t unit) const { prefetch_aligned(tree.blocks()[unit]); }

  std::size_t search(std::span<const UnitVisit> visits, const Box2* windows, Found& found) const {
    const Id* ids = tree.top().ids.data();
    std::array<LeafVisit, kMostLeaves> storage;
    std::size_t count = 0;
    for (const auto [unit, query] : visits) {
      const detail::ShortBlock& block = tree.blocks()[unit];
      const detail::BoxCodes window = block.coder.of_window(windows[query]);
      for (std::uint32_t bits = test_codes(block.leaves, window).maybe; bits != 0; bits &= bits - 1) {
        const std::uint32_t leaf = kWidth * unit + std::countr_zero(bits);
        prefetch_aligned(tree.leaves()[leaf]);
        prefetch_line(ids + kWidth * leaf);
        storage[count++] = {leaf, static_cast<std::uint16_t>(query), 0, window};
      }
    }
    const std::span reached(storage.data(), count);
    const std::size_t exact_tests = find_hits(reached, windows);
    for (const LeafVisit& at : reached) found.add(at.query, ids + kWidth * at.leaf, at.hits);
    return kWidth * (visits.size() + count) + exact_tests;
  }

  /// Returns the number of segments that the codes left in doubt.
  HWY_INLINE std::size_t find_hits(std::span<LeafVisit> reached, const Box2* windows) const {
    const detail::Diagonal* segments = tree.segments().data();
    std::array<std::uint16_t, kWidth * kMostLeaves> doubtful;  // Each is kWidth * visit + slot.
    std::size_t count = 0;
    for (std::size_t i = 0; i < reached.size(); ++i) {
      LeafVisit& at = reached[i];
      const auto [maybe, surely] = test_codes(tree.leaves()[at.leaf], at.window);
      at.hits = static_cast<std::uint16_t>(surely);
      for (std::uint32_t bits = maybe & ~surely; bits != 0; bits &= bits - 1) {
        prefetch(segments + kWidth * at.leaf + std::countr_zero(bits));
        doubtful[count++] = static_cast<std::uint16_t>(kWidth * i + std::countr_zero(bits));
      }
    }
    for (const std::uint32_t entry : std::span(doubtful).first(count)) {
      LeafVisit& at = reached[entry / kWidth];
      at.hits |= std::uint32_t{meets(segments[kWidth * at.leaf + entry % kWidth], windows[at.query])} << entry % kWidth;
    }
    return count;
  }
};

/// The units of a LongSegmentTree.
struct Leaves {
  static constexpr std::size_t kSize = kWidth;
  const detail::LongSegmentTree& tree;

  HWY_INLINE void fetch(std::size_t unit) const {
    prefetch_aligned(tree.leaves()[unit]);
    prefetch_line(&tree.top().ids[kWidth * unit]);
  }

  std::size_t search(std::span<const UnitVisit> visits, const Box2* windows, Found& found) const {
    std::size_t exact_tests = 0;
    for (const auto [unit, query] : visits) {
      const detail::BoxNode& leaf = tree.leaves()[unit];
      auto [maybe, hits] = test_diagonals(leaf, windows[query]);
      for (std::uint32_t bits = maybe & ~hits; bits != 0; bits &= bits - 1, ++exact_tests) {
        const auto [from, to] = leaf.box(std::countr_zero(bits));
        hits |= std::uint32_t{intersects(Segment{from, to}, windows[query])} << std::countr_zero(bits);
      }
      found.add(query, &tree.top().ids[kWidth * unit], hits);
    }
    return kWidth * visits.size() + exact_tests;
  }
};

template <class Units>
class Search {
 public:
  Search(Units units, const Box2* windows, detail::TakeIds take)
      : units_(units), top_(units.tree.top()), windows_(windows), take_(take) {}

  /// Returns the operations.
  std::size_t run(std::size_t queries) {
    const PackedShape shape{static_cast<std::uint32_t>(ceil_div(top_.ids.size(), Units::kSize)),
                            static_cast<std::uint32_t>(top_.boxes.size() - 1)};
    const DescentSteps steps{
        [this](std::uint32_t level, std::uint32_t node) { fetch(level, node); },
        [this](std::uint32_t query, std::uint32_t level, std::uint32_t node) { return test(query, level, node); },
        [this](std::uint32_t query, IndexRange units) { take_whole(query, units); },
        [this](std::uint32_t query, std::uint32_t node) { enter_units(query, node); }, [](std::uint32_t /*query*/) {}};
    descend_in_group<kWidth>(shape, queries, kEveryQuery, steps);
    search_waiting();
    return operations_;
  }

 private:
  void fetch(std::uint32_t level, std::uint32_t node) const {
    if (top_.boxes[level].size() <= kWidth) return;  // So small a level stays in the cache.
    prefetch_aligned(top_.boxes[level][node]);
    if (!top_.bands.empty()) prefetch_aligned(top_.bands[level][node]);
  }

  Meeting test(std::uint32_t query, std::uint32_t level, std::uint32_t node) {
    operations_ += kWidth;
    const detail::BoxNode& boxes = top_.boxes[level][node];
    std::uint32_t maybe = test_boxes<false>(boxes, windows_[query]);
    if (!top_.bands.empty()) maybe &= ~bundles_missing(top_.bands[level][node], windows_[query]);
    // A window that meets few children seldom contains one. If it does, the next level finds that out.
    return {maybe, std::popcount(maybe) > 4 ? test_boxes<true>(boxes, windows_[query]) : 0};
  }

  void enter_units(std::uint32_t query, std::uint32_t node) {
    const auto [maybe, surely] = test(query, 0, node);
    for (std::uint32_t bits = maybe & ~surely; bits != 0; bits &= bits - 1) {
      if (count_ == kMostWaiting) search_waiting();
      const std::uint32_t unit = kWidth * node + std::countr_zero(bits);
      units_.fetch(unit);
      waiting_[count_++] = {unit, query};
    }
    for (std::uint32_t bits = surely; bits != 0; bits &= bits - 1) {
      const std::uint32_t unit = kWidth * node + std::countr_zero(bits);
      take_whole(query, {unit, unit + 1});
    }
  }

  void take_whole(std::uint32_t query, IndexRange units) {
    if (count_ > 0 && waiting_[0].query != query) search_waiting();  // Earlier queries come first.
    const std::size_t end = std::min(units.end * Units::kSize, top_.ids.size());
    take_(query, std::span(top_.ids).first(end).subspan(units.begin * Units::kSize));
  }

  void search_waiting() {
    Found found(take_);
    operations_ += units_.search({waiting_.data(), std::exchange(count_, 0)}, windows_, found);
    found.flush();
  }

  Units units_;
  const detail::WideTree& top_;
  const Box2* windows_;
  detail::TakeIds take_;
  std::size_t operations_ = 0;
  std::size_t count_ = 0;
  std::array<UnitVisit, kMostWaiting> waiting_;
};

}  // namespace windowing

std::size_t search_short_segments(const detail::ShortSegmentTree& tree, std::span<const Box2> windows,
                                  detail::TakeIds take) {
  return windowing::Search(windowing::Blocks{tree}, windows.data(), take).run(windows.size());
}

std::size_t search_long_segments(const detail::LongSegmentTree& tree, std::span<const Box2> windows,
                                 detail::TakeIds take) {
  return windowing::Search(windowing::Leaves{tree}, windows.data(), take).run(windows.size());
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
namespace {

HWY_EXPORT(search_short_segments);
HWY_EXPORT(search_long_segments);

auto short_search() { return HWY_DYNAMIC_DISPATCH(search_short_segments); }
auto long_search() { return HWY_DYNAMIC_DISPATCH(search_long_segments); }

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {

std::size_t ShortSegmentTree::search(std::span<const Box2> windows, TakeIds take) const {
  return size() == 0 ? 0 : simd::short_search()(*this, windows, take);
}

std::size_t LongSegmentTree::search(std::span<const Box2> windows, TakeIds take) const {
  std::array<Box2, kGroupSize> mirrors;
  std::ranges::transform(windows, mirrors.begin(), [&](const Box2& window) { return octant_.mirrored(window); });
  return simd::long_search()(*this, {mirrors.data(), windows.size()}, take);
}

}  // namespace geobound::detail
#endif
