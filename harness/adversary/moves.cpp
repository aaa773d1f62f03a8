#include "geobound/harness/adversary/moves.hpp"

#include <cmath>
#include <numeric>

#include "geobound/harness/adversary/warps.hpp"

namespace geobound {
namespace {

const Point3& any_point(const Outlines& outlines, Random& random) {
  return outlines.points[random.below(outlines.points.size())];
}

/// The share of the outlines that a move changes: all of them half of the time, and otherwise 1/2, 1/4, ... or 1/64.
double random_share(Random& random) {
  return random.below(2) == 0 ? 1 : std::ldexp(1.0, -1 - static_cast<int>(random.below(6)));
}

void for_some(Outlines& outlines, double share, Random& random, const auto& change) {
  for (std::size_t i = 0; i < outlines.size(); ++i) {
    if (!outlines[i].empty() && random.uniform() < share) change(outlines[i]);
  }
}

/// Copies one outline over another, if the two have equally many points.
void copy_if_alike(std::span<const Point3> source, std::span<Point3> target) {
  if (source.size() == target.size() && source.data() != target.data()) std::ranges::copy(source, target.begin());
}

/// Applies a random warp to some of the objects, to all queries, or to both.
std::string warp_space(Scene& scene, Random& random) {
  const Outlines& source = scene.queries.size() > 0 && random.below(3) == 0 ? scene.queries : scene.objects;
  const std::array anchors{any_point(source, random), any_point(source, random), any_point(source, random)};
  const SpaceWarp warp = random_warp(anchors, scene.objects.dimensions, random);
  const auto apply = [&](std::span<Point3> points) { std::ranges::transform(points, points.begin(), warp.map); };
  const std::size_t scope = scene.queries.size() > 0 ? random.below(4) : 0;
  if (scope != 1) for_some(scene.objects, random_share(random), random, apply);
  if (scope != 0) apply(scene.queries.points);
  return warp.name + (scope == 0 ? " (objects)" : "") + (scope == 1 ? " (queries)" : "");
}

/// Scales some outlines, each about its own centre, on one axis or on all. The factor lies between 1/256 and 256.
std::string resize_each(Outlines& outlines, Random& random) {
  const double factor = std::ldexp(random.uniform(1, 2), static_cast<int>(random.below(16)) - 8);
  const std::size_t only = random.below(2 * outlines.dimensions);
  for_some(outlines, random_share(random), random, [&](std::span<Point3> points) {
    for (std::size_t axis = 0; axis < outlines.dimensions; ++axis) {
      if (only < outlines.dimensions && axis != only) continue;
      double centre = 0;
      for (const Point3& point : points) centre += point[axis] / static_cast<double>(points.size());
      for (Point3& point : points) point[axis] = centre + factor * (point[axis] - centre);
    }
  });
  return factor < 1 ? "shrink each" : "stretch each";
}

/// Overwrites some outlines with copies of the first few, which makes duplicates.
std::string repeat_some(Outlines& outlines, Random& random) {
  const std::size_t originals = std::min(outlines.size(), std::size_t{1} << random.below(10));
  for_some(outlines, random_share(random), random,
           [&](std::span<Point3> points) { copy_if_alike(outlines[random.below(originals)], points); });
  return "repeat objects";
}

/// Sorts the objects by one coordinate of their first point, up or down. Only outlines with as many points as the first
/// one take part, since a move cannot change the length of an outline.
std::string sort_objects(Outlines& outlines, Random& random) {
  const std::size_t axis = random.below(outlines.dimensions);
  const double sign = random.below(2) == 0 ? 1 : -1;
  const Outlines before = outlines;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (!before[i].empty() && before[i].size() == before[0].size()) places.push_back(i);
  }
  std::vector<std::size_t> order = places;
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return sign * before[i][0][axis]; });
  for (std::size_t i = 0; i < order.size(); ++i) copy_if_alike(before[order[i]], outlines[places[i]]);
  return std::string("sort by ") + "xyz"[axis];
}

/// Replaces the cheapest quarter of the queries with copies of queries from the costliest quarter. Each point of a copy
/// then moves toward a random point of the objects, by 1/2048 of the way up to all of it, or sometimes away from it.
std::string breed_queries(Scene& scene, std::span<const double> scores, Random& random) {
  std::vector<std::size_t> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(), [&](std::size_t i) { return scores[i]; });
  const std::size_t parents = (order.size() + 3) / 4;
  for (const std::size_t child : std::span(order).subspan(order.size() - parents)) {
    copy_if_alike(scene.queries[order[random.below(parents)]], scene.queries[child]);
    const double pull = std::ldexp(random.below(4) == 0 ? -1.0 : 1.0, -static_cast<int>(random.below(12)));
    for (Point3& point : scene.queries[child]) {
      const Point3& target = any_point(scene.objects, random);
      for (std::size_t axis = 0; axis < 3; ++axis) point[axis] = std::lerp(point[axis], target[axis], pull);
    }
  }
  return "vary the dearest queries";
}

}  // namespace

std::string make_random_move(Scene& scene, std::span<const double> query_scores, Random& random) {
  const std::size_t choice = random.below(query_scores.empty() ? 12 : 18);
  if (choice >= 13) return breed_queries(scene, query_scores, random);
  if (choice == 12 && scene.queries.glyph != Glyph::kPoint) return resize_each(scene.queries, random) + " query";
  if (choice == 11) return sort_objects(scene.objects, random);
  if (choice == 10) return repeat_some(scene.objects, random);
  if (choice >= 8 && scene.objects.glyph != Glyph::kPoint) return resize_each(scene.objects, random) + " object";
  return warp_space(scene, random);
}

}  // namespace geobound
