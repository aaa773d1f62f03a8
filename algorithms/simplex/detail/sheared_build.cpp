#include "geobound/algorithms/simplex/detail/sheared_build.hpp"

#include "geobound/algorithms/simplex/detail/flat_hull.hpp"
#include "geobound/algorithms/simplex/detail/node_split.hpp"

namespace geobound::detail {
namespace {

/// What a parent needs to know about one end of a child's objects.
struct Extent {
  Box2 box;
  std::optional<Segment> flat;  // The hull, if the points are collinear.
  Box2 sheared;                 // The runs and heights under the parent's shear.
};

Extent joined(std::span<const Extent> parts) {
  Extent all{empty_box<2>(), std::nullopt, empty_box<2>()};
  std::array<Point2, 2 * kGridChildren> corners{};
  std::size_t count = 0;
  for (const Extent& part : parts) {
    all.box = enclosing(all.box, part.box);
    all.sheared = enclosing(all.sheared, part.sheared);
    if (!part.flat) continue;
    corners[count++] = part.flat->from;
    corners[count++] = part.flat->to;
  }
  if (count == 2 * parts.size()) all.flat = flat_hull_of(std::span(corners).first(count), std::identity());
  return all;
}

GridNode grid_node(const Shear& shear, const Box2& sheared, std::span<const Extent> children) {
  GridNode node{ShearedGrid::over(shear, sheared), {}};
  const auto rounded = node.grid.rounding();
  for (std::size_t child = 0; child < children.size(); ++child) {
    const auto& [lo, hi] = children[child].sheared;
    const std::array corners{rounded(lo[0], lo[1]), rounded(hi[0], hi[1])};
    for (std::size_t i = 0; i < 4; ++i) node.bounds[i / 2][i % 2][child] = corners[i % 2][i / 2];
  }
  return node;
}

NodeGuard node_guard(std::span<const Extent> children, const Segment& cut, std::size_t axis, bool has_wedges) {
  NodeGuard guard{{}, 0, has_wedges, static_cast<std::uint8_t>(axis), -kInfinity, cut};
  for (std::size_t child = 0; child < children.size(); ++child) {
    const Extent& own = children[child];
    guard.cells[child] = own.flat.value_or(Segment{own.box.lo, own.box.hi});
    guard.flat |= (own.flat ? 1U : 0U) << child;
    if (child < kGridChildren / 2) guard.wall = std::max(guard.wall, own.box.hi[axis]);
  }
  return guard;
}

template <std::size_t Ends>
class ShearedBuilder {
 public:
  ShearedLayout<Ends> run(std::span<const ObjectWith<Ends>> objects, OperationCounter& ops) {
    const std::size_t size = checked_object_count(objects.size());
    if (size == 0) return {};
    const auto allocate = [](auto& buffer, std::size_t count) {
      buffer.resize(count);
      touch_pages(std::as_writable_bytes(std::span(buffer)));
    };
    allocate(layout_.leaves, ceil_div(size, kGridLeafSize) * Ends);
    allocate(layout_.objects, size);
    allocate(layout_.ids, size);
    allocate(items_, size);
    parallel_for(size, ops,
                 [&](std::size_t i) { items_[i] = {std::bit_cast<EndsOf<Ends>>(objects[i]), static_cast<Id>(i), 0}; });
    for (std::size_t each = kGridLeafSize; layout_.levels.empty() || each < size; each *= kGridChildren) {
      const std::size_t children = ceil_div(size, each);
      const std::size_t nodes = ceil_div(children, kGridChildren);
      layout_.levels.push_back({Buffer<GridNode>(nodes * Ends), Buffer<NodeGuard>(nodes), children, each});
    }
    build(layout_.levels.size() - 1, 0, ops);
    return std::move(layout_);
  }

 private:
  using Item = GridItem<Ends>;

  /// A node under construction.
  struct Draft {
    std::size_t level;
    NodeSplit<Ends> split;  // For the end by which the level is split.
    std::array<Shear, Ends> shears;
    std::array<std::array<Extent, kGridChildren>, Ends> children;
  };

  [[nodiscard]] std::span<Item> items_of(std::size_t level, std::size_t first_child, std::size_t children) {
    const std::size_t each = layout_.levels[level].objects_per_child;
    return std::span(items_).subspan(first_child * each, std::min(children * each, items_.size() - first_child * each));
  }

