/// A packed tree over boxes of any size and spacing, which keeps only the boxes that it can search quickly.
///
/// After the tree is built, every node is searched for with its own box. A node that meets more than 32 nodes of one
/// level is given up, with all its boxes. The nodes of a level that contain a point all meet each other, so a query
/// then visits at most 32 nodes on each level: O(log n) in all, and it finds at most 256 boxes.
#pragma once

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/location/detail/candidates.hpp"
#include "geobound/algorithms/location/detail/median_splits.hpp"

namespace geobound::detail {

class SparseBoxTree {
  static constexpr std::size_t kMostNodes = 32;

 public:
  static constexpr std::size_t kMostFound = kMostNodes * kChildren;

  SparseBoxTree() = default;

  /// Takes what it can of the boxes box_of(handle), and leaves the others in `handles`.
  template <Counter C>
  SparseBoxTree(Buffer<Id>& handles, const auto& box_of, C& ops) {
    if (handles.empty()) return;
    pack(handles, box_of, ops);
    for (std::size_t level = 1; level < levels_.size(); ++level) drop_crowded(level, ops);
    const Buffer<Id> dropped = ids_where(handles_.size(), ops, [&](Id position) { return is_dropped(position); });
    ops.add(handles_.size() * levels_.size());
    handles = tabulate(dropped.size(), ops, [&](std::size_t i) { return handles_[dropped[i]]; });
    if (handles.size() == handles_.size()) *this = {};
  }

  /// Lists the boxes that contain each of at most kGroupSize points. The points go down the tree together, and each
  /// node is prefetched when it is found, so the cache misses of a level overlap.
  void find(std::span<const Point2> points, CandidateList<kMostFound>& found, Counter auto& ops) const {
    if (levels_.empty()) return;
    std::array<CandidateList<kMostNodes>, 2> lists;  // Here a candidate is a node.
    for (Id i = 0; i < points.size(); ++i) lists[levels_.size() % 2].entries[i] = {0, i};
    lists[levels_.size() % 2].count = points.size();
    const auto descend = [&](std::size_t level, auto& next, const auto& reach) {
      std::size_t count = 0;
      for (const Candidate visit : lists[(level + 1) % 2].all()) {
        const Point2& point = points[visit.point];
        for_each_child(children_meeting(levels_[level][visit.region], {point, point}), [&](std::uint32_t child) {
          next.entries[count++] = {reach(kChildren * visit.region + child), visit.point};
        });
        ops.add(kChildren);
      }
      next.count = count;
    };
    for (std::size_t level = levels_.size() - 1; level > 0; --level) {
      descend(level, lists[level % 2], [&](Id node) {
        prefetch_aligned(levels_[level - 1][node]);
        if (level == 1) prefetch_line(&handles_[kChildren * node]);
        return node;
      });
    }
    descend(0, found, [&](Id position) { return handles_[position]; });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(levels_, handles_); }

 private:
  struct Item {
    Box2 box;
    Id handle;
  };

  template <Counter C>
  void pack(const Buffer<Id>& handles, const auto& box_of, C& ops) {
    auto items = tabulate(handles.size(), ops, [&](std::size_t i) { return Item{box_of(handles[i]), handles[i]}; });
    split_into_runs(std::span(items), kChildren, ops,
                    [](auto part, auto count, C& branch) { split_by_centres(part, count, branch); });
    handles_ = tabulate(items.size(), ops, [&](std::size_t i) { return items[i].handle; });
    levels_.push_back(nodes_over(items.size(), ops, [&](std::size_t i) { return items[i].box; }));
    fit_above(0, ops);
  }

  template <Counter C>
  static Buffer<ChildBoxes> nodes_over(std::size_t count, C& ops, const auto& box_of) {
    Buffer<ChildBoxes> nodes(ceil_div(count, kChildren));
    parallel_for(nodes.size() * kChildren, ops, [&](std::size_t i) {
      nodes[i / kChildren].set(i % kChildren, i < count ? box_of(i) : empty_box<2>());
    });
    return nodes;
  }

  /// Builds all levels above this one anew.
  void fit_above(std::size_t level, Counter auto& ops) {
    levels_.resize(level + 1);
    while (levels_.back().size() > 1) {
      levels_.push_back(nodes_over(levels_.back().size(), ops, [&](std::size_t node) {
        Box2 box = empty_box<2>();
        for (std::size_t child = 0; child < kChildren; ++child) box = enclosing(box, levels_.back()[node].get(child));
        return box;
      }));
    }
  }

  /// Whether a box meets too many nodes of some level, from the top down to `lowest`.
  [[nodiscard]] bool is_crowded(const Box2& box, std::size_t lowest, Counter auto& ops) const {
    std::array<Id, kMostNodes> nodes{};
    std::size_t count = 1;
    for (std::size_t level = levels_.size() - 1; level > lowest; --level) {
      const std::array<Id, kMostNodes> parents = nodes;
      for (const Id parent : std::span(parents).first(std::exchange(count, 0))) {
        const std::uint32_t mask = children_meeting(levels_[level][parent], box);
        ops.add(kChildren);
        if (count + std::popcount(mask) > kMostNodes) return true;
        for_each_child(mask, [&](std::uint32_t child) { nodes[count++] = kChildren * parent + child; });
      }
    }
    return false;
  }

  /// Gives up the crowded children of the nodes on a level, by emptying their boxes. The boxes above can only shrink.
  template <Counter C>
  void drop_crowded(std::size_t level, C& ops) {
    Buffer<std::uint8_t> crowded(levels_[level - 1].size());
    parallel_blocks(crowded.size(), kGrain / kMostNodes, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      for (std::size_t i = begin; i < end; ++i) {
        crowded[i] = is_crowded(levels_[level][i / kChildren].get(i % kChildren), level - 1, branch) ? 1 : 0;
      }
    });
    parallel_for(crowded.size(), ops, [&](std::size_t i) {
      if (crowded[i] != 0) levels_[level][i / kChildren].set(i % kChildren, empty_box<2>());
    });
    fit_above(level, ops);
  }

  [[nodiscard]] bool is_dropped(std::size_t position) const {
    for (std::size_t level = 1; level < levels_.size(); ++level) {
      position /= kChildren;
      if (levels_[level][position / kChildren].lo[0][position % kChildren] == kInfinity) return true;
    }
    return false;
  }

  std::vector<Buffer<ChildBoxes>> levels_;  // Level 0 holds the boxes themselves, and the last level is the root.
  Buffer<Id> handles_;
};

}  // namespace geobound::detail
