#include "geobound/algorithms/simplex/detail/sheared_search.hpp"

#include "geobound/algorithms/simplex/detail/border_tests.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/simplex/detail/sheared_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/simplex/detail/leaf_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// One query. It goes down level by level, and takes many nodes through each step before the next step, so that their
/// arithmetic and their cache misses overlap.
template <std::size_t Ends, bool Reports>
class GridSearch : LeafSearch<Ends, Reports> {
  using Base = LeafSearch<Ends, Reports>;

 public:
  using Base::Base;

  std::size_t run(OperationCounter& ops) {
    const std::uint32_t root = 0;
    GridTests tests{(1U << borders_.size() * Ends) - 1};
    descend(layout_.levels.size() - 1, {&root, 1}, &tests);
    return Base::finish(ops);
  }

 private:
  using Base::borders_, Base::grid_lines_, Base::layout_, Base::lines_, Base::steps_, Base::take_, Base::total_;

  /// A line crosses at most 7 squares of a grid of four by four, and a few more if the rows are staggered. The bound on
  /// a query holds for any value up to 14.
  static constexpr std::size_t kMostUndecided = 9;

  using Level = typename detail::ShearedLayout<Ends>::Level;

  /// For each bit of GridTests, a mask of the children that have it set.
  using ChildTests = std::array<std::uint32_t, Ends == 1 ? detail::ConvexRange::kMostBorders : 8>;

  void descend(std::size_t height, std::span<const std::uint32_t> nodes, GridTests* tests) {
    VisitList crossed;
    for (std::size_t first = 0; first < nodes.size(); first += detail::kNodesAtOnce) {
      const auto some = nodes.subspan(first, std::min(detail::kNodesAtOnce, nodes.size() - first));
      place_lines(layout_.levels[height], some, tests + first);
      const std::size_t count = sift_nodes(height, some, tests + first, crossed);
      if (height > 0) {
        descend(height - 1, std::span(crossed.indices).first(count), crossed.tests.data());
      } else {
        Base::sift_leaves(crossed, count);
      }
    }
  }

