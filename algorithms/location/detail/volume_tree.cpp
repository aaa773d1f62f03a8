#include "geobound/algorithms/location/detail/volume_tree.hpp"

#include "geobound/algorithms/location/detail/line_quarters.hpp"
#include "geobound/algorithms/location/detail/median_splits.hpp"

namespace geobound::detail {
namespace {

/// A node of at most this many items costs a constant however it is split, so it needs no guarantee.
constexpr std::size_t kLargestFree = 4096;

using Pivots = std::array<double, kChildren>;

/// The items of one child, which may be none.
std::span<Outline> run_of(std::span<Outline> outlines, std::size_t run, std::size_t child) {
  const std::size_t first = std::min(child * run, outlines.size());
  return outlines.subspan(first, std::min(run, outlines.size() - first));
}

Volume volume_of(std::span<const Outline> outlines, double pivot, OperationCounter& ops) {
  if (outlines.size() <= kGrain) {
    ops.add(1 + outlines.size());
    return {outlines, pivot};
  }
  Volume left(pivot);
  Volume right(pivot);
  const std::size_t half = outlines.size() / 2;
  fork_join(
      outlines.size(), ops, [&](OperationCounter& branch) { left = volume_of(outlines.first(half), pivot, branch); },
      [&](OperationCounter& branch) { right = volume_of(outlines.subspan(half), pivot, branch); });
  left.include(right);
  return left;
}

/// Runs task(i, branch) for each i < count, in parallel if the node is large.
void for_each_part(std::size_t count, std::size_t items, OperationCounter& ops, const auto& task) {
  if (items >= kGrain / 2) return parallel_tasks(count, ops, task);
  for (std::size_t i = 0; i < count; ++i) task(i, ops);
}

/// Splits long items by the number that varies most in a sample: an end, or the slope or the middle height of a side.
/// Each spread is measured by how much it adds to the area of the volume.
void split_by_shape(std::span<Outline> outlines, std::size_t count, double ray, OperationCounter& ops) {
  constexpr std::size_t kKeys = 6;
  const std::size_t stride = std::max<std::size_t>(outlines.size() / 16, 2) | 1U;
  Interval range{kInfinity, -kInfinity};
  for (std::size_t i = 0; i < outlines.size(); i += stride) {
    range = {std::min(range.lo, outlines[i].box.lo[0]), std::max(range.hi, outlines[i].box.hi[0])};
  }
  const double middle = std::clamp(range.lo / 2 + range.hi / 2, -kLargestTame, kLargestTame);
  Box<kKeys> keys = empty_box<kKeys>();
  for (std::size_t i = 0; i < outlines.size(); i += stride, ops.add()) {
    const Outline& o = outlines[i];
    const Point<kKeys> key{
        o.height_at(0, middle), o.height_at(1, middle), o.lines[0].slope, o.lines[1].slope, o.box.lo[0], o.box.hi[0]};
    keys = enclosing(keys, {key, key});
  }
  const double width = range.hi - range.lo;
  const double thickness = keys.hi[0] + keys.hi[1] + ray;
  const Point<kKeys> weights{width, width, width * width / 4, width * width / 4, thickness, thickness};
  Point<kKeys> areas;
  for (std::size_t i = 0; i < kKeys; ++i) areas[i] = (keys.hi[i] - keys.lo[i]) * weights[i];
  const std::size_t best = std::ranges::max_element(areas) - areas.begin();
  const std::size_t side = best % 2;
  const double upward = side == ChildVolumes::kTop ? 1 : -1;  // Input that is in order then stays so, for either side.
  const auto split = [&](const auto& key_of) { split_at_rank(outlines, count, key_of, ops); };
  if (best < 2) return split([=](const Outline& o) { return upward * o.height_at(side, middle); });
  if (best < 4) return split([=](const Outline& o) { return upward * o.lines[side].slope; });
  split([=](const Outline& o) { return side == 0 ? o.box.lo[0] : o.box.hi[0]; });
}

/// Whether at most a quarter of the sampled pairs of items pass a test.
bool is_rare(std::span<const Outline> outlines, OperationCounter& ops, const auto& passes) {
  const std::size_t pairs = std::min(kSampledPairs, outlines.size() / 2);
  const auto at = [&](std::size_t i, std::size_t j) { return passes(outlines[i], outlines[j]); };
  return 4 * count_sampled_pairs(outlines.size(), pairs, ops, at) <= pairs;
}

Pivots split_freely(std::span<Outline> outlines, std::size_t run, double ray, OperationCounter& ops) {
  if (is_rare(outlines, ops, [](const Outline& a, const Outline& b) { return intersects(a.box, b.box); })) {
    split_into_runs(outlines, run, ops,
                    [](auto part, auto count, auto& branch) { split_by_centres(part, count, branch); });
  } else {
    split_into_runs(outlines, run, ops,
                    [ray](auto part, auto count, auto& branch) { split_by_shape(part, count, ray, branch); });
  }
  Pivots pivots{};
  for (std::size_t child = 0; child * run < outlines.size(); ++child) {
    pivots[child] = likely_pivot(run_of(outlines, run, child), ChildVolumes::kTop, ops);
  }
  return pivots;
}

/// Halves the items by one end, and quarters each half by the lines of one side. Ties go by the line, which keeps the
/// items of a fan together. The node must have all 8 children.
Pivots split_as_partition_tree(std::span<Outline> outlines, std::size_t run, std::size_t side, OperationCounter& ops) {
  const auto end = [side](const Outline& o) {
    return std::array{side == 0 ? o.box.lo[0] : o.box.hi[0], o.lines[side].slope, o.lines[side].height};
  };
  select_smallest(outlines, 4 * run, end, ops);
  Pivots pivots{};
  for_each_part(2, outlines.size(), ops, [&](std::size_t i, OperationCounter& branch) {
    const std::span<Outline> half = run_of(outlines, 4 * run, i);
    std::fill_n(&pivots[4 * i], 4, quarter_by_lines(half, run, side, volume_of(half, 0, branch).box, branch));
  });
  return pivots;
}

/// Whether a free split is worth a try: it is unless many sampled pairs of items meet.
bool are_mostly_apart(std::span<const Outline> outlines, OperationCounter& ops) {
  return is_rare(outlines, ops, [](const Outline& a, const Outline& b) {
    return !Volume({&a, 1}, a.box.lo[0]).is_apart_from(Volume({&b, 1}, b.box.lo[0]));
  });
}

bool has_two_apart(std::span<const Volume> volumes, OperationCounter& ops) {
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j, ops.add()) {
      if (volumes[i].is_apart_from(volumes[j])) return true;
    }
  }
  return false;
}

}  // namespace

