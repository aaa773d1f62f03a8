/// Sets of labels that share their memory, as persistent Patricia trees (Okasaki and Gill 1998): binary tries on the
/// bits of the labels, without nodes that have only one child. A change copies one path and leaves the old set intact.
/// Neighbouring faces of a map differ by a few labels, so n nested regions take O(n log n) space where plain lists
/// would take O(n²). A set of one label takes no memory beyond its handle.
#pragma once

#include <array>
#include <bit>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/algorithms/base/query/counter.hpp"
#include "geobound/algorithms/base/released_names.hpp"

namespace geobound::detail {

class LabelSets {
 public:
  /// The handle of a set: 0 is the empty set, 2 l + 1 is the set with only the label l, and 2 i + 2 is branches_[i].
  using Set = std::uint32_t;
  static constexpr Set kEmpty = 0;

  /// The set with the label added or, if it was there, removed. The old set stays valid.
  Set toggled(Set set, Id label, Counter auto& ops) {
    ops.add();
    const Set single = 2 * label + 1;
    if (set == kEmpty) return single;
    if (set == single) return kEmpty;
    Branch node = is_single(set) ? Branch{set / 2, 0, {}} : branch(set);
    if (const Id bit = std::bit_floor(node.member ^ label); bit > node.bit) {
      return add({label, bit, (label & bit) != 0 ? std::array{set, single} : std::array{single, set}});
    }
    const std::size_t side = (label & node.bit) != 0 ? 1 : 0;
    node.children[side] = toggled(node.children[side], label, ops);
    return node.children[side] == kEmpty ? node.children[1 - side] : add(node);
  }

  [[nodiscard]] bool contains(Set set, Id label) const {
    while (set != kEmpty && !is_single(set)) set = branch(set).children[(label & branch(set).bit) != 0 ? 1 : 0];
    return set == 2 * label + 1;
  }

  /// Calls visit(label) in ascending order, in O(1) time per label.
  template <class Visit>
  void for_each(Set set, const Visit& visit) const {
    for (; set != kEmpty && !is_single(set); set = branch(set).children[1]) for_each(branch(set).children[0], visit);
    if (set != kEmpty) visit(set / 2);
  }

  void shrink_to_fit() { branches_.shrink_to_fit(); }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(branches_); }

 private:
  /// A set of two or more labels. `bit` is a mask for the highest bit in which they differ, and that bit selects the
  /// child. In all higher bits they agree with `member`.
  struct Branch {
    Id member;
    Id bit;
    std::array<Set, 2> children;
  };

  static bool is_single(Set set) { return set % 2 == 1; }
  [[nodiscard]] const Branch& branch(Set set) const { return branches_[set / 2 - 1]; }

  Set add(const Branch& node) {
    branches_.push_back(node);
    if (branches_.size() >> 31 != 0) throw LimitExceeded("the regions overlap in more than 2^31 ways");
    return static_cast<Set>(2 * branches_.size());
  }

  Buffer<Branch> branches_;
};

}  // namespace geobound::detail

GEOBOUND_RELEASED_NAMES(detail::LabelSets);
