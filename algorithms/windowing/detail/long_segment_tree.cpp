#include "geobound/algorithms/windowing/detail/long_segment_tree.hpp"

#include <numeric>

#include "geobound/algorithms/base/geometry/segments.hpp"
#include "geobound/algorithms/windowing/detail/bundle_splits.hpp"

namespace geobound::detail {
namespace {

using ChildBounds = std::array<BundleBounds, kWidth>;

/// Runs body(child, part, branch) for each child of a bundle, in parallel if the bundle is large.
void for_each_child(const Bundle& bundle, OperationCounter& ops, const auto& body) {
  std::array<OperationCounter, kWidth> branches;
  const auto run = [&](std::size_t child) { body(child, bundle.child(child), branches[child]); };
  if (bundle.items.size() >= kGrain) {
    run_tasks(bundle.children(), run);
  } else {
    for (std::size_t child = 0; child < bundle.children(); ++child) run(child);
  }
  ops.join(branches);
}

ChildBounds bounds_of_children(const Bundle& bundle, OperationCounter& ops) {
  ChildBounds children;
  children.fill(empty_box<kBundleKeys>());
  for_each_child(bundle, ops, [&](std::size_t child, std::span<const BundleItem> part, OperationCounter& branch) {
    BundleBounds bounds = children[child];
    for (const BundleItem& item : part) bounds = enclosing(bounds, {item.keys, item.keys});
    children[child] = bounds;
    branch.add(part.size());
  });
  return children;
}

/// Whether there are four pairs of children such that, in each pair, one band lies below the other. A point between
/// the knots then lies outside four bands, or within their rounding errors.
bool bands_lie_apart(const ChildBounds& children, const WideColumn& errors, OperationCounter& ops) {
  const auto is_below = [&](std::size_t i, std::size_t j) {
    const auto at = [&](std::size_t key) { return children[i].hi[key] <= children[j].lo[key] + errors[i] + errors[j]; };
    return at(kHeight) && at(kHeight + 1);
  };
  std::array<bool, kWidth> paired{};
  for (std::size_t i = 0; i < kWidth; ++i) {
    for (std::size_t j = kWidth - 1; j > i && !paired[i]; --j) {
      if (!paired[j] && is_below(i, j)) paired[i] = paired[j] = true;
      ops.add();
    }
  }
  return std::ranges::count(paired, true) >= 2 * 4;
}

/// Splits a bundle by lines, and returns the bounds of its children. This may move the second knot.
ChildBounds split_by_lines(const Bundle& bundle, std::array<double, 2>& knots, OperationCounter& ops) {
  split_by_heights(bundle, ops);
  const ChildBounds children = bounds_of_children(bundle, ops);
  if (!bundle.is_full()) return children;  // Only one path of the tree has such nodes.
  WideColumn errors;
  for (std::size_t i = 0; i < kWidth; ++i) errors[i] = height_error(children[i], knots[1] - knots[0]);
  if (bands_lie_apart(children, errors, ops)) return children;
  knots[1] = split_by_ham_sandwich(bundle, knots, errors[kWidth / 2], ops);
  return bounds_of_children(bundle, ops);
}

void store_bands(const ChildBounds& children, BandNode& node) {
  for (std::size_t child = 0; child < kWidth; ++child) {
    const double error = height_error(children[child], node.right - node.knots[0]);
    for (std::size_t knot = 0; knot < 2; ++knot) {
      node.lo[knot][child] = children[child].lo[kHeight + knot] - error;
      node.hi[knot][child] = children[child].hi[kHeight + knot] + error;
    }
  }
}

/// Orders the segments from the root down, and fills in the bands on the way.
struct Builder {
  std::span<Buffer<BandNode>> bands;
  int most_ahead;

  /// `box` encloses the items. On the path so far, `lead` more full nodes were split by lines than by ends.
  void build(std::span<BundleItem> items, const Box2& box, std::size_t level, std::size_t index, int lead,
             OperationCounter& ops) const {
    const Bundle bundle{items, std::size_t{kWidth} << (std::countr_zero(kWidth) * level)};
    const double width = box.hi[0] - box.lo[0];
    const bool has_heights = width > 0 && std::isfinite(16 * (width + std::abs(box.lo[1]) + std::abs(box.hi[1])));
    BandNode& node = bands[level][index];
    node.knots = has_heights ? std::array{box.lo[0], box.hi[0]} : std::array<double, 2>{NAN, NAN};
    node.right = box.hi[0];
    if (has_heights) set_heights(items, node.knots, ops);

    const bool by_lines =
        has_heights && lead < most_ahead && (lead <= -most_ahead || !has_gap(items, {box.lo[0], box.hi[0]}, ops));
    if (!by_lines) split_by_ends(bundle, ops);
    const ChildBounds children = by_lines ? split_by_lines(bundle, node.knots, ops) : bounds_of_children(bundle, ops);
    store_bands(children, node);
    if (level == 0) return;

    if (bundle.is_full()) lead += by_lines ? 1 : -1;
    for_each_child(bundle, ops, [&](std::size_t child, std::span<BundleItem> part, OperationCounter& branch) {
      const auto& [lo, hi] = children[child];
      build(part, {{lo[0], lo[1]}, {hi[2], hi[3]}}, level - 1, kWidth * index + child, lead, branch);
    });
  }
};

Box2 box_around(std::span<const BundleItem> items, OperationCounter& ops) {
  std::vector<Box2> parts(ceil_div(items.size(), kGrain));
  parallel_blocks(items.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, OperationCounter& branch) {
    Box2 box = empty_box<2>();
    for (std::size_t i = begin; i < end; ++i) box = enclosing(box, items[i].box());
    parts[begin / kGrain] = box;
    branch.add(end - begin);
  });
  ops.add(parts.size());
  return std::accumulate(parts.begin(), parts.end(), empty_box<2>(), enclosing<2>);
}

}  // namespace

LongSegmentTree::LongSegmentTree(std::span<const Segment> segments, Buffer<Id> ids, OperationCounter& ops,
                                 int most_ahead)
    : octant_(Octant::of(segments[ids[0]])), leaves_(ceil_div(ids.size(), kWidth)) {
  Buffer<BundleItem> items = tabulate(ids.size(), ops, [&](std::size_t i) {
    const auto [lo, hi] = octant_.mirrored(bounds_of(segments[ids[i]]));
    return BundleItem{{lo[0], lo[1], hi[0], hi[1], 0, 0}, ids[i]};
  });
  top_.bands.emplace_back(ceil_div(leaves_.size(), kWidth));
  while (top_.bands.back().size() > 1) top_.bands.emplace_back(ceil_div(top_.bands.back().size(), kWidth));
  Builder{top_.bands, most_ahead}.build(items, box_around(items, ops), top_.bands.size() - 1, 0, 0, ops);

  top_.ids = std::move(ids);
  parallel_blocks(items.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, OperationCounter& branch) {
    for (std::size_t i = begin; i < end; ++i) top_.ids[i] = items[i].id;
    for (std::size_t leaf = begin / kWidth; leaf < ceil_div(end, kWidth); ++leaf)
      leaves_[leaf] = BoxNode::of(leaf, items.size(), [&](std::size_t i) { return items[i].box(); });
    branch.add(3 * (end - begin));  // These two passes, and the one for the leaves' bounds below.
  });
  top_.enclose(leaves_.size(), [&](std::size_t leaf) { return leaves_[leaf].bounds(); }, ops);
}

}  // namespace geobound::detail
