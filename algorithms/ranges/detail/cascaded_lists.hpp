/// The last axis of a range tree, with fractional cascading. Every node lists its points in order along the last axis,
/// but only the root's list needs a binary search. Each entry has a bridge: the number of earlier entries that belong
/// to the left child. If position 5 of a list has bridge 2, it leads to position 2 of the left child's list, and to
/// position 5 - 2 = 3 of the right child's.
#pragma once

#include <vector>

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/ranges/detail/ranked_id.hpp"

namespace geobound::detail {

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

  /// Searches the tree that occupies the positions `run`. Visits the points whose position, in the order of the
  /// previous axis, is in `covered`, and whose rank on the last axis is in `wanted`.
  void search(IndexRange run, IndexRange covered, IndexRange wanted, Counter auto& ops, const auto& visit) const {
    descend(levels_.size() - 1, {run, find_ranks(roots_, run, wanted, ops)}, covered, ops, visit);
  }

  /// Does search() for a group of queries in two dimensions, where one tree holds all points. The queries descend
  /// together, a level at a time, so that their cache misses overlap. On each level, a query covers at most two nodes
  /// in part, and only those stay open for the next level.
  void search_group(std::span<const RankBox<2>> queries, Counter auto& ops, const auto& visit,
                    const auto& end_answer) const {
    struct Search {
      std::array<Visit, 2> open;
      std::size_t open_count;
      std::array<const Entry*, 4 * 32> found;  // The two ends of each list, for up to two nodes on each level.
      std::size_t found_count;
    };
    std::array<Search, kGroupSize> searches;
    const auto enter = [&](std::size_t i, std::size_t height, const Visit& at) {
      ops.add();
      if (at.hits.empty()) return;
      Search& search = searches[i];
      const Entry* level = levels_[height].data();
      __builtin_prefetch(level + at.hits.begin);
      __builtin_prefetch(level + at.hits.end);
      if (at.lies_in(queries[i][0])) {
        search.found[search.found_count++] = level + at.hits.begin;
        search.found[search.found_count++] = level + at.hits.end;
      } else {
        search.open[search.open_count++] = at;
      }
    };
    for (std::size_t i = 0; i < queries.size(); ++i) {
      searches[i].open_count = searches[i].found_count = 0;
      const IndexRange all{0, static_cast<std::uint32_t>(roots_.size())};
      if (!queries[i][0].empty()) enter(i, levels_.size() - 1, {all, queries[i][1]});
    }
    for (std::size_t height = levels_.size() - 1; height > 0; --height) {
      for (std::size_t i = 0; i < queries.size(); ++i) {
        const std::array<Visit, 2> open = searches[i].open;
        for (const Visit& at : std::span(open).first(std::exchange(searches[i].open_count, 0))) {
          for_each_child(height, at, queries[i][0], [&](const Visit& child) { enter(i, height - 1, child); });
        }
      }
    }
    for (const Search& search : std::span(searches).first(queries.size())) {
      for (std::size_t j = 0; j < search.found_count; j += 2) visit(std::span(search.found[j], search.found[j + 1]));
      end_answer();
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(roots_, levels_); }

 private:
  struct Entry {
    std::uint32_t bridge;  // How many earlier entries of this node are in its left child.
    Id id;
  };

  /// A node's positions, and the part of its list whose ranks on the last axis lie within the query.
  struct Visit {
    IndexRange node;
    IndexRange hits;

    [[nodiscard]] bool lies_in(IndexRange covered) const {
      return covered.begin <= node.begin && node.end <= covered.end;
    }
  };

  /// Calls enter(child) for each child that meets `covered`. The bridges give the child's hits in O(1).
  void for_each_child(std::size_t height, const Visit& at, IndexRange covered, const auto& enter) const {
    const auto [node, hits] = at;
    const Buffer<Entry>& level = levels_[height];
    const std::uint32_t middle = std::min(node.begin + (1U << (height - 1)), node.end);
    const IndexRange left{node.begin + level[hits.begin].bridge,
                          hits.end == node.end ? middle : node.begin + level[hits.end].bridge};
    const IndexRange right{middle + hits.begin - left.begin, middle + hits.end - left.end};
    if (covered.end > middle) __builtin_prefetch(levels_[height - 1].data() + right.begin);
    if (covered.begin < middle) enter(Visit{{node.begin, middle}, left});
    if (covered.end > middle) enter(Visit{{middle, node.end}, right});
  }

  template <Counter C, class F>
  void descend(std::size_t height, const Visit& at, IndexRange covered, C& ops, const F& visit) const {
    ops.add();
    if (at.hits.empty()) return;
    if (at.lies_in(covered)) return visit(slice(levels_[height], at.hits));
    for_each_child(height, at, covered, [&](const Visit& child) { descend(height - 1, child, covered, ops, visit); });
  }

  Buffer<RankedId> roots_;
  std::vector<Buffer<Entry>> levels_;
};

}  // namespace geobound::detail
