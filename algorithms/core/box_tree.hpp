/// A packed tree of bounding boxes with eight children to a node, which one SIMD test decides. Boxes are grouped by
/// splitting their centres along the widest axis, as in a kd-tree. Space O(n), build O(n log n). A query takes
/// O(n^(1 - 1/D) + k) on points, and has no bound on boxes that overlap.
#pragma once

#include <bit>
#include <cmath>
#include <span>
#include <vector>

#include "algorithms/core/limits.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/core/search.hpp"
#include "algorithms/core/simd.hpp"

namespace geobound {

template <std::size_t D>
class BoxTree {
 public:
  static constexpr std::uint32_t kFanOut = 8;

  BoxTree() = default;

  /// Takes the boxes box_of(id) for these ids.
  BoxTree(Buffer<Id> ids, const auto& box_of, Counter auto& ops) : ids_(std::move(ids)) {
    if (checked_object_count(ids_.size()) == 0) return;
    auto centres = tabulate(ids_.size(), ops, [&](std::size_t i) {
      const Box<D> box = box_of(ids_[i]);
      Centre centre{{}, ids_[i]};
      for (std::size_t axis = 0; axis < D; ++axis) centre.point[axis] = box.lo[axis] / 2 + box.hi[axis] / 2;
      return centre;
    });
    arrange(centres, ops);
    parallel_for(ids_.size(), ops, [&](std::size_t i) { ids_[i] = centres[i].id; });
    add_level(ids_.size(), ops, [&](std::size_t i) { return box_of(ids_[i]); });
    while (levels_.back().size() > 1) {
      const std::span<const Node> below = levels_.back();
      add_level(below.size(), ops, [below](std::size_t i) { return below[i].bounds(); });
    }
  }

  /// Calls inside(positions) for boxes that lie in the query, and meeting(position) for the others that meet it.
  void search(const Box<D>& query, Counter auto& ops, const auto& inside, const auto& meeting) const {
    if (ids_.empty()) return;
    std::array<Interval, D> sides{};
    for (std::size_t axis = 0; axis < D; ++axis) sides[axis] = {query.lo[axis], query.hi[axis]};
    // The open children of a node are fetched together, and visited a level at a time as far as the stack allows.
    struct Open {
      std::uint32_t level;
      std::uint32_t node;
    };
    std::array<Open, 128> open;
    constexpr std::size_t kBreadth = 16;
    std::size_t first = 0;
    std::size_t count = 1;
    open[0] = {static_cast<std::uint32_t>(levels_.size() - 1), 0};
    while (count > 0) {
      const bool oldest = count-- <= kBreadth;
      const auto [level, node] = open[(oldest ? first++ : first + count) % open.size()];
      const simd::BoxMasks masks = simd::test_boxes(levels_[level][node].sides.data(), sides);
      ops.add(kFanOut);
      const unsigned height = 3 * level;
      for (unsigned bits = masks.meeting; bits != 0; bits &= bits - 1) {
        const std::uint32_t child = kFanOut * node + std::countr_zero(bits);
        if ((masks.inside >> (child % kFanOut)) % 2 == 1) {
          inside(IndexRange{child << height, std::min<std::uint32_t>((child + 1) << height, ids_.size())});
        } else if (level == 0) {
          meeting(child);
        } else {
          prefetch(&levels_[level - 1][child]);
          if (level == 1) __builtin_prefetch(&ids_[kFanOut * child]);
          open[(first + count++) % open.size()] = {level - 1, child};
        }
      }
    }
  }

  /// By position.
  [[nodiscard]] std::span<const Id> ids() const { return ids_; }
  [[nodiscard]] Box<D> box(std::size_t position) const {
    return levels_[0][position / kFanOut].box(position % kFanOut);
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(ids_, levels_); }

 private:
  struct Centre {
    Point<D> point;
    Id id;
  };

  /// A missing child has NaN for its bounds, so it fails every test.
  struct alignas(kCacheLine) Node {
    std::array<double, 2 * D * kFanOut> sides;

    [[nodiscard]] Box<D> box(std::size_t child) const {
      Box<D> result{};
      for (std::size_t axis = 0; axis < D; ++axis) {
        result.lo[axis] = sides[2 * axis * kFanOut + child];
        result.hi[axis] = sides[(2 * axis + 1) * kFanOut + child];
      }
      return result;
    }

    [[nodiscard]] Box<D> bounds() const {
      Box<D> all = box(0);
      for (std::size_t child = 1; child < kFanOut && !std::isnan(sides[child]); ++child)
        all = enclosing(all, box(child));
      return all;
    }
  };

  /// Left parts have a power of two for their size, so every node of the tree is a subtree of the splits.
  template <Counter C>
  static void arrange(std::span<Centre> centres, C& ops) {
    if (centres.size() <= kFanOut) return;
    constexpr std::size_t kSamples = 32;
    Box<D> spread = empty_box<D>();
    for (std::size_t i = 0; i < centres.size(); i += centres.size() / kSamples + 1) {
      spread = enclosing(spread, {centres[i].point, centres[i].point});
    }
    std::size_t axis = 0;
    for (std::size_t other = 1; other < D; ++other) {
      if (spread.hi[other] - spread.lo[other] > spread.hi[axis] - spread.lo[axis]) axis = other;
    }
    const std::size_t left = std::bit_ceil(centres.size()) / 2;
    std::nth_element(centres.data(), centres.data() + left, centres.data() + centres.size(),
                     counted([axis](const Centre& a, const Centre& b) { return a.point[axis] < b.point[axis]; }, ops));
    fork_join(
        centres.size(), ops, [&](C& branch) { arrange(centres.first(left), branch); },
        [&](C& branch) { arrange(centres.subspan(left), branch); });
  }

  void add_level(std::size_t children, Counter auto& ops, const auto& box_of) {
    levels_.push_back(tabulate(ceil_div(children, kFanOut), ops, [&](std::size_t i) {
      Node node{};
      node.sides.fill(std::numeric_limits<double>::quiet_NaN());
      for (std::size_t child = 0; child < kFanOut && kFanOut * i + child < children; ++child) {
        const Box<D> box = box_of(kFanOut * i + child);
        for (std::size_t axis = 0; axis < D; ++axis) {
          node.sides[2 * axis * kFanOut + child] = box.lo[axis];
          node.sides[(2 * axis + 1) * kFanOut + child] = box.hi[axis];
        }
      }
      return node;
    }));
  }

  Buffer<Id> ids_;
  std::vector<Buffer<Node>> levels_;  // From the leaves up. Node i has the children 8i to 8i + 7.
};

}  // namespace geobound
