/// A packed tree of bounding boxes (Roussopoulos and Leifker 1985) with eight children to a node, which one SIMD test
/// decides. Boxes are grouped by splitting their centres as in a kd-tree, mostly along the widest axis. Space O(n),
/// build O(n log n). A query takes O(n^(1 - 1/D) + k) on points, and has no bound on boxes that overlap.
#pragma once

#include <bit>
#include <cmath>
#include <span>
#include <vector>

#include "algorithms/core/batch.hpp"
#include "algorithms/core/limits.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/core/search.hpp"
#include "algorithms/core/select.hpp"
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
    arrange(centres, {}, ops);
    parallel_for(ids_.size(), ops, [&](std::size_t i) { ids_[i] = centres[i].id; });
    add_levels([&](std::size_t i) { return box_of(ids_[i]); }, ops);
  }

  /// Takes the boxes box_at(position), which the caller has grouped already.
  static BoxTree in_given_order(Buffer<Id> ids, const auto& box_at, Counter auto& ops) {
    BoxTree tree;
    tree.ids_ = std::move(ids);
    if (checked_object_count(tree.ids_.size()) > 0) tree.add_levels(box_at, ops);
    return tree;
  }

  /// Answers at most kGroupSize queries, one after another. For query q it calls inside(q, positions) for the boxes
  /// that lie in it, meeting(q, position) for the others that meet it, and then done(q). Before that, the whole group
  /// goes down the tree together, as far as its open nodes fit a fixed array, so that their cache misses overlap.
  void search(std::span<const Box<D>> queries, Counter auto& ops, const auto& inside, const auto& meeting,
              const auto& done) const {
    std::array<std::array<Open, 8 * kGroupSize>, 2> frontiers;
    std::size_t size = ids_.empty() ? 0 : queries.size();
    const auto top = static_cast<std::uint32_t>(levels_.size() - 1);
    for (std::uint32_t q = 0; q < size; ++q) frontiers[top % 2][q] = {q, top, 0};
    for (std::uint32_t level = top; level > 0 && size > 0; --level) {
      size = advance(queries, std::span(frontiers[level % 2]).first(size), level, frontiers[(level - 1) % 2], ops);
    }
    for (std::uint32_t q = 0, i = 0; q < queries.size(); ++q) {
      for (; i < size && frontiers[0][i].query == q; ++i) finish(queries[q], frontiers[0][i], ops, inside, meeting);
      done(q);
    }
  }

  /// Reports the ids at some positions.
  void emit(IndexRange positions, IdSink auto& sink, Counter auto& ops) const {
    ops.add(positions.size());
    if (positions.size() == 1) {
      sink(ids_[positions.begin]);
    } else {
      emit_all(sink, slice(ids_, positions));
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

  /// A node that a query has yet to look into.
  struct Open {
    std::uint32_t query;
    std::uint32_t level;
    std::uint32_t node;
  };

  [[nodiscard]] simd::BoxMasks test(const Box<D>& query, const Open& open, Counter auto& ops) const {
    std::array<Interval, D> sides;
    for (std::size_t axis = 0; axis < D; ++axis) sides[axis] = {query.lo[axis], query.hi[axis]};
    ops.add(kFanOut);
    return simd::test_boxes(levels_[open.level][open.node].sides.data(), sides);
  }

  /// Starts to load the child that the lowest set bit names.
  [[nodiscard]] Open open_child(const Open& open, unsigned bits) const {
    const Open child{open.query, open.level - 1, kFanOut * open.node + std::countr_zero(bits)};
    prefetch(&levels_[child.level][child.node]);
    if (child.level == 0) __builtin_prefetch(&ids_[kFanOut * child.node]);
    return child;
  }

  /// Replaces the open nodes of one level by their children. A node stays if it has answers to give, or there is no
  /// room.
  std::size_t advance(std::span<const Box<D>> queries, std::span<const Open> frontier, std::uint32_t level,
                      std::span<Open> next, Counter auto& ops) const {
    std::size_t size = 0;
    for (std::size_t i = 0; i < frontier.size(); ++i) {
      const Open& open = frontier[i];
      if (open.level == level && size + kFanOut + frontier.size() - i <= next.size()) {
        if (const simd::BoxMasks masks = test(queries[open.query], open, ops); masks.inside == 0) {
          for (unsigned bits = masks.meeting; bits != 0; bits &= bits - 1) next[size++] = open_child(open, bits);
          continue;
        }
      }
      next[size++] = open;
    }
    return size;
  }

  template <Counter C, class Inside, class Meeting>
  void finish(const Box<D>& query, const Open& open, C& ops, const Inside& inside, const Meeting& meeting) const {
    const simd::BoxMasks masks = test(query, open, ops);
    std::array<Open, kFanOut> children;
    std::size_t count = 0;
    for (unsigned bits = masks.meeting & ~masks.inside; bits != 0; bits &= bits - 1) {
      if (open.level == 0) {
        meeting(open.query, kFanOut * open.node + std::countr_zero(bits));
      } else {
        children[count++] = open_child(open, bits);
      }
    }
    const unsigned height = 3 * open.level;
    for (unsigned bits = masks.inside; bits != 0; bits &= bits - 1) {
      const std::uint32_t child = kFanOut * open.node + std::countr_zero(bits);
      inside(open.query, IndexRange{child << height, std::min<std::uint32_t>((child + 1) << height, ids_.size())});
    }
    for (const Open& child : std::span(children).first(count)) finish(query, child, ops, inside, meeting);
  }

  /// How often each axis has been split on the way down.
  using Splits = std::array<std::uint8_t, D>;

  /// The widest, unless it is several splits ahead of another: a query may be as thin as the data are, and would then
  /// meet every node. An axis on which all centres agree needs no split.
  static std::size_t axis_to_split(std::span<const Centre> centres, Splits& splits, Counter auto& ops) {
    constexpr std::size_t kSamples = 32;
    constexpr int kMostAhead = 3;
    constexpr std::uint8_t kFlat = 128;
    Box<D> spread = empty_box<D>();
    for (std::size_t i = 0; i < centres.size(); i += centres.size() / kSamples + 1) {
      spread = enclosing(spread, {centres[i].point, centres[i].point});
    }
    const auto width = [&](std::size_t axis) { return spread.hi[axis] - spread.lo[axis]; };
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (width(axis) > 0 || splits[axis] >= kFlat) continue;
      const auto agrees = [&](const Centre& centre) { return centre.point[axis] == spread.lo[axis]; };
      if (std::ranges::all_of(centres, counted(agrees, ops))) splits[axis] = kFlat;
    }
    const auto behind = static_cast<std::size_t>(std::ranges::min_element(splits) - splits.begin());
    std::size_t chosen = behind;
    for (std::size_t axis = 0; axis < D; ++axis) {
      if (splits[axis] < splits[behind] + kMostAhead && width(axis) > width(chosen)) chosen = axis;
    }
    ++splits[chosen];
    return chosen;
  }

  /// Left parts have a power of two for their size, so every node of the tree is a subtree of the splits.
  template <Counter C>
  static void arrange(std::span<Centre> centres, Splits splits, C& ops) {
    if (centres.size() <= kFanOut) return;
    const std::size_t axis = axis_to_split(centres, splits, ops);
    const std::size_t left = std::bit_ceil(centres.size()) / 2;
    select_smallest(centres, left, [axis](const Centre& centre) { return centre.point[axis]; }, ops);
    fork_join(
        centres.size(), ops, [&](C& branch) { arrange(centres.first(left), splits, branch); },
        [&](C& branch) { arrange(centres.subspan(left), splits, branch); });
  }

  void add_levels(const auto& box_at, Counter auto& ops) {
    add_level(ids_.size(), ops, box_at);
    while (levels_.back().size() > 1) {
      const std::span<const Node> below = levels_.back();
      add_level(below.size(), ops, [below](std::size_t i) { return below[i].bounds(); });
    }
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
