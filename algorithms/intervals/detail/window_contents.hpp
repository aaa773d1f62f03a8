/// The list of each window of a WindowList: first the window's own intervals, which begin in it, then those carried
/// into it from the left. A window is divided into 32,767 cells, and an end is stored as the 16-bit number of its cell,
/// so eight intervals fit in a cache line. Comparing cell numbers is enough unless an end and a bound of the query fall
/// in the same cell. Only for such a tie are the exact ends fetched.
#pragma once

#include <bit>
#include <span>

#include "geobound/algorithms/base/containers/rank_index.hpp"
#include "geobound/algorithms/intervals/detail/window_filter.hpp"
#include "geobound/algorithms/intervals/detail/window_plan.hpp"
#include "geobound/algorithms/intervals/interval_query.hpp"

namespace geobound::detail {

/// The intervals, sorted by lower end. A "position" below is an index into these three arrays.
struct IntervalColumns {
  std::span<const double> los;
  std::span<const double> his;
  std::span<const Id> ids;
};

class WindowContents {
 public:
  static constexpr std::int16_t kCells = 32'767;

  WindowContents() = default;

  template <Counter C>
  WindowContents(std::span<const PlannedWindow> plan, const WindowGrid& grid, const IntervalColumns& intervals,
                 double last_end, C& ops)
      : grid_(grid) {
    const auto size = static_cast<std::uint32_t>(intervals.los.size());
    const auto per_window = [&](auto after_last, const auto& value_of) {
      return tabulate(plan.size() + 1, ops, [&](std::size_t w) -> decltype(after_last) {
        return w < plan.size() ? value_of(w) : after_last;
      });
    };
    // Cells need finite bounds, so the first and the last window are cut off at the outermost endpoints.
    const double last_stop = std::max(last_end, plan.back().start);
    const double first_start =
        std::min(size > 0 ? intervals.los.front() : last_end, plan.size() > 1 ? plan[1].start : last_stop);
    bounds_ = RankIndex(per_window(last_stop, [&](std::size_t w) { return w > 0 ? plan[w].start : first_start; }), ops);
    first_own_ = per_window(size, [&](std::size_t w) { return plan[w].begun; });
    first_carried_ = per_window(0U, [&](std::size_t w) { return plan[w].carried(); });
    first_block_ =
        per_window(0U, [&](std::size_t w) { return ceil_div(own(w).size() + plan[w].carried(), Block::kSize); });
    carried_.resize(prefix_sums(first_carried_, ops));
    blocks_.resize(prefix_sums(first_block_, ops));

    const Buffer<double> reach = reach_of_stretches(intervals.his, ops);
    const std::size_t per_task = std::max<std::size_t>(plan.size() / 32, 8);
    parallel_blocks(plan.size(), per_task, ops, [&](std::size_t first, std::size_t last, C& branch) {
      for (std::size_t w = first; w < last; ++w) {
        find_carried(w, w == first ? std::span(reach) : std::span<const double>(), intervals.his, branch);
        encode(w, intervals, branch);
      }
    });
  }

  /// windows[i] becomes the window that holds x_of(i), for i < count <= kGroupSize.
  void locate(std::size_t count, const auto& x_of, std::span<std::uint32_t> windows, Counter auto& ops) const {
    bounds_.count_up_to(count, x_of, windows, ops);
    for (std::uint32_t& w : windows.first(count)) {
      w = std::clamp<std::uint32_t>(w, 1, first_own_.size() - 1) - 1;
      prefetch_line(&first_block_[w]);
      prefetch_line(&bounds_.keys()[w]);
    }
  }

  /// The positions of the intervals that begin in a window.
  [[nodiscard]] IndexRange own(std::size_t w) const { return {first_own_[w], first_own_[w + 1]}; }

  [[nodiscard]] IndexRange blocks(std::size_t w) const { return {first_block_[w], first_block_[w + 1]}; }
  [[nodiscard]] const simd::CoarseBlock* all_blocks() const { return blocks_.data(); }
  [[nodiscard]] std::span<const double> starts() const { return bounds_.keys().first(first_own_.size() - 1); }

