/// A large tetrahedron among the points, a centre strictly inside it, and an order of the directions from there in
/// which neighbours are close. Only "strictly inside" is exact. The rest is floating point, and can cost only time.
#pragma once

#include <optional>

#include "geobound/algorithms/base/geometry/hilbert.hpp"
#include "geobound/algorithms/base/geometry/quantiser.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/insertion_order.hpp"

namespace geobound::detail {

class Viewpoint {
 public:
  /// Nothing if the points are flat, or too nearly so. There must be a point.
  static std::optional<Viewpoint> among(std::span<const Point3> points, Counter auto& ops) {
    Viewpoint view;
    const Id first = view.farthest(points, points[0], 0, ops);
    view.corners_[0] = first;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      view.corners_[axis + 1] = view.farthest(points, points[first], axis, ops);
      const Point3 way = view.beyond(axis, minus(points[view.corners_[axis + 1]], points[first]));
      view.lengths_[axis] = std::hypot(way[0], way[1], way[2]);
      if (!std::isnormal(view.lengths_[axis])) return std::nullopt;
      for (std::size_t i = 0; i < 3; ++i) view.axes_[axis][i] = way[i] / view.lengths_[axis];
    }
    view.lengths_[0] /= 2;  // The first is a diameter, and the others are more like radii.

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

  /// They form kTetrahedron.
  [[nodiscard]] const std::array<Id, 4>& corners() const { return corners_; }
  [[nodiscard]] const Point3& centre() const { return centre_; }

  /// The direction is stretched as if the tetrahedron were regular, and projected on an octahedron. That is unfolded
  /// into a square, through which a Hilbert curve runs.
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

  /// The part of a vector that is perpendicular to the first axes.
  [[nodiscard]] Point3 beyond(std::size_t known_axes, Point3 way) const {
    for (std::size_t axis = 0; axis < known_axes; ++axis) {
      const double along = dot(way, axes_[axis]);
      for (std::size_t i = 0; i < 3; ++i) way[i] -= along * axes_[axis][i];
    }
    return way;
  }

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
