/// The layers of a range tree, one for each axis, in rank space. A layer does not hold one tree but all the trees of
/// one size, side by side: its array has all n points, cut into runs of 2^height, each run sorted along the layer's
/// axis. The node of height h at position p is the run [p, p + 2^h), so there are no pointers, and a layer's associated
/// structures are the rounds of a merge sort along the next axis.
#pragma once

#include <bit>
#include <type_traits>
#include <vector>

#include "algorithms/core/merge_sort.hpp"
#include "algorithms/core/search.hpp"

namespace geobound::detail {

struct RankedId {
  std::uint32_t rank;
  Id id;
};

inline constexpr auto kByRank = [](const RankedId& a, const RankedId& b) { return a.rank < b.rank; };

/// ranks[axis][id]
template <std::size_t D>
using RankTable = std::array<Buffer<std::uint32_t>, D>;

/// The ranks that a query admits, on each axis.
template <std::size_t D>
using RankBox = std::array<IndexRange, D>;

/// The positions in a sorted run whose ranks are `wanted`. In a run of all points, position and rank are the same.
IndexRange find_ranks(std::span<const RankedId> points, IndexRange run, IndexRange wanted, Counter auto& ops) {
  if (run.size() == points.size()) return wanted;
  const auto position = [&](std::uint32_t rank) {
    return run.begin + count_leading(slice(points, run), [rank](const RankedId& p) { return p.rank < rank; }, ops);
  };
  return {position(wanted.begin), position(wanted.end)};
}

/// The same points in the same order, with their ranks along another axis.
Buffer<RankedId> reranked(std::span<const RankedId> points, std::span<const std::uint32_t> ranks, Counter auto& ops) {
  return tabulate(points.size(), ops, [&](std::size_t i) { return RankedId{ranks[points[i].id], points[i].id}; });
}

/// The last axis under fractional cascading. Only the root's list is searched; every entry has a bridge to the left
/// child's list, and what is not in the left child is in the right one.
class CascadedLists {
 public:
  CascadedLists() = default;

  CascadedLists(Buffer<RankedId> points, std::size_t height, Counter auto& ops) : levels_(height + 1) {
    levels_[0] = tabulate(points.size(), ops, [&](std::size_t i) { return Entry{0, points[i].id}; });
    Buffer<RankedId> merged(points.size());
    for (std::size_t h = 1; h <= height; ++h) {
      Buffer<Entry>& level = levels_[h];
      level.resize(points.size());
      merge_runs<RankedId>(points, std::size_t{1} << (h - 1), kByRank, ops,
                           [&](std::size_t position, RankedId point, std::size_t from_left) {
                             merged[position] = point;
                             level[position] = {static_cast<std::uint32_t>(from_left), point.id};
                           });
      points.swap(merged);
    }
    roots_ = std::move(points);
  }

  /// Visits the points at the positions `covered` of the tree on `run` whose last rank is `wanted`.
  void search(IndexRange run, IndexRange covered, IndexRange wanted, Counter auto& ops, const auto& visit) const {
    descend(levels_.size() - 1, run, covered, find_ranks(roots_, run, wanted, ops), ops, visit);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(roots_, levels_); }

 private:
  struct Entry {
    std::uint32_t bridge;  // How many earlier entries of this node are in its left child.
    Id id;
  };

  void descend(std::size_t height, IndexRange node, IndexRange covered, IndexRange hits, Counter auto& ops,
               const auto& visit) const {
    ops.add();
    if (hits.empty()) return;
    const Buffer<Entry>& level = levels_[height];
    if (covered.begin <= node.begin && node.end <= covered.end) return visit(slice(level, hits));
    const std::uint32_t middle = std::min(node.begin + (1U << (height - 1)), node.end);
    const IndexRange left{node.begin + level[hits.begin].bridge,
                          hits.end == node.end ? middle : node.begin + level[hits.end].bridge};
    const IndexRange right{middle + hits.begin - left.begin, middle + hits.end - left.end};
    if (covered.end > middle) __builtin_prefetch(levels_[height - 1].data() + right.begin);
    if (covered.begin < middle) descend(height - 1, {node.begin, middle}, covered, left, ops, visit);
    if (covered.end > middle) descend(height - 1, {middle, node.end}, covered, right, ops, visit);
  }

  Buffer<RankedId> roots_;
  std::vector<Buffer<Entry>> levels_;
};

template <std::size_t D, std::size_t Axis, bool Cascading>
class RangeLayer {
 public:
  RangeLayer() = default;

  /// `points` carry their ranks along Axis, and are sorted by them in runs of 2^height.
  RangeLayer(Buffer<RankedId> points, std::size_t height, const RankTable<D>& ranks, Counter auto& ops)
      : points_(std::move(points)) {
    if constexpr (kCascades) {
      next_ = CascadedLists(reranked(points_, ranks[Axis + 1], ops), height, ops);
    } else if constexpr (!kIsLast) {
      Buffer<RankedId> runs = reranked(points_, ranks[Axis + 1], ops);
      next_.reserve(height + 1);
      for (std::size_t h = 0; h <= height; ++h) {
        Buffer<RankedId> merged(h < height ? runs.size() : 0);
        if (h < height) {
          merge_runs<RankedId>(runs, std::size_t{1} << h, kByRank, ops,
                               [&](std::size_t at, RankedId point, std::size_t /*from_left*/) { merged[at] = point; });
        }
        next_.emplace_back(std::exchange(runs, std::move(merged)), h, ranks, ops);
      }
    }
  }

  /// Visits, as a few contiguous arrays, the points of one run that the query admits on this and all later axes.
  void search(IndexRange run, const RankBox<D>& query, Counter auto& ops, const auto& visit) const {
    IndexRange covered = find_ranks(points_, run, query[Axis], ops);
    if (covered.empty()) return;
    if constexpr (kIsLast) {
      visit(slice(points_, covered));
    } else if constexpr (kCascades) {
      next_.search(run, covered, query[Axis + 1], ops, visit);
    } else {
      while (!covered.empty()) {  // The canonical nodes, from left to right.
        const int height = std::min<int>(std::countr_zero(covered.begin), std::bit_width(covered.size()) - 1);
        const IndexRange node{covered.begin, covered.begin + (1U << height)};
        ops.add();
        next_[height].search(node, query, ops, visit);
        covered.begin = node.end;
      }
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(points_, next_); }

 private:
  static constexpr bool kIsLast = Axis + 1 == D;
  static constexpr bool kCascades = Cascading && Axis + 2 == D;

  struct Nothing {
    [[nodiscard]] static std::size_t bytes() { return 0; }
  };
  using LayersByHeight = std::vector<RangeLayer<D, Axis + 1, Cascading>>;

  Buffer<RankedId> points_;
  std::conditional_t<kIsLast, Nothing, std::conditional_t<kCascades, CascadedLists, LayersByHeight>> next_;
};

}  // namespace geobound::detail