  /// The probe for a query that starts in window w. It lacks only later.end.
  [[nodiscard]] WindowProbe aim(std::size_t w, Interval query) const {
    const Cells cell_of = cells(w);
    return {blocks(w),
            cell_of(query.lo),
            cell_of(query.hi),
            {query.hi >= start(w + 1) ? own(w).end : WindowProbe::kNoLater, 0}};
  }

  /// Tests, with their exact ends, the intervals in some blocks that have an end in the same cell as the query's
  /// opposite bound. The query's window is found at its first tie, and is kept in `window` for the next.
  [[gnu::noinline]] void settle_ties(Interval query, const WindowProbe& probe, IndexRange part,
                                     std::optional<std::uint32_t>& window, const IntervalColumns& intervals,
                                     IdSink auto& sink, Counter auto& ops) const {
    if (!window) locate(1, [&](std::size_t /*i*/) { return query.lo; }, {&window.emplace(), 1}, ops);
    const IndexRange fresh = own(*window);
    const std::span<const std::uint32_t> old = slice(carried_, carried(*window));
    const auto slot_of = [&](std::uint32_t block) {
      return std::min((block - probe.blocks.begin) * Block::kSize, fresh.size() + old.size());
    };
    for (std::size_t slot = slot_of(part.begin), end = slot_of(part.end); slot < end; ++slot) {
      const Block& block = blocks_[probe.blocks.begin + slot / Block::kSize];
      const std::size_t lane = slot % Block::kSize;
      if (block.los[lane] != probe.to && block.his[lane] != probe.from) continue;
      const std::size_t position = slot < fresh.size() ? fresh.begin + slot : old[slot - fresh.size()];
      if ((block.los[lane] < probe.to || intervals.los[position] <= query.hi) &&
          (block.his[lane] > probe.from || intervals.his[position] >= query.lo)) {
        sink(block.ids[lane]);
      }
    }
    ops.add(part.size() * Block::kSize);
  }

  [[nodiscard]] std::size_t bytes() const {
    return bytes_of(bounds_, first_own_, first_carried_, first_block_, carried_, blocks_);
  }

 private:
  using Block = simd::CoarseBlock;

  /// The cells are numbered 0 to kCells - 1. A lower end at or before the window's start is stored as kBefore, and an
  /// upper end at or after its last value as kAfter, so neither ties with a point in the window.
  static constexpr std::int16_t kBefore = -1;
  static constexpr std::int16_t kAfter = kCells;
  static constexpr std::uint32_t kStretch = 256;

  [[nodiscard]] double start(std::size_t w) const { return bounds_.keys()[w]; }
  [[nodiscard]] IndexRange carried(std::size_t w) const { return {first_carried_[w], first_carried_[w + 1]}; }

  /// The map from a value to its cell in one window.
  struct Cells {
    Quantiser cell_of;
    std::int64_t first;
    std::int16_t operator()(double x) const {
      return static_cast<std::int16_t>(
          std::clamp<std::int64_t>(static_cast<std::int64_t>(cell_of.wide(x)) - first, 0, kCells - 1));
    }
  };

  /// A step of the grid takes the grid's cells, so that a WindowDirectory can find the window and the cell at once.
  [[nodiscard]] Cells cells(std::size_t w) const {
    if (const auto step = grid_.step_between(start(w), start(w + 1)))
      return {grid_.cells(), static_cast<std::int64_t>(*step * WindowGrid::kCellsPerStep)};
    return {{start(w), start(w + 1), kCells}, 0};
  }

  /// The highest upper end among each kStretch consecutive intervals.
  static Buffer<double> reach_of_stretches(std::span<const double> his, Counter auto& ops) {
    Buffer<double> reach(ceil_div(his.size(), kStretch), -kInfinity);
    parallel_blocks(his.size(), kStretch, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      double furthest = -kInfinity;
      for (const double hi : his.subspan(begin, end - begin)) furthest = hi > furthest ? hi : furthest;
      reach[begin / kStretch] = furthest;
      branch.add(end - begin);
    });
    return reach;
  }

