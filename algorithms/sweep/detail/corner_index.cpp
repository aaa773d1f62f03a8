/// The search in a CornerIndex. A group of queries goes down together, level by level. The nodes that they need on one
/// level are collected in a list without any branch, and are prefetched from that list, so their cache misses overlap.
/// A list has a fixed size. When it fills up, its nodes are followed down to the leaves before the level is resumed.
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
    if (held_ > 0) flush();
    return operations_;
  }

 private:
  /// The number of a query, followed by kNodeBits bits with the number of a node on its level.
  using Visit = std::uint32_t;
  static constexpr unsigned kNodeBits = 24;
  static constexpr std::size_t kFanOut = CornerIndex::kFanOut;
  static constexpr std::size_t kListSize = 256;
  static constexpr std::size_t kLookAhead = 8;
  static constexpr std::size_t kHeldIds = 1024;
  static constexpr std::size_t kHeldCodes = 1024;
  using List = std::array<std::uint32_t, kListSize + kFanOut>;
  using Codes = CornerIndex::Column<std::int16_t>;

  /// Bit masks of the children whose codes are all below the limits, and of those with no code above its limit.
  struct Within {
    std::uint64_t surely = 0;
    std::uint64_t possibly = 0;
  };

  static HWY_INLINE std::size_t query_of(Visit visit) { return visit >> kNodeBits; }
  static HWY_INLINE std::size_t node_of(Visit visit) { return visit % (1U << kNodeBits); }
  [[nodiscard]] HWY_INLINE std::size_t width() const { return Width != 0 ? Width : index_->width; }

  /// A bit mask of the children with no number above its limit.
  HWY_INLINE std::uint64_t within(const CornerIndex::Column<double>* columns, const double* limits) const {
    const Doubles tag;
    std::uint64_t bits = 0;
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
  HWY_INLINE void fetch(const T* entries, std::size_t node) const {
    const auto* bytes = reinterpret_cast<const char*>(entries + node * width());
    for (std::size_t offset = 0; offset < width() * sizeof(T); offset += kCacheLine) prefetch_line(bytes + offset);
  }

  void visit_nodes(std::span<const Visit> visits, std::size_t height) {
    const CornerIndex::Level<double>& level = index_->levels[height];
    const std::size_t child_size = CornerIndex::kBucketSize << (height * std::countr_zero(kFanOut));
    operations_ += kFanOut * visits.size();
    List children;
    for (std::size_t i = 0; i < visits.size();) {
      std::size_t count = 0;
      for (; i < visits.size() && count < kListSize; ++i) {
        const std::size_t query = query_of(visits[i]);
        const std::size_t node = node_of(visits[i]);
        std::uint64_t open = within(&level.least[node * width()], limits_ + query * width());
        if constexpr (Counts) {
          const std::uint64_t whole = within(&level.greatest[node * width()], limits_ + query * width());
          counts_[query] += hwy::PopCount(whole) * child_size;
          open &= ~whole;
        }
        count += append(open, query << kNodeBits | node * kFanOut, &children[count]);
      }
      height > 0 ? visit_nodes({children.data(), count}, height - 1) : visit_buckets({children.data(), count});
    }
  }

  HWY_INLINE void fetch_bucket(Visit visit) const {
    fetch(index_->frames.data(), node_of(visit));
    fetch(index_->buckets.least.data(), node_of(visit));
    if constexpr (Counts) fetch(index_->buckets.greatest.data(), node_of(visit));
  }

  void visit_buckets(std::span<const Visit> visits) {
    operations_ += kFanOut * visits.size();
    for (std::size_t i = 0; i < HWY_MIN(kLookAhead, visits.size()); ++i) fetch_bucket(visits[i]);
    List leaves;
    std::array<std::int16_t, kHeldCodes> codes;
    while (!visits.empty()) {
      const std::size_t most = HWY_MIN(visits.size(), kHeldCodes / width());
      std::size_t count = 0;
      std::size_t i = 0;
      for (; i < most && count < kListSize; ++i) {
        if (i + kLookAhead < visits.size()) fetch_bucket(visits[i + kLookAhead]);
        count += append(open_leaves(visits[i], &codes[i * width()]), i * kFanOut, &leaves[count]);
      }
      visit_leaves({leaves.data(), count}, visits.data(), codes.data());
      visits = visits.subspan(i);
    }
  }

  /// Writes the codes of a query's limits in a bucket, and returns a bit mask of the leaves that must be searched. The
  /// query has passed the exact test in the bucket's parent, so no limit is below the bucket's least value.
  HWY_INLINE std::uint64_t open_leaves(Visit visit, std::int16_t* codes) {
    const std::size_t first = node_of(visit) * width();
    const double* limits = limits_ + query_of(visit) * width();
    for (std::size_t i = 0; i < width(); ++i) codes[i] = index_->frames[first + i].of_limit(limits[i]);
    const std::uint64_t open = within(&index_->buckets.least[first], codes).possibly;
    if constexpr (!Counts) return open;
    const std::uint64_t whole = within(&index_->buckets.greatest[first], codes).surely;
    counts_[query_of(visit)] += hwy::PopCount(whole) * kFanOut;
    return open & ~whole;
  }

  /// Calls body(i) for each i < count, and start_loading(i) a few steps earlier.
  static HWY_INLINE void for_each_fetched(std::size_t count, const auto& start_loading, const auto& body) {
    for (std::size_t i = 0; i < HWY_MIN(kLookAhead, count); ++i) start_loading(i);
    for (std::size_t i = 0; i < count; ++i) {
      if (i + kLookAhead < count) start_loading(i + kLookAhead);
      body(i);
    }
  }

  /// The entry 16 i + j of `entries` stands for leaf j of buckets[i], whose limits have the i-th run of `codes`.
  void visit_leaves(std::span<const std::uint32_t> entries, const Visit* buckets, const std::int16_t* codes) {
    const Codes* const leaves = index_->leaves.data();
    const Id* const ids = index_->ids.data();
    const auto leaf_at = [&](std::size_t i) HWY_ATTR {
      return node_of(buckets[entries[i] / kFanOut]) * kFanOut + entries[i] % kFanOut;
    };
    const auto query_at = [&](std::size_t i) HWY_ATTR { return query_of(buckets[entries[i] / kFanOut]); };
    List found;
    List tied;  // The places in `entries` of the leaves that the codes do not decide.
    std::size_t ties = 0;
    const auto fetch_codes = [&](std::size_t i) HWY_ATTR {
      fetch(leaves, leaf_at(i));
      if constexpr (!Counts) prefetch_line(ids + leaf_at(i) * kFanOut);
    };
    for_each_fetched(entries.size(), fetch_codes, [&](std::size_t i) HWY_ATTR {
      const Within boxes = within(leaves + leaf_at(i) * width(), codes + entries[i] / kFanOut * width());
      found[i] = static_cast<std::uint32_t>(boxes.surely);
      if (boxes.surely != boxes.possibly) tied[ties++] = static_cast<std::uint32_t>(i);
    });
    const auto fetch_exact = [&](std::size_t tie) HWY_ATTR { fetch(index_->exact_leaves.data(), leaf_at(tied[tie])); };
    for_each_fetched(ties, fetch_exact, [&](std::size_t tie) HWY_ATTR {
      const std::size_t i = tied[tie];
      const double* limits = limits_ + query_at(i) * width();
      found[i] = static_cast<std::uint32_t>(within(&index_->exact_leaves[leaf_at(i) * width()], limits));
    });
    for (std::size_t i = 0; i < entries.size(); ++i) {
      counts_[query_at(i)] += hwy::PopCount(found[i]);
      if constexpr (!Counts) hold(found[i], ids + leaf_at(i) * kFanOut);
    }
    operations_ += kFanOut * (entries.size() + ties);
  }

  /// Keeps the ids of a leaf whose bits are set, to be delivered later.
  HWY_INLINE void hold(std::uint64_t bits, const Id* ids) {
    std::size_t held = held_;
    for (std::size_t half = 0; half < kFanOut; half += kStep) {
      held += store_passing(bits >> half, &ids_[held],
                            [&](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), ids + half + lane); });
    }
    held_ = held;
    if (held >= kHeldIds) flush();
  }

  void flush() {
    operations_ += held_;
    (*deliver_)({ids_.data(), std::exchange(held_, 0)});
  }

  const CornerIndex* index_;
  const double* limits_;
  std::size_t* counts_;
  const DeliverIds* deliver_;
  std::size_t operations_ = 0;
  std::size_t held_ = 0;
  std::array<Id, kHeldIds + kFanOut> ids_;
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
