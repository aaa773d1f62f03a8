/// Turns a Location into the labels of the regions that contain the point. For each edge it stores the set of regions
/// just above that edge. Going up across an edge enters or leaves every region that has the edge as a side an odd
/// number of times, so each set follows from the set of the edge below. A point on an edge or a vertex also belongs to
/// the owners of that edge or vertex: the regions that have it on their boundary.
#pragma once

#include "geobound/algorithms/base/query/sink.hpp"
#include "geobound/algorithms/base/released_names.hpp"
#include "geobound/algorithms/location/detail/label_sets.hpp"
#include "geobound/algorithms/location/detail/ring_edges.hpp"

namespace geobound::detail {

class FaceLabels {
 public:
  FaceLabels() = default;

  /// The edges must be clean, and none may have zero length.
  FaceLabels(const RingEdges& edges, Counter auto& ops)
      : edge_owners_(
            edges.sides().size(), ops, [&](Id i) { return std::bit_cast<std::uint64_t>(edges.sides()[i].edge); },
            [&](Id i) { return edges.sides()[i].label; }),
        vertex_owners_(
            edges.corner_count(), ops, [&](Id i) { return edges.corner_vertex(i); },
            [&](Id i) { return edges.corner_label(i); }),
        above_(edges.below.size()) {
    for (std::size_t edge = 0; edge < above_.size(); ++edge) {
      above_[edge] = across(edges.sides_of(edge), above(edges.below[edge]), ops);
    }
    sets_.shrink_to_fit();
  }

  void prefetch(const Location& location) const {
    if (location.below != kNoId) prefetch_line(&above_[location.below]);
  }

  void report(const Location& location, IdSink auto& sink, Counter auto& ops) const {
    std::span<const Id> owners;
    if (location.on_edge) owners = edge_owners_[location.below];
    if (location.vertex != kNoId) owners = vertex_owners_[location.vertex];
    for (const Id label : owners) sink(label);
    ops.add(owners.size());
    sets_.for_each(above(location.below), [&](Id label) {
      if (!std::ranges::binary_search(owners, label)) sink(label);
      ops.add();
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(edge_owners_, vertex_owners_, above_, sets_); }

 private:
  /// For each edge or vertex, the distinct labels of its rings, ascending.
  class OwnerLists {
   public:
    OwnerLists() = default;

    /// Takes the pairs (item_of(i), label_of(i)), where an item is an edge or a vertex. The pairs of one item must be
    /// consecutive and ascend by label. Items are numbered in the order in which they appear.
    OwnerLists(std::size_t pairs, Counter auto& ops, const auto& item_of, const auto& label_of) {
      const auto items = tabulate(pairs, ops, item_of);
      const auto labels = tabulate(pairs, ops, label_of);
      const Buffer<Id> distinct =
          run_starts(pairs, ops, [&](Id i) { return items[i - 1] != items[i] || labels[i - 1] != labels[i]; });
      labels_ = tabulate(distinct.size() - 1, ops, [&](std::size_t i) { return labels[distinct[i]]; });
      starts_ = run_starts(labels_.size(), ops, [&](Id i) { return items[distinct[i - 1]] != items[distinct[i]]; });
    }

    std::span<const Id> operator[](Id item) const {
      return {labels_.data() + starts_[item], labels_.data() + starts_[item + 1]};
    }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(starts_, labels_); }

   private:
    Buffer<Id> starts_;
    Buffer<Id> labels_;
  };

  [[nodiscard]] LabelSets::Set above(Id edge) const { return edge == kNoId ? LabelSets::kEmpty : above_[edge]; }

  /// The set above an edge with these sides, given the set below it. Labels are removed before others are added. If no
  /// regions overlap, a set then never has two labels, and so takes no memory in LabelSets.
  LabelSets::Set across(std::span<const RingEdges::Side> sides, LabelSets::Set before, Counter auto& ops) {
    LabelSets::Set after = before;
    for (const bool leaving : {true, false}) {
      for (const RingEdges::Side& side : sides) {
        if (sets_.contains(before, side.label) == leaving) after = sets_.toggled(after, side.label, ops);
      }
    }
    return after;
  }

  OwnerLists edge_owners_;
  OwnerLists vertex_owners_;
  Buffer<LabelSets::Set> above_;
  LabelSets sets_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::FaceLabels);
