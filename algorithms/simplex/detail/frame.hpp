/// Rotated coordinate axes that fit a set of points, found by principal component analysis. They decide how points are
/// split, but never whether a point is in an answer, so floating point is good enough.
#pragma once

#include <cmath>
#include <span>

#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// Two perpendicular axes: the unit vector `axis`, and that vector turned left by a right angle. along() and across()
/// give a point's coordinates on them.
struct Frame {
  Point2 axis{1, 0};

  [[nodiscard]] double along(const Point2& point) const { return axis[0] * point[0] + axis[1] * point[1]; }
  [[nodiscard]] double across(const Point2& point) const { return axis[0] * point[1] - axis[1] * point[0]; }

  /// Returns along(point) - base, accurately even if the difference is smaller than the rounding error of along(). The
  /// errors of the two products (found with fma) and of their sum (Knuth's two-sum) are added back.
  [[nodiscard]] double along_beyond(const Point2& point, double base) const {
    const Point2 terms{axis[0] * point[0], axis[1] * point[1]};
    const double sum = terms[0] + terms[1];
    const double second = sum - terms[0];
    const double lost = std::fma(axis[0], point[0], -terms[0]) + std::fma(axis[1], point[1], -terms[1]) +
                        ((terms[0] - (sum - second)) + (terms[1] - second));
    const double difference = (sum - base) + lost;
    return std::isnan(difference) ? 0 : difference;
  }

  /// The bounding box of point_of(element) over all elements, in the coordinates (along, across).
  [[nodiscard]] Box2 bounds(const auto& elements, const auto& point_of) const {
    Box2 box = empty_box<2>();
    for (const auto& element : elements) {
      const Point2 turned{along(point_of(element)), across(point_of(element))};
      box = enclosing(box, {turned, turned});
    }
    return box;
  }
};

/// Up to kMost points from all over an array.
class PointSample {
 public:
  static constexpr std::size_t kMost = 128;

  PointSample(const auto& elements, const auto& point_of) : size_(std::min(kMost, elements.size())) {
    for (std::size_t i = 0; i < size_; ++i) {
      points_[i] = point_of(elements[size_ == elements.size() ? i : sample_position(i, size_, elements.size())]);
    }
  }

  [[nodiscard]] std::span<const Point2> points() const { return {points_.data(), size_}; }

 private:
  std::array<Point2, kMost> points_{};
  std::size_t size_;
};

/// Returns the direction in which the points spread most: the main eigenvector of their covariance matrix. Requires at
/// least one point.
inline Frame principal_frame(std::span<const Point2> points) {
  const auto offset = [&](const Point2& point, std::size_t axis) { return point[axis] / 2 - points[0][axis] / 2; };
  double reach = std::numeric_limits<double>::min();
  for (const Point2& point : points) reach = std::max({reach, std::abs(offset(point, 0)), std::abs(offset(point, 1))});
  const double scale = 1 / reach;  // Keeps the squares from overflowing.
  Point2 sum{};
  Point3 squares{};
  for (const Point2& point : points) {
    const double x = offset(point, 0) * scale;
    const double y = offset(point, 1) * scale;
    sum = {sum[0] + x, sum[1] + y};
    squares = {squares[0] + x * x, squares[1] + x * y, squares[2] + y * y};
  }
  const auto size = static_cast<double>(points.size());
  const double shared = squares[1] - sum[0] * sum[1] / size;
  const double lead = (squares[0] - squares[2] - (sum[0] * sum[0] - sum[1] * sum[1]) / size) / 2;
  const double gap = std::sqrt(lead * lead + shared * shared);
  const Point2 axis = lead >= 0 ? Point2{lead + gap, shared} : Point2{shared, gap - lead};
  const double length = std::sqrt(axis[0] * axis[0] + axis[1] * axis[1]);
  return length > 0x1p-400 ? Frame{{axis[0] / length, axis[1] / length}} : Frame{};
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Frame, detail::PointSample, detail::principal_frame);
