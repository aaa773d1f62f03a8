/// nanoflann's kd-tree. It has no box query, so we walk its nodes, which are public. The walk only compares
/// coordinates, so it is exact.
#include <nanoflann.hpp>

#include "geobound/harness/families/ranges/problems.hpp"

namespace geobound {
namespace {

/// The points, with the member functions through which nanoflann reads them.
template <std::size_t D>
struct Cloud {
  std::span<const Point<D>> points;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
  [[nodiscard]] double kdtree_get_pt(Id id, std::size_t axis) const { return points[id][axis]; }
  static bool kdtree_get_bbox(auto& /*box*/) { return false; }
};

template <std::size_t D>
class Nanoflann {
 public:
  explicit Nanoflann(std::span<const Point<D>> points) : cloud_{points}, tree_(D, cloud_, {kLeafSize}) {
    if (points.empty()) return;
    // nanoflann only orders the ids. A copy of the points in that order saves a cache miss for each point tested.
    NoCounter ops;
    ordered_ = tabulate(points.size(), ops, gathered(points, tree_.vAcc));
    for (std::size_t axis = 0; axis < D; ++axis) {
      bounds_.lo[axis] = tree_.root_bbox[axis].low;
      bounds_.hi[axis] = tree_.root_bbox[axis].high;
    }
  }

  void report(const Box<D>& query, IdSink auto&& sink) const {
    search(query, [&](std::span<const Id> found) { emit_all(sink, found); });
  }

  [[nodiscard]] std::size_t count(const Box<D>& query) const {
    std::size_t total = 0;
    search(query, [&](std::span<const Id> found) { total += found.size(); });
    return total;
  }

 private:
  static constexpr std::size_t kLeafSize = 32;  // Quicker for boxes than 64, or than the default of 10.

  using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud<D>>, Cloud<D>, D>;
  using Node = typename Tree::Node;

  /// The ids below a node are consecutive, from its first leaf to its last.
  [[nodiscard]] std::span<const Id> ids_below(const Node& node) const {
    const Node* first = &node;
    const Node* last = &node;
    while (first->child1 != nullptr) first = first->child1;
    while (last->child2 != nullptr) last = last->child2;
    return {tree_.vAcc.data() + first->node_type.lr.left, tree_.vAcc.data() + last->node_type.lr.right};
  }

  void search(const Box<D>& query, const auto& take) const {
    if (!ordered_.empty() && intersects(bounds_, query)) search_node(*tree_.root_node, bounds_, query, take);
  }

  void search_node(const Node& node, const Box<D>& cell, const Box<D>& query, const auto& take) const {
    if (contains(query, cell)) return take(ids_below(node));
    if (node.child1 == nullptr) {
      for (std::size_t i = node.node_type.lr.left; i < node.node_type.lr.right; ++i) {
        if (contains(query, ordered_[i])) take(std::span(&tree_.vAcc[i], 1));
      }
      return;
    }
    const auto& split = node.node_type.sub;
    const auto axis = static_cast<std::size_t>(split.divfeat);
    if (query.lo[axis] <= split.divlow) {
      Box<D> lower = cell;
      lower.hi[axis] = split.divlow;
      search_node(*node.child1, lower, query, take);
    }
    if (query.hi[axis] >= split.divhigh) {
      Box<D> upper = cell;
      upper.lo[axis] = split.divhigh;
      search_node(*node.child2, upper, query, take);
    }
  }

  Cloud<D> cloud_;  // The tree refers to it, but reads it only while it is built.
  Tree tree_;
  Buffer<Point<D>> ordered_;
  Box<D> bounds_{};
};

}  // namespace

void add_nanoflann(Registry& registry) {
  const StructureInfo info{.name = "nanoflann",
                           .kind = Kind::kPeer,
                           .summary = "nanoflann kd-tree",
                           .space = "n",
                           .build = "n log n",
                           .query = "n"};
  add_structure<Range, Nanoflann<2>>(registry, info);
  add_structure<Range3d, Nanoflann<3>>(registry, info);
}

}  // namespace geobound
