#include "geobound/algorithms/location/detail/trapezoids.hpp"

#include <set>

#include "geobound/algorithms/location/detail/median_splits.hpp"

namespace geobound::detail {
namespace {

constexpr std::size_t kShortestScribble = 256;

/// The same as a < b, which the standard library makes a loop of.
[[gnu::always_inline]] inline bool precedes(const Point2& a, const Point2& b) {
  return a[0] < b[0] || (a[0] == b[0] && a[1] < b[1]);
}

/// Walks along a ring from its least corner, in one direction, and passes over repeated corners.
class Chain {
 public:
  Chain(std::span<const Point2> corners, std::size_t start, std::size_t step)
      : side{corners[start], corners[start]}, corners_(corners), position_(start), step_(step) {}

  /// Moves to the next side, and says whether that runs left to right. The ring must have two different corners.
  bool advance() {
    side.from = side.to;
    while (side.to == side.from) {
      position_ += step_;
      if (position_ >= corners_.size()) position_ -= corners_.size();
      side.to = corners_[position_];
    }
    return precedes(side.from, side.to);
  }

  [[nodiscard]] std::size_t position() const { return position_; }

  Segment side;

 private:
  std::span<const Point2> corners_;
  std::size_t position_;
  std::size_t step_;
};

/// Appends the trapezoid that follows the last one of the same ring. A vertical side gives a trapezoid of no width,
/// which joins its neighbour where it can, so that a rectangle is one trapezoid and not three.
[[gnu::always_inline]] inline void append_next(const Trapezoid& next, Buffer<Trapezoid>& trapezoids) {
  Trapezoid& previous = trapezoids.back();
  if (previous.first[0] == previous.last[0] && next.first[0] < next.last[0] && next.bottom.from == previous.first) {
    previous = {previous.first, next.last, next.bottom, next.top, next.label, previous.owns_first, true};
  } else if (next.first[0] == next.last[0] && previous.first[0] < next.first[0] && previous.top.to == next.last) {
    previous.last = next.last;
  } else {
    trapezoids.push_back(next);
  }
}

/// The quickest way, for a ring of three corners. They are put in order by a table, since branches
/// on random corners would be mispredicted.
bool cut_triangle(const Ring& ring, Buffer<Trapezoid>& trapezoids) {
  const std::span corners(ring.corners);
  const auto after = [&](std::size_t i, std::size_t j) -> std::size_t {
    return (corners[j][0] < corners[i][0]) | ((corners[j][0] == corners[i][0]) & (corners[j][1] < corners[i][1]));
  };
  // The table has an entry for each outcome of the three comparisons. Those marked {} cannot occur.
  static constexpr std::array<std::array<std::uint8_t, 3>, 8> kOrders{
      {{2, 1, 0}, {2, 0, 1}, {}, {0, 2, 1}, {1, 2, 0}, {}, {1, 0, 2}, {0, 1, 2}}};
  const std::array order = kOrders[after(1, 0) + 2 * after(2, 0) + 4 * after(2, 1)];
  const Point2& a = corners[order[0]];
  const Point2& b = corners[order[1]];
  const Point2& c = corners[order[2]];
  if (a == b || b == c) return false;
  // Either the bottom or the top bends at b. A mask of all ones or none says which.
  const std::size_t top_bends = -static_cast<std::size_t>(orientation(a, c, b) > 0);
  const auto corner = [&](std::size_t bends, std::size_t end) {
    return corners[(order[1] & bends) | (order[end] & ~bends)];
  };
  trapezoids.push_back({a, b, {a, corner(~top_bends, 2)}, {a, corner(top_bends, 2)}, ring.label, true, true});
  append_next({b, c, {corner(~top_bends, 0), c}, {corner(top_bends, 0), c}, ring.label, false, true}, trapezoids);
  return true;
}

/// The quick way for most small regions: a ring that consists of two chains from left to right, which may touch but
/// not cross. The chains are merged like two sorted lists. Returns false for any other ring.
bool cut_monotone(const Ring& ring, Buffer<Trapezoid>& trapezoids) {
  const std::span corners(ring.corners);
  const auto [least, greatest] = std::ranges::minmax_element(corners, [](auto& a, auto& b) { return precedes(a, b); });
  if (*least == *greatest) return false;
  Chain a(corners, least - corners.begin(), 1);
  Chain b(corners, least - corners.begin(), corners.size() - 1);
  int b_was_above = 0;  // +1 if chain b is above chain a at `first`, -1 if it is below, and 0 if they touch.
  for (Point2 first = *least; first != *greatest;) {
    if ((a.side.to == first && !a.advance()) || (b.side.to == first && !b.advance())) return false;
    const bool a_ends = precedes(a.side.to, b.side.to);
    const Point2 last = a_ends ? a.side.to : b.side.to;
    const int b_is_above = a.side.to == b.side.to ? 0 : a_ends ? -side_of(b.side, last) : side_of(a.side, last);
    if (b_was_above * b_is_above < 0) return false;
    const bool b_is_top = b_was_above + b_is_above > 0;
    const Trapezoid next{first,           last, b_is_top ? a.side : b.side, b_is_top ? b.side : a.side, ring.label,
                         first == *least, true};
    next.owns_first ? trapezoids.push_back(next) : append_next(next, trapezoids);
    first = last;
    b_was_above = b_is_above;
  }
  return a.position() == b.position();  // Otherwise the ring passes its greatest corner twice.
}

/// The general way: a sweep from left to right, which keeps the sides that the sweep line crosses in order. Between
/// them, the inside and the outside alternate. Like the test of Shamos and Hoey, it checks any two sides that become
/// neighbours, and so finds a crossing before the order goes wrong.
class Sweep {
 public:
  Sweep(Id label, Buffer<Trapezoid>& trapezoids, OperationCounter& ops)
      : label_(label), trapezoids_(&trapezoids), active_(IsBelow{&ops}) {}

