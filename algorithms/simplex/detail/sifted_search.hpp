/// The parts of SimplexScan: storing objects in blocks, the exact test for what the SIMD filter leaves unsure, and
/// count() and report(), which OrientedTree shares. An object is either a point (Ends = 1), which is tested against a
/// ConvexRange, or a segment (Ends = 2), which is tested against a Line.
#pragma once

#include <bit>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/simplex/detail/sift.hpp"
#include "geobound/algorithms/simplex/detail/simplex_search.hpp"

namespace geobound::detail {

template <std::size_t Ends>
using EndsOf = std::array<Point2, Ends>;

template <std::size_t Ends>
using ObjectWith = std::conditional_t<Ends == 1, Point2, Segment>;

inline bool is_hit(const ConvexRange& range, const EndsOf<1>& ends) { return within(range.borders(), ends[0]); }

inline bool is_hit(const Line& line, const EndsOf<2>& ends) {
  return orientation(line.from, line.to, ends[0]) * orientation(line.from, line.to, ends[1]) <= 0;
}

inline simd::SiftQuery filter_for(const ConvexRange& range) {
  simd::SiftQuery query{{}, (1U << range.borders().size()) - 1, 1};
  std::ranges::transform(range.borders(), query.lines.begin(),
                         [](const Border& b) { return simd::LineFilter(b.from, b.to); });
  return query;
}

inline simd::SiftQuery filter_for(const Line& line) { return {{simd::LineFilter(line.from, line.to)}, 1, 2}; }

template <std::size_t Ends>
class ObjectBlocks {
 public:
  static constexpr std::size_t kBlock = simd::PointBlock::kSize;
  static constexpr std::size_t kGroup = kBlock * simd::CellBlock::kSize;  // Objects that share a magnitude.

  ObjectBlocks() = default;

  /// Only allocates. The caller must then call fill_group() for every group of kGroup objects.
  explicit ObjectBlocks(std::size_t size)
      : size_(checked_object_count(size)),
        blocks_(ceil_div(size, kBlock) * Ends),
        magnitudes_(ceil_div(size, kGroup)) {}

  /// Stores ends_of(position) for the objects of one group.
  void fill_group(std::size_t group, const auto& ends_of) {
    double largest = 0;
    for (std::size_t i = group * kGroup; i < std::min((group + 1) * kGroup, block_count() * kBlock); ++i) {
      const EndsOf<Ends> ends = ends_of(std::min(i, size_ - 1));
      for (std::size_t end = 0; end < Ends; ++end) {
        blocks_[i / kBlock * Ends + end].x[i % kBlock] = ends[end][0];
        blocks_[i / kBlock * Ends + end].y[i % kBlock] = ends[end][1];
        largest = std::max(largest, std::max(std::abs(ends[end][0]), std::abs(ends[end][1])));
      }
    }
    magnitudes_[group] = simd::magnitude_of(largest);
  }

  /// Decides exactly what the filter left open in one block, and returns how many more objects are inside.
  std::size_t settle(std::size_t block, const auto& query, simd::Sifted& sifted) const {
    std::size_t more = 0;
    for (; sifted.unsure != 0; sifted.unsure &= sifted.unsure - 1) {
      const int slot = std::countr_zero(sifted.unsure);
      EndsOf<Ends> ends;
      for (std::size_t end = 0; end < Ends; ++end) {
        ends[end] = {blocks_[block * Ends + end].x[slot], blocks_[block * Ends + end].y[slot]};
      }
      if (!is_hit(query, ends)) continue;
      sifted.inside |= 1U << slot;
      ++more;
    }
    return more;
  }

  [[nodiscard]] simd::BlockArray<simd::PointBlock> array() const { return {blocks_.data(), size_, magnitudes_.data()}; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::size_t block_count() const { return blocks_.size() / Ends; }
  [[nodiscard]] std::span<const double> magnitudes() const { return magnitudes_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(blocks_, magnitudes_); }

 private:
  std::size_t size_ = 0;
  Buffer<simd::PointBlock> blocks_;
  Buffer<double> magnitudes_;
};

/// Passes id_of(i) to the sink for each set bit i.
template <class Sink>
void emit_bits(Sink& sink, std::uint32_t bits, const auto& id_of) {
  std::array<Id, 32> own;
  Id* out = own.data();
  if constexpr (BulkSink<Sink>) out = sink.room_for(own.size());
  std::size_t kept = 0;
  for (; bits != 0; bits &= bits - 1) out[kept++] = id_of(std::countr_zero(bits));
  if constexpr (BulkSink<Sink>) {
    sink.commit(kept);
  } else {
    emit_all(sink, std::span<const Id>(out, kept));
  }
}

/// Stands in for the sink when a query only counts.
struct NoIds {};

/// A base class that gives S its report() and count(). S must have `std::size_t sift(query, sink, ops)`, which takes a
/// ConvexRange or a Line, passes the ids to the sink unless that is NoIds, and returns their number.
template <class S>
class SiftedSearch {
 public:
  template <Counter C = NoCounter>
  void report(const auto& query, IdSink auto&& sink, C&& ops = {}) const {
    ops.add(sift_all(query, sink, ops));
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const auto& query, C&& ops = {}) const {
    NoIds none;
    return sift_all(query, none, ops);
  }

 private:
  friend S;
  SiftedSearch() = default;

  std::size_t sift_all(const auto& query, auto& sink, Counter auto& ops) const {
    std::size_t total = 0;
    for_each_part(query, ops, [&](const auto& part) { total += static_cast<const S&>(*this).sift(part, sink, ops); });
    return total;
  }
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::EndsOf, detail::NoIds, detail::ObjectBlocks, detail::ObjectWith, detail::SiftedSearch,
                        detail::emit_bits, detail::filter_for, detail::is_hit);
