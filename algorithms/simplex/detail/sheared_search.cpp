#include "geobound/algorithms/simplex/detail/sheared_search.hpp"

#include "geobound/algorithms/simplex/detail/border_tests.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/simplex/detail/sheared_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::GridLine, detail::GridOutcome, detail::GridVisit, detail::kGridChildren, detail::kGridLeafSize,
    detail::Verdicts;
using Shorts = hn::CappedTag<std::int16_t, kGridChildren>;

HWY_INLINE auto scores(const GridLine& line, const std::int16_t* runs, const std::int16_t* heights) {
  return hn::Add(hn::MulHigh(hn::Set(Shorts(), line.weights[0]), hn::Load(Shorts(), runs)),
                 hn::MulHigh(hn::Set(Shorts(), line.weights[1]), hn::Load(Shorts(), heights)));
}

/// The children that are certainly left of the line (in) and right of it (out). The signs of the weights tell which
/// corner of a box has the least score, and which the greatest.
HWY_INLINE Verdicts sides_of(const detail::GridNode& node, const GridLine& line) {
  const std::size_t run = line.weights[0] < 0 ? 1 : 0;
  const std::size_t height = line.weights[1] < 0 ? 1 : 0;
  Verdicts sides;
  for (std::size_t i = 0; i < kGridChildren; i += hn::Lanes(Shorts())) {
    const auto least = scores(line, &node.bounds[0][run][i], &node.bounds[1][height][i]);
    const auto greatest = scores(line, &node.bounds[0][1 - run][i], &node.bounds[1][1 - height][i]);
    sides.in |= bits_of(Shorts(), hn::Gt(least, hn::Set(Shorts(), line.left))) << i;
    sides.out |= bits_of(Shorts(), hn::Lt(greatest, hn::Set(Shorts(), line.right))) << i;
  }
  return sides;
}

HWY_INLINE Verdicts sides_of(const detail::GridLeaf& leaf, const GridLine& line) {
  Verdicts sides;
  for (std::size_t i = 0; i < kGridLeafSize; i += hn::Lanes(Shorts())) {
    const auto score = scores(line, &leaf.columns[0][i], &leaf.columns[1][i]);
    sides.in |= bits_of(Shorts(), hn::Gt(score, hn::Set(Shorts(), line.left))) << i;
    sides.out |= bits_of(Shorts(), hn::Lt(score, hn::Set(Shorts(), line.right))) << i;
  }
  return sides;
}

/// One query. It goes down level by level, and asks for each node's memory as soon as it knows that it needs the node.
/// Objects that need an exact test wait in a list for the same reason.
template <std::size_t Ends, bool Reports>
class GridSearch {
 public:
  GridSearch(const detail::ShearedLayout<Ends>& layout, std::span<const detail::Border> borders,
             const detail::TakeIds* take)
      : layout_(layout), borders_(borders), take_(take) {
    for (std::size_t i = 0; i < (Ends == 1 ? borders.size() : 1); ++i) lines_[i] = {borders[i].from, borders[i].to};
  }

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
  static constexpr std::size_t kListSize = 256;
  /// A line crosses at most 7 squares of a grid of four by four, and a few more if the rows are staggered. The bound on
  /// a query holds for any value up to 14.
  static constexpr std::size_t kMostUndecided = 9;

  using Level = typename detail::ShearedLayout<Ends>::Level;
  using GridLines = std::array<GridLine, 4>;  // One for each border of a range, or for each end of the segments.

