/// Turns the sides of query boxes into ranks. It saves a RankIndex two kinds of work. A side that lies beyond all
/// points needs no search, and every three-sided query has one. And where coordinates repeat many times, as on a
/// lattice, only the distinct ones are searched, since the index would bisect a long run of equal keys.
#pragma once

#include "geobound/algorithms/base/containers/rank_index.hpp"

namespace geobound::detail {

class AxisRanks {
 public:
  AxisRanks() = default;

  AxisRanks(Buffer<double> sorted, Counter auto& ops) {
    if (has_long_runs(sorted, ops)) {
      first_ranks_ = starts_of_runs(sorted, ops);
      sorted = tabulate(first_ranks_.size() - 1, ops, [&](std::size_t run) { return sorted[first_ranks_[run]]; });
    }
    index_ = RankIndex(std::move(sorted), ops);
  }

  /// Sets ranks[i][axis] to the ranks of the keys that lie within box i. The searches for the lower or the upper sides
  /// are left out if the whole group can do without them.
  template <std::size_t D>
  void rank_sides(std::span<const Box<D>> group, std::size_t axis, std::span<RankBox<D>> ranks,
                  Counter auto& ops) const {
    const std::span<const double> keys = index_.keys();
    if (keys.size() <= kFewKeys) {
      for (std::size_t i = 0; i < group.size(); ++i) {
        ranks[i][axis] = {rank_of(count_below(keys, group[i].lo[axis], ops)),
                          rank_of(count_up_to(keys, group[i].hi[axis], ops))};
      }
      return;
    }
    const auto cuts_below = [&](const Box<D>& box) { return keys.front() < box.lo[axis]; };
    const auto cuts_above = [&](const Box<D>& box) { return box.hi[axis] < keys.back(); };
    const bool below = std::ranges::any_of(group, cuts_below);
    const bool above = std::ranges::any_of(group, cuts_above);
    std::array<std::uint32_t, kGroupSize> begins;
    std::array<std::uint32_t, kGroupSize> ends;
    if (below) index_.count_below(group.size(), [&](std::size_t i) { return group[i].lo[axis]; }, begins, ops);
    if (above) index_.count_up_to(group.size(), [&](std::size_t i) { return group[i].hi[axis]; }, ends, ops);
    const auto all = static_cast<std::uint32_t>(keys.size());
    for (std::size_t i = 0; i < group.size(); ++i)
      ranks[i][axis] = {below ? rank_of(begins[i]) : 0, rank_of(above ? ends[i] : all)};
    ops.add(group.size());
  }

  [[nodiscard]] std::size_t bytes() const { return bytes_of(index_, first_ranks_); }

 private:
  static constexpr std::size_t kFewKeys = 16;  // Up to this many keys, binary search is quicker than the index.

  /// Whether most of a sample of the keys are followed by kLong equal ones.
  static bool has_long_runs(std::span<const double> sorted, Counter auto& ops) {
    constexpr std::size_t kSamples = 16;
    constexpr std::size_t kLong = 8;
    if (sorted.size() < kSamples + kLong) return false;
    std::size_t in_long_runs = 0;
    for (std::size_t i = 0; i < kSamples; ++i) {
      const std::size_t at = sample_position(i, kSamples, sorted.size() - kLong);
      in_long_runs += static_cast<std::size_t>(sorted[at] == sorted[at + kLong]);
    }
    ops.add(kSamples);
    return 2 * in_long_runs > kSamples;
  }

  /// The positions at which a new value starts, and then the number of keys.
  static Buffer<std::uint32_t> starts_of_runs(std::span<const double> sorted, Counter auto& ops) {
    std::vector<std::vector<std::uint32_t>> in_block(ceil_div(sorted.size(), kGrain));
    parallel_blocks(sorted.size(), kGrain, ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      for (std::size_t i = begin; i < end; ++i) {
        if (i == 0 || sorted[i - 1] < sorted[i]) in_block[begin / kGrain].push_back(static_cast<std::uint32_t>(i));
      }
      branch.add(end - begin);
    });
    Buffer<std::uint32_t> starts;
    for (const auto& some : in_block) starts.insert(starts.end(), some.begin(), some.end());
    starts.push_back(static_cast<std::uint32_t>(sorted.size()));
    starts.shrink_to_fit();
    ops.add(starts.size() + in_block.size());
    return starts;
  }

  [[nodiscard]] std::uint32_t rank_of(std::uint32_t key) const {
    return first_ranks_.empty() ? key : first_ranks_[key];
  }

  RankIndex index_;
  Buffer<std::uint32_t> first_ranks_;  // The rank of each key of the index, if it holds only the distinct ones.
};

}  // namespace geobound::detail
