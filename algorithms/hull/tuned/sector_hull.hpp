/// The default hull method. It needs no conflict graph, because it inserts each point close to the one before.
///
/// 1. Drop points that are certainly inside (culling.hpp).
/// 2. Sort the others by their direction from a centre inside the hull (viewpoint.hpp).
/// 3. Insert them in rounds: every 4^k-th point of that order, then every 4^(k-1)-th, and so on down to all. A short
/// walk over the surface leads from one point to the next (sector_inserter.hpp).
/// 4. In each round, cut the order into ranges, called sectors, and fill those in parallel. A point whose insertion
/// would reach outside its sector is tried again in the sector of twice the size.
///
/// The walks may take O(n log n) steps in all. If they need more, or if no centre is found, IncrementalHull computes
/// the hull instead.
#pragma once

#include <numeric>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/hull/detail/culling.hpp"
#include "geobound/algorithms/hull/detail/sector_inserter.hpp"
#include "geobound/algorithms/hull/detail/viewpoint.hpp"
#include "geobound/algorithms/hull/tuned/incremental_hull.hpp"

namespace geobound {
namespace detail {

/// The state of one run: the sorted points, and the surface of the hull so far.
class SectorRounds {
 public:
  /// Sorts the points by direction, and starts with the viewpoint's tetrahedron. ids[i] is the input id of points[i].
  SectorRounds(std::span<const Point3> points, const Buffer<Id>& ids, const Viewpoint& view, Counter auto& ops) {
    const auto keys = tabulate(points.size(), ops, [&](std::size_t i) { return view.key_of(points[i]); });
    Buffer<double> sorted_keys;
    std::tie(sorted_keys, hull_.points, hull_.ids) =
        distribution_sort(points.size(), ops, element_of(keys), element_of(points), element_of(ids));
    hull_.centre = view.centre();
    hull_.side_of = OrientationInBox(box_around(points, ops));
    std::array<Id, 4> corners = view.corners();
    for (Id& corner : corners) {
      auto position = static_cast<Id>(std::ranges::lower_bound(sorted_keys, keys[corner]) - sorted_keys.begin());
      while (hull_.ids[position] != ids[corner]) ++position;
      corner = position;
    }
    start_with(corners);
  }

  /// Runs all rounds. Returns nothing if the walks used up their allowance of steps.
  std::optional<Hull> finish(Counter auto& ops) {
    constexpr Id kThinning = 4;
    Id coarsest = 1;
    bool met_coplanar = false;
    while (coarsest < size() / (8 * kThinning)) coarsest *= kThinning;
    for (Id stride = coarsest; stride > 0; stride /= kThinning) {
      Round round{stride, points_of_round(stride, stride == coarsest ? 0 : kThinning * stride, ops),
                  sector_starts(ops)};
      round.first_spare = add_slots(2 * round.points.size(), ops);
      const Outcome outcome = fill(round, 0, round.starts.size(), ops);
      if (!outcome.refused.empty() || !outcome.position) return std::nullopt;
      position_ = *outcome.position;
      triangles_ += outcome.gained;
      met_coplanar |= outcome.met_coplanar;
    }
    Hull hull = merge_coplanar(hull_.surface, hull_.points, ops, met_coplanar);
    parallel_for(hull.corners.size(), ops, [&](std::size_t i) { hull.corners[i] = hull_.ids[hull.corners[i]]; });
    return hull;
  }

 private:
  struct Round {
    Id stride;
    Buffer<Id> points;                        // Ascending.
    std::vector<std::optional<Side>> starts;  // An edge to start from, for each of the smallest sectors.
    std::uint32_t first_spare = 0;            // The i-th point may use the slots first_spare + 2i and + 2i + 1.
  };

  /// The result of filling one sector.
  struct Outcome {
    std::vector<Id> refused;       // The points not inserted, as indices into Round::points.
    std::optional<Side> position;  // The edge at which the last walk ended.
    std::ptrdiff_t gained = 0;     // The change in the number of triangles.
    bool met_coplanar = false;
  };

  static Box3 box_around(std::span<const Point3> points, Counter auto& ops) {
    std::vector<Box3> boxes(ceil_div(points.size(), kGrain));
    parallel_blocks(points.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      Box3 box = empty_box<3>();
      for (const Point3& point : points.subspan(begin, end - begin)) box = enclosing(box, {point, point});
      boxes[begin / kGrain] = box;
      branch.add(end - begin);
    });
    Box3 all = empty_box<3>();
    for (const Box3& box : boxes) all = enclosing(all, box);
    return all;
  }

