/// Inserts points into a convex surface of triangles, without a conflict graph. A point is outside exactly if it sees
/// the triangle that the ray from the centre to the point passes through. The inserter finds that triangle by walking
/// over the surface from the previous one.
///
/// Each inserter keeps to a sector, which is a range of the sorted points. It crosses only edges, and removes only
/// triangles, whose corners are all in its sector. Inserters for disjoint sectors therefore need no locks (Marot,
/// Pellerin and Remacle 2019). A point whose insertion would leave the sector is refused.
#pragma once

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/triangles.hpp"

namespace geobound::detail {

/// What all inserters share. ids[i] is the input id of points[i], and the centre is strictly inside the surface.
struct GrowingHull {
  Buffer<Point3> points;
  Buffer<Id> ids;
  Point3 centre;
  TriangleSurface surface;
  OrientationInBox side_of{};  // For a box around all the points.
};

/// The points begin, ..., end - 1.
struct Sector {
  Id begin;
  Id end;

  [[nodiscard]] bool has(Id point) const { return point - begin < end - begin; }
};

class SectorInserter {
 public:
  /// Both ends of `start` must be in the sector. After `allowance` steps, every point is refused.
  SectorInserter(GrowingHull& hull, Sector sector, Side start, std::size_t allowance)
      : hull_(&hull), points_(hull.points.data()), sector_(sector), here_(start), allowance_(allowance) {}

  /// Returns true if the point was inserted or is not outside, and false if it was refused. An insertion adds at most
  /// two triangles, for which the slots `spare` and `spare + 1` must be free. If the point equals a vertex, that vertex
  /// takes the smaller of the two ids.
  bool insert(Id point, std::uint32_t spare) {
    if (!walk_to(points_[point])) return false;
    const auto corners = surface().triangles[here_.triangle()].corners;
    const int side = hull_->side_of(points_[corners[0]], points_[corners[1]], points_[corners[2]], points_[point]);
    if (side < 0) return true;
    if (!sector_.has(surface().origin(here_.previous()))) return false;
    if (side == 0) {
      for (const Id corner : corners) {
        if (points_[corner] == points_[point]) hull_->ids[corner] = std::min(hull_->ids[corner], hull_->ids[point]);
      }
      return true;
    }
    if (!remove_visible(points_[point])) return false;
    build_cone(point, spare);
    return true;
  }

  /// Returns true only if insert() would change nothing: the point is not outside, and equals no vertex. This does not
  /// write to the surface, so many threads may call it at once, each with all points as its sector.
  bool is_redundant(Id point) {
    if (!walk_to(points_[point])) return false;
    const auto& [a, b, c] = surface().triangles[here_.triangle()].corners;
    const Point3& it = points_[point];
    const int side = hull_->side_of(points_[a], points_[b], points_[c], it);
    return side < 0 || (side == 0 && it != points_[a] && it != points_[b] && it != points_[c]);
  }

  /// Moves to the triangle that the ray from the centre to the target passes through. Returns false if the border of
  /// the sector or the allowance of steps stops the walk before that.
  bool walk_to(const Point3& target) {
    const auto is_behind = [&](Side side) {
      const Point3& from = points_[surface().origin(side)];
      return hull_->side_of(from, points_[surface().origin(side.next())], hull_->centre, target) < 0;
    };
    if (is_behind(here_)) here_ = surface().twin(here_);
    while (++steps_ < allowance_) {
      // Which edge is tried first is pseudo-random: a fixed choice could walk in circles among coplanar triangles.
      const bool next_first = steps_ * 0x9e3779b97f4a7c15ULL * steps_ >> 63 != 0;
      Side exit = next_first ? here_.next() : here_.previous();
      if (!is_behind(exit)) {
        exit = next_first ? here_.previous() : here_.next();
        if (!is_behind(exit)) return true;
      }
      if (!sector_.has(surface().origin(here_.previous()))) return false;
      here_ = surface().twin(exit);
    }
    return false;
  }

  [[nodiscard]] Side position() const { return here_; }
  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] std::ptrdiff_t triangles_gained() const { return gained_; }

  /// Whether a new point has been in the plane of a triangle at its horizon. Nothing else can make two neighbouring
  /// triangles coplanar.
  [[nodiscard]] bool met_coplanar() const { return met_coplanar_; }

 private:
  struct Removed {
    std::uint32_t triangle;
    Id first_corner;
  };

  [[nodiscard]] TriangleSurface& surface() const { return hull_->surface; }

  void remove(std::uint32_t triangle) {
    removed_.push_back({triangle, std::exchange(surface().triangles[triangle].corners[0], Triangle3::kAbsent)});
  }

  /// Removes the triangles that the apex sees, by a depth-first search from the current one. The search meets the
  /// horizon edges in order, and lists their outer sides in horizon_. If a visible triangle has a corner outside the
  /// sector, it restores all triangles and returns false.
  bool remove_visible(const Point3& apex) {
    removed_.clear();
    horizon_.clear();
    pending_.clear();
    for (const Side side : {here_.previous(), here_.next(), here_}) pending_.push_back(surface().twin(side));
    remove(here_.triangle());
    while (!pending_.empty()) {
      ++steps_;
      const Side side = pending_.back();
      pending_.pop_back();
      const Triangle3& triangle = surface().triangles[side.triangle()];
      if (!triangle.exists()) continue;
      const auto& [a, b, c] = triangle.corners;
      if (const int seen = hull_->side_of(points_[a], points_[b], points_[c], apex); seen <= 0) {
        met_coplanar_ |= seen == 0;
        horizon_.push_back(side);
      } else if (sector_.has(surface().origin(side.previous()))) {
        pending_.push_back(surface().twin(side.previous()));
        pending_.push_back(surface().twin(side.next()));
        remove(side.triangle());
      } else {
        for (const auto& [slot, first_corner] : removed_) surface().triangles[slot].corners[0] = first_corner;
        return false;
      }
    }
    return true;
  }

  /// Joins each horizon edge to the apex. The new triangles take the slots of the removed ones, and the two spare
  /// slots.
  void build_cone(Id apex, std::uint32_t spare) {
    const std::size_t size = horizon_.size();
    gained_ += std::ssize(horizon_) - std::ssize(removed_);
    removed_.push_back({spare, 0});
    removed_.push_back({spare + 1, 0});
    Side last(removed_[size - 1].triangle, 1);
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint32_t slot = removed_[i].triangle;
      const Side outer = horizon_[i];
      surface().triangles[slot].corners = {surface().origin(outer.next()), surface().origin(outer), apex};
      surface().join({slot, 0}, outer);
      surface().join({slot, 2}, std::exchange(last, Side(slot, 1)));
    }
    here_ = last;
  }

  GrowingHull* hull_;
  const Point3* points_;
  Sector sector_;
  Side here_;
  std::size_t allowance_;
  std::size_t steps_ = 0;
  std::ptrdiff_t gained_ = 0;
  bool met_coplanar_ = false;
  std::vector<Side> pending_;
  std::vector<Side> horizon_;
  std::vector<Removed> removed_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::GrowingHull, detail::Sector, detail::SectorInserter);
