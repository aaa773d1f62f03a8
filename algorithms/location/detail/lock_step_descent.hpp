/// Takes a group of searches down a search DAG together, to hide the time that they wait for memory. A single search
/// spends most of its time on two cache misses per step: one for the node, and one for the vertex or segment that the
/// node names. Here up to kGroupSize searches request their data before any of them uses it, so the waits overlap.
/// Each search visits exactly the nodes that it would visit alone.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "geobound/algorithms/base/query/batch.hpp"

namespace geobound::detail {

/// Moves each at[i] from a node of `dag`, a SearchDag, down to a leaf. child_for(i, node) makes one step of search i.
template <class Dag>
void descend_in_lock_step(const Dag& dag, std::span<Id> at, Counter auto& ops, const auto& child_for) {
  std::array<std::uint8_t, kGroupSize> active{};
  for (std::size_t i = 0; i < at.size(); ++i) active[i] = static_cast<std::uint8_t>(i);
  for (std::size_t count = at.size(); count > 0;) {
    // First pass: request the vertex or segment of each node, and drop the searches that have reached a leaf. Searches
    // at x-nodes are put before those at y-nodes, so that the processor can predict the branch in child_for.
    std::array<std::uint8_t, kGroupSize> at_edges;
    std::size_t vertex_count = 0;
    std::size_t edge_count = 0;
    for (const std::uint8_t i : std::span(active).first(count)) {
      const auto& node = dag.nodes[at[i]];
      const std::array needed{hinted_address(dag.vertices.data(), node.key),
                              hinted_address(dag.segments.data(), node.key)};
      __builtin_prefetch(needed[node.test == Dag::kEdge ? 1 : 0]);
      active[vertex_count] = i;
      at_edges[edge_count] = i;
      vertex_count += node.test == Dag::kVertex ? 1 : 0;
      edge_count += node.test == Dag::kEdge ? 1 : 0;
    }
    std::copy_n(at_edges.begin(), edge_count, active.begin() + vertex_count);
    count = vertex_count + edge_count;

    // Second pass: make one step of each search, and request the node that it moves to.
    for (const std::uint8_t i : std::span(active).first(count)) {
      at[i] = child_for(i, dag.nodes[at[i]]);
      prefetch(&dag.nodes[at[i]]);
    }
    ops.add(count);
  }
}

}  // namespace geobound::detail
