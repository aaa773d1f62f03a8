/// Red-black trees (Guibas and Sedgewick 1978) that share one array of nodes. An item's id fixes its place in the
/// array, so the item can be erased with no search. The trees can be augmented: a node may keep a summary of its
/// subtree.
#pragma once

#include <array>
#include <utility>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/query/counter.hpp"

namespace geobound {

/// Any number of ordered trees of items. The caller keeps a small Tree handle for each, and passes it to every update.
/// Keys may repeat, but an id is in at most one tree at a time.
///
/// Requires: an Item has a member `key` that compares with <, and a member summarise(left, right) that recomputes its
/// summary from the items of its children. Item{} stands for an empty subtree.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(largest id). Insert and erase O(log n), apart from growing the array; walking the first k items of a
/// tree O(1 + k).
/// Thread safety: many threads may read it, but not during an update of any of its trees.
///
/// Example:
///
///     struct Item {
///       double key = 0;
///       int size = 0;  // The summary: the number of items in the subtree.
///       void summarise(const Item& left, const Item& right) { size = left.size + 1 + right.size; }
///     };
///     RedBlackForest<Item> forest;
///     RedBlackForest<Item>::Tree tree;
///     NoCounter ops;
///     forest.insert(tree, 0, {.key = 5}, ops);
///     forest.insert(tree, 1, {.key = 2}, ops);
///     forest.insert(tree, 2, {.key = 8}, ops);
///     forest.erase(tree, 1, ops);
///     assert(forest[tree.first].item.key == 5 && forest[tree.root].item.size == 2);
template <class Item>
class RedBlackForest {
 public:
  /// The index of a node, which is its item's id plus one. Node 0 is nil, the empty subtree.
  using Link = std::uint32_t;
  static constexpr Link kNil = 0;

  struct Tree {
    Link root = kNil;
    Link first = kNil;  // The node with the least key.
  };

  struct Node {
    Item item{};
    std::array<Link, 2> child{};
    Link parent = kNil;
    bool red = false;
    bool in_use = false;
  };

  [[nodiscard]] const Node& operator[](Link link) const { return nodes_[link]; }
  [[nodiscard]] bool holds(Id id) const { return std::size_t{id} + 1 < nodes_.size() && nodes_[id + 1].in_use; }
  [[nodiscard]] std::size_t bytes() const { return nodes_.size() * sizeof(Node); }

  /// The forest must not hold the id yet.
  void insert(Tree& tree, Id id, const Item& item, Counter auto& ops) {
    if (nodes_.size() < std::size_t{id} + 2) nodes_.resize(std::size_t{id} + 2);
    const Link fresh = id + 1;
    Link parent = kNil;
    Link* place = &tree.root;
    for (; *place != kNil; ops.add()) {
      parent = *place;
      place = &nodes_[parent].child[item.key < nodes_[parent].item.key ? 0 : 1];
    }
    *place = fresh;
    nodes_[fresh] = {item, {}, parent, true, true};
    if (tree.first == kNil || item.key < nodes_[tree.first].item.key) tree.first = fresh;
    summarise_upward(fresh, ops);
    mend_two_reds(tree, fresh, ops);
  }

  /// The tree must hold the id.
  void erase(Tree& tree, Id id, Counter auto& ops) {
    const Link gone = id + 1;
    Node& node = nodes_[gone];
    if (tree.first == gone) tree.first = next(gone, ops);
    // The heir is the node that leaves its place: the erased node itself or, if that has two children, its successor,
    // which then moves into the erased node's place. The heir has at most one child, the orphan, which moves up.
    const Link heir = node.child[0] == kNil || node.child[1] == kNil ? gone : next(gone, ops);
    const bool black_lost = !nodes_[heir].red;
    const Link orphan = nodes_[heir].child[nodes_[heir].child[0] == kNil ? 1 : 0];
    const Link new_parent = nodes_[heir].parent == gone ? heir : nodes_[heir].parent;
    replace(tree, heir, orphan);
    if (heir != gone) {
      replace(tree, gone, heir);
      nodes_[heir].red = node.red;
      for (const int side : {0, 1}) adopt(heir, side, node.child[side]);
    }
    node.in_use = false;
    summarise_upward(new_parent, ops);
    if (black_lost) mend_missing_black(tree, orphan, new_parent, ops);
  }

