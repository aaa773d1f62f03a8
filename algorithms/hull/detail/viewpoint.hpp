/// Finds a large tetrahedron among the points and a centre strictly inside it, and orders the directions from that
/// centre so that directions with close keys are close in space. Only the test that the centre is strictly inside is
/// exact. The rest uses floating point, where an error can slow the hull down but cannot make it wrong.
#pragma once

#include <optional>

#include "geobound/algorithms/base/geometry/hilbert.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/insertion_order.hpp"

namespace geobound::detail {

class Viewpoint {
 public:
  /// Returns nothing if the points lie in a plane, or so nearly that the computed centre is not strictly inside the
  /// tetrahedron. `points` must not be empty.
  static std::optional<Viewpoint> among(std::span<const Point3> points, Counter auto& ops) {
    Viewpoint view;
    const Id first = view.farthest(points, points[0], 0, ops);
    view.corners_[0] = first;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      view.corners_[axis + 1] = view.farthest(points, points[first], axis, ops);
      // In a very long cloud, the rounding errors of one step of Gram-Schmidt leave the axis far from perpendicular.
      // All directions would then seem to lie in one plane, and the walks would be long. A second step mends that.
      const Point3 way = view.beyond(axis, view.beyond(axis, minus(points[view.corners_[axis + 1]], points[first])));
      view.lengths_[axis] = std::hypot(way[0], way[1], way[2]);
      if (!std::isnormal(view.lengths_[axis])) return std::nullopt;
      for (std::size_t i = 0; i < 3; ++i) view.axes_[axis][i] = way[i] / view.lengths_[axis];
    }
    view.lengths_[0] /= 2;  // The first length is about a diameter of the cloud, and the other two are about radii.

    const auto corner = [&](Id i) { return points[view.corners_[i]]; };
    if (orientation(corner(0), corner(1), corner(2), corner(3)) > 0) std::swap(view.corners_[0], view.corners_[1]);
    for (Id i = 0; i < 4; ++i) {
      for (std::size_t axis = 0; axis < 3; ++axis) view.centre_[axis] += corner(i)[axis] / 4;
    }
    for (const auto& [a, b, c] : kTetrahedron) {
      if (orientation(corner(a), corner(b), corner(c), view.centre_) >= 0) return std::nullopt;
    }
    return view;
  }

  /// The corners of the tetrahedron, in the order that kTetrahedron expects.
  [[nodiscard]] const std::array<Id, 4>& corners() const { return corners_; }
  [[nodiscard]] const Point3& centre() const { return centre_; }

  /// The sort key of the direction from the centre to the point. The direction is scaled along the tetrahedron's three
  /// axes, so that a long or flat cloud becomes about round, and is projected onto an octahedron. The octahedron is
  /// unfolded into a square, and the key is the position on a Hilbert curve through that square.
  [[nodiscard]] double key_of(const Point3& point) const {
    const Point3 way = minus(point, centre_);
    const double x = dot(way, axes_[0]) / lengths_[0];
    const double y = dot(way, axes_[1]) / lengths_[1];
    const double z = dot(way, axes_[2]) / lengths_[2];
    const double scale = 1 / (std::abs(x) + std::abs(y) + std::abs(z));
    const double fold = (std::abs(z) - z) / 2;
    const auto cell = [&](double t) { return cell_of_(std::copysign((std::abs(t) + fold) * scale, t)); };
    return static_cast<double>(static_cast<std::int64_t>(hilbert_index(cell(x), cell(y))));
  }

 private:
  static Point3 minus(const Point3& a, const Point3& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
  static double dot(const Point3& a, const Point3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

  /// The part of a vector that is perpendicular to the first `known_axes` axes (a step of Gram-Schmidt).
  [[nodiscard]] Point3 beyond(std::size_t known_axes, Point3 way) const {
    for (std::size_t axis = 0; axis < known_axes; ++axis) {
      const double along = dot(way, axes_[axis]);
      for (std::size_t i = 0; i < 3; ++i) way[i] -= along * axes_[axis][i];
    }
    return way;
  }

  /// The point farthest from `from` (if no axis is known), from the line along the first axis (if one is), or from the
  /// plane of the first two axes. The perpendicular is measured in the L1 norm.
  [[nodiscard]] Id farthest(std::span<const Point3> points, const Point3& from, std::size_t known_axes,
                            Counter auto& ops) const {
    std::vector<std::pair<double, Id>> best(ceil_div(points.size(), kGrain));
    parallel_blocks(points.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      std::pair<double, Id> found{0, 0};
      for (std::size_t i = begin; i < end; ++i) {
        const Point3 way = beyond(known_axes, minus(points[i], from));
        const double distance = std::abs(way[0]) + std::abs(way[1]) + std::abs(way[2]);
        if (distance > found.first) found = {distance, i};
      }
      best[begin / kGrain] = found;
      branch.add(end - begin);
    });
    return std::ranges::max(best).second;
  }

  std::array<Id, 4> corners_{};
  Point3 centre_{};
  std::array<Point3, 3> axes_{};
  Point3 lengths_{};
  Quantiser cell_of_{-1, 1, std::size_t{1} << kHilbertBits};
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Viewpoint);
