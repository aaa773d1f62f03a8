#include "geobound/harness/families/sweep/box_oracles.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace geobound {
namespace {

/// The left or the right side of a box, with its ends as positions among the distinct heights.
struct Wall {
  double x;
  int step;  // +1 for a left side, which comes first at its x.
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

/// Counters in a complete binary tree of sums.
class Tally {
 public:
  explicit Tally(std::size_t size) : leaves_(std::bit_ceil(size)), sums_(2 * leaves_) {}

  void add(std::size_t position, int step) {
    for (std::size_t node = leaves_ + position; node > 0; node /= 2) sums_[node] += step;
  }

  [[nodiscard]] int total() const { return sums_[1]; }

  /// Of the positions on one side: 0 for those below, 1 for those above.
  [[nodiscard]] int beside(std::size_t position, std::size_t side) const {
    int sum = 0;
    for (std::size_t node = leaves_ + position; node > 1; node /= 2) sum += node % 2 != side ? sums_[node ^ 1] : 0;
    return sum;
  }

 private:
  std::size_t leaves_;
  std::vector<int> sums_;
};

/// A stretch of heights, seen through the running sum of +1 at each bottom and -1 at each top.
struct Profile {
  long double at_least = 0;  // The length on which the sum is least,
  long double above = 0;     // and the length of the rest.
  int least = 0;
  int sum = 0;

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
    // Above the last height the sum is 0, so the least sum always marks what is not covered.
    area += tree[1].above * (static_cast<long double>(walls[i + 1].x) - walls[i].x);
  }
  return area;
}

}  // namespace geobound
