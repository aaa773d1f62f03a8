#include "geobound/harness/families/sweep/box_oracles.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace geobound {
namespace {

/// The left or the right side of a box. `bottom` and `top` are indices into the sorted list of distinct y-coordinates.
struct Wall {
  double x;
  int step;  // +1 for a left side, -1 for a right one. At equal x, left sides come first, so touching boxes meet.
  std::uint32_t bottom;
  std::uint32_t top;
};

std::vector<Wall> sorted_walls(std::span<const Box2> boxes, std::vector<double>& heights) {
  std::vector<Wall> walls;
  std::vector<std::pair<double, std::size_t>> ends;
  for (const Box2& box : boxes) {
    ends.insert(ends.end(), {{box.lo[1], walls.size()}, {box.hi[1], walls.size() + 1}});
    walls.insert(walls.end(), {{box.lo[0], 1, 0, 0}, {box.hi[0], -1, 0, 0}});
  }
  std::ranges::sort(ends, {}, &std::pair<double, std::size_t>::first);
  for (const auto& [y, end] : ends) {
    if (heights.empty() || heights.back() != y) heights.push_back(y);
    for (const std::size_t wall : {end, end ^ 1})
      (end % 2 == 0 ? walls[wall].bottom : walls[wall].top) = heights.size() - 1;
  }
  std::ranges::sort(walls, {}, [](const Wall& wall) { return std::pair(wall.x, -wall.step); });
  return walls;
}

/// An array of counters under a complete binary tree of sums, so that an update or a prefix sum takes O(log n).
class Tally {
 public:
  explicit Tally(std::size_t size) : leaves_(std::bit_ceil(size)), sums_(2 * leaves_) {}

  void add(std::size_t position, int step) {
    for (std::size_t node = leaves_ + position; node > 0; node /= 2) sums_[node] += step;
  }

  [[nodiscard]] int total() const { return sums_[1]; }

  /// The sum of the counters strictly below `position` (side 0), or strictly above it (side 1).
  [[nodiscard]] int beside(std::size_t position, std::size_t side) const {
    int sum = 0;
    for (std::size_t node = leaves_ + position; node > 1; node /= 2) sum += node % 2 != side ? sums_[node ^ 1] : 0;
    return sum;
  }

 private:
  std::size_t leaves_;
  std::vector<int> sums_;
};

/// A node of the tree for the area: a range of y. Going upward, add 1 at the bottom of each box that the sweep line
/// crosses, and subtract 1 at its top. This running sum is the number of boxes that cover a height. A node keeps the
/// sum relative to its own lower end, so an update changes only two leaves and their ancestors.
struct Profile {
  long double at_least = 0;  // The length on which the running sum has its minimum.
  long double above = 0;     // The length on which it is higher.
  int least = 0;             // That minimum.
  int sum = 0;               // The running sum at the upper end.

  static Profile joined(const Profile& lower, const Profile& upper) {
    Profile both{0, lower.above + upper.above, std::min(lower.least, lower.sum + upper.least), lower.sum + upper.sum};
    (lower.least == both.least ? both.at_least : both.above) += lower.at_least;
    (lower.sum + upper.least == both.least ? both.at_least : both.above) += upper.at_least;
    return both;
  }
};

}  // namespace

std::uint64_t oracle_pair_count(std::span<const Box2> boxes) {
  std::vector<double> heights;
  const std::vector<Wall> walls = sorted_walls(boxes, heights);
  Tally bottoms(heights.size());
  Tally tops(heights.size());
  std::uint64_t pairs = 0;
  for (const Wall& wall : walls) {
    // A new box meets every box on the sweep line, except those that end below it or begin above it.
    if (wall.step > 0) pairs += tops.total() - tops.beside(wall.bottom, 0) - bottoms.beside(wall.top, 1);
    bottoms.add(wall.bottom, wall.step);
    tops.add(wall.top, wall.step);
  }
  return pairs;
}

long double oracle_union_area(std::span<const Box2> boxes) {
  std::vector<double> heights;
  const std::vector<Wall> walls = sorted_walls(boxes, heights);
  const std::size_t leaves = std::bit_ceil(heights.size());
  std::vector<Profile> tree(2 * leaves);
  for (std::size_t i = 1; i < heights.size(); ++i)
    tree[leaves + i - 1].at_least = static_cast<long double>(heights[i]) - heights[i - 1];
  for (std::size_t node = leaves; node-- > 1;) tree[node] = Profile::joined(tree[2 * node], tree[2 * node + 1]);
  long double area = 0;
  for (std::size_t i = 0; i + 1 < walls.size(); ++i) {
    for (const auto& [position, step] : {std::pair(walls[i].bottom, walls[i].step), {walls[i].top, -walls[i].step}}) {
      tree[leaves + position].least = tree[leaves + position].sum += step;
      for (std::size_t node = (leaves + position) / 2; node > 0; node /= 2)
        tree[node] = Profile::joined(tree[2 * node], tree[2 * node + 1]);
    }
    // Above the highest box the running sum is 0, so its minimum is 0, and `above` at the root is the covered length.
    area += tree[1].above * (static_cast<long double>(walls[i + 1].x) - walls[i].x);
  }
  return area;
}

}  // namespace geobound
