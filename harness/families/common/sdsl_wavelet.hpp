/// SDSL's wavelet tree as a peer for points in boxes. It works in rank space, and holds a sequence: for each point in
/// the order of y, its rank in x. A box is then a stretch of that sequence and a range of values.
#pragma once

#include <atomic>
#include <sdsl/wavelet_trees.hpp>

#include "geobound/algorithms/base/arrays/distribution_sort.hpp"
#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/harness/model/declare.hpp"

namespace geobound::sdsl_peer {

/// range_search_2d finds a point's value on the way down, and then its position by a select on every level. Our values
/// are distinct and name the point, so the position is not needed. This stand-in saves the time and space of selects.
template <std::uint8_t Bit>
struct NoSelect : sdsl::select_support_scan<Bit> {
  using sdsl::select_support_scan<Bit>::select_support_scan;
  std::uint64_t operator()(std::uint64_t /*rank*/) const override { return 0; }
};

class Wavelet {
 public:
  explicit Wavelet(std::span<const Point2> points) {
    if (points.empty()) return;
    NoCounter ops;
    sorted_[0] = tabulate(points.size(), ops, [&](std::size_t i) { return points[i][0]; });
    ids_ = sort_with_order(sorted_[0], ops);
    sorted_[1] = tabulate(points.size(), ops, [&](std::size_t rank) { return points[ids_[rank]][1]; });
    tree_ = tree_of(sort_with_order(sorted_[1], ops));
  }

  void report(const Box2& box, IdSink auto&& sink) const {
    const auto [x, y] = ranks_of(box);
    if (x.empty() || y.empty()) return;
    const auto found = tree_.range_search_2d(y.begin, y.end - 1, x.begin, x.end - 1);
    for (const auto& [position, rank] : found.second) sink(ids_[rank]);
  }

  [[nodiscard]] std::size_t count(const Box2& box) const {
    const auto [x, y] = ranks_of(box);
    if (x.empty() || y.empty()) return 0;
    return count_below(y, x.end) - count_below(y, x.begin);
  }

  void report(const ThreeSided& query, IdSink auto&& sink) const { report(query.box(), sink); }
  [[nodiscard]] std::size_t count(const ThreeSided& query) const { return count(query.box()); }

 private:
  /// Plain bits, and the quickest of SDSL's rank supports.
  using Tree = sdsl::wt_int<sdsl::bit_vector, sdsl::rank_support_v<>, NoSelect<1>, NoSelect<0>>;

  /// SDSL builds from a file. This one is in SDSL's own file system in memory.
  static Tree tree_of(std::span<const std::uint32_t> sequence) {
    static std::atomic<int> files = 0;
    const std::string name = sdsl::ram_file_name("geobound-" + std::to_string(++files));
    sdsl::int_vector<32> values(sequence.size());
    std::ranges::copy(sequence, values.begin());
    sdsl::store_to_file(values, name);
    sdsl::int_vector_buffer<32> file(name);
    Tree tree(file, sequence.size());
    file.close(/*remove_file=*/true);
    return tree;
  }

  [[nodiscard]] RankBox<2> ranks_of(const Box2& box) const {
    NoCounter ops;
    return ids_.empty() ? RankBox<2>{} : positions_within(sorted_, box, ops);
  }

  /// How many values in a stretch of the sequence are less than `value`.
  [[nodiscard]] std::size_t count_below(IndexRange stretch, std::uint32_t value) const {
    if (value == 0) return 0;
    if (value == ids_.size()) return stretch.size();
    return std::get<1>(tree_.lex_count(stretch.begin, stretch.end, value));
  }

  std::array<Buffer<double>, 2> sorted_;
  Buffer<Id> ids_;  // In the order of x.
  Tree tree_;
};

template <class P>
void add_wavelet(Registry& registry) {
  add_structure<P, Wavelet>(registry, {.name = "sdsl-wavelet",
                                       .kind = Kind::kPeer,
                                       .summary = "SDSL wavelet tree wt_int over rank space",
                                       .space = "n",
                                       .build = "n log n",
                                       .query = "log n + k log n"});
}

}  // namespace geobound::sdsl_peer
