/// A packed kd-tree (Bentley 1975) over points in rank space, where each coordinate is replaced by its position in
/// sorted order. A rank takes half the room of a double, so one cache line holds a coordinate of 16 points. One call of
/// a SIMD kernel tests 16 points, or the bounding boxes of a node's 16 children.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/containers/group_descent.hpp"
#include "geobound/algorithms/base/containers/packing.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound {
namespace detail {

inline constexpr std::size_t kMostListedLeaves = 64;

/// As simd::select_rank_points, for up to kMostListedLeaves blocks that need not be consecutive. With a null `out`, it
/// only counts the points.
std::size_t search_leaves(const simd::RankColumn* columns, const Id* ids, std::span<const std::uint32_t> leaves,
                          std::span<const IndexRange> query, Id* out);

}  // namespace detail

/// K ranks, and the id of the object that they stand for.
template <std::size_t K>
using RankPoint = PackedItem<std::uint32_t, K>;

/// Points in rank space, stored in the caller's order in blocks of 16. Reports or counts the points of some consecutive
/// blocks that lie in a box. These blocks are the leaves of a RankTree, and can also be scanned on their own.
///
/// Requires: ranks below 2^31 - 1, and query ranges that end there at the latest. A range leaves out its `end`.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(n), build O(n), query and count O(blocks scanned).
///
/// Example:
///
///     const std::vector<RankPoint<2>> points{{{0, 2}, 0}, {{1, 0}, 1}, {{2, 1}, 2}};
///     NoCounter ops;
///     const RankBlocks<2> blocks(points.size(), element_of(points), ops);
///     const RankBox<2> query{IndexRange{0, 2}, IndexRange{0, 3}};
///     assert(blocks.count(RankBlocks<2>::around({0, 3}), query, ops) == 2);
template <std::size_t K>
class RankBlocks {
 public:
  static constexpr std::uint32_t kSize = simd::RankColumn::kSize;
  using Block = std::array<simd::RankColumn, K>;

  RankBlocks() = default;

  RankBlocks(std::size_t size, const auto& point_at, Counter auto& ops) : blocks_(ceil_div(size, kSize)), ids_(size) {
    parallel_blocks(size, kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      for (simd::RankColumn& column : blocks_[(end - 1) / kSize]) column.ranks.fill(simd::RankColumn::kMissing);
      for (std::size_t i = begin; i < end; ++i) {
        const RankPoint<K> point = point_at(i);
        for (std::size_t axis = 0; axis < K; ++axis) blocks_[i / kSize][axis].ranks[i % kSize] = point.point[axis];
        ids_[i] = point.id;
      }
      branch.add(end - begin);
    });
  }

  /// The blocks that cover a range of positions: the positions [10, 20) lie in the blocks [0, 2).
  static IndexRange around(IndexRange positions) {
    if (positions.empty()) return {0, 0};
    return {positions.begin / kSize, (positions.end - 1) / kSize + 1};
  }

  void report(IndexRange blocks, const RankBox<K>& query, IdSink auto& sink, Counter auto& ops) const {
    ops.add(kSize * blocks.size());
    emit_selected(sink, kSize * blocks.begin, kSize * blocks.end, [&](std::size_t first, std::size_t count, Id* out) {
      return search(first / kSize, count / kSize, query, out);
    });
  }

  [[nodiscard]] std::size_t count(IndexRange blocks, const RankBox<K>& query, Counter auto& ops) const {
    ops.add(kSize * blocks.size());
    std::size_t total = 0;
    for (std::size_t first = blocks.begin; first < blocks.end; first += detail::kMostListedLeaves)
      total += search(first, std::min(detail::kMostListedLeaves, blocks.end - first), query, nullptr);
    return total;
  }

  /// Starts loading a block and its ids. A block past the end is harmless.
  void prefetch_block(std::uint32_t block) const {
    for (std::size_t axis = 0; axis < K; ++axis) {
      prefetch_line(hinted_address(reinterpret_cast<const simd::RankColumn*>(blocks_.data()), K * block + axis));
    }
    prefetch_line(hinted_address(ids_.data(), std::size_t{kSize} * block));
  }

  /// One rank of the point at a position.
  [[nodiscard]] std::uint32_t rank(std::size_t position, std::size_t axis) const {
    return blocks_[position / kSize][axis].ranks[position % kSize];
  }

  [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }
  [[nodiscard]] std::span<const Id> ids() const { return ids_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(blocks_, ids_); }

 private:
  /// Searches up to kMostListedLeaves consecutive blocks.
  std::size_t search(std::size_t first, std::size_t count, const RankBox<K>& query, Id* out) const {
    static constexpr auto kInOrder = [] {
      std::array<std::uint32_t, detail::kMostListedLeaves> list{};
      std::iota(list.begin(), list.end(), 0);
      return list;
    }();
    return detail::search_leaves(blocks_[first].data(), &ids_[kSize * first], std::span(kInOrder).first(count), query,
                                 out);
  }

  Buffer<Block> blocks_;
  Buffer<Id> ids_;
};

