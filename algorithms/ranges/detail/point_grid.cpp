#include "geobound/algorithms/ranges/detail/point_grid.hpp"

#include <cmath>
#include <numeric>

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/ranges/detail/point_grid.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

using detail::GridBlock;
using detail::GridWindow;
using Codes = hn::CappedTag<std::int32_t, kStep>;
static_assert(GridBlock::kSize == kStep);

struct CodeMasks {
  std::uint64_t inside = 0;  // Includes the tied points.
  std::uint64_t tied = 0;
};

/// Compares the codes of a block with those of a window. `left` is the first x-code of the block's column.
HWY_INLINE CodeMasks compare_codes(const GridBlock& block, GridWindow::Corner lo, GridWindow::Corner hi,
                                   std::uint32_t left) {
  const Codes tag;
  const auto all = [](std::uint32_t code) HWY_ATTR { return hn::Set(Codes(), static_cast<std::int32_t>(code)); };
  CodeMasks masks;
  for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(tag)) {
    const auto codes = hn::Load(tag, &block.codes[lane]);
    const auto x = hn::Add(all(left), hn::And(codes, all((1U << GridBlock::kFineBits) - 1)));
    const auto y = hn::ShiftRight<GridBlock::kFineBits>(codes);
    // The distance to the nearest side of the window, which is negative outside it.
    const auto depth = hn::Min(hn::Min(hn::Sub(x, all(lo[0])), hn::Sub(all(hi[0]), x)),
                               hn::Min(hn::Sub(y, all(lo[1])), hn::Sub(all(hi[1]), y)));
    masks.inside |= bits_of(tag, hn::Gt(depth, hn::Set(tag, -1))) << lane;
    masks.tied |= bits_of(tag, hn::Eq(depth, hn::Zero(tag))) << lane;
  }
  return masks;
}

/// Bit i is set if the point (xs[i], ys[i]) lies in the box, for the eight points of a block.
HWY_INLINE std::uint64_t compare_exactly(const double* xs, const double* ys, const Box2& box) {
  const Doubles tag;
  std::uint64_t bits = 0;
  for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(tag)) {
    const auto x = hn::Load(tag, xs + lane);
    const auto y = hn::Load(tag, ys + lane);
    const auto in_x = hn::And(hn::Ge(x, hn::Set(tag, box.lo[0])), hn::Le(x, hn::Set(tag, box.hi[0])));
    const auto in_y = hn::And(hn::Ge(y, hn::Set(tag, box.lo[1])), hn::Le(y, hn::Set(tag, box.hi[1])));
    bits |= bits_of(tag, hn::And(in_x, in_y)) << lane;
  }
  return bits;
}

/// The answers in each block of a window. All are found before any id is stored, so that no load waits for a store.
struct Hits {
  struct InBlock {
    std::uint32_t block;
    std::uint32_t bits;
  };

  /// Applies test(block, left), which returns CodeMasks, to the window's blocks. Gives up at the first tie.
  template <class Test>
  HWY_INLINE bool find(const GridWindow& window, Test test) {
    size = 0;
    total = 0;
    for (std::uint32_t column = 0; column < window.columns; ++column) {
      const std::uint32_t left = ((window.lo[0] >> GridBlock::kFineBits) + column) << GridBlock::kFineBits;
      const IndexRange run = window.runs[column];
      std::uint64_t from_begin = ~0ULL << (run.begin % kStep);
      for (std::uint32_t block = run.begin / kStep; block * kStep < run.end; ++block, from_begin = ~0ULL) {
        const CodeMasks masks = test(block, left);
        const std::uint64_t bits = masks.inside & from_begin & first_bits(run.end - block * kStep);
        if ((bits & masks.tied) != 0) return false;
        found[size++] = {block, static_cast<std::uint32_t>(bits)};
        total += hwy::PopCount(bits);
      }
    }
    return true;
  }

  std::span<InBlock> found;
  std::size_t size = 0;
  std::size_t total = 0;
};

