/// The plane sweep with which StripJoin reports the pairs of a strip where scanning is too slow. The status is a fixed
/// tree, with eight children to a node, whose leaves are all the boxes in order of their bottoms. For each child, a
/// node stores the lowest bottom, and the highest top among the boxes inserted so far. A search skips the children
/// whose range misses the new box. Deletion is lazy: a box that the sweep line has passed stays until a search reaches
/// it.
/// Time O((n + k) log n).
#pragma once

#include "geobound/algorithms/base/arrays/merge_sort.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"
#include "geobound/algorithms/sweep/detail/strips.hpp"

namespace geobound::detail {

class ReachSweep {
 public:
  /// Prepares a sweep over the strip's boxes from position `first` on.
  ReachSweep(const Strip& strip, std::size_t first, Counter auto& ops) : strip_(&strip), first_(first) {
    auto bottoms = tabulate(strip.size() - first, ops, [&](std::size_t i) { return strip.bottoms[first + i]; });
    const Buffer<std::uint32_t> order = sort_with_order(bottoms, ops);
    leaf_of_ = ranks_of(order, ops);
    leaves_ = tabulate(order.size(), ops, [&](std::size_t i) {
      return Leaf{strip.rights[first + order[i]], strip.ids[first + order[i]]};
    });
    from_below_ = count_below(bottoms, strip.floor, ops);
    for (std::size_t width = 1; levels_.empty() || levels_.back().size() > 1; width *= kFanOut) {
      levels_.push_back(tabulate(ceil_div(bottoms.size(), kFanOut * width), ops, [&](std::size_t node) {
        Node made;
        made.bottoms.fill(kInfinity);
        made.tops.fill(-kInfinity);
        for (std::size_t child = 0, leaf = kFanOut * node * width; child < kFanOut && leaf < bottoms.size();
             leaf += width) {
          made.bottoms[child++] = bottoms[leaf];
        }
        return made;
      }));
    }
  }

  void run(auto& writer, Counter auto& ops) {
    constexpr std::size_t kLookAhead = 8;
    for (std::size_t i = 0; i < leaf_of_.size(); ++i) {
      const std::size_t coming = leaf_of_[std::min(i + kLookAhead, leaf_of_.size() - 1)] / kFanOut;
      prefetch(&levels_[0][coming]);
      prefetch(&leaves_[kFanOut * coming], kFanOut);
      if (levels_.size() > 1) prefetch(&levels_[1][coming / kFanOut]);

      const std::size_t box = first_ + i;
      const Probe probe{{strip_->bottoms[box], strip_->tops[box]},
                        strip_->lefts[box],
                        strip_->ids[box],
                        strip_->bottoms[box] < strip_->floor ? from_below_ : 0};
      search(probe, levels_.size() - 1, 0, writer, ops);
      for (std::size_t level = 0, child = leaf_of_[i]; level < levels_.size(); ++level, child /= kFanOut) {
        double& top = levels_[level][child / kFanOut].tops[child % kFanOut];
        top = std::max(top, probe.heights.hi);
      }
      ops.add(levels_.size());
    }
  }

 private:
  static constexpr std::size_t kFanOut = 8;

  struct alignas(kCacheLine) Node {
    std::array<double, kFanOut> bottoms;
    std::array<double, kFanOut> tops;
  };

  struct Leaf {
    double right;
    Id id;
  };

  struct Probe {
    Interval heights;
    double left;
    Id id;
    std::size_t first_leaf;  // Earlier leaves are skipped: their pairs with this box belong to a lower strip.
  };

  /// Pairs the probe with the boxes under one node that meet it, and removes the boxes found to have ended. Returns
  /// true if any was removed, so that the caller can update its highest top.
  template <class Writer, Counter C>
  bool search(const Probe& probe, std::size_t level, std::size_t index, Writer& writer, C& ops) {
    Node& node = levels_[level][index];
    ops.add(kFanOut);
    bool changed = false;
    for (unsigned bits = simd::test_boxes(node.bottoms.data(), {&probe.heights, 1}).meeting; bits != 0;
         bits &= bits - 1) {
      const std::size_t child = kFanOut * index + std::countr_zero(bits);
      if ((child + 1) << (3 * level) <= probe.first_leaf) continue;
      if (level == 0 && probe.left <= leaves_[child].right) {
        writer(probe.id, leaves_[child].id);
      } else if (level == 0 || search(probe, level - 1, child, writer, ops)) {
        node.tops[child % kFanOut] = level == 0 ? -kInfinity : std::ranges::max(levels_[level - 1][child].tops);
        changed = true;
      }
    }
    return changed;
  }

  const Strip* strip_;
  std::size_t first_;
  std::size_t from_below_ = 0;
  Buffer<std::uint32_t> leaf_of_;
  Buffer<Leaf> leaves_;
  std::vector<Buffer<Node>> levels_;  // From the leaves up.
};

}  // namespace geobound::detail
