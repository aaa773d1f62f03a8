#include "geobound/algorithms/location/detail/piece_index.hpp"

namespace geobound::detail {

PieceIndex::PieceIndex(std::span<const Region> regions, OperationCounter& ops) {
  if (regions.empty()) return;
  // Each task cuts a block of regions into a list of its own. One more list has the boxes of those that were not cut.
  const std::size_t block = ceil_div(regions.size(), 64);
  std::vector<Buffer<Trapezoid>> lists(ceil_div(regions.size(), block));
  Buffer<std::uint8_t> is_cut(regions.size());
  parallel_blocks(regions.size(), block, ops, [&](std::size_t begin, std::size_t end, OperationCounter& branch) {
    Buffer<Trapezoid> list;
    list.reserve(2 * (end - begin));
    for (std::size_t i = begin; i < end; ++i) is_cut[i] = cut_into_trapezoids(regions[i], list, branch) ? 1 : 0;
    lists[begin / block] = std::move(list);
  });
  lists.push_back(store_whole(regions_where(regions, ops, [&](Id i) { return is_cut[i] == 0; }), ops));

  Buffer<std::size_t> starts = tabulate(lists.size(), ops, [&](std::size_t i) { return lists[i].size(); });
  Buffer<Outline> outlines(checked_object_count(prefix_sums(starts, ops)));
  parallel_tasks(lists.size(), ops, [&](std::size_t list, OperationCounter& branch) {
    parallel_for(lists[list].size(), branch,
                 [&](std::size_t i) { std::construct_at(&outlines[starts[list] + i], lists[list][i]); });
  });
  tree_ = VolumeTree(outlines, 0, ops);

  // Only the order of the outlines is still needed, so the leaves can have their memory. The last leaf is filled up.
  static constexpr Trapezoid kNowhere{{kInfinity, 0}, {-kInfinity, 0}, {}, {}, 0, false, false};
  const Buffer<const Trapezoid*> order =
      tabulate(ceil_div(outlines.size(), kChildren) * kChildren, ops,
               [&](std::size_t i) { return i < outlines.size() ? outlines[i].source : &kNowhere; });
  Buffer<Outline>().swap(outlines);
  leaves_.resize(order.size() / kChildren);
  parallel_for(order.size(), ops, [&](std::size_t i) {
    prefetch(order[std::min(i + 2 * kChildren, order.size() - 1)]);
    leaves_[i / kChildren].set(i % kChildren, *order[i]);
  });
}

Buffer<Trapezoid> PieceIndex::store_whole(std::span<const Region> regions, OperationCounter& ops) {
  table_ = RegionTable(regions, handles_, ops, RegionTable::Scribbles::kLeaveOut);
  const Buffer<Id> intricate = ids_where(regions.size(), ops, [&](Id i) { return table_.is_intricate(handles_[i]); });
  sides_.resize(intricate.empty() ? 0 : regions.size());
  parallel_tasks(intricate.size(), ops, [&](std::size_t i, OperationCounter& branch) {
    Sides& sides = sides_[intricate[i]];
    sides.grid = SideGrid(regions[intricate[i]], branch);
    if (sides.grid.empty()) sides.tree = SideTree(regions[intricate[i]], branch);
  });
  return tabulate(regions.size(), ops, [&](std::size_t i) {
    const bool has_grid = !sides_.empty() && !sides_[i].grid.empty();
    const auto [lo, hi] = has_grid ? sides_[i].grid.bounds() : bounds_of(regions[i]);
    return Trapezoid{lo, hi, {lo, {hi[0], lo[1]}}, {{lo[0], hi[1]}, hi}, static_cast<Id>(kWhole + i), true, true};
  });
}

}  // namespace geobound::detail
