/// Fills the arrays of a CornerIndex from the bottom up, while a CornerPacker orders the boxes. This adds O(n) time.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/sweep/detail/corner_packing.hpp"

namespace geobound::detail {

template <std::size_t D>
class CornerBuilder {
 public:
  static CornerIndex index_of(std::span<const Box<D>> boxes, Counter auto& ops) {
    CornerBuilder builder(all_ids(boxes.size(), ops));
    Buffer<Extent> extents(ceil_div(boxes.size(), kBucketSize));
    const std::span<Id> ids = builder.index_.ids;
    CornerPacker<D>::order(boxes, ids, ops, [&](std::span<const Id> own, auto& branch) {
      const std::size_t bucket = static_cast<std::size_t>(own.data() - ids.data()) / kBucketSize;
      extents[bucket] = builder.fill(bucket, boxes, branch);
    });
    for (std::size_t span = kBucketSize; span == kBucketSize || extents.size() > 1; span *= kFanOut)
      extents = builder.add_level(extents, boxes.size() / span, ops);
    return std::move(builder.index_);
  }

 private:
  static constexpr std::size_t kWidth = 2 * D;
  static constexpr std::size_t kFanOut = CornerIndex::kFanOut;
  static constexpr std::size_t kBucketSize = CornerIndex::kBucketSize;
  static constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
  using Extent = Box<kWidth>;  // The least and the greatest value of each number.
  using Codes = CornerIndex::Column<std::int16_t>;

  explicit CornerBuilder(Buffer<Id> order) {
    const std::size_t buckets = ceil_div(order.size(), kBucketSize);
    index_.width = kWidth;
    index_.frames.resize(buckets * kWidth);
    index_.bucket_least = CornerIndex::Coded(buckets * kWidth);
    index_.bucket_greatest.resize(buckets * kWidth);
    index_.leaves = CornerIndex::Coded(ceil_div(order.size(), kFanOut) * kWidth);
    index_.ids = std::move(order);
  }

  /// Fills a bucket and its leaves, and returns its extent.
  Extent fill(std::size_t bucket, std::span<const Box<D>> boxes, Counter auto& ops) {
    const std::size_t first = bucket * kBucketSize;
    const std::size_t size = std::min(kBucketSize, boxes.size() - first);
    auto* const exact = &index_.leaves.exact[bucket * kFanOut * kWidth];
    for (std::size_t column = 0; column < kWidth; ++column) exact[(size - 1) / kFanOut * kWidth + column].fill(kNone);
    Extent extent = empty_box<kWidth>();
    for (std::size_t i = 0; i < size; ++i) {
      const Point<kWidth> numbers = numbers_of(boxes[index_.ids[first + i]]);
      for (std::size_t column = 0; column < kWidth; ++column)
        exact[i / kFanOut * kWidth + column][i % kFanOut] = numbers[column];
      extent = enclosing(extent, {numbers, numbers});
    }
    for (std::size_t column = 0; column < kWidth; ++column)
      encode(bucket, column, size, CodeFrame(extent.lo[column], extent.hi[column]));
    ops.add(size * (1 + kWidth));
    return extent;
  }

  /// Writes one column of a bucket with `size` boxes, and of its leaves.
  void encode(std::size_t bucket, std::size_t column, std::size_t size, const CodeFrame frame) {
    const std::size_t slot = bucket * kWidth + column;
    index_.frames[slot] = frame;
    index_.bucket_least.exact[slot].fill(kNone);
    index_.bucket_least.codes[slot].fill(CodeFrame::kMissing);
    index_.bucket_greatest[slot].fill(CodeFrame::kMissing);
    for (std::size_t leaf = 0; leaf * kFanOut < size; ++leaf) {
      const std::size_t leaf_slot = (bucket * kFanOut + leaf) * kWidth + column;
      const auto values = std::span(index_.leaves.exact[leaf_slot]).first(std::min(kFanOut, size - leaf * kFanOut));
      Codes& codes = index_.leaves.codes[leaf_slot];
      codes.fill(CodeFrame::kMissing);
      double least = values[0];
      double greatest = values[0];
      for (std::size_t i = 0; i < values.size(); ++i) {
        codes[i] = frame.of_value(values[i]);
        least = std::min(least, values[i]);
        greatest = std::max(greatest, values[i]);
      }
      index_.bucket_least.exact[slot][leaf] = least;
      index_.bucket_least.codes[slot][leaf] = frame.of_value(least);
      if (values.size() == kFanOut) index_.bucket_greatest[slot][leaf] = frame.of_value(greatest);
    }
  }

  /// Adds the parents of some nodes, of which the first `full` are full. Returns the extents of the parents.
  Buffer<Extent> add_level(std::span<const Extent> children, std::size_t full, Counter auto& ops) {
    Buffer<Extent> parents(ceil_div(children.size(), kFanOut));
    auto& level = index_.levels.emplace_back();
    level.least.resize(parents.size() * kWidth);
    level.greatest.resize(parents.size() * kWidth);
    parallel_blocks(parents.size(), kGrain / kFanOut, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      std::fill(parents.begin() + begin, parents.begin() + end, empty_box<kWidth>());
      for (std::size_t i = begin * kFanOut; i < end * kFanOut; ++i) {
        for (std::size_t column = 0; column < kWidth; ++column) {
          const std::size_t slot = i / kFanOut * kWidth + column;
          level.least[slot][i % kFanOut] = i < children.size() ? children[i].lo[column] : kNone;
          level.greatest[slot][i % kFanOut] = i < full ? children[i].hi[column] : kNone;
        }
        if (i < children.size()) parents[i / kFanOut] = enclosing(parents[i / kFanOut], children[i]);
      }
      branch.add((end - begin) * kFanOut);
    });
    return parents;
  }

  CornerIndex index_;
};

}  // namespace geobound::detail