  static std::uint32_t first_of(std::size_t remaining, std::size_t size) {
    return static_cast<std::uint32_t>((1ULL << HWY_MIN(remaining, size)) - 1);
  }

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
    for (std::size_t i = 0; i < visits.size(); ++i) put_on_grid(level, visits[i], grid_lines_[i]);
    std::size_t count = 0;
    for (std::size_t i = 0; i < visits.size(); ++i) {
      const std::uint32_t first = visits[i].index * kGridChildren;
      std::uint64_t open = 0;
      std::uint64_t passed = 0;
      const GridOutcome outcome = test_children(height, visits[i], grid_lines_[i], open, passed);
      take_children(level, first, outcome.inside);
      for (std::uint32_t bits = outcome.unsure; bits != 0; bits &= bits - 1) {
        const int child = std::countr_zero(bits);
        crossed[count++] = {first + child, detail::bits_of_child(open, child), detail::bits_of_child(passed, child),
                            static_cast<std::uint16_t>(i)};
        for (std::size_t end = 0; end < Ends; ++end) prefetch_aligned(children[(first + child) * Ends + end]);
      }
    }
    steps_ += visits.size() * kGridChildren;
    return {crossed, count};
  }

  HWY_INLINE void put_on_grid(const Level& level, GridVisit visit, GridLines& lines) const {
    if constexpr (Ends == 1) {
      for (unsigned open = visit.open; open != 0; open &= open - 1) {
        lines[std::countr_zero(open)] = lines_[std::countr_zero(open)].on(level.nodes[visit.index].grid);
      }
    } else {
      for (std::size_t end = 0; end < 2; ++end) {
        if ((visit.open >> 2 * end & 3) != 0) lines[end] = lines_[0].on(level.nodes[2 * visit.index + end].grid);
      }
    }
  }

  /// Tests a node's children. Each test adds a mask of 16 children to `open`, and for segments one to `passed`.
  HWY_INLINE GridOutcome test_children(std::size_t height, GridVisit visit, const GridLines& lines, std::uint64_t& open,
                                       std::uint64_t& passed) {
    const Level& level = layout_.levels[height];
    const std::uint32_t present = first_of(level.children - visit.index * kGridChildren, kGridChildren);
    const detail::NodeGuard& guard = level.guards[visit.index];
    if constexpr (Ends == 1) {
      Verdicts all{present, ~present};
      for (unsigned tests = visit.open; tests != 0; tests &= tests - 1) {
        const int i = std::countr_zero(tests);
        const Verdicts sides = guarded(sides_of(level.nodes[visit.index], lines[i]), guard, i, present);
        all = {all.in & sides.in, all.out | sides.out};
        open |= std::uint64_t{present & ~sides.in} << 16 * i;
      }
      return {all.in, ~(all.in | all.out)};
    } else {
      std::array<Verdicts, 4> tests = detail::inherited_verdicts(visit);
      for (std::size_t end = 0; end < 2; ++end) {
        if ((visit.open >> 2 * end & 3) == 0) continue;
        Verdicts sides = sides_of(level.nodes[2 * visit.index + end], lines[end]);
        for (std::size_t i = 2 * end; i < 2 * end + 2; ++i, std::swap(sides.in, sides.out)) {
          if ((visit.open >> i) % 2 == 0) continue;
          tests[i] = end == layout_.split_end(height) ? guarded(sides, guard, i % 2, present) : sides;
        }
      }
      for (std::size_t i = 0; i < 4; ++i) {
        open |= std::uint64_t{present & ~(tests[i].in | tests[i].out)} << 16 * i;
        passed |= std::uint64_t{present & tests[i].in} << 16 * i;
      }
      return detail::segment_outcome(tests, present);
    }
  }

  /// Adds the verdicts of the guard if too many children are undecided.
  HWY_INLINE Verdicts guarded(Verdicts sides, const detail::NodeGuard& guard, std::size_t border,
                              std::uint32_t present) {
    const std::uint32_t undecided = present & ~(sides.in | sides.out);
    if (HWY_LIKELY(hwy::PopCount(undecided) <= kMostUndecided)) return sides;
    const Verdicts exact = guard.place(borders_[border], undecided);
    steps_ += hwy::PopCount(undecided);
    return {sides.in | exact.in, sides.out | exact.out};
  }

  /// Takes all objects of the children whose bits are set. The ids of neighbouring children are passed on in one piece.
  HWY_INLINE void take_children(const Level& level, std::size_t first, std::uint32_t bits) {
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
      bits &= ~0U << (child + run);
    }
  }

  HWY_INLINE GridOutcome test_objects(GridVisit visit) const {
    const std::uint32_t present = first_of(layout_.ids.size() - visit.index * kGridLeafSize, kGridLeafSize);
    const GridLines& lines = grid_lines_[visit.parent];
    if constexpr (Ends == 1) {
      Verdicts all{present, ~present};
      for (unsigned open = visit.open; open != 0; open &= open - 1) {
        const Verdicts sides = sides_of(layout_.leaves[visit.index], lines[std::countr_zero(open)]);
        all = {all.in & sides.in, all.out | sides.out};
      }
      return {all.in, ~(all.in | all.out)};
    } else {
      std::array<Verdicts, 4> tests = detail::inherited_verdicts(visit);
      for (std::size_t end = 0; end < 2; ++end) {
        if ((visit.open >> 2 * end & 3) == 0) continue;
        tests[2 * end] = sides_of(layout_.leaves[2 * visit.index + end], lines[end]);
        tests[2 * end + 1] = {tests[2 * end].out, tests[2 * end].in};
      }
      return detail::segment_outcome(tests, present);
    }
  }

  void sift_leaves(std::span<const GridVisit> visits) {
    if constexpr (Reports) {
      for (const GridVisit visit : visits) prefetch(&layout_.ids[visit.index * kGridLeafSize], kGridLeafSize);
    }
    std::size_t total = 0;
    for (const GridVisit visit : visits) {
      const GridOutcome outcome = test_objects(visit);
      const std::uint32_t first = visit.index * kGridLeafSize;
      total += hwy::PopCount(outcome.inside);
      if constexpr (Reports) keep_ids(&layout_.ids[first], outcome.inside);
      for (std::uint32_t bits = outcome.unsure; HWY_UNLIKELY(bits != 0); bits &= bits - 1) {
        waiting_[waiting_count_] = {first + std::countr_zero(bits), visit.open, 0, 0};
        prefetch_line(&layout_.objects[waiting_[waiting_count_].index]);
        if (++waiting_count_ == kListSize) settle();
      }
    }
    total_ += total;
    steps_ += visits.size() * kGridLeafSize;
  }

  /// Keeps those of a leaf's ids whose bit is set.
  HWY_INLINE void keep_ids(const Id* ids, std::uint32_t bits) {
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
    const detail::ExactTests exact(borders_);
    std::size_t found = 0;
    for (const GridVisit object : std::span(waiting_).first(waiting_count_)) {
      if constexpr (Reports) kept_[kept_count_ + found] = layout_.ids[object.index];
      found += exact.pass(layout_.objects[object.index], object.open) ? 1 : 0;
    }
    total_ += found;
    steps_ += std::exchange(waiting_count_, 0);
    if constexpr (Reports) {
      kept_count_ += found;
      flush();
    }
  }

  const detail::ShearedLayout<Ends>& layout_;
  std::span<const detail::Border> borders_;
  const detail::TakeIds* take_;
  std::size_t total_ = 0;
  std::size_t steps_ = 0;
  std::size_t waiting_count_ = 0;
  std::size_t kept_count_ = 0;
  std::array<detail::QueryLine, detail::ConvexRange::kMostBorders> lines_;
  std::array<GridLines, kNodesAtOnce> grid_lines_;  // For the nodes that were sifted last.
  std::array<GridVisit, kListSize> waiting_;        // Here, `index` is the position of an object.
  std::array<Id, 2 * kListSize> kept_;              // Ids that are yet to be passed on.
};

