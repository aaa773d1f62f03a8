/// The tuned structure for segments in a window. Bounding boxes are the quickest index for a segment that is about as
/// long as the gaps between its neighbours, and useless for one that passes hundreds of them. So the short segments go
/// into a tree of boxes, and the long ones into segment trees with ordered lists.
/// Space O(n) for the short ones and O(n log n) for the long; build O(n log n). A query takes O(log² n + k) on the long
/// ones, if they are clean or all axis-parallel, and about O(sqrt n + k) at worst on the short ones.
#pragma once

#include "algorithms/core/sampling.hpp"
#include "algorithms/ranges/slab_tree.hpp"
#include "algorithms/windowing/bounding_box_index.hpp"
#include "algorithms/windowing/clean_window_tree.hpp"

namespace geobound {

class HybridWindowTree {
 public:
  /// A segment is long if the square around it holds the centres of about this many others.
  static constexpr std::size_t kDefaultCrowd = 256;

  template <Counter C = NoCounter>
  explicit HybridWindowTree(std::span<const Segment> segments, C&& ops = {}, std::size_t crowd = kDefaultCrowd)
      : HybridWindowTree(segments, put_in_order(segments, find_long(segments, crowd, ops), ops), ops) {}

  template <Counter C = NoCounter>
  void report(const Box2& window, IdSink auto&& sink, C&& ops = {}) const {
    long_.report(window, sink, ops);
    short_.report(window, sink, ops);
  }

  template <Counter C = NoCounter>
  void report_batch(std::span<const Box2> windows, AnswerList& answers, C&& ops = {}) const {
    for_each_group(windows, [&](std::size_t /*offset*/, std::span<const Box2> group) {
      short_.report_group(group, answers, ops, [&](std::size_t query) {
        long_.report(group[query], answers, ops);
        answers.end_answer();
      });
    });
  }

  template <Counter C = NoCounter>
  [[nodiscard]] std::size_t count(const Box2& window, C&& ops = {}) const {
    std::size_t total = 0;
    count_batch({&window, 1}, {&total, 1}, ops);
    return total;
  }

  template <Counter C = NoCounter>
  void count_batch(std::span<const Box2> windows, std::span<std::size_t> counts, C&& ops = {}) const {
    short_.count_batch(windows, counts, ops);
    for (std::size_t query = 0; query < windows.size(); ++query) {
      const auto tally = [&](Id /*id*/) { ++counts[query]; };
      long_.report(windows[query], tally, ops);
    }
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(long_, short_); }

 private:
  HybridWindowTree(std::span<const Segment> segments, const detail::SweptSegments& swept, Counter auto& ops)
      : long_(segments, swept, ListOrder::kKeepOne, ops) {
    Buffer<std::uint8_t> is_long(segments.size(), 0);
    for (const Id id : swept.bottom_to_top) is_long[id] = 1;
    short_ = BoundingBoxIndex(segments, ids_where(segments.size(), ops, [&](Id id) { return is_long[id] == 0; }), ops);
  }

  /// Judges by a sample of the centres. The choice affects speed only, so rounding does no harm.
  static Buffer<Id> find_long(std::span<const Segment> segments, std::size_t crowd, Counter auto& ops) {
    constexpr std::size_t kSampledCrowd = 6;
    const auto centre = [](const Segment& s) {
      return Point2{s.from[0] / 2 + s.to[0] / 2, s.from[1] / 2 + s.to[1] / 2};
    };
    const auto square = [&](const Segment& s) {
      const double radius = std::max(std::abs(s.from[0] / 2 - s.to[0] / 2), std::abs(s.from[1] / 2 - s.to[1] / 2));
      const auto [x, y] = centre(s);
      return Box2{{x - radius, y - radius}, {x + radius, y + radius}};
    };
    const std::size_t stride = std::max<std::size_t>(1, crowd / kSampledCrowd);
    const std::size_t samples = segments.size() / stride;
    const auto sampled = [&](std::size_t i) { return centre(segments[sample_position(i, samples, segments.size())]); };
    const SlabTree sample(tabulate(samples, ops, sampled), ops);
    Buffer<std::size_t> neighbours(segments.size());
    parallel_blocks(segments.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      std::vector<Box2> squares(end - begin);
      std::ranges::transform(segments.subspan(begin, squares.size()), squares.begin(), square);
      sample.count_batch(squares, std::span(neighbours).subspan(begin, squares.size()), branch);
    });
    Buffer<Id> ids =
        ids_where(segments.size(), ops, [&](Id id) { return neighbours[id] >= std::min(crowd, kSampledCrowd); });
    if (ids.size() <= crowd) ids.clear();  // So few are tested sooner than a second structure is searched.
    return ids;
  }

  /// Horizontal and vertical segments never share a list, so they may cross, and sorting replaces the sweeps.
  static detail::SweptSegments put_in_order(std::span<const Segment> segments, const Buffer<Id>& ids,
                                            Counter auto& ops) {
    if (!std::ranges::all_of(ids, [&](Id id) { return is_axis_parallel(segments[id]); })) {
      return detail::sweep_both_ways(segments, ids, ListOrder::kKeepOne, ops);
    }
    const auto sorted_by = [&](std::size_t axis) {
      return std::get<1>(distribution_sort(
          ids.size(), ops, [&](std::size_t i) { return segments[ids[i]].from[axis]; }, element_of(ids)));
    };
    return {sorted_by(1), sorted_by(0), {}};
  }

  detail::CleanWindowTree<SlabTree, true> long_;
  BoundingBoxIndex short_;
};

}  // namespace geobound