/// Reports or counts the points in boxes of K-dimensional rank space, for a group of queries at a time.
///
/// Requires: ranks and queries as for RankBlocks, and at most kGroupSize queries in a call. Any order of the points
/// gives right answers, but queries are fast only in the order of a kd-tree, such as pack<kFanOut>() makes.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(n), build O(n) after packing. If the points were packed with WidestAxis,
/// query O(n^(1 - 1/K) + k) and count O(n^(1 - 1/K)).
///
/// Example:
///
///     std::vector<RankPoint<2>> points;
///     for (Id i = 0; i < 100; ++i) points.push_back({{i, 99 - i}, i});
///     NoCounter ops;
///     pack<RankTree<2>::kFanOut>(std::span(points), {0, 100}, WidestAxis<2>(), ops);
///     const RankTree<2> tree(points, ops);
///     const std::vector<RankBox<2>> queries{{IndexRange{0, 50}, IndexRange{0, 60}}};
///     std::vector<std::size_t> counts{0};
///     tree.count(queries, kEveryQuery, counts, ops);
///     assert(counts[0] == 10);  // The points 40 to 49.
template <std::size_t K>
class RankTree {
 public:
  static constexpr std::uint32_t kFanOut = simd::RankColumn::kSize;

  RankTree() = default;

  /// Takes points in the order of a kd-tree (see packing.hpp).
  RankTree(std::span<const RankPoint<K>> points, Counter auto& ops)
      : RankTree(RankBlocks<K>(points.size(), element_of(points), ops), ops) {}

  /// Builds the tree over the given leaves. Their type is deduced, so that RankTree({}, ops) means no points.
  RankTree(std::same_as<RankBlocks<K>> auto leaves, Counter auto& ops) : leaves_(std::move(leaves)) {
    if (leaves_.blocks().size() <= 1) return;
    add_level(leaves_.blocks(), ops);
    while (levels_.back().size() > 1) add_level(std::span<const Node>(levels_.back()), ops);
  }

  /// Reports the points of query q if bit q of `wanted` is set. Calls done(q) for every query, wanted or not, after its
  /// last id and before the first id of the next query.
  void report(std::span<const RankBox<K>> queries, std::uint32_t wanted, IdSink auto& sink, Counter auto& ops,
              const auto& done) const {
    const auto inside = [&](std::uint32_t /*query*/, IndexRange positions) {
      ops.add(positions.size());
      emit_all(sink, slice(leaves_.ids(), positions));
    };
    const auto cut = [&](std::uint32_t query, std::span<const std::uint32_t> leaves) {
      emit_selected(sink, 0, kFanOut * leaves.size(), [&](std::size_t first, std::size_t count, Id* out) {
        return search_leaves(leaves.subspan(first / kFanOut, count / kFanOut), queries[query], out);
      });
    };
    search<true>(queries, wanted, ops, inside, cut, done);
  }

