/// The layers of a range tree, in rank space and with no pointers. A layer belongs to one axis, and holds all the trees
/// of one height on that axis in a single array: all n points, cut into runs of 2^height, with each run sorted along
/// the axis. The node of height h at position p is simply the positions [p, p + 2^h).
/// Every node needs its points sorted along the next axis too. Round h of a bottom-up merge sort produces exactly these
/// lists for all nodes of height h, so each round becomes one layer of the next axis.
#pragma once

#include <bit>
#include <type_traits>
#include <vector>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/ranges/detail/cascaded_lists.hpp"

namespace geobound::detail {

/// The same points in the same order, with their ranks along another axis.
Buffer<RankedId> reranked(std::span<const RankedId> points, std::span<const std::uint32_t> ranks, Counter auto& ops) {
  return tabulate(points.size(), ops, [&](std::size_t i) { return RankedId{ranks[points[i].id], points[i].id}; });
}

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

  /// Finds the points of one run that lie within the query on this axis and on all later ones. They are passed to
  /// `visit` as a few contiguous arrays.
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

  /// Searches the whole tree for each of at most kGroupSize queries. Calls end_answer() after each query's last visit.
  void search_group(std::span<const RankBox<D>> queries, Counter auto& ops, const auto& visit,
                    const auto& end_answer) const {
    if constexpr (kCascades && D == 2) {
      next_.search_group(queries, ops, visit, end_answer);
    } else {
      for (const RankBox<D>& query : queries) {
        search({0, static_cast<std::uint32_t>(points_.size())}, query, ops, visit);
        end_answer();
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
