/// Axes that suit a set of points. They only guide choices, so they are in floating point.
#pragma once

#include <cmath>
#include <span>

#include "geobound/algorithms/base/arrays/sampling.hpp"
#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// A unit vector, and its left normal.
struct Frame {
  Point2 axis{1, 0};

  [[nodiscard]] double along(const Point2& point) const { return axis[0] * point[0] + axis[1] * point[1]; }
  [[nodiscard]] double across(const Point2& point) const { return axis[0] * point[1] - axis[1] * point[0]; }

  /// along(point) - base, for a difference so small that the roundings of along() would drown it.
  [[nodiscard]] double along_beyond(const Point2& point, double base) const {
    const Point2 terms{axis[0] * point[0], axis[1] * point[1]};
    const double sum = terms[0] + terms[1];
    const double second = sum - terms[0];
    const double lost = std::fma(axis[0], point[0], -terms[0]) + std::fma(axis[1], point[1], -terms[1]) +
                        ((terms[0] - (sum - second)) + (terms[1] - second));
    const double difference = (sum - base) + lost;
    return std::isnan(difference) ? 0 : difference;
  }

  /// The extent of point_of(element), along and across.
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

/// The direction in which one or more points spread most.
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
