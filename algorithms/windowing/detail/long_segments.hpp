/// Picks out the long segments: those that pass many others, so that a bounding box describes them badly. It judges by
/// a sample of the segments' centres. The choice affects speed only, so rounding does no harm. Time O(n log n).
#pragma once

#include <cmath>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/ranges/tuned/slab_tree.hpp"
#include "geobound/algorithms/windowing/detail/counting_grid.hpp"

namespace geobound::detail {

/// Returns the scales on which to measure x and y: logarithmic if that spreads a sample of the segments much more
/// evenly on both axes, and otherwise linear. On a scale that crowds most segments together, the number of centres in a
/// square says little about a segment's length.
inline std::array<FittedScale, 2> fitted_scales(std::span<const Segment> segments) {
  constexpr std::size_t kSamples = 64;
  if (segments.size() < kSamples) return {};
  const auto fit = [&](std::size_t axis) {
    std::array<double, kSamples> keys{};
    for (std::size_t i = 0; i < kSamples; ++i)
      keys[i] = segments[sample_position(i, kSamples, segments.size())].from[axis];
    return FittedScale(std::ranges::min(keys), std::ranges::max(keys), keys);
  };
  const std::array scales{fit(0), fit(1)};  // A square needs the same scale on both axes.
  return scales[0].is_logarithmic() && scales[1].is_logarithmic() ? scales : std::array<FittedScale, 2>{};
}

/// Returns the ids of the long segments. A segment is long if the smallest square around it holds the centres of about
/// `crowd` others or more. For crowd = 256, one centre in 42 is sampled, and the square must hold 6 sampled centres. A
/// grid decides most segments in O(1) each, and a SlabTree counts exactly for the others.
Buffer<Id> long_segments(std::span<const Segment> segments, std::size_t crowd, Counter auto& ops) {
  constexpr std::size_t kSampledCrowd = 6;
  const auto scaled = [segments, scales = fitted_scales(segments)](std::size_t id) {
    const auto& [from, to] = segments[id];
    return Segment{{scales[0](from[0]), scales[1](from[1])}, {scales[0](to[0]), scales[1](to[1])}};
  };
  const auto centre = [](const Segment& s) { return Point2{s.from[0] / 2 + s.to[0] / 2, s.from[1] / 2 + s.to[1] / 2}; };
  const auto square = [&](Id id) {
    const Segment s = scaled(id);
    const double radius = std::max(std::abs(s.from[0] / 2 - s.to[0] / 2), std::abs(s.from[1] / 2 - s.to[1] / 2));
    const auto [x, y] = centre(s);
    return Box2{{x - radius, y - radius}, {x + radius, y + radius}};
  };
  const std::size_t least = std::min(crowd, kSampledCrowd);
  const std::size_t samples = segments.size() / std::max<std::size_t>(1, crowd / kSampledCrowd);
  const Buffer<Point2> sample = tabulate(
      samples, ops, [&](std::size_t i) { return centre(scaled(sample_position(i, samples, segments.size()))); });

  const CountingGrid grid(sample, ops);
  const Buffer<Id> suspects = ids_where(segments.size(), ops, [&](Id id) { return grid.at_most(square(id)) >= least; });
  // With at most `crowd` long segments, leaving them among the short ones is quicker than searching further trees.
  if (suspects.size() <= crowd) return {};

  const SlabTree tree(sample, ops);
  Buffer<std::uint8_t> is_long(suspects.size());
  parallel_blocks(suspects.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    std::vector<Box2> squares;  // Those of the suspects that the grid cannot decide.
    for (std::size_t i = begin; i < end; ++i) {
      const Box2 box = square(suspects[i]);
      is_long[i] = grid.at_least(box) >= least;
      if (is_long[i] == 0) squares.push_back(box);
    }
    std::vector<std::size_t> neighbours(squares.size());
    tree.count_batch(squares, neighbours, branch);
    for (std::size_t i = begin, next = 0; i < end; ++i) is_long[i] = is_long[i] != 0 || neighbours[next++] >= least;
    branch.add(2 * (end - begin));
  });
  const Buffer<Id> kept = ids_where(suspects.size(), ops, [&](Id i) { return is_long[i] != 0; });
  if (kept.size() <= crowd) return {};
  return tabulate(kept.size(), ops, [&](std::size_t i) { return suspects[kept[i]]; });
}

}  // namespace geobound::detail