template <std::size_t Ends>
std::size_t search_borders(const detail::ShearedLayout<Ends>& layout, std::span<const detail::Border> borders,
                           const detail::TakeIds* take, OperationCounter& ops) {
  if (take != nullptr) return GridSearch<Ends, true>(layout, borders, take).run(ops);
  return GridSearch<Ends, false>(layout, borders, take).run(ops);
}

std::size_t search_points(const detail::ShearedLayout<1>& layout, std::span<const detail::Border> borders,
                          const detail::TakeIds* take, OperationCounter& ops) {
  return search_borders(layout, borders, take, ops);
}

std::size_t search_segments(const detail::ShearedLayout<2>& layout, std::span<const detail::Border> borders,
                            const detail::TakeIds* take, OperationCounter& ops) {
  return search_borders(layout, borders, take, ops);
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(search_points);
HWY_EXPORT(search_segments);

std::size_t search_layout(const detail::ShearedLayout<1>& layout, const detail::ConvexRange& range,
                          const detail::TakeIds* take, OperationCounter& ops) {
  return HWY_DYNAMIC_DISPATCH(search_points)(layout, range.borders(), take, ops);
}

std::size_t search_layout(const detail::ShearedLayout<2>& layout, const Line& line, const detail::TakeIds* take,
                          OperationCounter& ops) {
  const std::array borders{detail::Border{line.from, line.to}, detail::Border{line.to, line.from}};
  return HWY_DYNAMIC_DISPATCH(search_segments)(layout, borders, take, ops);
}

}  // namespace geobound::simd
#endif
