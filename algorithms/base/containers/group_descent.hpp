/// Takes a group of queries down a packed tree together, level by level, so that their cache misses overlap. Where the
/// open nodes of a level outgrow a fixed array, they go down in several turns. Answers come in the order of the
/// queries.
#pragma once

#include <bit>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/query/batch.hpp"

namespace geobound {

/// Level 0 holds the leaves, of `FanOut` objects each. Node i has the children from FanOut * i on.
struct PackedShape {
  std::uint32_t objects;
  std::uint32_t top_level;
};

/// `Steps` has these members. fetch(level, node) starts to load a node. test(query, level, node) gives the bit masks
/// `meeting` and `inside` of an inner node's children. inside(query, positions) takes the objects of a subtree,
/// leaf(query, node) looks into a leaf, and done(query) follows a query's last answer.
template <std::uint32_t FanOut, class Steps>
class GroupDescent {
 public:
  /// Answers at most kGroupSize queries, of which those whose bit is set in `wanted` need the tree.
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

  struct Visit {
    std::uint32_t node;
    std::uint16_t query;
    std::uint16_t whole_bits;  // If not kOpen, the node lies in the query, and has 2^whole_bits objects.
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

/// Steps made of five callables.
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

inline constexpr std::uint32_t kEveryQuery = ~0U;

template <std::uint32_t FanOut, class Steps>
void descend_in_group(PackedShape shape, std::size_t queries, std::uint32_t wanted, const Steps& steps) {
  GroupDescent<FanOut, Steps>::run(shape, queries, wanted, steps);
}

}  // namespace geobound
