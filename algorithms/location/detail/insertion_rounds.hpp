/// Speeds up the loop "for each edge: search the DAG for its left end, then insert it", without changing its result.
///
/// Insertions must happen one after another, but most of the searching can be done beforehand. An insertion turns
/// leaves into inner nodes in place and changes no other node, so a search can stop at a leaf and continue from there
/// later. The edges are therefore taken in rounds. All edges of a round first search the DAG as it stands, in parallel.
/// They are then inserted in order, and each has only the few nodes left to visit that this round has added.
#pragma once

#include "geobound/algorithms/location/search_dag.hpp"

namespace geobound::detail {

/// The leaf of the present DAG that each of the edges reaches. child_for(edge, node) makes one step of a search.
template <Counter C>
Buffer<Id> search_in_parallel(const SearchDag& dag, std::span<const Id> edges, C& ops, const auto& child_for) {
  constexpr std::size_t kEdgesPerTask = 1024;
  Buffer<Id> reached(edges.size(), 0);
  parallel_blocks(edges.size(), kEdgesPerTask, ops, [&](std::size_t begin, std::size_t end, C& branch) {
    for_each_group(edges.subspan(begin, end - begin), [&](std::size_t offset, std::span<const Id> group) {
      dag.descend(std::span(reached).subspan(begin + offset, group.size()), branch,
                  [&](std::size_t i, const SearchDag::Node& node) { return child_for(group[i], node); });
    });
  });
  return reached;
}

/// Starts to load what later insertions will read. upcoming[i] is the edge that is i insertions ahead, and reached[i]
/// is the node where its search stopped. Each load gives the address for the next, so they are staggered: the node is
/// requested 8 insertions ahead, its trapezoid 4 ahead, and the neighbours of that trapezoid 2 ahead.
[[gnu::always_inline]] inline void prefetch_for_insertions(const SearchDag& dag, std::span<const Edge> edges,
                                                           const auto& trapezoids, std::span<const Id> upcoming,
                                                           std::span<const Id> reached) {
  if (upcoming.size() <= 8) return;
  prefetch(&dag.nodes[reached[8]]);
  prefetch(&dag.segments[upcoming[8]]);
  prefetch(&edges[upcoming[8]]);
  if (const SearchDag::Node& node = dag.nodes[reached[4]]; node.is_leaf()) prefetch(&trapezoids[node.children[0]]);
  if (const SearchDag::Node& node = dag.nodes[reached[2]]; node.is_leaf()) {
    const auto& left = trapezoids[node.children[0]].left_neighbours;
    const auto& right = trapezoids[node.children[0]].right_neighbours;
    for (const Id neighbour : {left[0], left[1], right[0], right[1]}) {
      if (neighbour != kNoId) prefetch(&trapezoids[neighbour]);
    }
  }
}

/// Calls insert(edge, start) for each edge of `order` in turn, where `start` is a node on the edge's search path.
/// Stops and returns false as soon as `insert` returns false. `edges` and `trapezoids` are the arrays of the
/// TrapezoidBuilder, and serve only for prefetching.
bool insert_in_rounds(const SearchDag& dag, std::span<const Edge> edges, const auto& trapezoids,
                      std::span<const Id> order, Counter auto& ops, const auto& child_for, const auto& insert) {
  for (std::size_t done = 0; done < order.size();) {
    // A round makes the map only an eighth larger, so most searches stop at their final leaf or close to it.
    const std::span round = order.subspan(done, std::min(done / 8 + 1, order.size() - done));
    const Buffer<Id> reached = search_in_parallel(dag, round, ops, child_for);
    for (std::size_t i = 0; i < round.size(); ++i) {
      prefetch_for_insertions(dag, edges, trapezoids, round.subspan(i), std::span(reached).subspan(i));
      if (!insert(round[i], reached[i])) return false;
    }
    done += round.size();
  }
  return true;
}

}  // namespace geobound::detail
