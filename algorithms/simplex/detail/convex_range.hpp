/// The common form of the queries for points. A Border is one side of a query, and a ConvexRange is the intersection of
/// up to three borders. A halfplane, a wedge or a triangle is one ConvexRange, and a polygon is cut into several.
#pragma once

#include <optional>
#include <span>

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/algorithms/base/geometry/shapes.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

/// The points strictly left of a directed line, plus the part of the line that `rim` selects. This set is convex, and
/// so is its complement. So if all corners of a convex cell are in the set, or all are outside it, the same holds for
/// the whole cell, even for one that lies on the line.
struct Border {
  /// Which points of the line itself belong to the border: all (kClosed), none (kOpen), or those on the ray that starts
  /// at `from` (kPastFrom) or at `to` (kPastTo) and points in the line's direction.
  enum class Rim : std::uint8_t { kClosed, kOpen, kPastFrom, kPastTo };

  Point2 from;
  Point2 to;
  Rim rim = Rim::kClosed;

  [[nodiscard]] bool contains(const Point2& point) const {
    if (const int side = orientation(from, to, point); side != 0) return side > 0;
    if (!is_ray()) return rim == Rim::kClosed;
    const Point2& start = rim == Rim::kPastFrom ? from : to;
    return from < to ? point >= start : point <= start;
  }

  [[nodiscard]] bool is_ray() const { return rim == Rim::kPastFrom || rim == Rim::kPastTo; }
};

enum class Placement : std::uint8_t { kOutside, kCrossed, kInside };

/// Places a convex cell, given by its corners, against the intersection of the borders. kInside and kOutside are always
/// right. kCrossed is also returned for a cell that lies outside, if no single border excludes all of it.
Placement placement_of(std::span<const Point2> cell, std::span<const Border> borders, Counter auto& ops) {
  Placement placement = Placement::kInside;
  for (const Border& border : borders) {
    const bool first = border.contains(cell[0]);
    std::size_t agreeing = 1;
    while (agreeing < cell.size() && border.contains(cell[agreeing]) == first) ++agreeing;
    ops.add(std::min(agreeing + 1, cell.size()));
    if (agreeing < cell.size()) {
      placement = Placement::kCrossed;
    } else if (!first) {
      return Placement::kOutside;
    }
  }
  return placement;
}

/// Returns +1 if all corners are left of the line, -1 if all are right of it, 0 if all are on it, and otherwise
/// nothing.
std::optional<int> common_side(std::span<const Point2> corners, const Line& line, Counter auto& ops) {
  const int side = orientation(line.from, line.to, corners[0]);
  ops.add();
  for (const Point2& corner : corners.subspan(1)) {
    ops.add();
    if (orientation(line.from, line.to, corner) != side) return std::nullopt;
  }
  return side;
}

inline bool within(std::span<const Border> borders, const Point2& point) {
  return std::ranges::all_of(borders, [&](const Border& border) { return border.contains(point); });
}

class ConvexRange {
 public:
  static constexpr std::size_t kMostBorders = 3;

  template <std::same_as<Border>... Borders>
  explicit ConvexRange(const Borders&... borders) : borders_{borders...}, size_(sizeof...(borders)) {}

  [[nodiscard]] std::span<const Border> borders() const { return {borders_.data(), size_}; }

 private:
  std::array<Border, kMostBorders> borders_;
  std::size_t size_;
};

inline ConvexRange range_of(const Halfplane& query) { return ConvexRange(Border{query.from, query.to}); }

inline ConvexRange range_of(const Wedge& query) {
  return ConvexRange(Border{query.first.from, query.first.to}, Border{query.second.from, query.second.to});
}

/// Collinear corners make a segment or a point. Such a range is written as two borders that run along one line in
/// opposite directions, each with a ray as its rim. Only the overlap of the two rays belongs to both.
inline ConvexRange range_of(const Triangle& query) {
  auto [a, b, c] = query.corners;
  if (const int turn = orientation(a, b, c); turn != 0) {
    if (turn < 0) std::swap(b, c);
    return ConvexRange(Border{a, b}, Border{b, c}, Border{c, a});
  }
  const auto [first, last] = std::ranges::minmax(query.corners);
  constexpr auto kPastFrom = Border::Rim::kPastFrom;
  if (first != last) return ConvexRange(Border{first, last, kPastFrom}, Border{last, first, kPastFrom});
  const Point2 beside{a[0] == 0 ? 1.0 : 0.0, a[1]};
  return ConvexRange(Border{a, beside, kPastFrom}, Border{beside, a, Border::Rim::kPastTo});
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Border, detail::ConvexRange, detail::Placement, detail::common_side,
                        detail::placement_of, detail::range_of, detail::within);
