/// A faster replacement for binary search. The range of the keys is cut into cells, of 16 keys on average, and
/// arithmetic finds the cell of a value (see key_coder.hpp). Each cell has one cache line with 15-bit approximations of
/// its keys (simd::KeyLine), and these usually decide the rank. Where they do not, binary search on the exact keys
/// finishes.
#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <span>

#include "geobound/algorithms/base/arrays/search.hpp"
#include "geobound/algorithms/base/containers/key_coder.hpp"
#include "geobound/algorithms/base/query/batch.hpp"
#include "geobound/algorithms/base/simd/simd.hpp"

namespace geobound {

/// Finds the rank of a value among sorted keys: how many keys are below it, or at most equal to it. It takes up to
/// kGroupSize values at once, so that their cache misses overlap.
///
/// Requires: fewer than 2^32 finite keys, ascending; they may repeat. A value may be infinite, but not NaN. A
/// default-constructed index must not be searched.
/// Throws: LimitExceeded if the memory limit is reached.
/// Bounds: space O(n), build O(n). A search takes about one cache miss on smoothly distributed keys, and O(log n) on
/// any.
///
/// Example:
///
///     NoCounter ops;
///     const RankIndex index(Buffer<double>{1, 3, 3, 7}, ops);
///     const std::vector<double> values{3, 10};
///     std::vector<std::uint32_t> ranks(2);
///     index.count_below(2, element_of(values), ranks, ops);
///     assert(ranks[0] == 1 && ranks[1] == 4);
///     index.count_up_to(2, element_of(values), ranks, ops);
///     assert(ranks[0] == 3);
class RankIndex {
 public:
  RankIndex() = default;

  RankIndex(Buffer<double> sorted, Counter auto& ops)
      : keys_(std::move(sorted)), coder_(keys_, ops), lines_(coder_.cells()) {
    parallel_blocks(lines_.size(), kGrain / detail::KeyCoder::kKeysPerCell, ops,
                    [&](std::size_t begin, std::size_t end, auto& branch) {
                      coder_.with_map([&](const auto code_of) { fill_lines(begin, end, code_of, branch); });
                    });
  }

  /// ranks[i] becomes the number of keys < value_of(i), for i < count <= kGroupSize.
  void count_below(std::size_t count, const auto& value_of, std::span<std::uint32_t> ranks, Counter auto& ops) const {
    search(count, value_of, std::less<>(), ranks, ops);
  }

  /// ranks[i] becomes the number of keys <= value_of(i), for i < count <= kGroupSize.
  void count_up_to(std::size_t count, const auto& value_of, std::span<std::uint32_t> ranks, Counter auto& ops) const {
    search(count, value_of, std::less_equal<>(), ranks, ops);
  }

  [[nodiscard]] std::span<const double> keys() const { return keys_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_of(keys_, coder_, lines_); }

 private:
  using Line = simd::KeyLine;

  static constexpr unsigned kFineBits = Line::kFineBits;
  static constexpr std::uint32_t kScanned = 8;  // Binary search stops at this many keys, and scans them.

  /// Fills the lines of the cells [begin, end).
  void fill_lines(std::size_t begin, std::size_t end, const auto code_of, Counter auto& ops) {
    const auto keys_before = [&](std::size_t cell) {
      return count_leading(keys_, [&](double key) { return code_of(key) >> kFineBits < cell; }, ops);
    };
    const IndexRange all{keys_before(begin), keys_before(end)};
    Buffer<std::uint32_t> codes(all.size());  // Relative to the cell `begin`.
    for (std::uint32_t i = 0; i < all.size(); ++i) codes[i] = code_of(keys_[all.begin + i]) - (begin << kFineBits);
    std::vector<std::uint32_t> starts(end - begin, all.size());
    for (std::uint32_t i = all.size(); i-- > 0;) starts[codes[i] >> kFineBits] = i;
    std::vector<std::int16_t> fine(all.size() + Line::kSlots);
    for (std::uint32_t i = 0; i < all.size(); ++i) fine[i] = static_cast<std::int16_t>(codes[i] % (1U << kFineBits));
    for (std::uint32_t cell = end - begin, next = all.size(); cell-- > 0;) {
      const std::uint32_t first = std::min(starts[cell], next);
      Line& line = lines_[begin + cell];
      line.keys = {all.begin + first, all.begin + next};
      std::memcpy(line.fine.data(), &fine[first], sizeof(line.fine));
      for (std::uint32_t slot = 0, stride = line.stride(); stride > 1 && slot < Line::kSlots; ++slot)
        line.fine[slot] = fine[std::min(first + (slot + 1) * stride, next) - 1];
      next = first;
    }
    ops.add(all.size() + end - begin);
  }

