/// A layered range tree (Willard 1978) on ranks, which reports the points in boxes. A node is a vertical slab with its
/// points sorted by y, and has 64 children, so a million points need only three levels. A query stops descending as
/// soon as it is cheaper to filter a slab's points with SIMD.
///
/// On each level, only the two slabs at the sides of a box hold points that are not answers. Each of the two costs
/// O(1): it has 64 children, and is filtered only if at most 1,024 of its points are in the box's y-range, or at most
/// 128 for each answer that it is known to hold. So a query takes O(log n + k).
#pragma once

#include <bit>
#include <numeric>

#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/ranges/detail/prefetching.hpp"
#include "geobound/algorithms/ranges/detail/slab_level.hpp"

namespace geobound::detail {

class SlabLayers {
 public:
  SlabLayers() = default;

  /// Takes the x-ranks and the ids of the points in order of y.
  SlabLayers(Buffer<std::uint32_t> x_ranks, Buffer<Id> ids, Counter auto& ops) {
    const unsigned bits = std::countr_zero(std::bit_ceil(ids.size()));
    levels_.emplace_back(std::move(x_ranks), std::move(ids), bits);
    while (levels_.back().slab_bits() > SlabLevel::kLeafBits) levels_.push_back(levels_.back().split(ops));
  }

  /// Reports a group of boxes, and calls end_answer() after each. They descend together, a level at a time, so that
  /// their cache misses overlap.
  void report(std::span<const RankBox<2>> group, IdSink auto& sink, Counter auto& ops, const auto& end_answer) const {
    std::array<Agenda, 2> agendas;
    Agenda* current = agendas.data();
    Agenda* next = current + 1;
    for (std::uint32_t i = 0; i < group.size(); ++i) {
      Part whole{i, 0, group[i][0], group[i][1], Step::kDescend};
      if (whole.ranks.empty() || whole.positions.empty()) continue;
      whole.step = best_step(whole);
      add(whole, *current);
    }
    for (std::size_t depth = 1; depth < levels_.size() && current->descends; ++depth) {
      descend(*current, *next, ops);
      std::swap(current, next);
    }
    for (std::size_t query = 0, i = 0; query < group.size(); ++query) {
      for (; i < current->size && current->parts[i].query == query; ++i) {
        report_part(current->parts[i], sink, ops);
      }
      end_answer();
    }
  }

