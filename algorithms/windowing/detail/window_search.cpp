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
HWY_INLINE bool meets(const Segment& segment, const Box2& window) {
  const bool box_meets = intersects(bounds_of(segment), window);
  const bool is_slanted = (segment.from[0] != segment.to[0]) & (segment.from[1] != segment.to[1]);
  return is_slanted ? intersects(segment, window) : box_meets;
}

/// Collects ids, and hands them over whenever the query changes or little room is left.
class Found {
 public:
  explicit Found(detail::TakeIds take) : take_(take) {}

  /// Adds the segments of a leaf that meet the window. decide(slot) settles those that are in doubt.
  template <class Decide>
  HWY_INLINE void add(std::size_t query, const Id* ids, Meeting meeting, const Decide& decide) {
    if (query != query_ || size_ + 2 * kWidth > ids_.size()) flush();
    query_ = query;
    for (std::uint32_t bits = meeting.maybe & ~meeting.surely; bits != 0; bits &= bits - 1)
      meeting.surely |= std::uint32_t{decide(std::countr_zero(bits))} << std::countr_zero(bits);
    size_ += store_ids(meeting.surely, ids, &ids_[size_]);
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

/// The units of a ShortSegmentTree. Each of three passes starts to load what the next one needs.
struct Blocks {
  static constexpr std::size_t kSize = detail::ShortBlock::kSize;
  const detail::ShortSegmentTree& tree;

  struct LeafVisit {
    std::uint32_t leaf;
    std::uint32_t query;
    detail::BoxCodes window;
    std::uint32_t maybe;
    std::uint32_t surely;
  };

  HWY_INLINE void fetch(std::size_t unit) const { prefetch_aligned(tree.blocks()[unit]); }

  std::size_t search(std::span<const UnitVisit> visits, const Box2* windows, Found& found) const {
    const Id* ids = tree.top().ids.data();
    const Segment* segments = tree.segments().data();
    std::array<LeafVisit, kWidth * kMostWaiting> storage;
    std::size_t count = 0;
    for (const auto [unit, query] : visits) {
      const detail::ShortBlock& block = tree.blocks()[unit];
      const detail::BoxCodes window = block.coder.of_window(windows[query]);
      for (std::uint32_t bits = test_codes(block.leaves, window).maybe; bits != 0; bits &= bits - 1) {
        const std::uint32_t leaf = kWidth * unit + std::countr_zero(bits);
        prefetch_aligned(tree.leaves()[leaf]);
        prefetch_line(ids + kWidth * leaf);
        storage[count++] = {leaf, query, window, 0, 0};
      }
    }
    const std::span reached(storage.data(), count);
    for (LeafVisit& at : reached) {
      const auto [maybe, surely] = test_codes(tree.leaves()[at.leaf], at.window);
      at.maybe = maybe;
      at.surely = surely;
      for (std::uint32_t bits = maybe & ~surely; bits != 0; bits &= bits - 1)
        prefetch_line(segments + kWidth * at.leaf + std::countr_zero(bits));
    }
    for (const LeafVisit& at : reached) {
      found.add(at.query, ids + kWidth * at.leaf, {at.maybe, at.surely},
                [&](int slot) { return meets(segments[kWidth * at.leaf + slot], windows[at.query]); });
    }
    return kWidth * (visits.size() + count);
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
    for (const UnitVisit& at : visits) {
      const detail::BoxNode& leaf = tree.leaves()[at.unit];
      found.add(at.query, &tree.top().ids[kWidth * at.unit], test_diagonals(leaf, windows[at.query]), [&](int slot) {
        const auto [from, to] = leaf.box(slot);
        return intersects(Segment{from, to}, windows[at.query]);
      });
    }
    return kWidth * visits.size();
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
    prefetch_aligned(top_.boxes[level][node]);
    if (!top_.bands.empty()) prefetch_aligned(top_.bands[level][node]);
  }

  Meeting test(std::uint32_t query, std::uint32_t level, std::uint32_t node) {
    operations_ += kWidth;
    Meeting meeting = test_boxes(top_.boxes[level][node], windows_[query]);
    if (!top_.bands.empty()) meeting.maybe &= ~bundles_missing(top_.bands[level][node], windows_[query]);
    return meeting;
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
