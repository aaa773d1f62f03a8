/// Rounded bounds on trapezoids and on sets of them. Every bound is moved outward by more than its rounding errors, so
/// it may be too wide, but never too narrow.
#pragma once

#include "geobound/algorithms/location/detail/trapezoids.hpp"
#include "geobound/algorithms/location/detail/wide_nodes.hpp"

namespace geobound::detail {

/// A line is used only if its slope and its coordinates are smaller than this, so that no product overflows.
inline constexpr double kLargestTame = 1e150;

/// Covers the few roundings between a side and its test, relative to the size of the numbers involved.
inline constexpr double kOutward = 8 * kUnitRoundoff;

/// A trapezoid's box, and two lines that enclose it. As in ChildVolumes, the lower line is stored upside down.
struct Outline {
  struct Line {
    double height;  // At the left end of the box.
    double slope;
  };

  Outline() = default;

  explicit Outline(const Trapezoid& shape) : box{shape.first, shape.last}, source(&shape) {
    if (box.lo[0] == box.hi[0]) {
      lines = {Line{box.hi[1], 0}, Line{-box.lo[1], 0}};
      return;
    }
    const auto mirrored = [](const Point2& point) { return Point2{point[0], -point[1]}; };
    box.hi[1] = fit(ChildVolumes::kTop, shape.top);
    box.lo[1] = -fit(ChildVolumes::kBottom, {mirrored(shape.bottom.from), mirrored(shape.bottom.to)});
  }

  /// The height of a line at any tame x, rounded up.
  [[nodiscard]] double height_at(std::size_t side, double x) const {
    const double rise = lines[side].slope * (x - box.lo[0]);
    return lines[side].height + rise + kOutward * (std::abs(lines[side].height) + std::abs(rise));
  }

  Box2 box;
  std::array<Line, 2> lines;
  const Trapezoid* source;

 private:
  /// Sets a line that is nowhere below the segment within the box, and returns a bound on its height there.
  double fit(std::size_t side, const Segment& segment) {
    const auto& [from, to] = segment;
    const double slope = (to[1] - from[1]) / (to[0] - from[0]);
    const double size = std::abs(from[1]) + std::abs(to[1]);
    const double width = std::abs(from[0]) + std::abs(to[0]);
    const double highest = std::max(from[1], to[1]);
    if (!(size + width + std::abs(slope) < kLargestTame)) {
      lines[side] = {highest, 0};
      return highest;
    }
    const double margin = 2 * kOutward * size + kUnderflowError * (1 + width);
    lines[side] = {from[1] + slope * (box.lo[0] - from[0]) + margin, slope};
    return std::min(highest, std::max(lines[side].height, height_at(side, box.hi[0])));
  }
};

/// The bounds of one child in ChildVolumes.
struct Volume {
  explicit Volume(double x = 0) : pivot(std::clamp(x, -kLargestTame, kLargestTame)) {}

  Volume(std::span<const Outline> outlines, double x) : Volume(x) {
    for (const Outline& outline : outlines) {
      box = enclosing(box, outline.box);
      for (std::size_t side = 0; side < 2; ++side) {
        const double slope = outline.lines[side].slope;
        include(side, {outline.height_at(side, pivot), slope, slope});
      }
    }
    // The wider slopes cover the rounding of a query's product, and the margin in height_at() that of its sum.
    for (Ceiling<double>& ceiling : ceilings) {
      if (outlines.empty()) break;
      ceiling.least_slope -= kOutward * std::abs(ceiling.least_slope);
      ceiling.greatest_slope += kOutward * std::abs(ceiling.greatest_slope);
    }
  }

  /// Adds a volume with the same pivot.
  void include(const Volume& other) {
    box = enclosing(box, other.box);
    for (std::size_t side = 0; side < 2; ++side) include(side, other.ceilings[side]);
  }

  [[nodiscard]] double height_at(std::size_t side, double x) const {
    const Ceiling<double>& ceiling = ceilings[side];
    return ceiling.height + (x < pivot ? ceiling.least_slope : ceiling.greatest_slope) * (x - pivot);
  }

  /// Whether no point lies in both. A ceiling is convex and a floor concave, so a gap at both ends is a gap throughout.
  [[nodiscard]] bool is_apart_from(const Volume& other) const {
    if (!intersects(box, other.box)) return true;
    const auto has_gap = [&](std::size_t side) {
      const auto is_gap_at = [&](double x) { return height_at(side, x) < -other.height_at(1 - side, x); };
      return is_gap_at(std::max(box.lo[0], other.box.lo[0])) && is_gap_at(std::min(box.hi[0], other.box.hi[0]));
    };
    return has_gap(ChildVolumes::kTop) || has_gap(ChildVolumes::kBottom);
  }

  void store(ChildVolumes& node, std::size_t child) const {
    node.boxes.set(child, box);
    node.pivot[child] = pivot;
    for (std::size_t side = 0; side < 2; ++side) {
      node.ceilings[side].height[child] = ceilings[side].height;
      node.ceilings[side].least_slope[child] = ceilings[side].least_slope;
      node.ceilings[side].greatest_slope[child] = ceilings[side].greatest_slope;
    }
  }

  Box2 box = empty_box<2>();
  double pivot;
  std::array<Ceiling<double>, 2> ceilings{{{-kInfinity, kInfinity, -kInfinity}, {-kInfinity, kInfinity, -kInfinity}}};

 private:
  void include(std::size_t side, const Ceiling<double>& other) {
    Ceiling<double>& own = ceilings[side];
    own = {std::max(own.height, other.height), std::min(own.least_slope, other.least_slope),
           std::max(own.greatest_slope, other.greatest_slope)};
  }
};

}  // namespace geobound::detail