  /// The x-ranks of all points, in order of y.
  [[nodiscard]] std::span<const std::uint32_t> x_ranks() const { return levels_[0].x_ranks(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(levels_); }

 private:
  /// Filtering this many points costs about as much as stepping into one child.
  static constexpr std::uint32_t kFilterPerChild = 128;
  /// A box may meet many children and find points in few, so at first no more than this many are reckoned with.
  static constexpr std::uint32_t kMostChildrenAssumed = 8;

  enum class Step : std::uint8_t { kTakeAll, kFilter, kDescend };

  /// The part of a query that falls in one slab. Its answers are the points at `positions` (those within the query's
  /// y-range) whose x-ranks are in `ranks`.
  struct Part {
    std::uint32_t query;
    std::uint32_t depth;
    IndexRange ranks;
    IndexRange positions;
    Step step;
  };

  /// The piece of a part in one child, and how many points at the part's positions belong to children further left.
  struct Child {
    Part part;
    std::uint32_t to_the_left;
  };

  /// The parts that a group of queries has yet to handle, in the order of the queries.
  struct Agenda {
    static constexpr std::size_t kCapacity = 8 * kGroupSize;

    std::array<Part, kCapacity> parts;
    std::size_t size = 0;
    bool descends = false;
  };

  [[nodiscard]] std::uint32_t children_met(const Part& part) const {
    const unsigned bits = levels_[part.depth].child_bits();
    return ((part.ranks.end - 1) >> bits) - (part.ranks.begin >> bits) + 1;
  }

  [[nodiscard]] Step best_step(const Part& part) const {
    const SlabLevel& level = levels_[part.depth];
    if (level.starts_slab(part.ranks) && level.ends_slab(part.ranks)) return Step::kTakeAll;
    if (!level.has_children()) return Step::kFilter;
    const std::uint32_t children = std::min(children_met(part), kMostChildrenAssumed);
    return part.positions.size() <= kFilterPerChild * children ? Step::kFilter : Step::kDescend;
  }

  /// Steps into the child that holds `x_rank`.
  [[nodiscard]] Child step_into(const Part& part, std::uint32_t x_rank, Counter auto& ops) const {
    ops.add();
    const SlabLevel& level = levels_[part.depth];
    const std::uint32_t child = x_rank >> level.child_bits() << level.child_bits();
    const IndexRange ranks{std::max(part.ranks.begin, child),
                           std::min(part.ranks.end, child + (1U << level.child_bits()))};
    const auto [positions, to_the_left] = level.descend(part.positions, x_rank);
    return {{part.query, part.depth + 1, ranks, positions, Step::kTakeAll}, to_the_left};
  }

  [[nodiscard]] static std::uint32_t points_between(const Child& left, const Child& right) {
    return right.to_the_left - left.to_the_left - left.part.positions.size();
  }

  /// Visits the non-empty pieces of a part in its children. The leftmost and the rightmost child come first, because
  /// they tell how many answers lie between them. If those are many, the part itself is visited, to be filtered.
  void expand(const Part& part, Counter auto& ops, const auto& visit) const {
    const auto visit_side = [&](Part side) {
      if (side.positions.empty()) return;
      side.step = best_step(side);
      visit(side);
    };
    // A side of the box that cuts through the slab is tried first. If no points lie beyond its child, that is all.
    const bool from_right = levels_[part.depth].starts_slab(part.ranks);
    const Child near = step_into(part, from_right ? part.ranks.end - 1 : part.ranks.begin, ops);
    const std::uint32_t to_the_right = part.positions.size() - near.to_the_left - near.part.positions.size();
    if (children_met(part) == 1 || (from_right ? near.to_the_left : to_the_right) == 0) return visit_side(near.part);
    const Child far = step_into(part, from_right ? part.ranks.begin : part.ranks.end - 1, ops);
    const Child& first = from_right ? far : near;
    const Child& last = from_right ? near : far;
    if (part.positions.size() <= kFilterPerChild * std::min(children_met(part) - 2, points_between(first, last)))
      return visit(Part{part.query, part.depth, part.ranks, part.positions, Step::kFilter});
    visit_side(first.part);
    visit_side(last.part);
    if (points_between(first, last) > 0) visit_between(part, first, last, ops, visit);
  }

  /// Finds the non-empty children between two others by bisection. There must be at least one.
  void visit_between(const Part& part, const Child& left, const Child& right, Counter auto& ops,
                     const auto& visit) const {
    const Child middle = step_into(part, std::midpoint(left.part.ranks.end, right.part.ranks.begin), ops);
    if (points_between(left, middle) > 0) visit_between(part, left, middle, ops, visit);
    if (!middle.part.positions.empty()) visit(middle.part);
    if (points_between(middle, right) > 0) visit_between(part, middle, right, ops, visit);
  }

  /// Adds a part to an agenda, and prefetches the memory that its step will read.
  void add(const Part& part, Agenda& agenda) const {
    agenda.parts[agenda.size++] = part;
    agenda.descends |= part.step == Step::kDescend;
    const SlabLevel& level = levels_[part.depth];
    if (level.ids().size() <= kMostPointsInCache) return;
    if (part.step == Step::kDescend) {
      for (const std::uint32_t position : {part.positions.begin, part.positions.end})
        level.prefetch_descent(position, part.ranks);
      return;
    }
    if (part.step == Step::kFilter) prefetch_start(slice(level.x_ranks(), part.positions));
    prefetch_start(slice(level.ids(), part.positions));
  }

  /// Takes an agenda one level down. If a part's children might not fit, the part is kept whole, and report_part()
  /// descends from it at the end.
  void descend(const Agenda& current, Agenda& next, Counter auto& ops) const {
    next.size = 0;
    next.descends = false;
    ops.add(current.size);
    for (std::size_t i = 0; i < current.size; ++i) {
      const Part& part = current.parts[i];
      const std::size_t spare = Agenda::kCapacity - next.size - (current.size - i - 1);
      if (part.step == Step::kDescend && children_met(part) <= spare) {
        expand(part, ops, [&](const Part& piece) { add(piece, next); });
      } else {
        next.parts[next.size++] = part;
      }
    }
  }

  template <class Sink, Counter C>
  void report_part(const Part& part, Sink& sink, C& ops) const {
    if (part.step == Step::kDescend)
      return expand(part, ops, [&](const Part& piece) { report_part(piece, sink, ops); });
    const SlabLevel& level = levels_[part.depth];
    ops.add(part.positions.size());
    if (part.step == Step::kTakeAll) return emit_all(sink, slice(level.ids(), part.positions));
    emit_selected(sink, part.positions.begin, part.positions.end,
                  [&](std::size_t at, std::size_t count, Id* out) { return level.select(at, count, part.ranks, out); });
  }

  std::vector<SlabLevel> levels_;
};

}  // namespace geobound::detail
