/// Declares the problem `hull`, the convex hull of points in space, and how a method or a peer is registered for it.
#pragma once

#include "geobound/algorithms/base/geometry/hull.hpp"
#include "geobound/harness/model/one_shot.hpp"

namespace geobound {

struct ConvexHull {
  using Object = Point3;
  static constexpr const char* kName = "hull";
  static constexpr const char* kSummary = "the convex hull of points (x y z)";
  static constexpr Form kForm = Form::kSolid;

  static Buffer<Point3> read(const InputFiles& files);
};

/// Returns the hull. It is called only after the timing has ended, so converting a peer's answer is not measured.
using LazyHull = std::function<Hull()>;

std::unique_ptr<Solution> hull_solution(std::span<const Point3> points, LazyHull hull);
void print_hull(std::span<const Point3> points, Hull hull, const PrintOptions& options);

/// Converts a peer's facets to our form: coplanar facets are merged, and of equal points the smallest id is used.
/// Facets that cannot be merged, such as those of an open surface, are left for the checker to reject.
Hull tidied(Hull facets, std::span<const Point3> points);

/// Returns the hull if all points lie in one plane, and nothing otherwise.
std::optional<Hull> hull_if_flat(std::span<const Point3> points);

/// Registers one of our methods. `Method` must have `static Hull hull(points, seed, ops)`.
template <class Method>
void add_hull_method(Registry& registry, StructureInfo info) {
  using Points = std::span<const Point3>;
  const auto run = [](Points points, std::uint64_t seed, OperationCounter* ops) {
    Hull hull;
    detail::with_counter<true>(ops, [&](auto& counter) { hull = Method::hull(points, Seed{seed}, counter); });
    return hull;
  };
  add_solver<ConvexHull>(
      registry, std::move(info), true,
      [=](Points points, const BuildOptions& options, OperationCounter* ops) {
        return hull_solution(points, [hull = run(points, options.seed, ops)]() mutable { return std::move(hull); });
      },
      [=](Points points, const PrintOptions& options) {
        print_hull(points, run(points, options.seed, nullptr), options);
      });
}

/// Registers another library's method. The constructor `Peer(points)` computes the hull, and gets only points that do
/// not all lie in one plane. `Hull facets()` fetches the result, and is not timed.
template <class Peer>
void add_hull_peer(Registry& registry, StructureInfo info) {
  using Points = std::span<const Point3>;
  const auto run = [](Points points) -> LazyHull {
    if (const std::optional<Hull> flat = hull_if_flat(points)) return [hull = *flat] { return hull; };
    return [points, peer = std::make_shared<Peer>(points)] { return tidied(peer->facets(), points); };
  };
  add_solver<ConvexHull>(
      registry, std::move(info), false,
      [=](Points points, const BuildOptions& /*options*/, OperationCounter* /*ops*/) {
        return hull_solution(points, run(points));
      },
      [=](Points points, const PrintOptions& options) { print_hull(points, run(points)(), options); });
}

}  // namespace geobound
