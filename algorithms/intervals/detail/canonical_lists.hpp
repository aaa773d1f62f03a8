/// The node lists of a segment tree. Node i at height h spans the leaves [i 2^h, (i + 1) 2^h). A range of leaves is
/// stored at its canonical nodes: those that it covers and whose parent it does not, at most two at each height. For
/// example, the leaves [1, 7) are stored at the nodes that span [1, 2), [2, 4), [4, 6) and [6, 7).
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// Calls visit(node) for the canonical nodes of `leaves` at one height.
void for_each_canonical_node(IndexRange leaves, std::size_t height, const auto& visit) {
  const std::size_t first = (leaves.begin + (std::size_t{1} << height) - 1) >> height;
  const std::size_t end = std::size_t{leaves.end} >> height;
  if (first >= end) return;
  if (first % 2 == 1) visit(first);
  if (end % 2 == 1) visit(end - 1);
}

class CanonicalLists {
 public:
  CanonicalLists() = default;

  /// A node's list holds the positions in `ranges` of the ranges stored there, in ascending order. The heights do not
  /// depend on each other, so they are built in parallel, each by a counting sort.
  CanonicalLists(std::span<const IndexRange> ranges, std::size_t leaves, Counter auto& ops)
      : levels_(std::bit_width(leaves)) {
    parallel_tasks(levels_.size(), ops, [&](std::size_t height, auto& branch) {
      Level& level = levels_[height];
      level.starts.assign((leaves >> height) + 2, 0);
      for (const IndexRange range : ranges) {
        for_each_canonical_node(range, height, [&](std::size_t node) { ++level.starts[node]; });
      }
      std::uint32_t total = 0;
      for (std::uint32_t& end : level.starts) end = total += end;
      level.ids.resize(total);
      for (Id id = static_cast<Id>(ranges.size()); id-- > 0;) {
        for_each_canonical_node(ranges[id], height, [&](std::size_t node) { level.ids[--level.starts[node]] = id; });
      }
      branch.add(2 * ranges.size() + level.starts.size() + total);
    });
  }

  [[nodiscard]] std::size_t heights() const { return levels_.size(); }

  [[nodiscard]] std::span<const Id> list(std::size_t height, std::size_t node) const {
    const Level& level = levels_[height];
    return slice(level.ids, {level.starts[node], level.starts[node + 1]});
  }

  /// Sorts every list.
  void sort_lists(const auto& less, Counter auto& ops) {
    for (Level& level : levels_) {
      parallel_blocks(level.starts.size() - 1, std::max<std::size_t>(1, level.starts.size() / 64), ops,
                      [&](std::size_t begin, std::size_t end, auto& branch) {
                        Id* ids = level.ids.data();
                        for (std::size_t node = begin; node < end; ++node) {
                          std::sort(ids + level.starts[node], ids + level.starts[node + 1], counted(less, branch));
                        }
                      });
    }
  }

  /// The largest number of lists at one height that hold the same range. The theory says that it is at most 2.
  [[nodiscard]] std::size_t most_nodes_per_height(std::size_t range_count) const {
    std::size_t most = 0;
    for (const Level& level : levels_) {
      std::vector<std::uint32_t> uses(range_count);
      for (const Id id : level.ids) most = std::max<std::size_t>(most, ++uses[id]);
    }
    return most;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(levels_); }

 private:
  struct Level {
    Buffer<std::uint32_t> starts;
    Buffer<Id> ids;

    [[nodiscard]] std::size_t bytes() const { return bytes_of(starts, ids); }
  };

  std::vector<Level> levels_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::CanonicalLists, detail::for_each_canonical_node);