VolumeTree::VolumeTree(std::span<Outline> outlines, double ray, OperationCounter& ops)
    : size_(outlines.size()), ray_(ray) {
  if (outlines.empty()) return;
  while (levels_.empty() || levels_.back().size() > 1) levels_.emplace_back(ceil_div(size_, child_size(levels() + 1)));
  build(outlines, levels() - 1, 0, ChildVolumes::kTop, ops);
}

void VolumeTree::build(std::span<Outline> outlines, std::size_t level, std::size_t node, std::size_t side,
                       OperationCounter& ops) {
  const std::size_t run = child_size(level);
  std::array<Volume, kChildren> volumes;
  const auto bound = [&](const Pivots& pivots) {
    for_each_part(kChildren, outlines.size(), ops, [&](std::size_t child, OperationCounter& branch) {
      volumes[child] = volume_of(run_of(outlines, run, child), pivots[child], branch);
      volumes[child].store(levels_[level][node], child);
    });
  };
  // Only the last node of a level can lack a child, so such nodes need no guarantee either.
  const bool is_free = outlines.size() <= std::max(kLargestFree, (kChildren - 1) * run);
  const bool tries_freely = is_free || (ray_ == 0 && are_mostly_apart(outlines, ops));
  if (tries_freely) bound(split_freely(outlines, run, ray_, ops));
  if (!is_free && !(tries_freely && has_two_apart(volumes, ops))) {
    bound(split_as_partition_tree(outlines, run, side, ops));
    side = 1 - side;
  }
  if (level == 0) return;
  for_each_part(ceil_div(outlines.size(), run), outlines.size(), ops, [&](std::size_t child, OperationCounter& branch) {
    build(run_of(outlines, run, child), level - 1, kChildren * node + child, side, branch);
  });
}

}  // namespace geobound::detail
