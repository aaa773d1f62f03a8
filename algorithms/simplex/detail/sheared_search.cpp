#include "geobound/algorithms/simplex/detail/sheared_search.hpp"

#include "geobound/algorithms/simplex/detail/border_tests.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/simplex/detail/sheared_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/simplex/detail/grid_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::GridOutcome, detail::GridVisit;

/// One query. It goes down level by level, and asks for each node's memory as soon as it knows that it needs the node.
/// Objects that need an exact test wait in a list for the same reason.
template <std::size_t Ends, bool Reports>
class GridSearch {
 public:
  GridSearch(const detail::ShearedLayout<Ends>& layout, std::span<const detail::ExactBorder> borders,
             const detail::TakeRun* take)
      : lines_(borders.first(Ends == 1 ? borders.size() : 1)), layout_(layout), borders_(borders), take_(take) {}

  std::size_t run(OperationCounter& ops) {
    const GridVisit root{0, static_cast<std::uint8_t>((1U << borders_.size() * Ends) - 1), 0, 0};
    descend(layout_.levels.size() - 1, {&root, 1});
    if (waiting_count_ > 0) settle();
    if constexpr (Reports) flush();
    ops.add(steps_);
    return total_;
  }

 private:
  static constexpr std::size_t kNodesAtOnce = 32;
  static constexpr std::size_t kAhead = 8;  // Leaves between a prefetch and its use.
  static constexpr std::size_t kListSize = 256;
  /// A line crosses at most 7 squares of a grid of four by four, and a few more if the rows are staggered. The bound on
  /// a query holds for any value up to 14.
  static constexpr std::size_t kMostUndecided = 9;

  using Level = typename detail::ShearedLayout<Ends>::Level;
  using NodeLines = std::array<GridLines, Ends>;

  void descend(std::size_t height, std::span<const GridVisit> nodes) {
    std::array<GridVisit, kNodesAtOnce * kGridChildren> crossed;
    for (std::size_t first = 0; first < nodes.size(); first += kNodesAtOnce) {
      const auto visits = nodes.subspan(first, std::min(kNodesAtOnce, nodes.size() - first));
      if (height > 0) {
        descend(height - 1, sift_nodes(height, visits, layout_.levels[height - 1].nodes.data(), crossed.data()));
      } else {
        sift_leaves(sift_nodes(0, visits, layout_.leaves.data(), crossed.data()));
      }
    }
  }

  /// Takes the children that are inside, and returns visits for those that are undecided, which it writes to `crossed`.
  template <class Child>
  HWY_INLINE std::span<const GridVisit> sift_nodes(std::size_t height, std::span<const GridVisit> visits,
                                                   const Child* children, GridVisit* crossed) {
    const Level& level = layout_.levels[height];
    // This has a loop of its own, because the nodes' long chains of arithmetic can then overlap.
    for (std::size_t i = 0; i < visits.size(); ++i) place_lines(level, visits[i], grid_lines_[i]);
    std::size_t count = 0;
    for (std::size_t i = 0; i < visits.size(); ++i) {
      const std::uint32_t first = visits[i].index * kGridChildren;
      std::uint64_t open = 0;
      std::uint64_t passed = 0;
      const GridOutcome outcome = test_children(height, visits[i], grid_lines_[i], open, passed);
      take_children(level, first, outcome.inside);
      for (std::uint64_t bits = outcome.unsure; bits != 0; bits &= bits - 1) {
        const int child = std::countr_zero(bits);
        crossed[count++] = {first + child, detail::bits_of_child(open, child), detail::bits_of_child(passed, child),
                            static_cast<std::uint16_t>(i)};
        prefetch_part<Ends>(&children[(first + child) * Ends], 0);
      }
    }
    steps_ += visits.size() * kGridChildren;
    return {crossed, count};
  }

  HWY_INLINE void place_lines(const Level& level, GridVisit visit, NodeLines& lines) const {
    for (std::size_t end = 0; end < Ends; ++end) {
      if (Ends == 2 && !visit.is_open(end)) continue;
      put_on_grid(lines_, Ends == 1 ? visit.open : 1, level.nodes[Ends * visit.index + end].grid, lines[end]);
    }
  }

