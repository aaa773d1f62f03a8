/// The search in a CornerIndex. A group of queries goes down together, level by level. The nodes that they need on one
/// level are collected in a list without any branch, and are prefetched from that list, so their cache misses overlap.
/// A list has a fixed size. When it fills up, its nodes are followed down to the leaves before the level is resumed.
///
/// Nodes are tested in one loop and the results are written in another. In a single loop, each test would wait behind
/// a store whose address depends on the test before it.
#include "geobound/algorithms/sweep/detail/corner_index.hpp"

#include "geobound/algorithms/base/query/batch.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/sweep/detail/corner_index.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::CornerIndex;
using DeliverIds = FunctionRef<std::span<const Id>>;

/// One search, which counts or else reports. `Width` is that of the index, or 0 if it is known only at run time.
template <bool Counts, std::size_t Width>
class CornerSearch {
 public:
  CornerSearch(const CornerIndex& index, const double* limits, std::size_t* counts, const DeliverIds* deliver)
      : index_(&index), limits_(limits), counts_(counts), deliver_(deliver) {}

  /// Returns the operations spent.
  std::size_t run(std::size_t numbers) {
    std::array<Visit, kGroupSize> roots;
    const std::size_t queries = index_->ids.empty() ? 0 : numbers / width();
    for (Visit query = 0; query < queries; ++query) roots[query] = query << kNodeBits;
    visit_nodes({roots.data(), queries}, index_->levels.size() - 1);
    return operations_;
  }

 private:
  /// The number of a query, followed by kNodeBits bits with the number of a node on its level.
  using Visit = std::uint32_t;
  static constexpr unsigned kNodeBits = 26;
  static_assert(kGroupSize <= 1U << (32 - kNodeBits));
  static constexpr std::size_t kFanOut = CornerIndex::kFanOut;
  static constexpr std::size_t kListSize = 256;
  static constexpr std::size_t kLookAhead = 8;
  static constexpr std::size_t kHeldCodes = 1024;
  using List = std::array<std::uint32_t, kListSize + kFanOut>;
  using Codes = CornerIndex::Column<std::int16_t>;

  /// Bit masks of the children whose codes are all below the limits, and of those with no code above its limit.
  struct Within {
    std::uint32_t surely = 0;
    std::uint32_t possibly = 0;
  };

  static HWY_INLINE std::size_t query_of(Visit visit) { return visit >> kNodeBits; }
  static HWY_INLINE std::size_t node_of(Visit visit) { return visit % (1U << kNodeBits); }
  static HWY_INLINE Visit child_of(Visit visit, std::size_t child) {
    return static_cast<Visit>(visit + node_of(visit) * (kFanOut - 1) + child);
  }
  [[nodiscard]] HWY_INLINE std::size_t width() const { return Width != 0 ? Width : index_->width; }
  [[nodiscard]] HWY_INLINE const double* limits_of(Visit visit) const { return limits_ + query_of(visit) * width(); }

  /// A bit mask of the children with no number above its limit.
  HWY_INLINE std::uint32_t within(const CornerIndex::Column<double>* columns, const double* limits) const {
    const Doubles tag;
    std::uint32_t bits = 0;
    for (std::size_t lane = 0; lane < kFanOut; lane += hn::Lanes(tag)) {
      auto passes = hn::Le(hn::Load(tag, &columns[0][lane]), hn::Set(tag, limits[0]));
      for (std::size_t i = 1; i < width(); ++i)
        passes = hn::And(passes, hn::Le(hn::Load(tag, &columns[i][lane]), hn::Set(tag, limits[i])));
      bits |= bits_of(tag, passes) << lane;
    }
    return bits;
  }

  HWY_INLINE Within within(const Codes* columns, const std::int16_t* limits) const {
    const hn::CappedTag<std::int16_t, kFanOut> tag;
    Within bits;
    for (std::size_t lane = 0; lane < kFanOut; lane += hn::Lanes(tag)) {
      auto excess = hn::SaturatedSub(hn::Load(tag, &columns[0][lane]), hn::Set(tag, limits[0]));
      for (std::size_t i = 1; i < width(); ++i)
        excess = hn::Max(excess, hn::SaturatedSub(hn::Load(tag, &columns[i][lane]), hn::Set(tag, limits[i])));
      bits.surely |= bits_of(tag, hn::Lt(excess, hn::Zero(tag))) << lane;
      bits.possibly |= bits_of(tag, hn::Lt(excess, hn::Set(tag, 1))) << lane;
    }
    return bits;
  }