std::size_t select_in_window(const GridBlock* blocks, const double* xs, const double* ys, const Box2& box,
                             const GridWindow& window, Id* out) {
  std::array<Hits::InBlock, GridWindow::kMostPoints / kStep + 2 * std::size_t{GridWindow::kMostColumns}> found;
  Hits hits{found};
  const auto by_codes = [blocks, lo = window.lo, hi = window.hi](std::size_t block, std::uint32_t left)
                            HWY_ATTR { return compare_codes(blocks[block], lo, hi, left); };
  const auto exactly = [xs, ys, box](std::size_t block, std::uint32_t /*left*/) HWY_ATTR {
    return CodeMasks{compare_exactly(xs + block * kStep, ys + block * kStep, box), 0};
  };
  if (!hits.find(window, by_codes)) hits.find(window, exactly);
  if (out == nullptr) return hits.total;
  for (const auto [block, bits] : hits.found.first(hits.size)) {
    const Id* ids = blocks[block].ids.data();
    out += store_passing(bits, out, [ids](std::size_t lane) HWY_ATTR { return hn::Load(Words(), ids + lane); });
  }
  return hits.total;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {
HWY_EXPORT(select_in_window);

namespace {

auto window_selector() { return &HWY_DYNAMIC_DISPATCH(select_in_window); }

}  // namespace
}  // namespace geobound::simd

namespace geobound::detail {
namespace {

/// Whether most of a sample of the keys are followed by an equal one.
bool mostly_repeated(std::span<const double> sorted) {
  constexpr std::size_t kSamples = 16;
  std::size_t repeated = 0;
  for (std::size_t i = 0; i < kSamples && sorted.size() > kSamples; ++i) {
    const std::size_t at = sample_position(i, kSamples, sorted.size() - 1);
    repeated += static_cast<std::size_t>(sorted[at] == sorted[at + 1]);
  }
  return 2 * repeated > kSamples;
}

}  // namespace

EvenCodes::EvenCodes(std::span<const double> sorted, std::uint32_t codes, OperationCounter& ops) {
  const std::size_t size = sorted.size();
  const std::size_t bins = std::min<std::size_t>(size / 64 + 1, 1024);
  const std::size_t outliers = size >> 12;  // A few far keys must not squeeze the rest into one bin.
  if (size > 0) place_of_ = FittedQuantiser(sorted[outliers], sorted[size - 1 - outliers], bins << kPlaceBits, sorted);
  first_codes_.resize(bins + 1);
  for (std::size_t bin = 0; bin <= bins; ++bin) {
    const std::uint64_t before =
        count_leading(sorted, [&](double key) { return place_of_(key) >> kPlaceBits < bin; }, ops);
    first_codes_[bin] = static_cast<std::uint32_t>(before * codes / (size + 1));
  }
}

void PointGrid::build(const Input& points, std::span<const double> sorted_ys, OperationCounter& ops) {
  // A cell holds about eight points. It is twice as wide as it is high, since a further run costs more than a longer
  // one.
  const std::size_t size = points.xs.size();
  const auto columns = static_cast<std::uint32_t>(std::sqrt(size) / 4) + 1;
  rows_ = 2 * columns;
  row_bits_ = GridBlock::kYBits - std::bit_width(rows_);
  code_of_ = {EvenCodes(points.xs, columns << GridBlock::kFineBits, ops),
              EvenCodes(sorted_ys, rows_ << row_bits_, ops)};
  expects_ties_ = mostly_repeated(points.xs) || mostly_repeated(sorted_ys);
  starts_.resize(std::size_t{columns} * rows_ + 1);
  starts_.back() = static_cast<std::uint32_t>(size);
  blocks_.resize(ceil_div(size, GridBlock::kSize));
  touch_pages(std::as_writable_bytes(std::span(blocks_)));
  if (size > 0) blocks_.back() = {};
  for (Buffer<double>& coordinates : exact_) {
    coordinates.resize(size);
    touch_pages(std::as_writable_bytes(std::span(coordinates)));
  }
  parallel_blocks(columns, kGrain * columns / (size + 1) + 1, ops,
                  [&](std::size_t begin, std::size_t end, auto& branch) {
                    for (std::size_t column = begin; column < end; ++column) fill_column(column, points, branch);
                  });
}

/// The points of a column are consecutive in the input, and a counting sort puts them in order of their rows.
void PointGrid::fill_column(std::uint32_t column, const Input& points, OperationCounter& ops) {
  const auto points_before = [&](std::uint32_t next) {
    return count_leading(points.xs, [&](double x) { return code_of_[0](x) >> GridBlock::kFineBits < next; }, ops);
  };
  const IndexRange all{points_before(column), points_before(column + 1)};
  Buffer<std::uint32_t> codes(all.size());
  for (std::uint32_t i = 0; i < all.size(); ++i) {
    codes[i] = code_of_[1](points.ys[all.begin + i]) << GridBlock::kFineBits |
               code_of_[0](points.xs[all.begin + i]) % (1U << GridBlock::kFineBits);
  }
  const unsigned shift = GridBlock::kFineBits + row_bits_;
  std::vector<std::uint32_t> next(rows_);
  for (const std::uint32_t code : codes) ++next[code >> shift];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), all.begin);
  std::ranges::copy(next, &starts_[std::size_t{column} * rows_]);
  Buffer<std::uint32_t> sources(all.size());
  Buffer<std::uint32_t> targets(all.size());
  for (std::uint32_t i = 0; i < all.size(); ++i) targets[i] = next[codes[i] >> shift]++ - all.begin;
  for (std::uint32_t i = 0; i < all.size(); ++i) sources[targets[i]] = i;
  for (std::uint32_t to = all.begin; to < all.end; ++to) {
    const std::uint32_t from = sources[to - all.begin];
    GridBlock& block = blocks_[to / GridBlock::kSize];
    block.codes[to % GridBlock::kSize] = static_cast<std::int32_t>(codes[from]);
    block.ids[to % GridBlock::kSize] = points.ids[all.begin + from];
    exact_[0][to] = points.xs[all.begin + from];
    exact_[1][to] = points.ys[all.begin + from];
  }
  ops.add(3 * all.size() + rows_);
}

std::size_t PointGrid::select(const Box2& box, const GridWindow& window, Id* out) const {
  return simd::window_selector()(blocks_.data(), exact_[0].data(), exact_[1].data(), box, window, out);
}

}  // namespace geobound::detail
#endif