  /// Tests a node's children. Each test adds a mask of 16 children to `open`, and for segments one to `passed`.
  HWY_INLINE GridOutcome test_children(std::size_t height, GridVisit visit, const NodeLines& lines, std::uint64_t& open,
                                       std::uint64_t& passed) {
    const Level& level = layout_.levels[height];
    const std::uint64_t present = first_of(level.children - visit.index * kGridChildren, kGridChildren);
    const detail::NodeGuard& guard = level.guards[visit.index];
    if constexpr (Ends == 1) {
      Verdicts all{present, ~present};
      for (unsigned tests = visit.open; tests != 0; tests &= tests - 1) {
        const int i = std::countr_zero(tests);
        const Verdicts sides = guarded(sides_of(level.nodes[visit.index], lines[0], i), guard, i, present);
        all = {all.in & sides.in, all.out | sides.out};
        open |= (present & ~sides.in) << 16 * i;
      }
      return {all.in, ~(all.in | all.out)};
    } else {
      std::array<Verdicts, 4> tests = detail::inherited_verdicts(visit);
      for (std::size_t end = 0; end < 2; ++end) {
        if (!visit.is_open(end)) continue;
        Verdicts sides = sides_of(level.nodes[2 * visit.index + end], lines[end], 0);
        for (std::size_t i = 2 * end; i < 2 * end + 2; ++i, std::swap(sides.in, sides.out)) {
          if ((visit.open >> i) % 2 == 0) continue;
          tests[i] = end == layout_.split_end(height) ? guarded(sides, guard, i % 2, present) : sides;
        }
      }
      for (std::size_t i = 0; i < 4; ++i) {
        open |= (present & ~(tests[i].in | tests[i].out)) << 16 * i;
        passed |= (present & tests[i].in) << 16 * i;
      }
      return detail::segment_outcome(tests, present);
    }
  }

  /// Adds the verdicts of the guard if too many children are undecided, or all those of a node that is not full.
  HWY_INLINE Verdicts guarded(Verdicts sides, const detail::NodeGuard& guard, std::size_t border,
                              std::uint64_t present) {
    const std::uint64_t undecided = present & ~(sides.in | sides.out);
    const std::size_t count = hwy::PopCount(undecided);
    if (HWY_LIKELY(count <= (undecided == present ? 2 : kMostUndecided))) return sides;
    const Verdicts exact = guard.place(borders_[border], undecided);
    steps_ += count;
    return {sides.in | exact.in, sides.out | exact.out};
  }

  /// Takes all objects of the children whose bits are set. The ids of neighbouring children are passed on in one piece.
  HWY_INLINE void take_children(const Level& level, std::size_t first, std::uint64_t bits) {
    const std::size_t each = level.objects_per_child;
    const std::size_t size = layout_.ids.size();
    total_ += hwy::PopCount(bits) * each;
    if (first + kGridChildren >= level.children && bits >> (level.children - 1 - first) != 0) {
      total_ -= level.children * each - size;  // The last child of a level need not be full.
    }
    while (Reports && bits != 0) {
      const int child = std::countr_zero(bits);
      const int run = std::countr_one(bits >> child);
      const std::size_t begin = (first + child) * each;
      (*take_)(std::span(layout_.ids).subspan(begin, std::min(run * each, size - begin)));
      bits &= ~0ULL << (child + run);
    }
  }

  /// Tests the objects of a leaf whose bits are set. sides(end, line) gives the verdicts of one line on one end.
  template <class Sides>
  static HWY_INLINE GridOutcome test_objects(GridVisit visit, std::uint64_t present, const Sides& sides) {
    if constexpr (Ends == 1) {
      Verdicts all{present, ~present};
      for (unsigned open = visit.open; open != 0; open &= open - 1) {
        const Verdicts own = sides(0, std::countr_zero(open));
        all = {all.in & own.in, all.out | own.out};
      }
      return {all.in, ~(all.in | all.out)};
    } else {
      std::array<Verdicts, 4> tests = detail::inherited_verdicts(visit);
      for (std::size_t end = 0; end < 2; ++end) {
        if (!visit.is_open(end)) continue;
        tests[2 * end] = sides(end, 0);
        tests[2 * end + 1] = {tests[2 * end].out, tests[2 * end].in};
      }
      return detail::segment_outcome(tests, present);
    }
  }

  /// Tests a leaf on its grid, and again more precisely if that leaves many objects unsure.
  HWY_INLINE GridOutcome test_leaf(GridVisit visit) {
    const std::size_t first = visit.index * kGridLeafSize;
    const std::size_t remaining = layout_.ids.size() - first;
    const auto on_grid = [&](std::size_t end, std::size_t line) HWY_ATTR {
      return sides_of(layout_.leaves[Ends * visit.index + end], grid_lines_[visit.parent][end], line);
    };
    const GridOutcome coarse = test_objects(visit, first_of(remaining, kGridLeafSize), on_grid);
    if (HWY_LIKELY(hwy::PopCount(coarse.unsure) <= kGridLeafSize / 4) || remaining < kGridLeafSize) return coarse;
    const auto precisely = [&](std::size_t end, std::size_t line)
                               HWY_ATTR { return sides_of(&layout_.objects[first], end, lines_, line); };
    const GridOutcome fine = test_objects(visit, coarse.unsure, precisely);
    steps_ += kGridLeafSize;
    return {coarse.inside | fine.inside, fine.unsure};
  }

