/// Takes a group of queries down a packed tree (see packing.hpp) together, level by level. The nodes that they need on
/// one level are all known in advance, so these can be prefetched and their cache misses overlap. The list of such
/// nodes has a fixed size. When it fills up, its nodes are followed down to the leaves before the level is resumed.
#pragma once

#include <bit>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/query/batch.hpp"

namespace geobound {

/// The size of a packed tree. Level 0 holds the leaves, of FanOut objects each, and the root is node 0 of `top_level`.
/// The children of node i are the nodes FanOut * i to FanOut * i + FanOut - 1 of the level below.
struct PackedShape {
  std::uint32_t objects;
  std::uint32_t top_level;
};

/// The search that BoxTree and RankTree share. It knows only the shape of the tree, and leaves the rest to `Steps`:
/// - fetch(level, node) starts to load a node.
/// - test(query, level, node) returns two bit masks of an inner node's children: those that meet the query, and those
///   that lie inside it.
/// - inside(query, positions) takes the objects of a subtree that lies inside the query.
/// - leaf(query, node) searches any other leaf that the query reaches.
/// - done(query) is called once for every query, after its last inside() or leaf() and before those of the next query.
///
/// Requires: FanOut is a power of two from 2 to 32, and there are at most kGroupSize queries.
/// Throws: only what the steps throw. It allocates nothing.
/// Bounds: O(1) for each node that a query reaches, or O(height) for a subtree inside the query.
///
/// Example:
///
///     // Two leaves of two objects. The only query contains the first leaf and cuts through the second.
///     std::vector<std::uint32_t> whole, searched;
///     const DescentSteps steps{[](auto /*level*/, auto /*node*/) {},
///                              [](auto /*query*/, auto /*level*/, auto /*node*/) { return std::pair(0b11U, 0b01U); },
///                              [&](auto /*query*/, IndexRange found) { whole = {found.begin, found.end}; },
///                              [&](auto /*query*/, std::uint32_t node) { searched.push_back(node); },
///                              [](auto /*query*/) {}};
///     GroupDescent<2, decltype(steps)>::run({.objects = 4, .top_level = 1}, 1, kEveryQuery, steps);
///     assert(whole[0] == 0 && whole[1] == 2 && searched == std::vector<std::uint32_t>{1});
template <std::uint32_t FanOut, class Steps>
class GroupDescent {
 public:
  /// Runs the queries numbered below `queries`. Query q enters the tree if bit q of `wanted` is set, or else gets only
  /// its call of done().
  static void run(PackedShape shape, std::size_t queries, std::uint32_t wanted, const Steps& steps) {
    static_assert(kGroupSize <= 32);
    GroupDescent descent(shape.objects, steps);
    std::array<Visit, kGroupSize> roots;
    std::size_t count = 0;
    for (std::uint16_t query = 0; query < queries && shape.objects > 0; ++query) {
      roots[count] = {0, query, kOpen};
      count += (wanted >> query) % 2;
    }
    if (count > 0) descent.visit(std::span(roots).first(count), shape.top_level);
    descent.close_queries_before(queries);
  }

 private:
  static constexpr std::size_t kMostOpen = 8 * kGroupSize;
  static constexpr std::size_t kLookAhead = 6;
  static constexpr std::uint16_t kOpen = 0;

  /// One query at one node. The node is open if it must still be tested, and whole if it lies inside the query. A whole
  /// node is carried down the levels unchanged, so that its objects are reported in their turn.
  struct Visit {
    std::uint32_t node;
    std::uint16_t query;
    std::uint16_t whole_bits;  // kOpen, or else the node is whole and spans 2^whole_bits positions.
  };

  struct Masks {
    std::uint32_t meeting;
    std::uint32_t inside;
  };

  GroupDescent(std::uint32_t objects, const Steps& steps) : objects_(objects), steps_(&steps) {}

  void visit(std::span<const Visit> visits, std::uint32_t level) {
    if (level == 0) return for_each_fetched(visits, 0, [&](std::size_t i) { arrive(visits[i]); });
    std::array<Masks, kMostOpen> masks;
    for_each_fetched(visits, level, [&](std::size_t i) {
      if (visits[i].whole_bits != kOpen) return;
      const auto [meeting, inside] = steps_->test(visits[i].query, level, visits[i].node);
      masks[i] = {meeting, inside};
    });
    std::array<Visit, kMostOpen> children;
    std::size_t count = 0;
    const auto child_bits = static_cast<std::uint16_t>(level * std::countr_zero(FanOut));
    for (std::size_t i = 0; i < visits.size(); ++i) {
      if (count + FanOut > kMostOpen) visit(std::span(children).first(std::exchange(count, 0)), level - 1);
      if (visits[i].whole_bits != kOpen) {
        children[count++] = visits[i];
        continue;
      }
      for (std::uint32_t bits = masks[i].meeting; bits != 0; bits &= bits - 1) {
        const auto child = static_cast<std::uint32_t>(std::countr_zero(bits));
        const auto whole_bits = static_cast<std::uint16_t>((masks[i].inside >> child) % 2 * child_bits);
        children[count++] = {FanOut * visits[i].node + child, visits[i].query, whole_bits};
      }
    }
    visit(std::span(children).first(count), level - 1);
  }

  /// Calls body(i) for each visit, and starts to load the node of an open visit kLookAhead visits earlier.
  void for_each_fetched(std::span<const Visit> visits, std::uint32_t level, const auto& body) const {
    for (std::size_t i = 0; i < visits.size() + kLookAhead; ++i) {
      if (i < visits.size() && visits[i].whole_bits == kOpen) steps_->fetch(level, visits[i].node);
      if (i >= kLookAhead) body(i - kLookAhead);
    }
  }

  void arrive(const Visit& at) {
    close_queries_before(at.query);
    if (at.whole_bits == kOpen) return steps_->leaf(at.query, at.node);
    const std::uint32_t first = at.node << at.whole_bits;
    steps_->inside(at.query, IndexRange{first, std::min(first + (1U << at.whole_bits), objects_)});
  }

  void close_queries_before(std::size_t query) {
    while (closed_ < query) steps_->done(closed_++);
  }

  std::uint32_t objects_;
  const Steps* steps_;
  std::uint32_t closed_ = 0;
};

/// The steps of a GroupDescent, made of five callables.
template <class Fetch, class Test, class Inside, class Leaf, class Done>
struct DescentSteps {
  Fetch fetch;
  Test test;
  Inside inside;
  Leaf leaf;
  Done done;
};

template <class... Steps>
DescentSteps(Steps...) -> DescentSteps<Steps...>;

/// The value of `wanted` that sends every query down the tree.
inline constexpr std::uint32_t kEveryQuery = ~0U;

/// GroupDescent::run, with the type of the steps deduced.
template <std::uint32_t FanOut, class Steps>
void descend_in_group(PackedShape shape, std::size_t queries, std::uint32_t wanted, const Steps& steps) {
  GroupDescent<FanOut, Steps>::run(shape, queries, wanted, steps);
}

}  // namespace geobound
