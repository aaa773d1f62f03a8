#include "geobound/algorithms/windowing/tuned/hybrid_window_tree.hpp"

namespace geobound {
namespace {

/// The ids below `count` that are not among the given ones.
Buffer<Id> other_ids(std::size_t count, const Buffer<Id>& ids, OperationCounter& ops) {
  if (ids.empty()) return all_ids(count, ops);
  Buffer<std::uint8_t> is_given = tabulate(count, ops, [](std::size_t /*id*/) { return std::uint8_t{0}; });
  parallel_for(ids.size(), ops, [&](std::size_t i) { is_given[ids[i]] = 1; });
  return ids_where(count, ops, [&](Id id) { return is_given[id] == 0; });
}

std::vector<detail::LongSegmentTree> trees_by_octant(std::span<const Segment> segments, const Buffer<Id>& ids,
                                                     OperationCounter& ops) {
  constexpr std::size_t kOctants = 4;
  if (ids.empty()) return {};
  const auto octants =
      tabulate(ids.size(), ops, [&](std::size_t i) { return detail::Octant::of(segments[ids[i]]).number(); });
  std::vector<detail::LongSegmentTree> trees(kOctants);
  parallel_tasks(kOctants, ops, [&](std::size_t tree, OperationCounter& branch) {
    Buffer<Id> own = ids_where(ids.size(), branch, [&](Id i) { return octants[i] == tree; });
    parallel_for(own.size(), branch, [&](std::size_t i) { own[i] = ids[own[i]]; });
    if (!own.empty()) trees[tree] = detail::LongSegmentTree(segments, std::move(own), branch);
  });
  std::erase_if(trees, [](const detail::LongSegmentTree& tree) { return tree.size() == 0; });
  return trees;
}

}  // namespace

void HybridWindowTree::build(std::span<const Segment> segments, Buffer<Id> long_ids, OperationCounter& ops) {
  short_ = detail::ShortSegmentTree(segments, other_ids(segments.size(), long_ids, ops), ops);
  if (!short_.overlaps_little(ops)) {
    short_ = {};
    long_ids = all_ids(segments.size(), ops);
  }
  long_ = trees_by_octant(segments, long_ids, ops);
  const auto largest = std::ranges::max_element(long_, {}, &detail::LongSegmentTree::size);
  largest_ = long_.empty() || largest->size() <= short_.size() ? long_.size() : largest - long_.begin();
}

}  // namespace geobound