  [[nodiscard]] Id size() const { return static_cast<Id>(hull_.points.size()); }

  /// Cuts the sorted points into `parts` equal ranges, and returns the ranges first, ..., last - 1 as one sector.
  [[nodiscard]] Sector sector_of(std::size_t first, std::size_t last, std::size_t parts) const {
    return {static_cast<Id>(first * size() / parts), static_cast<Id>(last * size() / parts)};
  }

  /// How many steps the insertion of this many points may take: about 8 log2(n) each.
  [[nodiscard]] std::size_t allowance(std::size_t points) const { return 8 * std::bit_width(size()) * (points + 32); }

  void start_with(const std::array<Id, 4>& corners) {
    // Each point needs at most two slots. Pages that stay unused cost no time, and no round has to copy the surface.
    hull_.surface.triangles.reserve(4 + 2 * std::size_t{size()});
    hull_.surface.triangles.resize(4);
    std::array<std::array<Side, 4>, 4> between{};
    for (std::size_t i = 0; i < 4; ++i) {
      for (std::size_t k = 0; k < 3; ++k) {
        position_ = Side(i, k);
        hull_.surface.triangles[position_.triangle()].corners[k] = corners[kTetrahedron[i][k]];
        between[kTetrahedron[i][k]][kTetrahedron[i][(k + 1) % 3]] = position_;
      }
    }
    for (std::size_t from = 0; from < 4; ++from) {
      for (std::size_t to = 0; to < from; ++to) hull_.surface.join(between[from][to], between[to][from]);
    }
  }

  /// Appends `count` empty slots for triangles, and returns the index of the first.
  std::uint32_t add_slots(std::size_t count, Counter auto& ops) {
    Buffer<Triangle3>& triangles = hull_.surface.triangles;
    const std::size_t first = triangles.size();
    triangles.resize(first + count);
    touch_pages(std::as_writable_bytes(std::span(triangles).subspan(first)));
    parallel_for(count, ops, [&](std::size_t i) { triangles[first + i] = {{Triangle3::kAbsent}, {}}; });
    return static_cast<std::uint32_t>(first);
  }

  /// The points to insert in a round: the multiples of `stride`, except for the multiples of `done`, which earlier
  /// rounds have handled. `done` is a power of two, or 0 in the first round. If fewer than about half of the points so
  /// far are vertices, most new points will be inside too. A parallel pass that only reads then drops those first.
  Buffer<Id> points_of_round(Id stride, Id done, Counter auto& ops) {
    const std::size_t count = ceil_div(size(), stride);
    const auto is_new = [&](Id point) { return done == 0 || (point & (done - 1)) != 0; };
    const bool sifts = done != 0 && triangles_ < size() / done;
    Buffer<std::uint8_t> stays(count);
    parallel_blocks(count, 256 + count / 64, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      SectorInserter walker(hull_, {0, size()}, position_, allowance(end - begin));
      for (std::size_t i = begin; i < end; ++i)
        stays[i] = is_new(i * stride) && !(sifts && walker.is_redundant(i * stride));
      branch.add(end - begin + walker.steps());
    });
    Buffer<Id> points = ids_where(count, ops, [&](Id i) { return stays[i] != 0; });
    if (stride > 1) std::ranges::for_each(points, [&](Id& i) { i *= stride; });
    return points;
  }