  /// The successor in order of keys, or kNil after the last node.
  [[nodiscard]] Link next(Link at, Counter auto& ops) const {
    if (nodes_[at].child[1] != kNil) {
      for (at = nodes_[at].child[1]; nodes_[at].child[0] != kNil; ops.add()) at = nodes_[at].child[0];
      return at;
    }
    for (; nodes_[at].parent != kNil && side_of(at) == 1; ops.add()) at = nodes_[at].parent;
    return nodes_[at].parent;
  }

 private:
  [[nodiscard]] int side_of(Link at) const { return nodes_[nodes_[at].parent].child[0] == at ? 0 : 1; }

  void adopt(Link parent, int side, Link child) {
    nodes_[parent].child[side] = child;
    nodes_[child].parent = parent;  // The parent of nil is never read.
  }

  void replace(Tree& tree, Link old, Link fresh) {
    const Link parent = nodes_[old].parent;
    (parent == kNil ? tree.root : nodes_[parent].child[side_of(old)]) = fresh;
    nodes_[fresh].parent = parent;
  }

  void summarise(Link at) {
    Node& node = nodes_[at];
    node.item.summarise(nodes_[node.child[0]].item, nodes_[node.child[1]].item);
  }

  void summarise_upward(Link at, Counter auto& ops) {
    for (; at != kNil; at = nodes_[at].parent, ops.add()) summarise(at);
  }

  /// Rotates `at` down to become a child on `side` (0 is left, 1 is right). Its child on the other side takes its
  /// place.
  void rotate(Tree& tree, Link at, int side) {
    const Link risen = nodes_[at].child[1 - side];
    replace(tree, at, risen);
    adopt(at, 1 - side, nodes_[risen].child[side]);
    adopt(risen, side, at);
    summarise(at);
    summarise(risen);
  }

  /// Restores the rule that no red node has a red parent, which only the red node `at` may break.
  void mend_two_reds(Tree& tree, Link at, Counter auto& ops) {
    for (; nodes_[nodes_[at].parent].red; ops.add()) {
      const Link parent = nodes_[at].parent;
      const Link grandparent = nodes_[parent].parent;
      const int side = side_of(parent);
      const Link uncle = nodes_[grandparent].child[1 - side];
      if (nodes_[uncle].red) {
        nodes_[parent].red = nodes_[uncle].red = false;
        nodes_[at = grandparent].red = true;
      } else if (side_of(at) != side) {
        rotate(tree, at = parent, side);
      } else {
        std::swap(nodes_[parent].red, nodes_[grandparent].red);
        rotate(tree, grandparent, 1 - side);
      }
    }
    nodes_[tree.root].red = false;
  }

  /// Restores the rule that all paths have equally many black nodes. Those through `at`, which may be nil, lack one.
  void mend_missing_black(Tree& tree, Link at, Link parent, Counter auto& ops) {
    for (; parent != kNil && !nodes_[at].red; ops.add()) {
      const int side = nodes_[parent].child[0] == at ? 0 : 1;
      const Link sibling = nodes_[parent].child[1 - side];
      const Link near = nodes_[sibling].child[side];
      const Link far = nodes_[sibling].child[1 - side];
      if (nodes_[sibling].red) {
        std::swap(nodes_[sibling].red, nodes_[parent].red);
        rotate(tree, parent, side);
      } else if (nodes_[far].red) {
        nodes_[sibling].red = std::exchange(nodes_[parent].red, false);
        nodes_[far].red = false;
        return rotate(tree, parent, side);
      } else if (nodes_[near].red) {
        std::swap(nodes_[near].red, nodes_[sibling].red);
        rotate(tree, sibling, 1 - side);
      } else {
        nodes_[sibling].red = true;
        at = std::exchange(parent, nodes_[parent].parent);
      }
    }
    nodes_[at].red = false;
  }

  Buffer<Node> nodes_ = Buffer<Node>(1);
};

}  // namespace geobound