  /// Moves past a corner, at which these sides start, from bottom to top. Returns false if the sides are not clean.
  bool pass(const Point2& corner, std::span<const Segment> starting) {
    const auto [ending, above] = active_.equal_range(corner);
    if (!std::all_of(ending, above, [&](const Active& active) { return active.side.to == corner; })) return false;
    const auto below = ending == active_.begin() ? active_.end() : std::prev(ending);
    const auto first_touched = [&] { return below == active_.end() ? active_.begin() : below; };
    bool is_unowned = true;  // The first trapezoid that ends or starts at the corner owns it.
    for (auto at = first_touched(); at != above; ++at) {
      if (!at->is_inside_above) continue;
      const bool owns = std::exchange(is_unowned, false);
      trapezoids_->push_back({at->first, corner, at->side, std::next(at)->side, label_, at->owns_first, owns});
    }
    active_.erase(ending, above);
    bool is_inside = below != active_.end() && below->is_inside_above;
    for (const Segment& side : starting) active_.insert(above, {side, is_inside = !is_inside});
    for (auto at = first_touched(); at != above; ++at) {
      at->first = corner;
      at->owns_first = at->is_inside_above && std::exchange(is_unowned, false);
      if (const auto next = std::next(at); next != active_.end() && !may_be_neighbours(*at, *next)) return false;
    }
    return true;
  }

 private:
  struct Active {
    Segment side;
    bool is_inside_above;
    mutable bool owns_first = false;
    mutable Point2 first{};  // Where the trapezoid above the side began.
  };

  struct IsBelow {
    using is_transparent = void;
    bool operator()(const Active& a, const Active& b) const { return tally(compare_heights(a.side, b.side) < 0); }
    bool operator()(const Active& active, const Point2& point) const { return tally(side_of(active.side, point) > 0); }
    bool operator()(const Point2& point, const Active& active) const { return tally(side_of(active.side, point) < 0); }
    [[nodiscard]] bool tally(bool result) const {
      ops->add();
      return result;
    }
    OperationCounter* ops;
  };

  /// Two equal sides may enclose a trapezoid of no area. With the inside all around, their points would lie in two.
  static bool may_be_neighbours(const Active& lower, const Active& upper) {
    return lower.side == upper.side ? lower.is_inside_above : are_clean(lower.side, upper.side);
  }

  Id label_;
  Buffer<Trapezoid>* trapezoids_;
  std::multiset<Active, IsBelow> active_;
};

bool cut_by_sweep(Region region, Buffer<Trapezoid>& trapezoids, OperationCounter& ops) {
  Buffer<Point2> corners;
  Buffer<Segment> sides;
  for (const Ring* ring : region) {
    const std::size_t before = sides.size();
    for_each_side(ring->corners, [&](const Point2& a, const Point2& b) {
      if (a != b) sides.push_back(left_to_right({a, b}));
    });
    if (sides.size() == before) return false;
    corners.insert(corners.end(), ring->corners.begin(), ring->corners.end());
  }
  // A sample often finds a crossing, and saves the sorting.
  const auto cross = [&](std::size_t i, std::size_t j) { return !are_clean(sides[i], sides[j]); };
  if (count_sampled_pairs(sides.size(), std::min(kSampledPairs, sides.size() / 8), ops, cross) > 0) return false;
  const auto starts_before = [](const Segment& a, const Segment& b) {
    return a.from != b.from ? a.from < b.from : side_of(a, b.to) > 0;
  };
  std::sort(sides.begin(), sides.end(), counted(starts_before, ops));
  std::sort(corners.begin(), corners.end(), counted(std::less(), ops));
  corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
  Sweep sweep(label_of(region), trapezoids, ops);
  auto next = sides.begin();
  return std::ranges::all_of(corners, [&](const Point2& corner) {
    const auto first = next;
    while (next != sides.end() && next->from == corner) ++next;
    return sweep.pass(corner, {first, next});
  });
}

}  // namespace

bool Trapezoid::contains(const Point2& point) const {
  if (point == first) return owns_first;
  if (point == last) return owns_last;
  return first < point && point < last && side_of(bottom, point) >= 0 && side_of(top, point) <= 0;
}

bool is_scribble(Region region, OperationCounter& ops) {
  ops.add(region.size());
  return std::ranges::any_of(region, [&](const Ring* ring) {
    const std::span corners(ring->corners);
    const auto side = [&](std::size_t i) { return left_to_right({corners[i], corners[i + 1]}); };
    const auto xs = [&](std::size_t i) {
      return Interval{std::min(corners[i][0], corners[i + 1][0]), std::max(corners[i][0], corners[i + 1][0])};
    };
    const auto cross = [&](std::size_t i, std::size_t j) {
      return intersects(xs(i), xs(j)) && !are_clean(side(i), side(j));
    };
    return corners.size() >= kShortestScribble &&
           count_sampled_pairs(corners.size() - 1, kSampledPairs, ops, cross) > 1;
  });
}

bool cut_into_trapezoids(Region region, Buffer<Trapezoid>& trapezoids, OperationCounter& ops) {
  const std::size_t before = trapezoids.size();
  const std::size_t sides = side_count(region);
  ops.add(sides);
  if (region.size() == 1 && sides == 3 && cut_triangle(*region.front(), trapezoids)) return true;
  if (sides >= kShortestScribble && is_scribble(region, ops)) return false;
  if (region.size() == 1 && cut_monotone(*region.front(), trapezoids)) return true;
  trapezoids.resize(before);
  if (cut_by_sweep(region, trapezoids, ops)) return true;
  trapezoids.resize(before);
  return false;
}

}  // namespace geobound::detail
