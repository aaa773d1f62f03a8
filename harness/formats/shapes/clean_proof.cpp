#include "geobound/harness/formats/shapes/clean_proof.hpp"

#include <atomic>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/containers/box_tree.hpp"

namespace geobound {
namespace {

constexpr std::size_t kSidesInStretch = 16;

/// Some consecutive sides of a ring: from `start` to corners[0], from there to corners[1], and so on.
struct Stretch {
  Point2 start;
  std::span<const Point2> corners;
  Box2 box;
};

std::vector<Stretch> stretches_of(std::span<const Ring> rings) {
  std::vector<Stretch> stretches;
  for (const Ring& ring : rings) {
    const std::span<const Point2> all = ring.corners;
    for (std::size_t first = 0; first < all.size(); first += kSidesInStretch) {
      const Point2 start = first == 0 ? all.back() : all[first - 1];
      const auto corners = all.subspan(first, std::min(kSidesInStretch, all.size() - first));
      stretches.push_back({start, corners, enclosing(bounds_of(corners), {start, start})});
    }
  }
  return stretches;
}

/// The sides of a stretch whose own boxes meet another box, each from left to right.
struct NearSides {
  NearSides(const Stretch& stretch, const Box2& other) {
    Point2 previous = stretch.start;
    for (const Point2& corner : stretch.corners) {
      const Segment side{std::exchange(previous, corner), corner};
      boxes[count] = bounds_of(side);
      if (intersects(boxes[count], other)) sides[count++] = left_to_right(side);
    }
  }

  std::array<Segment, kSidesInStretch> sides;
  std::array<Box2, kSidesInStretch> boxes;
  std::size_t count = 0;
};

/// Most sides that meet are neighbours, and one ends where the other starts. From left to right, they share no more.
bool are_clean_sides(const Segment& a, const Segment& b) { return a.to == b.from || b.to == a.from || are_clean(a, b); }

bool are_clean_stretches(const Stretch& first, const Stretch& second) {
  const NearSides ours(first, second.box);
  if (ours.count == 0) return true;
  const NearSides theirs(second, first.box);
  for (std::size_t i = 0; i < ours.count; ++i) {
    for (std::size_t j = &first == &second ? i + 1 : 0; j < theirs.count; ++j) {
      if (intersects(ours.boxes[i], theirs.boxes[j]) && !are_clean_sides(ours.sides[i], theirs.sides[j])) return false;
    }
  }
  return true;
}

}  // namespace

bool are_plainly_clean(std::span<const Ring> rings) {
  constexpr std::size_t kStretchesInTask = 256;
  constexpr std::size_t kCostOfPair = 16;     // In steps of the tree.
  constexpr std::size_t kAllowedCost = 1024;  // For a stretch, on average.
  NoCounter ops;
  const std::vector<Stretch> stretches = stretches_of(rings);
  const BoxTree<2> tree(all_ids(stretches.size(), ops), [&](Id id) { return stretches[id].box; }, ops);
  const auto stretch_at = [&](std::size_t position) -> const Stretch& { return stretches[tree.ids()[position]]; };

  std::atomic<bool> is_proven = true;
  std::atomic<std::size_t> total_cost = 0;
  parallel_blocks(stretches.size(), kStretchesInTask, ops, [&](std::size_t begin, std::size_t end, NoCounter& /*ops*/) {
    for (std::size_t own = begin; own < end && is_proven; ++own) {
      OperationCounter cost;
      const auto test = [&](std::size_t /*query*/, std::size_t other) {
        cost.add(kCostOfPair);
        if (other >= own && !are_clean_stretches(stretch_at(own), stretch_at(other))) is_proven = false;
      };
      const auto test_all = [&](std::size_t query, IndexRange others) {
        for (std::size_t other = others.begin; other < others.end; ++other) test(query, other);
      };
      tree.search({&stretch_at(own).box, 1}, cost, test_all, test, [](std::size_t /*query*/) {});
      total_cost += cost.work();
      if (total_cost > kAllowedCost * stretches.size()) is_proven = false;
    }
  });
  return is_proven;
}

}  // namespace geobound
