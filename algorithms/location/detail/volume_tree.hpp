/// A packed tree over trapezoids that may be long and thin, and may cross each other. A node bounds each of its 8
/// children by a box, a ceiling and a floor (see wide_nodes.hpp), and a query skips the children that miss its point.
///
/// A trapezoid contains a point on four conditions: one on each end, and one on each of its two sides. A node is *open*
/// for a condition if its bounds do not settle that for all its trapezoids. A query visits only open nodes, and nodes
/// whose trapezoids are all in the answer. To keep the open nodes few, each node of more than 4096 trapezoids, apart
/// from the last of its level, is split in one of two ways:
///
/// - Freely, by whatever seems to give small volumes. This is accepted only if two of the children are apart, so that a
///   query enters at most 7 of the 8.
/// - As in a partition tree: into halves by one end, and each half into quarters by a ham-sandwich cut of the lines of
///   one side. At most 4 children stay open for that end, and 6 for that side. The next such node on the way down takes
///   the other end and side, so over the two at most 48 of 64 stay open for any condition, which is below 7² of 8².
///
/// So a query costs O(n^c + k), where c = log₈ 7 < 0.936. The bounds are rounded, so k includes the trapezoids that
/// miss the point by less than about 1e-14 of the coordinates around them. A side with a coordinate or a slope above
/// 1e150 is bounded by its box alone, and k then includes its trapezoid if that box contains the point.
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/location/detail/volume.hpp"

namespace geobound::detail {

class VolumeTree {
 public:
  VolumeTree() = default;

  /// Puts the outlines into the order of the leaves. Space O(n), build O(n log n). `ray` is 0 for queries that want the
  /// items at a point. For those that count the items below it, `ray` is positive: how far down they typically look.
  /// Such a query gains nothing from children that are apart, so every large node is split as in a partition tree.
  VolumeTree(std::span<Outline> outlines, double ray, OperationCounter& ops);

  /// Goes down the tree, and calls leaf(positions) for each leaf that it reaches. At each node, choose(level, node,
  /// places) returns a bit mask of the children to enter. The children of the nodes on level 0 are the leaves.
  void search(const Point2& point, Counter auto& ops, const auto& choose, const auto& leaf) const {
    if (levels_.empty()) return;
    struct Visit {
      std::uint32_t level;
      std::uint32_t node;
    };
    std::array<Visit, kChildren * kMostLevels> stack;
    stack[0] = {static_cast<std::uint32_t>(levels_.size() - 1), 0};
    for (std::size_t count = 1; count > 0;) {
      const Visit at = stack[--count];
      const std::uint32_t mask = choose(at.level, at.node, place_children(levels_[at.level][at.node], point));
      ops.add(kChildren);
      for_each_child(mask, [&](std::uint32_t child) {
        const std::uint32_t next = kChildren * at.node + child;
        if (at.level == 0) return leaf(positions(0, next));
        prefetch_aligned(levels_[at.level - 1][next]);
        stack[count++] = {at.level - 1, next};
      });
    }
  }

  /// Finds the leaves whose volumes hold each of at most kGroupSize points, and calls take(visits) on lists of at most
  /// kGroupSize of them. The points ascend through all these lists.
  void find_leaves(std::span<const Point2> points, Counter auto& ops, const auto& take) const {
    if (levels_.empty()) return;
    std::array<Candidate, kGroupSize> roots;
    for (Id i = 0; i < points.size(); ++i) roots[i] = {0, i};
    descend(levels_.size() - 1, std::span(roots).first(points.size()), points.data(), ops, take);
  }

  /// The items of a child on some level, where the children of all nodes of that level are numbered in one row.
  [[nodiscard]] IndexRange positions(std::size_t level, std::size_t child) const {
    const std::size_t first = child * child_size(level);
    return {static_cast<Id>(first), static_cast<Id>(std::min(first + child_size(level), size_))};
  }

  [[nodiscard]] std::size_t levels() const { return levels_.size(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(levels_); }

  static constexpr std::size_t child_size(std::size_t level) { return kChildren << (3 * level); }

 private:
  static constexpr std::size_t kMostLevels = 11;

  /// The visits of a list do not depend on each other, so the processor overlaps their arithmetic and their loads.
  void descend(std::size_t level, std::span<const Candidate> visits, const Point2* points, Counter auto& ops,
               const auto& take) const {
    ChildList children;
    const std::size_t count = find_children(levels_[level].data(), visits, points, children);
    ops.add(kChildren * visits.size());
    for (std::size_t first = 0; first < count; first += kGroupSize) {
      const std::span<const Candidate> part(&children[first], std::min(kGroupSize, count - first));
      level == 0 ? take(part) : descend(level - 1, part, points, ops, take);
    }
  }

  void build(std::span<Outline> outlines, std::size_t level, std::size_t node, std::size_t side, OperationCounter& ops);

  std::size_t size_ = 0;
  double ray_ = 0;
  std::vector<Buffer<ChildVolumes>> levels_;
};

}  // namespace geobound::detail
