/// B+-tree (Bayer and McCreight 1972): all keys are in the leaves, and the leaves are linked, so a range query is one
/// descent and then a walk. Every node but the root is at least half full. For each child, an inner node holds the
/// number of keys below it and the smallest of them. Both are kept exact, so an erased key never stays as a separator.
#pragma once

#include <functional>
#include <span>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/containers/bplus_nodes.hpp"

namespace geobound {

/// An ordered set of distinct keys, with insertion, erasure, ranks and range walks. A search names its place by a
/// predicate `before`, such as "key < 5", which must hold for a prefix of the keys and for no others.
///
/// Requires: `Less` is a strict weak order on the keys.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(n), build from sorted keys O(n). Insert, erase, rank and size O(log n);
/// a walk over k keys O(log n + k).
/// Thread safety: many threads may read it, but not during an insert or an erase.
///
/// Example:
///
///     BPlusTree<int> tree;
///     for (const int key : {8, 2, 5, 9}) tree.insert(key);
///     tree.erase(8);
///     const auto before_five = [](int key) { return key < 5; };
///     assert(tree.rank(before_five) == 1);
///     std::vector<int> from_five;
///     tree.walk(before_five, [&](int key) {
///       from_five.push_back(key);
///       return true;
///     });
///     assert((from_five == std::vector{5, 9}));
template <class Key, class Less = std::less<>, std::size_t Capacity = 32>
class BPlusTree {
  static_assert(Capacity >= 4);

 public:
  explicit BPlusTree(Less less = {}) : less_(less) { root_ = leaves_.allocate(); }

  /// Loads keys that are distinct and ascending, level by level.
  BPlusTree(std::span<const Key> sorted, Counter auto& ops, Less less = {}) : less_(less) {
    for (Buffer<Child> level = leaves_.load(sorted, ops); level.size() > 1; ++height_) {
      level = inner_.load(level, ops);
      root_ = level.front().node;
    }
  }

  /// False if the key is already there.
  template <Counter C = NoCounter>
  bool insert(const Key& key, C&& ops = {}) {
    if (!change(root_, height_, key, true, ops)) return false;
    if ((height_ == 0 ? leaves_.nodes[root_].size : inner_.nodes[root_].size) > Capacity) {
      const std::uint32_t parent = inner_.allocate();
      inner_.nodes[parent].insert(0, Child{key, root_, 0}, ops);
      root_ = parent;
      mend(root_, ++height_, 0, 1, ops);
    }
    return true;
  }

  /// False if the key is not there.
  template <Counter C = NoCounter>
  bool erase(const Key& key, C&& ops = {}) {
    if (!change(root_, height_, key, false, ops)) return false;
    if (height_ > 0 && inner_.nodes[root_].size == 1) {
      inner_.unused.push_back(std::exchange(root_, inner_.nodes[root_].items[0].node));
      --height_;
    }
    return true;
  }

  /// The number of leading keys that satisfy `before`, which must hold on a prefix of the keys.
  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t rank(const auto& before, C&& ops = {}) const {
    std::size_t skipped = 0;
    const std::uint32_t leaf = find_leaf(before, ops, [&](std::span<const Child> children) {
      for (const Child& child : children) skipped += child.count;
      ops.add(children.size());
    });
    return skipped + count_leading(leaves_.nodes[leaf].used(), before, ops);
  }

  /// Visits the keys in order, from the first that is not `before`, for as long as visit(key) returns true.
  template <Counter C = NoCounter>
  void walk(const auto& before, const auto& visit, C&& ops = {}) const {
    std::uint32_t leaf = find_leaf(before, ops, [](std::span<const Child> /*skipped*/) {});
    for (std::size_t i = count_leading(leaves_.nodes[leaf].used(), before, ops); leaf != kNone; i = 0) {
      for (const Key& key : leaves_.nodes[leaf].used().subspan(i)) {
        ops.add();
        if (!visit(key)) return;
      }
      leaf = leaves_.nodes[leaf].next;
    }
  }

