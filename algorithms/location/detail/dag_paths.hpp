/// Measures the depth of a search DAG, and the longest path that some query point really takes, both in inner nodes.
/// The depth can be far greater (Hemmer, Kleinbort and Halperin 2012). When two pieces merge into one trapezoid, a path
/// can reach its node through "left of v" and later continue through "right of w", for a vertex w to the right of v. No
/// point takes such a path.
#pragma once

#include <vector>

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/search_dag.hpp"

namespace geobound::detail {

class DagPaths {
 public:
  /// Finds the height of every node, in time linear in the size of the DAG.
  DagPaths(const SearchDag& dag, Counter auto& ops) : dag_(&dag), heights_(dag.nodes.size(), kNoId) {
    for (std::size_t node = heights_.size(); node-- > 0;) measure(static_cast<Id>(node));
    ops.add(heights_.size());
  }

  [[nodiscard]] std::size_t depth() const { return heights_[0]; }

  /// The length of the longest query path, or `at_least` if none is longer. A depth-first search tracks the range of x
  /// that the x-nodes on the path allow. It abandons a path if that range is empty, or if the height of its node shows
  /// that the path cannot beat the longest so far. Expected time O(n log n).
  [[nodiscard]] std::size_t longest_path(std::size_t at_least, Counter auto& ops) const {
    std::size_t longest = at_least;
    for (std::vector<Path> open{{0, 0, 0, dag_->vertices.size() + 1}}; !open.empty(); ops.add()) {
      const Path path = open.back();
      open.pop_back();
      if (path.length + heights_[path.node] <= longest) continue;
      const SearchDag::Node& node = dag_->nodes[path.node];
      if (node.is_leaf()) {
        if (holds_a_point(path)) longest = path.length;
        continue;
      }
      Path no{node.children[0], path.length + 1, path.first_slab, path.end_slab};
      Path yes{node.children[1], path.length + 1, path.first_slab, path.end_slab};
      if (node.test == SearchDag::Test::kVertex) {
        no.end_slab = std::min<std::size_t>(no.end_slab, node.key + 1);
        yes.first_slab = std::max<std::size_t>(yes.first_slab, node.key + 1);
      }
      for (const Path& child : {no, yes}) {
        if (child.first_slab < child.end_slab) open.push_back(child);
      }
    }
    return longest;
  }

 private:
  /// A path from the root to `node`. Only points in the slabs [first_slab, end_slab) can take it. Slab i runs from
  /// vertex i - 1 to just before vertex i.
  struct Path {
    Id node;
    std::size_t length;
    std::size_t first_slab;
    std::size_t end_slab;
  };

  /// The height of a node, computed once. A child is stored after its parent unless one insertion made both. The
  /// constructor goes from the last node to the first, so most children are known and the recursion stays shallow.
  Id measure(Id at) {
    if (heights_[at] != kNoId) return heights_[at];
    const SearchDag::Node& node = dag_->nodes[at];
    return heights_[at] = node.is_leaf() ? 0 : 1 + std::max(measure(node.children[0]), measure(node.children[1]));
  }

  /// Whether a real point takes this path to a leaf. The shear opens a slab between two vertices with equal x. Of that
  /// slab, only the vertical line between the two vertices exists in the real plane, and the trapezoid may miss it.
  [[nodiscard]] bool holds_a_point(const Path& path) const {
    if (path.first_slab == 0 || path.end_slab > dag_->vertices.size()) return true;
    const Point2& low = dag_->vertices[path.first_slab - 1];
    const Point2& high = dag_->vertices[path.end_slab - 1];
    if (low[0] < high[0]) return true;
    const auto [below, above] = dag_->nodes[path.node].children;
    if (above != kNoId && side_of(dag_->segments[above], low) >= 0) return false;
    return below == kNoId || side_of(dag_->segments[below], low) >= 0 || side_of(dag_->segments[below], high) > 0;
  }

  const SearchDag* dag_;
  Buffer<Id> heights_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::DagPaths);
