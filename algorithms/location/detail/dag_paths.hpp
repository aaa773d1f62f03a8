/// The depth of a search DAG, and the longest path that a point really takes. The depth can be far greater, because
/// after two trapezoids have merged, a path can enter on the left and go on to the right (Hemmer, Kleinbort and
/// Halperin 2012). Lengths count inner nodes.
#pragma once

#include <vector>

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/search_dag.hpp"

namespace geobound::detail {

class DagPaths {
 public:
  /// O(size).
  DagPaths(const SearchDag& dag, Counter auto& ops) : dag_(&dag), heights_(dag.nodes.size(), kNoId) {
    for (std::size_t node = heights_.size(); node-- > 0;) measure(static_cast<Id>(node));
    ops.add(heights_.size());
  }

  [[nodiscard]] std::size_t depth() const { return heights_[0]; }

  /// The longest query path, or `at_least` if none is longer. The points that share a path are those of its last
  /// trapezoid between two vertices, so it follows every path that leaves such a range: expected O(n log n) steps.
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
  /// Slab i runs from vertex i - 1 to just before vertex i.
  struct Path {
    Id node;
    std::size_t length;
    std::size_t first_slab;
    std::size_t end_slab;
  };

  /// A child comes after its parent unless one insertion made both, so in reverse order the recursion is shallow.
  Id measure(Id at) {
    if (heights_[at] != kNoId) return heights_[at];
    const SearchDag::Node& node = dag_->nodes[at];
    return heights_[at] = node.is_leaf() ? 0 : 1 + std::max(measure(node.children[0]), measure(node.children[1]));
  }

  /// Between two vertices with one x, the sheared plane has room that the real one has not.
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