  /// Fills in the carried intervals of window w. They are the intervals of window w - 1 that reach w's start. The first
  /// window of a parallel task cannot read window w - 1, which another task fills. It is given `reach` instead, from
  /// reach_of_stretches(), and scans only those stretches of intervals that reach its start.
  void find_carried(std::size_t w, std::span<const double> reach, std::span<const double> his, Counter auto& ops) {
    IndexRange room = carried(w);
    if (room.empty()) return;
    const double from = start(w);
    const auto keep_survivors = [&](IndexRange candidates, const auto& position_of) {
      ops.add(candidates.size());
      for (std::uint32_t first = candidates.begin; first < candidates.end; first += 64) {
        std::uint64_t survivors = 0;
        for (std::uint32_t i = std::min(first + 64, candidates.end); i > first; --i) {
          survivors = 2 * survivors + static_cast<std::uint64_t>(his[position_of(i - 1)] >= from);
        }
        for (; survivors != 0; survivors &= survivors - 1)
          carried_[room.begin++] = position_of(first + std::countr_zero(survivors));
      }
    };
    if (reach.empty()) {
      keep_survivors(carried(w - 1), element_of(carried_));
      return keep_survivors(own(w - 1), std::identity());
    }
    for (std::uint32_t begin = 0; begin < own(w).begin; begin += kStretch) {
      if (reach[begin / kStretch] >= from)
        keep_survivors({begin, std::min(begin + kStretch, own(w).begin)}, std::identity());
    }
  }

  /// Writes the list of window w into its blocks, with the ends as cell numbers.
  void encode(std::size_t w, const IntervalColumns& intervals, Counter auto& ops) {
    if (blocks(w).empty()) return;
    Block* first = &blocks_[blocks(w).begin];
    Block& last = blocks_[blocks(w).end - 1];
    last.los.fill(kAfter);  // Spare slots match nothing.
    last.his.fill(kBefore);
    last.ids.fill(0);
    const Cells cell_of = cells(w);
    // The least and the greatest double in the window. The first and the last window also answer the queries that lie
    // beyond all endpoints, so they are unbounded on that side.
    const double floor = w > 0 ? start(w) : -kInfinity;
    const double ceiling = w + 2 < first_own_.size() ? -next_above(-start(w + 1)) : kInfinity;
    std::size_t slot = 0;
    const auto store = [&](std::uint32_t position, int lo) {
      const double hi = intervals.his[position];
      Block& block = first[slot / Block::kSize];
      block.los[slot % Block::kSize] = static_cast<std::int16_t>(lo);
      // The sign of the difference makes a mask. A comparison would become a branch, and a hard one to predict.
      const std::int64_t ends_within = std::bit_cast<std::int64_t>(hi - ceiling) >> 63;
      block.his[slot % Block::kSize] = static_cast<std::int16_t>(cell_of(hi) | (kAfter & ~ends_within));
      block.ids[slot++ % Block::kSize] = intervals.ids[position];
    };
    for (std::uint32_t position = own(w).begin; position < own(w).end; ++position) {
      const double lo = intervals.los[position];
      store(position, lo <= floor ? kBefore : static_cast<int>(cell_of(lo)));
    }
    for (const std::uint32_t position : slice(carried_, carried(w))) store(position, kBefore);
    ops.add(slot);
  }

  WindowGrid grid_;

  // These four have one entry for each window, and one more that closes the last window. They are separate arrays
  // because a query mostly reads just the first two.
  RankIndex bounds_;
  Buffer<std::uint32_t> first_block_;
  Buffer<std::uint32_t> first_own_;
  Buffer<std::uint32_t> first_carried_;

  Buffer<std::uint32_t> carried_;  // The positions of the carried intervals, window by window.
  Buffer<Block> blocks_;
};

}  // namespace geobound::detail
