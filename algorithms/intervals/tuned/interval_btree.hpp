/// Interval B-tree: the tuned structure for a changing set of intervals. Like the red-black interval tree, it is
/// ordered by lower end and knows the highest upper end of each subtree, but a node has up to 32 children, which SIMD
/// tests together. A query follows one path to x. Any other node that it enters lies left of x and reaches x, and so
/// has an answer below it, which gives the bound O((1 + k) log n).
///
/// Updates seldom wait for a leaf. Leaves are unsorted, so an insert only writes to a free slot. A table gives each
/// id's slot, so an erase only marks that slot as free, unless the interval ended highest in its leaf. Nodes are never
/// merged. The tree is rebuilt instead, once n intervals take more than n / 4 + 64 nodes.
#pragma once

#include <bit>
#include <numeric>

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/intervals/detail/interval_nodes.hpp"

namespace geobound {

/// A set of closed intervals, with insert and erase, that reports those that contain a point.
/// The caller chooses the ids.
///
/// Requires: finite ends with lo <= hi. Ids index an array, so they should be small.
/// Throws: LimitExceeded if an id is kMaxObjects or more, or if the memory limit is reached. In the second case, the
/// tree may only be destroyed afterwards.
/// Bounds: space O(largest id), insert and erase O(log n) amortised, query O((1 + k) log n).
/// Thread safety: queries may run at the same time as each other, but not during an insert or an erase.
///
/// Example:
///
///     IntervalBTree tree;
///     tree.insert(0, {1, 4});
///     tree.insert(1, {3, 6});
///     tree.erase(0);
///     std::vector<Id> found;
///     tree.report(3.5, [&](Id id) { found.push_back(id); });
///     assert(found == std::vector<Id>{1});
class IntervalBTree {
 public:
  IntervalBTree() { plant(); }

  /// Returns false, and changes nothing, if the set already holds this id.
  template <Counter C = NoCounter>
  bool insert(Id id, Interval interval, C&& ops = {}) {
    if (is_live(id)) return false;
    if (id >= place_of_.size()) grow_table(id, ops);
    detail::Descent found = descend(interval, ops);
    if (is_full(found.leaf)) [[unlikely]] {
      split(found.leaf, true, ops);
      found = descend(interval, ops);
    }
    State& state = tree_.states[found.leaf];
    const auto slot = static_cast<std::uint32_t>(std::countr_one(state.used));
    prefetch_slot(found.leaf, slot);
    put(found.leaf, slot, {interval, id});
    state.highest = found.is_highest ? slot : state.highest;
    place_of_[id] = found.leaf * kSlots + slot;
    ++live_;
    return true;
  }

  /// Returns false if the set does not hold this id.
  template <Counter C = NoCounter>
  bool erase(Id id, C&& ops = {}) {
    if (!is_live(id)) return false;
    const std::uint32_t place = std::exchange(place_of_[id], kNone);
    State& state = tree_.states[place / kSlots];
    state.used &= ~(1U << place % kSlots);
    ops.add();
    if (state.highest == place % kSlots) lower_reach(place / kSlots, ops);
    if (tree_.nodes.size() > --live_ / 4 + 64) rebuild(ops);
    return true;
  }

  template <Counter C = NoCounter>
  void report(double x, IdSink auto&& sink, C&& ops = {}) const {
    ops.add(kSlots * detail::stab_nodes(tree_, x, [&](std::span<const Id> ids) { emit_all(sink, ids); }));
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(tree_.nodes, tree_.states, place_of_); }

 private:
  using Node = detail::IntervalNode;
  using State = detail::IntervalNodeState;

  static constexpr std::uint32_t kSlots = Node::kSlots;
  static constexpr std::uint32_t kNone = ~0U;

  /// The contents of one slot (see detail::IntervalNode).
  struct Entry {
    Interval interval;
    std::uint32_t ref;
  };

  [[nodiscard]] bool is_live(Id id) const { return id < place_of_.size() && place_of_[id] != kNone; }
  [[nodiscard]] bool is_full(std::uint32_t at) const { return tree_.states[at].used == ~0U; }

  [[nodiscard]] Entry get(std::uint32_t at, std::uint32_t slot) const {
    const Node& node = tree_.nodes[at];
    return {{node.los[slot], node.his[slot]}, node.refs[slot]};
  }

  /// A slot lies in three cache lines. Stores would fetch them one after another, and prefetches fetch them together.
  void prefetch_slot(std::uint32_t at, std::uint32_t slot) const {
    const Node& node = tree_.nodes[at];
    prefetch_line(&node.los[slot]);
    prefetch_line(&node.his[slot]);
    prefetch_line(&node.refs[slot]);
  }

  void put(std::uint32_t at, std::uint32_t slot, const Entry& entry) {
    Node& node = tree_.nodes[at];
    node.los[slot] = entry.interval.lo;
    node.his[slot] = entry.interval.hi;
    node.refs[slot] = entry.ref;
    tree_.states[at].used |= 1U << slot;
  }

  [[nodiscard]] std::uint32_t slot_in_parent(std::uint32_t at) const {
    const auto& refs = tree_.nodes[tree_.states[at].parent].refs;
    return static_cast<std::uint32_t>(std::ranges::find(refs, at) - refs.begin());
  }

