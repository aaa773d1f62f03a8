/// Rounded bounds on trapezoids and on sets of them. Every bound is moved outward by more than its rounding errors, so
/// it may be too wide, but never too narrow.
#pragma once

#include "geobound/algorithms/location/detail/double_pair.hpp"
#include "geobound/algorithms/location/detail/trapezoids.hpp"
#include "geobound/algorithms/location/detail/wide_nodes.hpp"

namespace geobound::detail {

/// A line is used only if its slope and its coordinates are smaller than this, so that no product overflows.
inline constexpr double kLargestTame = 1e150;

/// Covers the few roundings between a side and its test, relative to the size of the numbers involved.
inline constexpr double kOutward = 8 * kUnitRoundoff;

/// The sums of two heights and rises, rounded up.
inline DoublePair raised(DoublePair height, DoublePair rise) {
  return height + rise + kOutward * (pair_abs(height) + pair_abs(rise));
}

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
    // Each pair holds the top side and the mirrored bottom side. Their lines are nowhere below them within the box.
    const DoublePair from_x{shape.top.from[0], shape.bottom.from[0]};
    const DoublePair from_y{shape.top.from[1], -shape.bottom.from[1]};
    const DoublePair to_x{shape.top.to[0], shape.bottom.to[0]};
    const DoublePair to_y{shape.top.to[1], -shape.bottom.to[1]};
    const DoublePair slope = (to_y - from_y) / (to_x - from_x);
    const DoublePair size = pair_abs(from_y) + pair_abs(to_y);
    const DoublePair width = pair_abs(from_x) + pair_abs(to_x);
    // A side on the x-axis is exact. A tiny margin there would lead to denormal numbers, which are slow.
    const DoublePair margin = size > 0 ? 2 * kOutward * size + kUnderflowError * (1 + width) : size;
    const DoublePair height = from_y + slope * (box.lo[0] - from_x) + margin;
    const DoublePair highest = pair_max(from_y, to_y);
    const DoublePair fitted = pair_min(highest, pair_max(height, raised(height, slope * (box.hi[0] - box.lo[0]))));
    const auto is_tame = size + width + pair_abs(slope) < kLargestTame;
    for (std::size_t side = 0; side < 2; ++side) {
      lines[side] = is_tame[side] != 0 ? Line{height[side], slope[side]} : Line{highest[side], 0};
    }
    box.hi[1] = is_tame[0] != 0 ? fitted[0] : highest[0];
    box.lo[1] = -(is_tame[1] != 0 ? fitted[1] : highest[1]);
  }

  /// The height of a line at any tame x, rounded up.
  [[nodiscard]] double height_at(std::size_t side, double x) const {
    const double rise = lines[side].slope * (x - box.lo[0]);
    return lines[side].height + rise + kOutward * (std::abs(lines[side].height) + std::abs(rise));
  }

  Box2 box;
  std::array<Line, 2> lines;
  const Trapezoid* source;
};

/// The bounds of one child in ChildVolumes.
struct Volume {
  explicit Volume(double x = 0) : pivot(std::clamp(x, -kLargestTame, kLargestTame)) {}

  Volume(std::span<const Outline> outlines, double x) : Volume(x) {
    if (outlines.empty()) return;
    // Each pair holds x and y, or the two sides.
    DoublePair lo = pair_of(box.lo);
    DoublePair hi = pair_of(box.hi);
    DoublePair highest = hi;
    DoublePair least = lo;
    DoublePair greatest = hi;
    for (const Outline& outline : outlines) {
      lo = pair_min(lo, pair_of(outline.box.lo));
      hi = pair_max(hi, pair_of(outline.box.hi));
      const DoublePair height{outline.lines[0].height, outline.lines[1].height};
      const DoublePair slope{outline.lines[0].slope, outline.lines[1].slope};
      highest = pair_max(raised(height, slope * (pivot - outline.box.lo[0])), highest);
      least = pair_min(least, slope);
      greatest = pair_max(greatest, slope);
    }
    box = {{lo[0], lo[1]}, {hi[0], hi[1]}};
    // The wider slopes cover the rounding of a query's product, and the margin in the heights that of its sum.
    least -= kOutward * pair_abs(least);
    greatest += kOutward * pair_abs(greatest);
    for (std::size_t side = 0; side < 2; ++side) ceilings[side] = {highest[side], least[side], greatest[side]};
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