  void search(std::size_t count, const auto& value_of, auto before, std::span<std::uint32_t> ranks,
              Counter auto& ops) const {
    std::array<std::uint64_t, kGroupSize> codes;
    coder_.with_map([&](const auto code_of) {
      for (std::size_t i = 0; i < count; ++i) {
        codes[i] = code_of(value_of(i));
        prefetch_line(&lines_[codes[i] >> kFineBits]);
      }
    });
    std::array<IndexRange, kGroupSize> undecided;
    simd::bracket_codes(lines_.data(), std::span(codes).first(count), undecided.data());
    ops.add(count);
    std::uint32_t open = 0;
    for (std::size_t i = 0; i < count; ++i) {
      ranks[i] = undecided[i].begin;
      open |= static_cast<std::uint32_t>(!undecided[i].empty()) << i;
    }
    if (open != 0) search_keys(open, undecided, value_of, before, ranks, ops);
  }

  /// Finishes search i, for each bit i of `open`, by binary search on the exact keys in undecided[i]. The searches take
  /// their steps in turn, and each prefetches its next key. `crowded` marks those with more than kScanned keys left.
  void search_keys(std::uint32_t open, std::span<const IndexRange> undecided, const auto& value_of, auto before,
                   std::span<std::uint32_t> ranks, Counter auto& ops) const {
    std::array<std::uint32_t, kGroupSize> lengths;
    std::uint32_t crowded = 0;
    const auto await_next_probe = [&](std::size_t i, std::uint32_t length) {
      const bool halve = length > kScanned;
      prefetch_line(hinted_address(keys_.data(), ranks[i] + (halve ? length / 2 : 0)));
      prefetch_line(hinted_address(keys_.data(), ranks[i] + (halve ? length / 2 : kScanned - 1)));
      lengths[i] = length;
      crowded |= static_cast<std::uint32_t>(halve) << i;
    };
    for_each_bit(open, [&](std::size_t i) { await_next_probe(i, undecided[i].size()); });
    while (crowded != 0) {
      for_each_bit(std::exchange(crowded, 0), [&](std::size_t i) {
        const std::uint32_t half = lengths[i] / 2;
        ranks[i] += half * static_cast<std::uint32_t>(before(keys_[ranks[i] + half], value_of(i)));
        await_next_probe(i, lengths[i] - half);
        ops.add();
      });
    }
    // Keys past the remaining range fail the test anyway, so a fixed number is scanned, with no branch to mispredict.
    for_each_bit(open, [&](std::size_t i) {
      const double value = value_of(i);
      const std::span<const double> rest = std::span(keys_).subspan(ranks[i]);
      const auto passes = [&](double key) { return before(key, value); };
      ranks[i] += rest.size() >= kScanned ? count_passing(rest.first<kScanned>(), passes) : count_passing(rest, passes);
      ops.add(lengths[i]);
    });
  }

  static void for_each_bit(std::uint32_t bits, const auto& visit) {
    for (; bits != 0; bits &= bits - 1) visit(static_cast<std::size_t>(std::countr_zero(bits)));
  }

  static std::uint32_t count_passing(const auto& keys, const auto& passes) {
    std::uint32_t total = 0;
#pragma GCC unroll 8
    for (const double key : keys) total += passes(key) ? 1 : 0;
    return total;
  }

  Buffer<double> keys_;
  detail::KeyCoder coder_;
  Buffer<Line> lines_;
};

/// For each box of a group, the ranks of the keys that lie within it on one axis.
template <std::size_t D>
std::array<IndexRange, kGroupSize> ranks_within(const RankIndex& keys, std::span<const Box<D>> group, std::size_t axis,
                                                Counter auto& ops) {
  std::array<std::uint32_t, kGroupSize> begins;
  std::array<std::uint32_t, kGroupSize> ends;
  keys.count_below(group.size(), [&](std::size_t i) { return group[i].lo[axis]; }, begins, ops);
  keys.count_up_to(group.size(), [&](std::size_t i) { return group[i].hi[axis]; }, ends, ops);
  std::array<IndexRange, kGroupSize> ranks;
  for (std::size_t i = 0; i < group.size(); ++i) ranks[i] = {begins[i], ends[i]};
  return ranks;
}

}  // namespace geobound