  /// Makes room for this id and for a few after it, as ids often come in order.
  void grow_table(Id id, Counter auto& ops) {
    const std::size_t size = std::min<std::size_t>(checked_object_count(std::size_t{id} + 1) + kSlots, kMaxObjects);
    ops.add(size - place_of_.size());
    place_of_.resize(size, kNone);
  }

  detail::Descent descend(Interval interval, Counter auto& ops) {
    ops.add(kSlots * tree_.height);
    return detail::descend_for(tree_, interval);
  }

  std::uint32_t add_node() {
    const auto at = static_cast<std::uint32_t>(tree_.nodes.size());
    checked_object_count(std::size_t{at} * kSlots);  // A place must fit into 32 bits.
    tree_.states.resize(at + 1);
    tree_.nodes.push_back({});
    tree_.nodes[at].los.fill(kInfinity);
    return at;
  }

  /// Puts a new root above the old one.
  void add_root(Counter auto& ops) {
    const std::uint32_t fresh = add_node();
    put(fresh, 0, {{-kInfinity, find_highest(tree_.root, ops)}, tree_.root});
    tree_.root = tree_.states[tree_.root].parent = fresh;
    ++tree_.height;
  }

  /// Starts a tree with one empty leaf.
  void plant() {
    NoCounter ops;
    tree_.root = add_node();
    add_root(ops);
  }

  /// Returns the highest upper end in a node, and notes its slot.
  double find_highest(std::uint32_t at, Counter auto& ops) {
    const auto& his = tree_.nodes[at].his;
    double reach = -kInfinity;
    std::uint32_t highest = 0;
    for (std::uint32_t used = tree_.states[at].used; used != 0; used &= used - 1) {
      const auto slot = static_cast<std::uint32_t>(std::countr_zero(used));
      highest = his[slot] > reach ? slot : highest;
      reach = std::max(reach, his[slot]);
      ops.add();
    }
    tree_.states[at].highest = highest;
    return reach;
  }

  /// Tells the ancestors of a leaf that has lost its highest upper end.
  void lower_reach(std::uint32_t at, Counter auto& ops) {
    for (; at != tree_.root; at = tree_.states[at].parent) {
      const double reach = find_highest(at, ops);
      ops.add(kSlots);
      if (std::exchange(tree_.nodes[tree_.states[at].parent].his[slot_in_parent(at)], reach) == reach) return;
    }
  }

  /// Moves the half of a full node with the greater lower ends into a new node.
  template <Counter C>
  void split(std::uint32_t at, bool is_leaf, C& ops) {
    constexpr std::uint32_t kHalf = kSlots / 2;
    if (at == tree_.root) add_root(ops);
    if (is_full(tree_.states[at].parent)) split(tree_.states[at].parent, false, ops);
    const std::uint32_t fresh = add_node();
    auto& los = tree_.nodes[at].los;
    std::array<std::uint32_t, kSlots> slots;
    std::iota(slots.begin(), slots.end(), 0);
    if (is_leaf) select_smallest<std::uint32_t>(slots, kHalf, [&](std::uint32_t slot) { return los[slot]; }, ops);
    for (std::uint32_t i = 0; i < kHalf; ++i) {
      const std::uint32_t slot = slots[kHalf + i];
      const Entry entry = get(at, slot);
      put(fresh, i, entry);
      los[slot] = kInfinity;
      tree_.states[at].used &= ~(1U << slot);
      if (is_leaf) {
        place_of_[entry.ref] = fresh * kSlots + i;
      } else {
        tree_.states[entry.ref].parent = fresh;
      }
    }
    ops.add(kSlots);
    add_sibling(at, fresh, ops);
  }

  /// Enters `fresh` into the parent of `at`, just after `at`.
  void add_sibling(std::uint32_t at, std::uint32_t fresh, Counter auto& ops) {
    const std::uint32_t parent = tree_.states[fresh].parent = tree_.states[at].parent;
    const std::uint32_t slot = slot_in_parent(at);
    for (auto i = static_cast<std::uint32_t>(std::countr_one(tree_.states[parent].used)); i > slot + 1; --i)
      put(parent, i, get(parent, i - 1));
    tree_.nodes[parent].his[slot] = find_highest(at, ops);
    put(parent, slot + 1, {{std::ranges::min(tree_.nodes[fresh].los), find_highest(fresh, ops)}, fresh});
    ops.add(2 * kSlots);
  }

  template <Counter C>
  [[gnu::noinline]] void rebuild(C& ops) {
    const detail::IntervalNodes old = std::exchange(tree_, {});
    live_ = 0;
    plant();
    reinsert(old, old.root, old.height, ops);
  }

  template <Counter C>
  void reinsert(const detail::IntervalNodes& old, std::uint32_t at, std::uint32_t height, C& ops) {
    const Node& node = old.nodes[at];
    ops.add();
    for (std::uint32_t used = old.states[at].used; used != 0; used &= used - 1) {
      const int slot = std::countr_zero(used);
      if (height > 0) {
        reinsert(old, node.refs[slot], height - 1, ops);
      } else {
        place_of_[node.refs[slot]] = kNone;
        insert(node.refs[slot], {node.los[slot], node.his[slot]}, ops);
      }
    }
  }

  detail::IntervalNodes tree_;
  Buffer<std::uint32_t> place_of_;  // For each id, kSlots times its leaf plus its slot, or kNone.
  std::size_t live_ = 0;
};

}  // namespace geobound
