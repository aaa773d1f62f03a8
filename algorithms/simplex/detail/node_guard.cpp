#include "geobound/algorithms/simplex/detail/node_guard.hpp"

#include <bit>

namespace geobound::detail {
namespace {

/// Whether moving in the direction from a to b keeps every point of the border within it. If not, the opposite
/// direction does. Along the border's line, the way of its rim is the safe one.
bool leads_into(const Border& border, const Point2& a, const Point2& b) {
  const int turn = cross_sign(border.from, border.to, a, b);
  return turn != 0 ? turn > 0 : (a < b) == (border.from < border.to);
}

/// Whether the border contains the apex, the point where wall and cut meet. Its coordinates would be rounded, so it is
/// never computed. Instead, the cut is lifted into space with z = x, and the border's line to the height z = wall. The
/// side on which one line passes the other is then an orientation test.
bool contains_apex(const Border& border, const NodeGuard& guard) {
  const auto& [from, to] = guard.cut;
  const auto lifted = [](const Point2& point, double z) { return Point3{point[0], point[1], z}; };
  const int side = orientation(lifted(border.from, guard.wall), lifted(border.to, guard.wall),
                               lifted(from, from[guard.axis]), lifted(to, to[guard.axis]));
  if (side != 0) return side > 0;
  if (!border.is_ray()) return border.rim == Border::Rim::kClosed;
  // The apex is on the ray if the ray has yet to cross the cut, or, if it runs along the cut, the wall.
  const Point2& start = border.rim == Border::Rim::kPastFrom ? border.from : border.to;
  const int turn = cross_sign(from, to, border.from, border.to);
  if (turn != 0) return orientation(from, to, start) * turn <= 0;
  const bool runs_right = border.from[guard.axis] < border.to[guard.axis];
  return runs_right ? start[guard.axis] <= guard.wall : start[guard.axis] >= guard.wall;
}

}  // namespace

Verdicts NodeGuard::place(const ExactBorder& exact, std::uint64_t open) const {
  const Border& border = exact.border();
  const std::array rises{leads_into(border, {0, 0}, {1, 0}), leads_into(border, {0, 0}, {0, 1})};
  Verdicts verdicts;
  if (has_wedges) {
    // If the apex is in, so is the wedge whose two edges lead into the border. If not, the opposite wedge is out.
    const bool is_in = contains_apex(border, *this);
    const bool is_right = leads_into(border, cut.from, cut.to) == is_in;
    const bool is_upper = rises[1 - axis] == is_in;
    (is_in ? verdicts.in : verdicts.out) = 3U << ((is_right ? 8 : 0) + (is_upper ? 6 : 0));
  }
  for (open &= ~(verdicts.in | verdicts.out); open != 0; open &= open - 1) {
    const int child = std::countr_zero(open);
    auto [first, last] = cells[child];
    // Of a box, test the two corners that are deepest in the border and farthest from it.
    if ((flat >> child) % 2 == 0 && rises[0] != rises[1]) std::swap(first[0], last[0]);
    const bool is_in = exact.contains(first);
    if (is_in == exact.contains(last)) (is_in ? verdicts.in : verdicts.out) |= 1U << child;
  }
  return verdicts;
}

}  // namespace geobound::detail
