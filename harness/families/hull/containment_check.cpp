/// Checks that no point lies beyond the plane of any facet. To avoid testing every pair, the points are stored in a
/// tree of bounding boxes. A whole box is skipped if its corner farthest along the facet's normal is not beyond the
/// plane.
#include <optional>

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/harness/families/hull/checker.hpp"

namespace geobound {
namespace {

class PointBoxes {
 public:
  PointBoxes(std::span<const Point3> points, std::span<const Id> ids) : boxes_(2 * ids.size() / kLeafSize + 2) {
    entries_.reserve(ids.size());
    for (const Id id : ids) entries_.push_back({points[id], id});
    build(1, entries_);
  }

  [[nodiscard]] std::optional<Id> find_beyond(const Point3& a, const Point3& b, const Point3& c) const {
    Halfspace space{a, b, c, {}};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto rest = [&](const Point3& point) { return Point2{point[(axis + 1) % 3], point[(axis + 2) % 3]}; };
      space.rises[axis] = orientation(rest(a), rest(b), rest(c)) > 0;
    }
    return search(1, entries_, space);
  }

 private:
  static constexpr std::size_t kLeafSize = 4;

  struct Entry {
    Point3 point;
    Id id;
  };

  struct Halfspace {
    Point3 a;
    Point3 b;
    Point3 c;
    std::array<bool, 3> rises;  // For each axis, whether that coordinate of the outward normal is positive.

    [[nodiscard]] bool holds(const Point3& point) const { return orientation(a, b, c, point) > 0; }
  };

  void build(std::size_t node, std::span<Entry> entries) {
    if (entries.size() <= kLeafSize) return;
    Box3 box = empty_box<3>();
    for (const Entry& entry : entries) box = enclosing(box, {entry.point, entry.point});
    boxes_[node] = box;
    const std::size_t axis = std::ranges::max({0, 1, 2}, {}, [&](int i) { return box.hi[i] - box.lo[i]; });
    const std::size_t half = entries.size() / 2;
    std::ranges::nth_element(entries, entries.begin() + half, {},
                             [&](const Entry& entry) { return entry.point[axis]; });
    build(2 * node, entries.first(half));
    build(2 * node + 1, entries.subspan(half));
  }

  [[nodiscard]] std::optional<Id> search(std::size_t node, std::span<const Entry> entries,
                                         const Halfspace& space) const {
    if (entries.size() <= kLeafSize) {
      const auto found = std::ranges::find_if(entries, [&](const Entry& entry) { return space.holds(entry.point); });
      return found == entries.end() ? std::nullopt : std::optional(found->id);
    }
    Point3 farthest{};
    for (std::size_t axis = 0; axis < 3; ++axis)
      farthest[axis] = (space.rises[axis] ? boxes_[node].hi : boxes_[node].lo)[axis];
    if (!space.holds(farthest)) return std::nullopt;
    const std::size_t half = entries.size() / 2;
    const std::optional<Id> found = search(2 * node, entries.first(half), space);
    return found ? found : search(2 * node + 1, entries.subspan(half), space);
  }

  std::vector<Entry> entries_;
  std::vector<Box3> boxes_;
};

}  // namespace

std::string detail::containment_fault(const Hull& hull, std::span<const Point3> points, std::span<const Id> others) {
  const PointBoxes boxes(points, others);
  return first_fault(hull.facet_count(), [&](std::size_t i) {
    const std::span<const Id> ring = hull.facet(i);
    const std::optional<Id> found = boxes.find_beyond(points[ring[0]], points[ring[1]], points[ring[2]]);
    return found ? "point " + std::to_string(*found) + " is outside, beyond facet " + std::to_string(i) : "";
  });
}

}  // namespace geobound