  /// Writes first + i for each bit i of 16, and returns how many.
  static HWY_INLINE std::size_t append(std::uint64_t bits, std::size_t first, std::uint32_t* out) {
    std::size_t count = 0;
    for (std::size_t half = 0; half < kFanOut; half += kStep) {
      count += store_passing(bits >> half, out + count, [&](std::size_t lane) HWY_ATTR {
        return hn::Add(hn::Iota(Words(), 0), hn::Set(Words(), static_cast<std::uint32_t>(first + half + lane)));
      });
    }
    return count;
  }

  /// Starts loading the entries of one node.
  template <class T>
  HWY_INLINE void fetch(const T* entries, Visit visit) const {
    const auto* bytes = reinterpret_cast<const char*>(entries + node_of(visit) * width());
    for (std::size_t offset = 0; offset < width() * sizeof(T); offset += kCacheLine) prefetch_line(bytes + offset);
  }

  /// Calls body(i) for each i < count, and start_loading(i) a few steps earlier.
  static HWY_INLINE void for_each_fetched(std::size_t count, const auto& start_loading, const auto& body) {
    for (std::size_t i = 0; i < HWY_MIN(kLookAhead, count); ++i) start_loading(i);
    for (std::size_t i = 0; i < count; ++i) {
      if (i + kLookAhead < count) start_loading(i + kLookAhead);
      body(i);
    }
  }

  /// Counts `size` boxes for each bit of masks[i], for the query of visits[i].
  HWY_INLINE void add_counts(std::span<const Visit> visits, const List& masks, std::size_t size) {
    for (std::size_t i = 0; i < visits.size(); ++i) counts_[query_of(visits[i])] += hwy::PopCount(masks[i]) * size;
  }

  /// Lists first_child(i) + j for each bit j of open[i], for i < count, and passes each full list to `follow`.
  static HWY_INLINE void list_children(const List& open, std::size_t count, const auto& first_child,
                                       const auto& follow) {
    List children;
    for (std::size_t i = 0; i < count;) {
      std::size_t size = 0;
      for (; i < count && size < kListSize; ++i) size += append(open[i], first_child(i), &children[size]);
      follow(std::span<const std::uint32_t>(children.data(), size));
    }
  }

  void visit_nodes(std::span<const Visit> visits, std::size_t height) {
    const CornerIndex::Level& level = index_->levels[height];
    List open;
    List whole;
    for (std::size_t i = 0; i < visits.size(); ++i) {
      const std::size_t first = node_of(visits[i]) * width();
      whole[i] = Counts ? within(&level.greatest[first], limits_of(visits[i])) : 0;
      open[i] = within(&level.least[first], limits_of(visits[i])) & ~whole[i];
    }
    if constexpr (Counts) add_counts(visits, whole, CornerIndex::kBucketSize << (height * std::countr_zero(kFanOut)));
    operations_ += kFanOut * visits.size();
    const auto first_child = [&](std::size_t i) HWY_ATTR { return child_of(visits[i], 0); };
    list_children(open, visits.size(), first_child, [&](std::span<const Visit> children) HWY_ATTR {
      if (height > 0) return visit_nodes(children, height - 1);
      for (std::size_t i = 0, most = kHeldCodes / width(); i < children.size(); i += most)
        visit_buckets(children.subspan(i, HWY_MIN(most, children.size() - i)));
    });
  }

  /// Sets passing[i] to the children of visits[i] with no number above its limit. codes_of(i) gives the codes of the
  /// limits, and fetch_also(i) starts loading whatever else the visit needs.
  HWY_INLINE void sift(const CornerIndex::Coded& nodes, std::span<const Visit> visits, const auto& fetch_also,
                       const auto& codes_of, List& passing) {
    List tied;  // The visits that the codes do not decide.
    std::size_t ties = 0;
    const auto fetch_codes = [&](std::size_t i) HWY_ATTR {
      fetch(nodes.codes.data(), visits[i]);
      fetch_also(i);
    };
    for_each_fetched(visits.size(), fetch_codes, [&](std::size_t i) HWY_ATTR {
      const Within children = within(&nodes.codes[node_of(visits[i]) * width()], codes_of(i));
      passing[i] = children.surely;
      if (children.surely != children.possibly) tied[ties++] = static_cast<std::uint32_t>(i);
    });
    const auto fetch_exact = [&](std::size_t tie) HWY_ATTR { fetch(nodes.exact.data(), visits[tied[tie]]); };
    for_each_fetched(ties, fetch_exact, [&](std::size_t tie) HWY_ATTR {
      const Visit visit = visits[tied[tie]];
      passing[tied[tie]] = within(&nodes.exact[node_of(visit) * width()], limits_of(visit));
    });
    operations_ += kFanOut * (visits.size() + ties);
  }

