/// The default for point location. Whether a region contains a point does not depend on the other regions, so each
/// region goes to the first of three indexes that takes it, and a query asks all three:
///
/// - a uniform grid takes the regions that span few cells, none of which holds many other regions;
/// - a tree of bounding boxes takes regions of any size and spacing, where it can prove that few boxes overlap;
/// - a partition tree takes the rest, cut into trapezoids. These include intricate outlines, such as a comb.
///
/// The first two find at most a constant number of regions, and each of these takes a constant time to test. None of
/// the three minds regions that cross each other.
#pragma once

#include "geobound/algorithms/base/query/seed.hpp"
#include "geobound/algorithms/location/detail/box_grid.hpp"
#include "geobound/algorithms/location/detail/piece_index.hpp"
#include "geobound/algorithms/location/detail/sparse_box_tree.hpp"

namespace geobound {

/// Reports the labels of the regions that contain a point. The rings with one label form a region by the even-odd rule,
/// and a region includes its boundary. Rings may cross and overlap.
///
/// Requires: finite coordinates.
/// Throws: std::invalid_argument for a label above kMaxLabel. LimitExceeded if there are too many corners, or if the
/// memory limit is reached.
/// Bounds: space O(n), build O(n log n). A query takes O(log n + k) in the first two indexes, and O(n^0.936 + k) in the
/// third. That bound holds up to rounding, as detail/volume_tree.hpp explains. A region of s sides that touches or
/// crosses itself can add O(s^0.936) whenever the point is in its box. Nothing is random, so the seed has no effect.
///
/// Example:
///
///     const std::vector<Ring> rings{{.label = 7, .corners = {{0, 0}, {4, 0}, {0, 4}}},
///                                   {.label = 8, .corners = {{4, 0}, {4, 4}, {0, 4}}}};
///     const HybridLocator locator(rings);
///     std::vector<Id> found;
///     locator.report({1, 1}, [&](Id label) { found.push_back(label); });
///     assert(found == std::vector<Id>{7});
class HybridLocator {
 public:
  template <Counter C = NoCounter>
  explicit HybridLocator(std::span<const Ring> rings, Seed /*seed*/ = {}, C&& ops = {}) {
    const detail::RegionList list(rings, detail::RegionList::ExpectSorted(), ops);
    const auto cut = [&](std::span<const Region> regions) {
      count_into(ops, [&](OperationCounter& own) { pieces_ = detail::PieceIndex(regions, own); });
    };
    do_boxes_pile_up(list.regions(), ops) ? cut(list.regions()) : cut(index_by_boxes(list.regions(), ops));
  }

  template <Counter C = NoCounter>
  void report(const Point2& point, IdSink auto&& sink, C&& ops = {}) const {
    report_group({&point, 1}, sink, ops, [](std::size_t /*query*/) {});
  }

  void report_batch(std::span<const Point2> points, AnswerList& answers, Counter auto& ops) const {
    for_each_group(points, [&](std::size_t /*offset*/, std::span<const Point2> group) {
      report_group(group, answers, ops, [&](std::size_t /*query*/) { answers.end_answer(); });
    });
  }

  void count_batch(std::span<const Point2> points, std::span<std::size_t> counts, Counter auto& ops) const {
    std::size_t count = 0;
    const auto tally = [&](Id /*label*/) { ++count; };
    for_each_group(points, [&](std::size_t offset, std::span<const Point2> group) {
      report_group(group, tally, ops, [&](std::size_t i) { counts[offset + i] = std::exchange(count, 0); });
    });
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(table_, grid_, tree_, pieces_); }

 private:
  /// Whether the boxes of so many sampled pairs meet that it would be a waste to offer them to the first two indexes.
  template <Counter C>
  static bool do_boxes_pile_up(std::span<const Region> regions, C& ops) {
    const auto meet = [&](std::size_t i, std::size_t j) {
      ops.add(side_count(regions[i]) + side_count(regions[j]));
      return intersects(bounds_of(regions[i]), bounds_of(regions[j]));
    };
    return regions.size() > detail::SparseBoxTree::kMostFound &&
           detail::count_sampled_pairs(regions.size(), detail::kSampledPairs, ops, meet) > detail::kSampledPairs / 3;
  }

  /// Builds the grid and the tree of boxes, and returns the regions that neither takes.
  Buffer<Region> index_by_boxes(std::span<const Region> regions, Counter auto& ops) {
    Buffer<Id> handles;
    table_ = detail::RegionTable(regions, handles, ops, detail::RegionTable::Scribbles::kLeaveOut);
    const auto is_intricate = [&](Id handle) { return table_.has_strips() && table_.is_intricate(handle); };
    const auto box_of = [&](Id handle) { return table_.bounds(handle); };
    Buffer<Id> rest = ids_where(handles, ops, std::not_fn(is_intricate));
    grid_ = detail::BoxGrid(rest, box_of, ops);
    tree_ = detail::SparseBoxTree(rest, box_of, ops);
    const Buffer<Id> intricate = ids_where(handles, ops, is_intricate);
    rest.insert(rest.end(), intricate.begin(), intricate.end());
    if (rest.size() == regions.size()) table_ = {};
    ops.add(rest.size() * std::bit_width(handles.size()));
    return tabulate(rest.size(), ops, [&](std::size_t i) {
      return regions[std::ranges::lower_bound(handles, rest[i]) - handles.begin()];
    });
  }

  /// Reports the answers of at most kGroupSize points, and calls done(i) after those of point i.
  void report_group(std::span<const Point2> points, IdSink auto& sink, Counter auto& ops, const auto& done) const {
    detail::CandidateList<detail::BoxGrid::kMostInCell> in_grid;
    detail::CandidateList<detail::SparseBoxTree::kMostFound> in_tree;
    grid_.find(points, in_grid, ops);
    tree_.find(points, in_tree, ops);
    std::array found{table_.keep_containing(in_grid.all(), points, ops),
                     table_.keep_containing(in_tree.all(), points, ops)};
    std::size_t next = 0;
    const auto finish_before = [&](std::size_t end) {
      for (; next < end; ++next, ops.add()) {
        for (std::span<const detail::Candidate>& list : found) detail::report_leading(list, next, sink);
        done(next);
      }
    };
    pieces_.find(points, ops, [&](std::span<const detail::Candidate> answers) {
      while (!answers.empty()) {
        finish_before(answers.front().point);
        detail::report_leading(answers, next, sink);
      }
    });
    finish_before(points.size());
  }

  detail::RegionTable table_;
  detail::BoxGrid grid_;
  detail::SparseBoxTree tree_;
  detail::PieceIndex pieces_;
};

}  // namespace geobound
