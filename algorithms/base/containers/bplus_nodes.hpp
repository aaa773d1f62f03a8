/// The nodes of a B+-tree. Leaves hold keys and inner nodes hold summaries of children, but both are short sorted
/// arrays that are split, merged and evened out in the same way.
#pragma once

#include <span>

#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound::detail {

inline constexpr std::uint32_t kNoNode = ~0U;

/// What an inner node knows of one child.
template <class Key>
struct ChildSummary {
  Key smallest;
  std::uint32_t node;
  std::uint32_t count;  // Keys in the subtree.
};

template <class Item, std::size_t Capacity>
struct BPlusNode {
  std::uint32_t size;
  std::uint32_t next;                    // The neighbour on the right, at the same height.
  std::array<Item, Capacity + 1> items;  // One spare, to overflow into before a split.

  [[nodiscard]] std::span<const Item> used() const { return {items.data(), size}; }

  void insert(std::size_t at, const Item& item, Counter auto& ops) {
    ops.add(size - at + 1);
    std::copy_backward(items.data() + at, items.data() + size, items.data() + size + 1);
    items[at] = item;
    ++size;
  }

  void erase(std::size_t at, Counter auto& ops) {
    ops.add(size - at);
    std::copy(items.data() + at + 1, items.data() + size, items.data() + at);
    --size;
  }

  /// Moves items to or from the right neighbour until this node has `keep`.
  void share_with(BPlusNode& right, std::size_t keep, Counter auto& ops) {
    std::array<Item, 2 * Capacity> all;
    Item* end = std::copy_n(right.items.data(), right.size, std::copy_n(items.data(), size, all.data()));
    ops.add(size + right.size);
    std::copy_n(all.data(), keep, items.data());
    std::copy(all.data() + keep, end, right.items.data());
    right.size += size - keep;
    size = keep;
  }
};

/// All leaves, or all inner nodes, of one tree. `unused` lists the freed nodes, which are handed out again first.
template <class Item, class Key, std::size_t Capacity>
struct NodePool {
  Buffer<BPlusNode<Item, Capacity>> nodes;
  Buffer<std::uint32_t> unused;

  /// Returns the index of an empty node. The array may grow, which invalidates references to other nodes.
  std::uint32_t allocate() {
    if (unused.empty()) {
      unused.push_back(nodes.size());
      nodes.emplace_back();
    }
    const std::uint32_t node = unused.back();
    unused.pop_back();
    nodes[node].size = 0;
    nodes[node].next = kNoNode;
    return node;
  }

  [[nodiscard]] const Key& smallest(std::uint32_t node) const {
    if constexpr (std::same_as<Item, Key>) {
      return nodes[node].items.front();
    } else {
      return nodes[node].items.front().smallest;
    }
  }

  ChildSummary<Key> summary(std::uint32_t node, Counter auto& ops) const {
    std::uint32_t count = nodes[node].size;
    if constexpr (!std::same_as<Item, Key>) {
      ops.add(std::exchange(count, 0));
      for (const Item& child : nodes[node].used()) count += child.count;
    }
    return {smallest(node), node, count};
  }

  /// Builds one level of a tree: spreads the items evenly over as few new nodes as can hold them, and returns the
  /// summaries of the new nodes, which are the items of the level above.
  Buffer<ChildSummary<Key>> load(std::span<const Item> items, Counter auto& ops) {
    if (items.empty()) {
      allocate();
      return {};
    }
    const std::size_t first = nodes.size();
    Buffer<ChildSummary<Key>> summaries(ceil_div(items.size(), Capacity));
    const std::size_t count = summaries.size();
    nodes.reserve(first + count);
    nodes.resize(first + count);
    parallel_blocks(count, kGrain / Capacity + 1, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      for (std::size_t i = begin; i < end; ++i) {
        const std::size_t from = i * items.size() / count;
        auto& node = nodes[first + i];
        node.size = (i + 1) * items.size() / count - from;
        node.next = i + 1 < count ? first + i + 1 : kNoNode;
        std::copy_n(&items[from], node.size, node.items.data());
        branch.add(node.size);
        summaries[i] = summary(first + i, branch);
      }
    });
    return summaries;
  }
};

}  // namespace geobound::detail