  /// Each query has passed the exact test in the bucket's parent, so no limit is below the bucket's least value.
  void visit_buckets(std::span<const Visit> visits) {
    std::array<std::int16_t, kHeldCodes> codes;  // Of the limits of each visit.
    const auto fetch_also = [&](std::size_t i) HWY_ATTR {
      fetch(index_->frames.data(), visits[i]);
      if constexpr (Counts) fetch(index_->bucket_greatest.data(), visits[i]);
    };
    const auto encode = [&](std::size_t i) HWY_ATTR {
      const detail::CodeFrame* frames = &index_->frames[node_of(visits[i]) * width()];
      for (std::size_t j = 0; j < width(); ++j) codes[i * width() + j] = frames[j].of_limit(limits_of(visits[i])[j]);
      return &codes[i * width()];
    };
    List open;
    sift(index_->bucket_least, visits, fetch_also, encode, open);
    if constexpr (Counts) {
      List whole;
      for (std::size_t i = 0; i < visits.size(); ++i) {
        whole[i] = within(&index_->bucket_greatest[node_of(visits[i]) * width()], &codes[i * width()]).surely;
        open[i] &= ~whole[i];
      }
      add_counts(visits, whole, kFanOut);
    }
    list_children(
        open, visits.size(), [](std::size_t i) HWY_ATTR { return i * kFanOut; },
        [&](std::span<const std::uint32_t> entries) HWY_ATTR { visit_leaves(entries, visits.data(), codes.data()); });
  }

  /// The entry 16 i + j of `entries` stands for leaf j of buckets[i], whose limits have the i-th run of `codes`.
  void visit_leaves(std::span<const std::uint32_t> entries, const Visit* buckets, const std::int16_t* codes) {
    List leaves;
    for (std::size_t i = 0; i < entries.size(); ++i)
      leaves[i] = child_of(buckets[entries[i] / kFanOut], entries[i] % kFanOut);
    const std::span<const Visit> visits(leaves.data(), entries.size());
    const auto fetch_ids = [&](std::size_t i) HWY_ATTR {
      if (!Counts) prefetch_line(&index_->ids[node_of(visits[i]) * kFanOut]);
    };
    const auto codes_of = [&](std::size_t i) HWY_ATTR { return codes + entries[i] / kFanOut * width(); };
    List found;
    sift(index_->leaves, visits, fetch_ids, codes_of, found);
    add_counts(visits, found, 1);
    if constexpr (!Counts) deliver(visits, found);
  }

  /// Delivers the ids that have a bit in found[i], for the leaf of each visits[i].
  void deliver(std::span<const Visit> visits, const List& found) {
    std::array<Id, std::tuple_size_v<List> * kFanOut> kept;
    std::size_t count = 0;
    for (std::size_t i = 0; i < visits.size(); ++i) {
      const Id* const ids = &index_->ids[node_of(visits[i]) * kFanOut];
      const std::uint32_t bits = found[i];
      for (std::size_t half = 0; half < kFanOut; half += kStep) {
        count += store_passing(bits >> half, &kept[count],
                               [&](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), ids + half + lane); });
      }
    }
    operations_ += count;
    if (count > 0) (*deliver_)({kept.data(), count});
  }

  const CornerIndex* index_;
  const double* limits_;
  std::size_t* counts_;
  const DeliverIds* deliver_;
  std::size_t operations_ = 0;
};

template <std::size_t Width>
std::size_t search_with_width(const CornerIndex& index, std::span<const double> limits, std::size_t* counts,
                              const DeliverIds* deliver) {
  if (deliver == nullptr) return CornerSearch<true, Width>(index, limits.data(), counts, deliver).run(limits.size());
  return CornerSearch<false, Width>(index, limits.data(), counts, deliver).run(limits.size());
}

/// Only counts if `deliver` is null.
std::size_t search_corners(const CornerIndex& index, std::span<const double> limits, std::size_t* counts,
                           const DeliverIds* deliver) {
  if (index.width == 4) return search_with_width<4>(index, limits, counts, deliver);
  if (index.width == 6) return search_with_width<6>(index, limits, counts, deliver);
  return search_with_width<0>(index, limits, counts, deliver);
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
HWY_EXPORT(search_corners);

namespace {

std::size_t dispatch_corner_search(const detail::CornerIndex& index, std::span<const double> limits,
                                   std::size_t* counts, const FunctionRef<std::span<const Id>>* deliver) {
  return HWY_DYNAMIC_DISPATCH(search_corners)(index, limits, counts, deliver);
}

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {

std::size_t CornerIndex::count(std::span<const double> limits, std::size_t* counts) const {
  return simd::dispatch_corner_search(*this, limits, counts, nullptr);
}

std::size_t CornerIndex::report(std::span<const double> limits, std::size_t* counts,
                                FunctionRef<std::span<const Id>> deliver) const {
  return simd::dispatch_corner_search(*this, limits, counts, &deliver);
}

}  // namespace geobound::detail
#endif