  /// Adds the number of points in query q to counts[q], if bit q of `wanted` is set.
  void count(std::span<const RankBox<K>> queries, std::uint32_t wanted, std::span<std::size_t> counts,
             Counter auto& ops) const {
    const auto inside = [&](std::uint32_t query, IndexRange positions) { counts[query] += positions.size(); };
    const auto cut = [&](std::uint32_t query, std::span<const std::uint32_t> leaves) {
      counts[query] += search_leaves(leaves, queries[query], nullptr);
    };
    search<false>(queries, wanted, ops, inside, cut, [](std::uint32_t /*query*/) {});
  }

  [[nodiscard]] const RankBlocks<K>& leaves() const { return leaves_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(leaves_, levels_); }

 private:
  /// For each axis, the least and then the greatest ranks of the children. A missing child has kMissing for both.
  using Node = std::array<simd::RankColumn, 2 * K>;

  std::size_t search_leaves(std::span<const std::uint32_t> leaves, const RankBox<K>& query, Id* out) const {
    return detail::search_leaves(leaves_.blocks()[0].data(), leaves_.ids().data(), leaves, query, out);
  }

  /// The leaves that a query cuts are collected, and passed to cut(query, leaves) many at a time.
  template <bool NeedsIds>
  void search(std::span<const RankBox<K>> queries, std::uint32_t wanted, Counter auto& ops, const auto& inside,
              const auto& cut, const auto& done) const {
    std::array<std::uint32_t, detail::kMostListedLeaves> listed;
    std::size_t count = 0;
    const auto flush = [&](std::uint32_t query) {
      ops.add(kFanOut * count);
      if (count > 0) cut(query, std::span(listed).first(std::exchange(count, 0)));
    };
    const auto leaf = [&](std::uint32_t query, std::uint32_t node) {
      listed[count++] = node;
      if (count == listed.size()) flush(query);
    };
    const auto finish = [&](std::uint32_t query) {
      flush(query);
      done(query);
    };
    const auto fetch = [&](std::uint32_t level, std::uint32_t node) {
      if (level > 0) return prefetch_aligned(levels_[level - 1][node]);
      prefetch_aligned(leaves_.blocks()[node]);
      if constexpr (NeedsIds) prefetch_line(&leaves_.ids()[kFanOut * node]);
    };
    const auto test = [&](std::uint32_t query, std::uint32_t level, std::uint32_t node) {
      ops.add(kFanOut);
      return simd::test_rank_boxes(levels_[level - 1][node].data(), queries[query]);
    };
    const PackedShape shape{static_cast<std::uint32_t>(leaves_.ids().size()),
                            static_cast<std::uint32_t>(levels_.size())};
    descend_in_group<kFanOut>(shape, queries.size(), wanted, DescentSteps{fetch, test, inside, leaf, finish});
  }

  /// Adds the level of parents over `below`. That holds either leaf blocks, with one column of ranks for each axis, or
  /// nodes, with two: the least and the greatest ranks.
  template <std::size_t Columns>
  void add_level(std::span<const std::array<simd::RankColumn, Columns>> below, Counter auto& ops) {
    constexpr std::size_t kPerAxis = Columns / K;
    Buffer<Node> level(ceil_div(below.size(), kFanOut));
    for (simd::RankColumn& column : level.back()) column.ranks.fill(simd::RankColumn::kMissing);
    parallel_for(below.size(), ops, [&](std::size_t child) {
      for (std::size_t axis = 0; axis < K; ++axis) {
        std::uint32_t least = simd::RankColumn::kMissing;
        std::uint32_t greatest = 0;
        for (const std::uint32_t rank : below[child][kPerAxis * axis].ranks) least = std::min(least, rank);
        for (const std::uint32_t rank : below[child][kPerAxis * (axis + 1) - 1].ranks)
          greatest = std::max(greatest, rank == simd::RankColumn::kMissing ? 0 : rank);
        level[child / kFanOut][2 * axis].ranks[child % kFanOut] = least;
        level[child / kFanOut][2 * axis + 1].ranks[child % kFanOut] = greatest;
      }
    });
    levels_.push_back(std::move(level));
  }

  RankBlocks<K> leaves_;
  std::vector<Buffer<Node>> levels_;  // From the leaves' parents up.
};

}  // namespace geobound