  /// Chooses the number of sectors, at most 64, and finds in the middle of each an edge to start from, if it can. A
  /// sector needs many triangles, or most of them would be on its border, where insertions are refused.
  std::vector<std::optional<Side>> sector_starts(Counter auto& ops) {
    constexpr std::size_t kTrianglesPerSector = 256;
    const std::size_t wanted = std::min(triangles_ / kTrianglesPerSector, std::size_t{size()} / kGrain);
    std::vector<std::optional<Side>> starts(std::bit_floor(std::clamp<std::size_t>(wanted, 1, 64)));
    if (starts.size() == 1) return {position_};
    SectorInserter walker(hull_, {0, size()}, position_, size());
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const Sector sector = sector_of(i, i + 1, starts.size());
      walker.walk_to(hull_.points[(sector.begin + sector.end) / 2]);
      for (const Side side : {walker.position(), walker.position().next(), walker.position().previous()}) {
        if (sector.has(hull_.surface.origin(side)) && sector.has(hull_.surface.origin(side.next()))) starts[i] = side;
      }
    }
    ops.add(walker.steps());
    return starts;
  }

  /// Starts to load points that come later in the round. Many of them are vertices already, and neighbours of this
  /// point, so an insertion reads them long before their own turn.
  void prefetch_later(Id point, Id stride) const {
    constexpr std::size_t kAhead = 512;
    for (const std::size_t ahead : {kAhead, kAhead + 1})
      prefetch_line(hinted_address(hull_.points.data(), point + ahead * stride));
  }

  /// Inserts the round's points of the smallest sectors first, ..., last - 1. It fills the two halves in parallel, and
  /// then inserts the points that they refused.
  template <Counter C>
  Outcome fill(const Round& round, std::size_t first, std::size_t last, C& ops) {
    const Sector sector = sector_of(first, last, round.starts.size());
    Outcome outcome;
    if (last - first == 1) {
      outcome.position = round.starts[first];
      const auto position_of = [&](Id point) {
        return static_cast<Id>(std::ranges::lower_bound(round.points, point) - round.points.begin());
      };
      outcome.refused.resize(position_of(sector.end) - position_of(sector.begin));
      std::iota(outcome.refused.begin(), outcome.refused.end(), position_of(sector.begin));
    } else {
      const std::size_t middle = (first + last) / 2;
      Outcome right;
      fork_join(
          kGrain, ops, [&](C& branch) { outcome = fill(round, first, middle, branch); },
          [&](C& branch) { right = fill(round, middle, last, branch); });
      outcome.refused.insert(outcome.refused.end(), right.refused.begin(), right.refused.end());
      outcome.gained += right.gained;
      outcome.met_coplanar |= right.met_coplanar;
      if (!outcome.position) outcome.position = right.position;
    }
    // If no sector had an edge to start from, the surface is unchanged and the last round's position is still valid.
    if (!outcome.position && last - first == round.starts.size()) outcome.position = position_;
    if (!outcome.position) return outcome;
    SectorInserter inserter(hull_, sector, *outcome.position, allowance((sector.end - sector.begin) / round.stride));
    std::erase_if(outcome.refused, [&](Id i) {
      prefetch_later(round.points[i], round.stride);
      return inserter.insert(round.points[i], round.first_spare + 2 * i);
    });
    outcome.position = inserter.position();
    outcome.gained += inserter.triangles_gained();
    outcome.met_coplanar |= inserter.met_coplanar();
    ops.add(inserter.steps());
    return outcome;
  }

  GrowingHull hull_{};
  Side position_{};
  std::size_t triangles_ = 4;
};

}  // namespace detail

/// Computes the convex hull of points in space. A point's id is its position in the input. Points may be repeated,
/// collinear or coplanar. The seed is used only if the method falls back on IncrementalHull.
///
/// Requires: finite coordinates.
/// Throws: LimitExceeded if there are too many points, or if the memory limit is reached.
/// Bounds: time and space O(n log n), expected and on any input.
///
/// Example:
///
///     const std::vector<Point3> points{{0, 0, 0}, {4, 0, 0}, {1, 1, 1}, {0, 4, 0}, {0, 0, 4}};
///     const Hull hull = SectorHull::hull(points);
///     assert(hull.vertices() == Buffer<Id>({0, 1, 3, 4}));  // Point 2 is inside.
struct SectorHull {
  template <Counter C = NoCounter>
  static Hull hull(std::span<const Point3> input, Seed seed = {}, C&& ops = {}) {
    if (input.empty()) return {};
    const Buffer<Id> ids = detail::hull_candidates(input, ops);
    Buffer<Point3> copied;
    if (ids.size() < input.size()) copied = tabulate(ids.size(), ops, [&](std::size_t i) { return input[ids[i]]; });
    const std::span<const Point3> points = copied.empty() ? input : copied;
    if (const std::optional<detail::Viewpoint> view = detail::Viewpoint::among(points, ops)) {
      if (std::optional<Hull> hull = detail::SectorRounds(points, ids, *view, ops).finish(ops)) return std::move(*hull);
    }
    Hull hull = IncrementalHull::hull(points, seed, ops);
    for (Id& corner : hull.corners) corner = ids[corner];
    return hull;
  }
};

}  // namespace geobound
