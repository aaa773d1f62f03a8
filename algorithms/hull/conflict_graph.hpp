/// The bipartite graph of facets and the points that see them. A facet lists all its points. A point lists only the
/// facets whose first point it is: when its turn comes, those are all that it sees, since any other is gone.
#pragma once

#include "algorithms/hull/conflicts.hpp"
#include "algorithms/hull/polytope.hpp"

namespace geobound {

class ConflictGraph {
 public:
  using FacetId = Polytope::FacetId;

  /// For a polytope that is still the first tetrahedron.
  ConflictGraph(const Polytope& polytope, std::span<const Point3> points, Counter auto& ops)
      : points_(points), first_facet_(points.size(), kNone) {
    for (FacetId facet = 0; facet < 4; ++facet) {
      const Buffer<Id> conflicts = first_conflicts(polytope.plane(facet), points, ops);
      make_room(conflicts.size(), ops);
      std::ranges::copy(conflicts, arcs_.data() + used_);
      add_node(facet, conflicts.size());
    }
  }

  /// The facets that the next point to be inserted sees. It is taken off their lists.
  void take_visible(Id point, std::vector<FacetId>& visible) {
    visible.clear();
    for (FacetId facet = first_facet_[point]; facet != kNone; facet = nodes_[facet].next_of_point) {
      visible.push_back(facet);
      ++nodes_[facet].begin;
      --nodes_[facet].size;
    }
  }

  void add_facets(const Polytope& polytope, std::span<const Polytope::Created> created, Counter auto& ops) {
    for (const auto& [facet, removed, neighbour] : created) {
      __builtin_prefetch(points_of(removed).data());
      __builtin_prefetch(points_of(neighbour).data());
    }
    for (const auto& [facet, removed, neighbour] : created) {
      make_room(std::size_t{nodes_[removed].size} + nodes_[neighbour].size, ops);
      add_node(facet, inherit_conflicts(polytope.plane(facet), points_, points_of(removed), points_of(neighbour),
                                        arcs_.data() + used_, ops));
    }
  }

  void remove_facets(std::span<const FacetId> facets) {
    for (const FacetId facet : facets) nodes_[facet].size = 0;
  }

 private:
  static constexpr FacetId kNone = ~FacetId{0};

  struct Node {
    std::size_t begin = 0;
    std::uint32_t size = 0;
    FacetId next_of_point = kNone;
  };

  [[nodiscard]] std::span<const Id> points_of(FacetId facet) const {
    return {arcs_.data() + nodes_[facet].begin, nodes_[facet].size};
  }

  /// Its points are the next `size` arcs.
  void add_node(FacetId facet, std::size_t size) {
    if (facet >= nodes_.size()) nodes_.resize(facet + 1);
    const FacetId next = size == 0 ? kNone : std::exchange(first_facet_[arcs_[used_]], facet);
    nodes_[facet] = {used_, static_cast<std::uint32_t>(size), next};
    used_ += size;
  }

  /// Lists are only ever appended. When the array is full, those of the facets that are left move to a new one.
  void make_room(std::size_t wanted, Counter auto& ops) {
    if (used_ + wanted <= arcs_.size()) return;
    std::size_t live = wanted;
    for (const Node& node : nodes_) live += node.size;
    spare_.clear();
    spare_.resize(std::max(spare_.capacity(), 3 * live + nodes_.size()));
    used_ = 0;
    for (Node& node : nodes_) {
      std::copy_n(arcs_.data() + node.begin, node.size, spare_.data() + used_);
      node.begin = std::exchange(used_, used_ + node.size);
    }
    arcs_.swap(spare_);
    ops.add(live + nodes_.size());
  }

  std::span<const Point3> points_;
  Buffer<FacetId> first_facet_;
  Buffer<Node> nodes_;
  Buffer<Id> arcs_;
  Buffer<Id> spare_;
  std::size_t used_ = 0;
};

}  // namespace geobound
