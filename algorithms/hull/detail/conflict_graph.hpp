/// The conflict graph of the tuned IncrementalHull. A point's turn is its position in the order of insertion.
///
/// Each facet lists all the points that see it. A point, however, lists only the facets that no earlier point sees.
/// That is enough: any other facet that the point sees is deleted by an earlier point before its own turn comes.
#pragma once

#include <bit>

#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/hull/detail/polytope.hpp"
#include "geobound/algorithms/hull/detail/z_order.hpp"

namespace geobound::detail {

class ConflictGraph {
 public:
  using FacetId = Polytope::FacetId;
  static constexpr std::uint32_t kNone = ~std::uint32_t{0};

  /// The polytope must still be the first tetrahedron, and must outlive the graph. input.ids[i] is the turn of point i.
  ConflictGraph(const Polytope& polytope, const ZOrdered& input, Counter auto& ops)
      : polytope_(&polytope),
        box_(input.box),
        candidates_(tabulate(input.ids.size(), ops,
                             [&](std::size_t i) { return Candidate{input.points[i], input.ids[i], 0}; })),
        points_(input.ids.size()) {
    facets_.reserve(2 * points_.size());
    const Buffer<Id> all = all_ids(points_.size(), ops);
    for (FacetId facet = 0; facet < 4; ++facet) {
      make_room(all.size(), ops);
      add_node(facet, all, {}, ops);
    }
  }

  /// The point with the earliest turn among those that see the facet, or kNone if no point sees it.
  [[nodiscard]] Id earliest_point(FacetId facet) const { return facets_[facet].earliest; }

  /// Returns a point that must be inserted before this one, or kNone. That is an earlier point that sees a facet next
  /// to one of the facets that this point lists. Facets that pass this check are not checked again.
  Id earlier_neighbour(Id point, Counter auto& ops) {
    PointNode& node = points_[point];
    const Id turn = candidates_[point].turn;
    while (node.unchecked != kNone) {
      const FacetId facet = node.unchecked;
      if (const FacetId next = facets_[facet].next; next != kNone) {
        prefetch(&facets_[next]);
        polytope_->prefetch_facet(next);
      }
      const auto other =
          polytope_->find_neighbour(facet, counted([&](FacetId it) { return facets_[it].turn < turn; }, ops));
      if (other) return earliest_point(*other);
      node.unchecked = std::exchange(facets_[facet].next, std::exchange(node.checked, facet));
    }
    return kNone;
  }

  /// Moves the facets that the point sees into `visible`, and removes the point from their lists. earlier_neighbour()
  /// must have returned kNone for the point.
  void take_visible(Id point, std::vector<FacetId>& visible) {
    visible.clear();
    for (FacetId facet = std::exchange(points_[point].checked, kNone); facet != kNone; facet = facets_[facet].next) {
      visible.push_back(facet);
      prefetch_list(facet);
      ++facets_[facet].begin;
      --facets_[facet].size;
    }
  }

  /// Finds the conflicts of a new facet. A point that sees it saw one of the two facets that met in its horizon edge.
  void add_facet(const Polytope::Created& created, Counter auto& ops) {
    make_room(std::size_t{facets_[created.removed].size} + facets_[created.neighbour].size, ops);
    add_node(created.facet, points_of(created.removed), points_of(created.neighbour), ops);
  }

  void prefetch_list(FacetId facet) const { prefetch_line(arcs_.data() + facets_[facet].begin); }

  void remove_facet(FacetId facet) { facets_[facet].size = 0; }

 private:
  /// The heads of two linked lists of the point's facets: those that earlier_neighbour() has yet to check, and the
  /// rest.
  struct PointNode {
    FacetId unchecked = kNone;
    FacetId checked = kNone;
  };

  using Candidate = simd::ListedPoint;

  struct FacetNode {
    std::size_t begin;  // Where its list of points starts in arcs_. The earliest point comes first.
    std::uint32_t size;
    Id earliest;
    Id turn;       // The turn of the earliest point.
    FacetId next;  // The next facet in the linked list of the earliest point.
  };

  [[nodiscard]] std::span<const Id> points_of(FacetId facet) const {
    return {arcs_.data() + facets_[facet].begin, facets_[facet].size};
  }

  /// Lists the points of `first` and `second` that see the facet, each once, and links the facet to the earliest of
  /// them.
  void add_node(FacetId facet, std::span<const Id> first, std::span<const Id> second, Counter auto& ops) {
    if (++lists_ == 0) {
      for (Candidate& candidate : candidates_) candidate.last_list = 0;
      ++lists_;
    }
    const Plane plane = polytope_->plane(facet);
    const simd::PlaneFilter filter = plane.filter_within(box_);
    Candidate* const all = candidates_.data();
    const std::uint32_t mark = lists_;
    Id* const list = arcs_.data() + used_;
    std::uint32_t size = 0;
    std::uint64_t earliest = ~std::uint64_t{0};  // High half: the earliest turn. Low half: its index in the list.
    const auto take = [&](Id id) {
      earliest = std::min(earliest, std::uint64_t{all[id].turn} << 32 | size);
      all[id].last_list = mark;
      list[size++] = id;
    };
    for (const std::span<const Id> ids : {first, second}) {
      for (std::size_t at = 0; at < ids.size(); at += simd::kSidesAtOnce) {
        auto [above, unsure] = test_sides_(filter, all, ids.subspan(at), mark);
        for (; unsure != 0; unsure &= unsure - 1) {
          const int bit = std::countr_zero(unsure);
          above |= std::uint64_t{plane.is_seen_from(all[ids[at + bit]].point)} << bit;
        }
        for (; above != 0; above &= above - 1) take(ids[at + std::countr_zero(above)]);
      }
    }
    ops.add(1 + first.size() + second.size());

    FacetNode node{std::exchange(used_, used_ + size), size, kNone, static_cast<Id>(earliest >> 32), kNone};
    if (size > 0) {
      std::swap(list[0], list[static_cast<std::uint32_t>(earliest)]);
      node.earliest = list[0];
      node.next = std::exchange(points_[list[0]].unchecked, facet);
    }
    if (facet >= facets_.size()) facets_.resize(facet + 1, node);
    facets_[facet] = node;
  }

  /// Makes room for `wanted` more entries in arcs_. New lists are always appended. When the array is full, the lists of
  /// the facets that still exist are copied to a second array, and the two arrays change places.
  void make_room(std::size_t wanted, Counter auto& ops) {
    if (used_ + wanted <= arcs_.size()) return;
    std::size_t live = wanted;
    for (const FacetNode& node : facets_) live += node.size;
    if (spare_.size() < 2 * (live + facets_.size())) spare_ = Buffer<Id>(3 * (live + facets_.size() + points_.size()));
    used_ = 0;
    for (FacetNode& node : facets_) {
      if (node.size > 0) std::copy_n(arcs_.data() + node.begin, node.size, spare_.data() + used_);
      node.begin = std::exchange(used_, used_ + node.size);
    }
    arcs_.swap(spare_);
    ops.add(live + facets_.size());
  }

  const Polytope* polytope_;
  simd::SideTest test_sides_ = simd::side_test();
  Box3 box_;
  Buffer<Candidate> candidates_;
  Buffer<PointNode> points_;
  Buffer<FacetNode> facets_;
  Buffer<Id> arcs_;
  Buffer<Id> spare_;
  std::size_t used_ = 0;
  std::uint32_t lists_ = 0;  // The number of the latest list; see ListedPoint::last_list.
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::ConflictGraph);
