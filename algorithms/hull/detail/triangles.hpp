/// A convex surface made of triangles, and its conversion to a Hull: coplanar triangles are merged into one facet, and
/// points that lie inside an edge or a facet are dropped.
#pragma once

#include <ranges>

#include "geobound/algorithms/base/geometry/hull.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/plane.hpp"

namespace geobound::detail {

/// One side of a triangle: the directed edge from the given corner (0, 1 or 2) to the next corner.
class Side {
 public:
  Side() = default;
  constexpr Side(std::size_t triangle, std::size_t corner) : bits_(static_cast<std::uint32_t>(4 * triangle + corner)) {}

  [[nodiscard]] constexpr std::uint32_t triangle() const { return bits_ / 4; }
  [[nodiscard]] constexpr std::uint32_t corner() const { return bits_ % 4; }
  // Each constant is a table with two bits per corner: next() maps 0, 1, 2 to 1, 2, 0, and previous() to 2, 0, 1.
  [[nodiscard]] constexpr Side next() const { return {triangle(), (0b00'10'01U >> 2 * corner()) % 4}; }
  [[nodiscard]] constexpr Side previous() const { return {triangle(), (0b01'00'10U >> 2 * corner()) % 4}; }

  friend bool operator==(Side, Side) = default;

 private:
  std::uint32_t bits_;
};

/// twins[i] is the side of the neighbouring triangle that runs along side i in the opposite direction.
struct Triangle3 {
  static constexpr Id kAbsent = ~Id{0};  // As the first corner, it marks a slot that holds no triangle.

  std::array<Id, 3> corners;
  std::array<Side, 3> twins;

  [[nodiscard]] bool exists() const { return corners[0] != kAbsent; }
};

struct TriangleSurface {
  Buffer<Triangle3> triangles;

  [[nodiscard]] Id origin(Side side) const { return triangles[side.triangle()].corners[side.corner()]; }
  [[nodiscard]] Side twin(Side side) const { return triangles[side.triangle()].twins[side.corner()]; }

  void join(Side a, Side b) {
    triangles[a.triangle()].twins[a.corner()] = b;
    triangles[b.triangle()].twins[b.corner()] = a;
  }
};

/// Returns a mask for each triangle. Bit i is set if side i is flat, that is, if the neighbour across it is coplanar.
Buffer<std::uint8_t> flat_sides(const TriangleSurface& surface, std::span<const Point3> points, Counter auto& ops) {
  return tabulate(surface.triangles.size(), ops, [&](std::size_t i) {
    const Triangle3& triangle = surface.triangles[i];
    std::uint8_t flat = 0;
    if (!triangle.exists()) return flat;
    const Plane inward(points[triangle.corners[0]], points[triangle.corners[2]], points[triangle.corners[1]]);
    for (unsigned corner = 0; corner < 3; ++corner) {
      if (!inward.is_seen_from(points[surface.origin(triangle.twins[corner].previous())])) flat |= 1U << corner;
    }
    return flat;
  });
}

/// Returns the facets that consist of several triangles, by walking along the sides that are not flat.
/// `with_flat_sides` lists those triangles. Bits 3 to 5 of `flat` are used to mark the sides already walked.
Hull merged_facets(const TriangleSurface& surface, std::span<const Point3> points, Buffer<std::uint8_t>& flat,
                   const std::vector<std::vector<Id>>& with_flat_sides, Counter auto& ops) {
  Hull hull;
  constexpr unsigned kFlat = 1;
  constexpr unsigned kTraced = 8;
  const auto is = [&](unsigned flags, Side side) { return (flat[side.triangle()] & flags << side.corner()) != 0; };
  for (const Id triangle : with_flat_sides | std::views::join) {
    for (unsigned corner = 0; corner < 3; ++corner) {
      Side side(triangle, corner);
      if (is(kFlat | kTraced, side)) continue;
      while (!is(kTraced, side)) {
        flat[side.triangle()] |= kTraced << side.corner();
        const Id before = surface.origin(side);
        for (side = side.next(); is(kFlat, side); side = surface.twin(side).next()) ops.add();
        const Id here = surface.origin(side);
        if (!collinear(points[before], points[here], points[surface.origin(side.next())])) hull.corners.push_back(here);
      }
      hull.end_facet();
    }
  }
  return hull;
}

/// Converts the surface to a Hull. A triangle without a flat side is a facet by itself; those are copied in parallel.
/// A caller who knows that no side is flat can save the search for such sides.
Hull merge_coplanar(const TriangleSurface& surface, std::span<const Point3> points, Counter auto& ops,
                    bool may_be_flat = true) {
  const std::size_t slots = surface.triangles.size();
  Buffer<std::uint8_t> flat = may_be_flat ? flat_sides(surface, points, ops) : Buffer<std::uint8_t>(slots, 0);
  const auto is_facet = [&](std::size_t i) { return flat[i] == 0 && surface.triangles[i].exists(); };
  Buffer<std::size_t> first_of_block(ceil_div(slots, kGrain));
  std::vector<std::vector<Id>> with_flat_sides(first_of_block.size());
  parallel_blocks(slots, kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    std::size_t found = 0;
    for (std::size_t i = begin; i < end; ++i) {
      found += static_cast<std::size_t>(is_facet(i));
      if (flat[i] != 0) with_flat_sides[begin / kGrain].push_back(static_cast<Id>(i));
    }
    first_of_block[begin / kGrain] = found;
    branch.add(end - begin);
  });
  const std::size_t lone = prefix_sums(first_of_block, ops);

  const Hull merged = merged_facets(surface, points, flat, with_flat_sides, ops);
  Hull hull{3, Buffer<Id>(merged.corners.size() + 3 * lone), Buffer<std::uint32_t>(merged.starts.size() + lone)};
  std::ranges::copy(merged.corners, hull.corners.begin());
  std::ranges::copy(merged.starts, hull.starts.begin());
  parallel_blocks(slots, kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
    for (std::size_t i = begin, facet = first_of_block[begin / kGrain]; i < end; ++i) {
      if (!is_facet(i)) continue;
      const std::size_t start = merged.corners.size() + 3 * facet;
      std::ranges::copy(surface.triangles[i].corners, hull.corners.data() + start);
      hull.starts[merged.starts.size() + facet++] = static_cast<std::uint32_t>(start + 3);
    }
    branch.add(end - begin);
  });
  return hull;
}

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::Side, detail::Triangle3, detail::TriangleSurface, detail::merge_coplanar);