  [[nodiscard]] std::size_t size() const {
    return rank([](const Key& /*key*/) { return true; });
  }
  [[nodiscard]] std::size_t height() const { return height_; }
  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(leaves_.nodes, leaves_.unused, inner_.nodes, inner_.unused);
  }

 private:
  using Child = detail::ChildSummary<Key>;
  static constexpr std::uint32_t kNone = detail::kNoNode;

  /// The last child whose smallest key is `before`, or else the first.
  std::size_t child_for(std::uint32_t node, const auto& before, Counter auto& ops) const {
    return count_leading(
        inner_.nodes[node].used().subspan(1), [&](const Child& child) { return before(child.smallest); }, ops);
  }

  /// Descends to the leaf where a search starts. At each level, skip(children) gets the children left of the path.
  std::uint32_t find_leaf(const auto& before, Counter auto& ops, const auto& skip) const {
    std::uint32_t node = root_;
    for (std::size_t height = height_; height > 0; --height) {
      const std::size_t child = child_for(node, before, ops);
      skip(inner_.nodes[node].used().first(child));
      node = inner_.nodes[node].items[child].node;
    }
    return node;
  }

  /// Inserts or erases the key in the subtree of `node`, and returns whether the set changed. The node itself may be
  /// left with one item too many or too few; the caller then mends it.
  template <Counter C>
  bool change(std::uint32_t node, std::size_t height, const Key& key, bool inserting, C& ops) {
    const auto up_to_key = [&](const Key& other) { return !less_(key, other); };
    if (height > 0) {
      const std::size_t child = child_for(node, up_to_key, ops);
      if (!change(inner_.nodes[node].items[child].node, height - 1, key, inserting, ops)) return false;
      mend(node, height, child, inserting ? 1 : -1, ops);
      return true;
    }
    auto& leaf = leaves_.nodes[node];
    const std::size_t after = count_leading(leaf.used(), up_to_key, ops);
    const bool present = after > 0 && !less_(leaf.items[after - 1], key);
    if (present == inserting) return false;
    inserting ? leaf.insert(after, key, ops) : leaf.erase(after - 1, ops);
    return true;
  }

  void mend(std::uint32_t parent, std::size_t height, std::size_t child, int growth, Counter auto& ops) {
    height == 1 ? mend_child(leaves_, parent, child, growth, ops) : mend_child(inner_, parent, child, growth, ops);
  }

  /// Repairs a child whose subtree has gained `growth` keys (1 or -1). A child that is too full is split: it gets an
  /// empty right neighbour to share with. One that is too empty is merged with a neighbour, or the two are evened out.
  void mend_child(auto& pool, std::uint32_t parent, std::size_t child, int growth, Counter auto& ops) {
    const auto slot = [&](std::size_t i) -> Child& { return inner_.nodes[parent].items[i]; };
    const std::size_t size = pool.nodes[slot(child).node].size;
    if (size > Capacity) {
      const std::uint32_t fresh = pool.allocate();
      pool.nodes[fresh].next = std::exchange(pool.nodes[slot(child).node].next, fresh);
      inner_.nodes[parent].insert(child + 1, Child{slot(child).smallest, fresh, 0}, ops);
    } else if (size < Capacity / 2) {
      child -= child > 0 ? 1 : 0;
    } else {
      slot(child).smallest = pool.smallest(slot(child).node);
      slot(child).count += growth;
      return ops.add();
    }
    auto& left = pool.nodes[slot(child).node];
    auto& right = pool.nodes[slot(child + 1).node];
    const std::size_t total = left.size + right.size;
    left.share_with(right, total <= Capacity ? total : total / 2, ops);
    slot(child) = pool.summary(slot(child).node, ops);
    if (right.size > 0) {
      slot(child + 1) = pool.summary(slot(child + 1).node, ops);
    } else {
      left.next = right.next;
      pool.unused.push_back(slot(child + 1).node);
      inner_.nodes[parent].erase(child + 1, ops);
    }
  }

  [[no_unique_address]] Less less_;
  detail::NodePool<Key, Key, Capacity> leaves_;
  detail::NodePool<Child, Key, Capacity> inner_;
  std::uint32_t root_ = 0;
  std::size_t height_ = 0;
};

}  // namespace geobound
