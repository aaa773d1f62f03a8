/// The outline of the points in rank space, as four staircases: the lowest and the highest point to the left of each
/// x-rank, and the same to its right. A box is cut down to the heights that the points in its x-range can have. If y
/// follows x, as in a time series, that leaves a short y-range, and no tree need be searched. Space and build O(n).
#pragma once

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound::detail {

class Staircases {
 public:
  Staircases() = default;

  /// Takes the x-ranks of the points in order of y.
  Staircases(std::span<const std::uint32_t> x_ranks, Counter auto& ops) {
    const std::size_t size = x_ranks.size();
    Buffer<std::uint32_t> y_ranks(size);
    touch_pages(std::as_writable_bytes(std::span(y_ranks)));
    parallel_for(size, ops, [&](std::size_t i) { y_ranks[x_ranks[i]] = static_cast<std::uint32_t>(i); });
    up_to_ = tabulate(ceil_div(size, kStep), ops, [&](std::size_t step) {
      IndexRange heights{y_ranks[step * kStep], 0};
      for (std::size_t i = step * kStep; i < std::min(size, (step + 1) * kStep); ++i)
        heights = joined(heights, {y_ranks[i], y_ranks[i] + 1});
      return heights;
    });
    from_ = up_to_;
    for (std::size_t step = 1; step < up_to_.size(); ++step) {
      const std::size_t mirrored = from_.size() - step;
      up_to_[step] = joined(up_to_[step], up_to_[step - 1]);
      from_[mirrored - 1] = joined(from_[mirrored - 1], from_[mirrored]);
    }
    ops.add(up_to_.size());
  }

  /// Shortens the box's y-range without losing a point. Its x-range must not be empty.
  void trim(RankBox<2>& box) const {
    auto& [xs, ys] = box;
    const IndexRange left = up_to_[(xs.end - 1) / kStep];
    const IndexRange right = from_[xs.begin / kStep];
    ys.begin = std::max({ys.begin, left.begin, right.begin});
    ys.end = std::max(ys.begin, std::min({ys.end, left.end, right.end}));
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(up_to_, from_); }

 private:
  static constexpr std::size_t kStep = 32;  // A step is this many x-ranks wide.

  static IndexRange joined(IndexRange a, IndexRange b) { return {std::min(a.begin, b.begin), std::max(a.end, b.end)}; }

  Buffer<IndexRange> up_to_;  // The y-ranks spanned by the points of a step and of all steps to its left.
  Buffer<IndexRange> from_;   // The same for a step and all steps to its right.
};

}  // namespace geobound::detail
