/// Storage for all the trees on one level of a multi-level segment tree. Each tree is built on one list of boxes. The
/// trees share flat arrays, and a tree's offset in them is a fixed multiple of its list's offset, so no pointers are
/// needed.
#pragma once

#include <span>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound::detail {

/// Lists of ids, one after another.
struct IdLists {
  Buffer<std::uint32_t> starts;  // One more than there are lists.
  Buffer<Id> ids;

  [[nodiscard]] std::size_t bytes() const { return bytes_of(starts, ids); }
};

/// For each list of m boxes, the 2m ends of their intervals on one axis, sorted. The ends cut the axis into slots,
/// where slot s comes after the first s ends. Equal ends are all kept, with the lower ends first. So if one box ends at
/// 5 and another begins at 5, there is a slot for exactly the value 5, and both boxes cover it.
class EndpointForest {
 public:
  EndpointForest() = default;

  /// Also sets covered[i] to the range of slots that entry i of the lists covers. These slots lie in [1, 2m).
  EndpointForest(const IdLists& lists, const auto& interval_of, Buffer<IndexRange>& covered, Counter auto& ops)
      : starts_(lists.starts), ends_(2 * lists.ids.size()), is_upper_(ends_.size()) {
    struct End {
      double x;
      std::uint32_t number;  // i for the lower end of box i, and m + i for its upper end.
    };
    covered.resize(lists.ids.size());
    Buffer<End> ends(ends_.size());
    for_each_tree(ops, [&](IndexRange list, auto& branch) {
      const std::span<End> own = std::span(ends).subspan(2 * list.begin, 2 * list.size());
      for (std::uint32_t i = 0; i < list.size(); ++i) {
        const Interval interval = interval_of(lists.ids[list.begin + i]);
        own[i] = {interval.lo, i};
        own[list.size() + i] = {interval.hi, list.size() + i};
      }
      const auto less = [](const End& a, const End& b) { return a.x < b.x || (a.x == b.x && a.number < b.number); };
      std::sort(own.begin(), own.end(), counted(less, branch));
      for (std::uint32_t rank = 0; rank < own.size(); ++rank) {
        const bool upper = own[rank].number >= list.size();
        ends_[2 * list.begin + rank] = own[rank].x;
        is_upper_[2 * list.begin + rank] = upper ? 1 : 0;
        IndexRange& slots = covered[list.begin + own[rank].number - (upper ? list.size() : 0)];
        (upper ? slots.end : slots.begin) = rank + 1;
      }
      branch.add(own.size());
    });
  }

  /// Calls body(list, ops) for each list that is not empty, in parallel.
  template <Counter C>
  void for_each_tree(C& ops, const auto& body) const {
    parallel_blocks(starts_.back(), kGrain, ops, [&](std::size_t begin, std::size_t end, C& branch) {
      std::size_t tree = count_leading(starts_, [&](std::uint32_t start) { return start < begin; }, branch);
      for (; starts_[tree] < end; ++tree) {
        if (!list(tree).empty()) body(list(tree), branch);
      }
    });
  }

  [[nodiscard]] IndexRange list(std::size_t tree) const { return {starts_[tree], starts_[tree + 1]}; }

  /// Returns the slot of x, or 0 if x lies before the list's first end or after its last.
  [[nodiscard]] std::uint32_t locate(IndexRange list, double x, Counter auto& ops) const {
    const auto is_passed = [&](const double& end) {
      return end < x || (end == x && is_upper_[&end - ends_.data()] == 0);
    };
    const std::uint32_t slot = count_leading(slice(ends_, {2 * list.begin, 2 * list.end}), is_passed, ops);
    return slot == 2 * list.size() ? 0 : slot;
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(starts_, ends_, is_upper_); }

 private:
  Buffer<std::uint32_t> starts_;
  Buffer<double> ends_;
  Buffer<std::uint8_t> is_upper_;
};

/// Distributes the entries of each list to the nodes of its tree. A list of m entries has m * nodes_per_entry nodes.
/// for_each_node(list, entry, visit) must call visit(node) for each node that stores the entry, with the nodes numbered
/// within their own tree. Returns one list for each node, which holds id_of(entry) for the node's entries.
IdLists deal_to_nodes(const EndpointForest& forest, std::size_t entries, std::size_t nodes_per_entry,
                      const auto& for_each_node, const auto& id_of, Counter auto& ops) {
  const auto for_each_placement = [&](const auto& place) {
    forest.for_each_tree(ops, [&](IndexRange list, auto& branch) {
      for (std::uint32_t entry = list.begin; entry < list.end; ++entry) {
        for_each_node(list, entry, [&](std::size_t node) {
          place(nodes_per_entry * list.begin + node, entry);
          branch.add();
        });
      }
    });
  };
  auto next = tabulate(nodes_per_entry * entries + 1, ops, [](std::size_t /*node*/) { return std::size_t{0}; });
  for_each_placement([&](std::size_t node, std::uint32_t /*entry*/) { ++next[node]; });
  IdLists nodes;
  nodes.ids.resize(checked_object_count(prefix_sums(next, ops)));
  nodes.starts = tabulate(next.size(), ops, [&](std::size_t node) { return static_cast<std::uint32_t>(next[node]); });
  for_each_placement([&](std::size_t node, std::uint32_t entry) { nodes.ids[next[node]++] = id_of(entry); });
  return nodes;
}

}  // namespace geobound::detail