  /// The bound on a query needs wedges only in the full nodes above level 0, since a node of level 0 has a constant
  /// size, and only one node of each level is not full.
  std::array<Extent, Ends> build(std::size_t level, std::size_t node, OperationCounter& ops) {
    auto& own = layout_.levels[level];
    const std::size_t first = node * kGridChildren;
    const std::size_t count = std::min(kGridChildren, own.children - first);
    const std::span<Item> items = items_of(level, first, count);
    const bool has_wedges = level > 0 && items.size() == kGridChildren * own.objects_per_child;
    const std::size_t split_end = layout_.split_end(level);
    Draft draft;
    draft.level = level;
    draft.split = NodeSplit<Ends>(items, split_end, level > 0 ? 256 : 32, ops);
    draft.split.split_by_run(items, items_of(level, first, (count + 1) / 2).size(), ops);
    has_wedges ? draft.split.measure_and_certify(ops) : draft.split.measure(ops);
    for (std::size_t end = 0; end < Ends; ++end) {
      draft.shears[end] = (end == split_end ? draft.split : NodeSplit<Ends>(items, end, 32, ops)).shear();
    }
    divide(draft, first, count, 0, ops);

    std::array<Extent, Ends> extents;
    for (std::size_t end = 0; end < Ends; ++end) {
      const auto children = std::span(draft.children[end]).first(count);
      extents[end] = joined(children);
      own.nodes[node * Ends + end] = grid_node(draft.shears[end], extents[end].sheared, children);
      if (end == split_end)
        own.guards[node] = node_guard(children, draft.split.cut(), draft.shears[end].axis, has_wedges);
    }
    ops.add(count);
    if (level == 0) store_leaves(node, items, ops);
    return extents;
  }

  /// Divides the objects among the children by four rounds of splits at the median. Round 0, at the wall, has been
  /// done. The next two cut each half into four rows along the cut, and the last halves each row. That gives a grid of
  /// four by four however thin the set is.
  void divide(Draft& draft, std::size_t first, std::size_t count, std::size_t round, OperationCounter& ops) {
    if (count == 1) return describe(draft, first, ops);
    const std::span<Item> items = items_of(draft.level, first, count);
    const std::size_t half = (count + 1) / 2;
    const std::size_t front = items_of(draft.level, first, half).size();
    if (round >= 2 && count == 2) {
      draft.split.split_by_run(items, front, ops);
    } else if (round > 0) {
      select_smallest(items, front, [](const Item& item) { return item.height; }, ops);
    }
    fork_join(
        items.size(), ops, [&](OperationCounter& branch) { divide(draft, first, half, round + 1, branch); },
        [&](OperationCounter& branch) { divide(draft, first + half, count - half, round + 1, branch); });
  }

  /// Builds a child, and notes its extent in the draft of its parent.
  void describe(Draft& draft, std::size_t child, OperationCounter& ops) {
    const std::span<const Item> items = items_of(draft.level, child, 1);
    std::array<Extent, Ends> extents = draft.level > 0 ? build(draft.level - 1, child, ops) : leaf_extents(items, ops);
    for (std::size_t end = 0; end < Ends; ++end) {
      const Shear shear = draft.shears[end];
      const auto [lo, hi] = extents[end].box;
      Interval heights{kInfinity, -kInfinity};
      if (shear.slope == 0) {
        heights = {shear.height(lo), shear.height(hi)};
      } else {
        for (const Item& item : items) {
          const double height = shear.height(item.ends[end]);
          heights = {std::min(heights.lo, height), std::max(heights.hi, height)};
        }
        ops.add(items.size());
      }
      extents[end].sheared = {{shear.run(lo), heights.lo}, {shear.run(hi), heights.hi}};
      draft.children[end][child % kGridChildren] = extents[end];
    }
  }

  static std::array<Extent, Ends> leaf_extents(std::span<const Item> items, OperationCounter& ops) {
    std::array<Extent, Ends> extents;
    for (std::size_t end = 0; end < Ends; ++end) {
      Box2 box = empty_box<2>();
      for (const Item& item : items) box = enclosing(box, {item.ends[end], item.ends[end]});
      extents[end] = {box, flat_hull_of(items, [end](const Item& item) { return item.ends[end]; }), {}};
    }
    ops.add(items.size());
    return extents;
  }

  /// Stores the objects of a node of level 0, and their grid points.
  void store_leaves(std::size_t node, std::span<const Item> items, OperationCounter& ops) {
    const std::size_t first = node * kGridChildren * kGridLeafSize;
    std::ranges::transform(items, &layout_.objects[first], &Item::ends);
    std::ranges::transform(items, &layout_.ids[first], &Item::id);
    for (std::size_t end = 0; end < Ends; ++end) {
      const ShearedGrid grid = layout_.levels[0].nodes[node * Ends + end].grid;
      const auto rounded = grid.rounding();
      for (std::size_t begin = 0; begin < items.size(); begin += kGridLeafSize) {
        GridLeaf leaf{};
        for (std::size_t slot = 0; slot < std::min(kGridLeafSize, items.size() - begin); ++slot) {
          const Point2& point = items[begin + slot].ends[end];
          const GridPoint near = rounded(grid.shear.run(point), grid.shear.height(point));
          leaf.columns[0][slot] = near[0];
          leaf.columns[1][slot] = near[1];
        }
        layout_.leaves[(first + begin) / kGridLeafSize * Ends + end] = leaf;
      }
    }
    ops.add(items.size());
  }

  Buffer<Item> items_;
  ShearedLayout<Ends> layout_;
};

}  // namespace

ShearedLayout<1> sheared_layout(std::span<const Point2> points, OperationCounter& ops) {
  return ShearedBuilder<1>().run(points, ops);
}

ShearedLayout<2> sheared_layout(std::span<const Segment> segments, OperationCounter& ops) {
  return ShearedBuilder<2>().run(segments, ops);
}

}  // namespace geobound::detail