  /// Puts the open lines on the grids of the nodes, and notes their slots in `tests`. A node gets a slot for each
  /// border or end from its first open one to its last. Writing all that it might need saves a branch.
  HWY_INLINE void place_lines(const Level& level, std::span<const std::uint32_t> nodes, GridTests* tests) {
    const detail::GridNode* const stored = level.nodes.data();
    LineAndGrid* next = pairs_.data();
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const unsigned wanted = Ends == 1 ? tests[k].open() : tests[k].open_ends();
      const int first = std::countr_zero(wanted);
      tests[k] = tests[k].with_slot(static_cast<int>(next - pairs_.data()) - first);
      const detail::GridNode* const ends = stored + Ends * nodes[k];
      if constexpr (Ends == 1) {
        prefetch_aligned(*ends);
        next[0] = {lines_.data() + first, &ends->grid};
        next[1] = {lines_.data() + first + 1, &ends->grid};
        next[2] = {lines_.data() + 2, &ends->grid};
      } else {
        prefetch_aligned(ends[first]);
        next[0] = {lines_.data(), &ends[first].grid};
        next[1] = {lines_.data(), &ends[1].grid};
      }
      next += std::bit_width(wanted) - first;
    }
    std::fill_n(next, kLineLanes - 1, next[-1]);
    put_on_grids(pairs_.data(), next - pairs_.data(), grid_lines_);
  }

  /// Takes the children that are inside, writes those that are undecided to `crossed`, and returns their number.
  HWY_INLINE std::size_t sift_nodes(std::size_t height, std::span<const std::uint32_t> nodes, const GridTests* tests,
                                    VisitList& crossed) {
    const Level& level = layout_.levels[height];
    const detail::GridNode* const stored = level.nodes.data();
    const std::size_t last = level.nodes.size() / Ends - 1;
    std::size_t count = 0;
    std::size_t inside = 0;
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      const std::uint32_t node = nodes[k];
      const std::uint32_t first = node * kGridChildren;
      const GridTests own = tests[k];
      // The usual case: a full node, whose undecided children all keep its one border.
      if (HWY_LIKELY(Ends == 1 && own.has_one_border() && node < last)) {
        const Verdicts sides = sides_of(stored[node], grid_lines_, own.first_slot());
        const std::uint64_t undecided = (sides.in | sides.out) ^ 0xffff;
        if (HWY_LIKELY(hwy::PopCount(undecided) <= kMostUndecided)) {
          inside += hwy::PopCount(sides.in);
          if constexpr (Reports) report_children(level, first, sides.in);
          count = crossed.append(count, first, undecided, own, std::array<std::uint32_t, 0>{});
          continue;
        }
      }
      ChildTests masks{};
      const GridOutcome outcome = test_children(height, node, own, masks);
      inside += hwy::PopCount(outcome.inside);
      if (node == last && outcome.inside >> (level.children - 1 - first) != 0) {
        total_ -= level.children * level.objects_per_child - layout_.ids.size();  // The last child need not be full.
      }
      if constexpr (Reports) report_children(level, first, outcome.inside);
      count = crossed.append(count, first, outcome.unsure, GridTests{0}.with_slot(own.slot()), masks);
    }
    total_ += inside * level.objects_per_child;
    steps_ += nodes.size() * kGridChildren;
    return count;
  }

  /// Tests a node's children, and notes in `masks` which tests remain for each.
  HWY_INLINE GridOutcome test_children(std::size_t height, std::size_t node, GridTests visit, ChildTests& masks) {
    const Level& level = layout_.levels[height];
    const std::uint64_t present = first_of(level.children - node * kGridChildren, kGridChildren);
    const detail::NodeGuard& guard = level.guards[node];
    if constexpr (Ends == 1) {
      Verdicts all{present, ~present};
      for (unsigned tests = visit.open(); tests != 0; tests &= tests - 1) {
        const int i = std::countr_zero(tests);
        const Verdicts sides = guarded(sides_of(level.nodes[node], grid_lines_, visit.slot() + i), guard, i, present);
        all = {all.in & sides.in, all.out | sides.out};
        masks[i] = ~sides.in;
      }
      return {all.in, ~(all.in | all.out)};
    } else {
      std::array<Verdicts, 4> tests = detail::inherited_verdicts(visit);
      for (std::size_t end = 0; end < 2; ++end) {
        if (!visit.is_open(end)) continue;
        Verdicts sides = sides_of(level.nodes[2 * node + end], grid_lines_, visit.slot() + end);
        for (std::size_t i = 2 * end; i < 2 * end + 2; ++i, std::swap(sides.in, sides.out)) {
          if ((visit.open() >> i) % 2 == 0) continue;
          tests[i] = end == layout_.split_end(height) ? guarded(sides, guard, i % 2, present) : sides;
        }
      }
      for (std::size_t i = 0; i < 4; ++i) {
        masks[i] = ~(tests[i].in | tests[i].out);
        masks[4 + i] = tests[i].in;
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

  /// Passes on the ids of the children whose bits are set, and those of neighbouring children in one piece.
  HWY_INLINE void report_children(const Level& level, std::size_t first, std::uint64_t bits) {
    const std::size_t each = level.objects_per_child;
    const std::size_t size = layout_.ids.size();
    while (bits != 0) {
      const int child = std::countr_zero(bits);
      const int run = std::countr_one(bits >> child);
      const std::size_t begin = (first + child) * each;
      (*take_)(std::span(layout_.ids).subspan(begin, std::min(run * each, size - begin)));
      bits &= ~0ULL << (child + run);
    }
  }

  std::array<LineAndGrid, GridLines::kSlots + kLineLanes> pairs_;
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