  void sift_leaves(std::span<const GridVisit> visits) {
    if constexpr (Reports) {
      for (const GridVisit visit : visits) prefetch(&layout_.ids[visit.index * kGridLeafSize], kGridLeafSize);
    }
    std::size_t total = 0;
    auto counts = hn::Zero(Shorts());
    const std::size_t full_leaves = layout_.ids.size() / kGridLeafSize;
    const detail::GridLeaf* const leaves = layout_.leaves.data();
    for (std::size_t i = 0; i < visits.size(); ++i) {
      const GridVisit visit = visits[i];
      prefetch_part<Ends>(&leaves[visits[HWY_MIN(i + kAhead, visits.size() - 1)].index * Ends], 1);
      if (Ends == 1 && !Reports && std::has_single_bit(visit.open) && visit.index < full_leaves &&
          count_left(leaves[visit.index], grid_lines_[visit.parent][0], std::countr_zero(visit.open), counts)) {
        continue;
      }
      const GridOutcome outcome = test_leaf(visit);
      const std::uint32_t first = visit.index * kGridLeafSize;
      total += hwy::PopCount(outcome.inside);
      if constexpr (Reports) keep_ids(&layout_.ids[first], outcome.inside);
      for (std::uint64_t bits = outcome.unsure; HWY_UNLIKELY(bits != 0); bits &= bits - 1) {
        waiting_[waiting_count_] = {first + std::countr_zero(bits), visit.open, 0, 0};
        prefetch_line(&layout_.objects[waiting_[waiting_count_].index]);
        if (++waiting_count_ == kListSize) settle();
      }
    }
    total_ += total + sum_of(counts);
    steps_ += visits.size() * kGridLeafSize;
  }

  /// Keeps those of a leaf's ids whose bit is set.
  HWY_INLINE void keep_ids(const Id* ids, std::uint64_t bits) {
    std::size_t count = kept_count_;
    for (std::size_t i = 0; i < kGridLeafSize && bits >> i != 0; i += kStep) {
      count += store_passing(bits >> i & 0xff, &kept_[count],
                             [&](std::size_t lane) HWY_ATTR { return hn::LoadU(Words(), ids + i + lane); });
    }
    kept_count_ = count;
    if (kept_count_ >= kListSize) flush();
  }

  void flush() { (*take_)(std::span<const Id>(kept_).first(std::exchange(kept_count_, 0))); }

  /// Tests the waiting objects exactly.
  void settle() {
    std::size_t found = 0;
    for (const GridVisit object : std::span(waiting_).first(waiting_count_)) {
      if constexpr (Reports) kept_[kept_count_ + found] = layout_.ids[object.index];
      found += detail::passes(layout_.objects[object.index], borders_.data(), object.open) ? 1 : 0;
    }
    total_ += found;
    steps_ += std::exchange(waiting_count_, 0);
    if constexpr (Reports) {
      kept_count_ += found;
      flush();
    }
  }

  QueryLines lines_;
  std::array<NodeLines, kNodesAtOnce> grid_lines_;  // For the nodes that were sifted last.
  const detail::ShearedLayout<Ends>& layout_;
  std::span<const detail::ExactBorder> borders_;
  const detail::TakeRun* take_;
  std::size_t total_ = 0;
  std::size_t steps_ = 0;
  std::size_t waiting_count_ = 0;
  std::size_t kept_count_ = 0;
  std::array<GridVisit, kListSize> waiting_;  // Here, `index` is the position of an object.
  std::array<Id, 2 * kListSize> kept_;        // Ids that are yet to be passed on.
};

template <std::size_t Ends>
std::size_t search_borders(const detail::ShearedLayout<Ends>& layout, std::span<const detail::Border> borders,
                           const detail::TakeRun* take, OperationCounter& ops) {
  std::array<detail::ExactBorder, detail::ConvexRange::kMostBorders> prepared;
  for (std::size_t i = 0; i < borders.size(); ++i) prepared[i] = detail::ExactBorder(borders[i]);
  const auto exact = std::span(prepared).first(borders.size());
  if (take != nullptr) return GridSearch<Ends, true>(layout, exact, take).run(ops);
  return GridSearch<Ends, false>(layout, exact, take).run(ops);
}

std::size_t search_points(const detail::ShearedLayout<1>& layout, std::span<const detail::Border> borders,
                          const detail::TakeRun* take, OperationCounter& ops) {
  return search_borders(layout, borders, take, ops);
}

std::size_t search_segments(const detail::ShearedLayout<2>& layout, std::span<const detail::Border> borders,
                            const detail::TakeRun* take, OperationCounter& ops) {
  return search_borders(layout, borders, take, ops);
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(search_points);
HWY_EXPORT(search_segments);

std::size_t search_layout(const detail::ShearedLayout<1>& layout, const detail::ConvexRange& range,
                          const detail::TakeRun* take, OperationCounter& ops) {
  return HWY_DYNAMIC_DISPATCH(search_points)(layout, range.borders(), take, ops);
}

std::size_t search_layout(const detail::ShearedLayout<2>& layout, const Line& line, const detail::TakeRun* take,
                          OperationCounter& ops) {
  const std::array borders{detail::Border{line.from, line.to}, detail::Border{line.to, line.from}};
  return HWY_DYNAMIC_DISPATCH(search_segments)(layout, borders, take, ops);
}

}  // namespace geobound::simd
#endif
