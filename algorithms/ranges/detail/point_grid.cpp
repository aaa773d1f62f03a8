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

/// The answers in one block. All are found before any id is stored, so that no load waits for a store.
struct Hits {
  std::uint32_t block;
  std::uint32_t bits;
};

/// Compares the codes in the window's blocks with those of its sides. Returns false if some are equal, and so do not
/// decide.
HWY_INLINE bool compare_codes(const GridBlock* blocks, const GridWindow& window, Hits* hits) {
  const Codes tag;
  const auto all = [](std::uint32_t code) HWY_ATTR { return hn::Set(Codes(), static_cast<std::int32_t>(code)); };
  const auto bottom = all(window.lo[1]);
  const auto top = all(window.hi[1]);
  auto tied = hn::FirstN(tag, 0);
  for (std::uint32_t column = 0; column < window.columns; ++column) {
    const std::uint32_t first_code = ((window.lo[0] >> GridBlock::kFineBits) + column) << GridBlock::kFineBits;
    const auto left = all(window.lo[0] - first_code);
    const auto right = all(window.hi[0] - first_code);
    const IndexRange run = window.runs[column];
    for (std::uint32_t block = run.begin; block < run.end; ++block) {
      std::uint64_t bits = 0;
      for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(tag)) {
        const auto codes = hn::Load(tag, &blocks[block].codes[lane]);
        const auto x = hn::And(codes, all((1U << GridBlock::kFineBits) - 1));
        const auto y = hn::ShiftRight<GridBlock::kFineBits>(codes);
        // The distance to the nearest side, which is negative outside the window.
        const auto depth =
            hn::Min(hn::Min(hn::Sub(x, left), hn::Sub(right, x)), hn::Min(hn::Sub(y, bottom), hn::Sub(top, y)));
        bits |= bits_of(tag, hn::Gt(depth, hn::Zero(tag))) << lane;
        tied = hn::Or(tied, hn::Eq(depth, hn::Zero(tag)));
      }
      *hits++ = {block, static_cast<std::uint32_t>(bits)};
    }
  }
  return hn::AllFalse(tag, tied);
}

std::size_t select_in_window(const GridBlock* blocks, const double* xs, const double* ys, const Box2& box,
                             const GridWindow& window, Id* out) {
  std::array<Hits, GridWindow::kMostBlocks> storage;
  const std::span hits(storage.data(), window.points / kStep);
  if (!compare_codes(blocks, window, hits.data())) {
    for (auto& [block, bits] : hits) {
      bits = at_least(xs + block * kStep, box.lo[0]) & at_most(xs + block * kStep, box.hi[0]) &
             at_least(ys + block * kStep, box.lo[1]) & at_most(ys + block * kStep, box.hi[1]);
    }
  }
  std::size_t kept = 0;
  if (out == nullptr) {
    for (const Hits& found : hits) kept += hwy::PopCount(found.bits);
    return kept;
  }
  for (const Hits& found : hits) {
    const Id* ids = blocks[found.block].ids.data();
    kept += store_passing(found.bits, out + kept, [ids](std::size_t i) HWY_ATTR { return hn::Load(Words(), ids + i); });
  }
  return kept;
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

/// Finds the widest stretch of keys that would fill one column more than a window may have.
PointGrid::WidthLimit PointGrid::width_limit(std::span<const double> sorted, std::size_t columns,
                                             OperationCounter& ops) {
  if (sorted.empty()) return {};
  const auto start_of_column = [&](std::size_t column) {
    return sorted[std::min(column * sorted.size() / columns, sorted.size() - 1)];
  };
  double most = 0;
  for (std::size_t column = 0; column < columns; ++column)
    most = std::max(most, start_of_column(column + GridWindow::kMostColumns + 1) - start_of_column(column));
  ops.add(columns);
  return {{sorted.front(), sorted.back()}, most};
}

void PointGrid::build(const Input& points, std::span<const double> sorted_ys, OperationCounter& ops) {
  // A cell holds about eight points. It is twice as wide as it is high, since a further run costs more than a longer
  // one.
  const std::size_t size = points.xs.size();
  const auto columns = static_cast<std::uint32_t>(std::sqrt(size) / 4) + 1;
  rows_ = 2 * columns;
  row_bits_ = GridBlock::kYBits - std::bit_width(rows_);
  limits_ = {width_limit(points.xs, columns, ops), width_limit(sorted_ys, columns, ops)};
  code_of_ = {EvenCodes(points.xs, columns << GridBlock::kFineBits, ops),
              EvenCodes(sorted_ys, rows_ << row_bits_, ops)};
  starts_.resize(std::size_t{columns} * (rows_ + 1));
  blocks_.resize(size / GridBlock::kSize + columns);
  touch_pages(std::as_writable_bytes(std::span(blocks_)));
  for (Buffer<double>& coordinates : exact_) {
    coordinates.resize(blocks_.size() * GridBlock::kSize);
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
    return count_leading(
        points.xs, [&](double x) { return code_of_[0].of_key(x) >> GridBlock::kFineBits < next; }, ops);
  };
  const IndexRange all{points_before(column), points_before(column + 1)};
  Buffer<std::uint32_t> codes(all.size());
  for (std::uint32_t i = 0; i < all.size(); ++i) {
    codes[i] = code_of_[1].of_key(points.ys[all.begin + i]) << GridBlock::kFineBits |
               code_of_[0].of_key(points.xs[all.begin + i]) % (1U << GridBlock::kFineBits);
  }
  const unsigned shift = GridBlock::kFineBits + row_bits_;
  std::vector<std::uint32_t> next(rows_ + 1);
  for (const std::uint32_t code : codes) ++next[code >> shift];
  // Every column starts a block of its own. One spare block for each earlier column leaves room for that.
  const std::uint32_t start = (all.begin / GridBlock::kSize + column) * GridBlock::kSize;
  std::exclusive_scan(next.begin(), next.end(), next.begin(), start);
  std::ranges::copy(next, &starts_[column * next.size()]);
  Buffer<std::uint32_t> targets(all.size());
  Buffer<std::uint32_t> sources(all.size());
  for (std::uint32_t i = 0; i < all.size(); ++i) targets[i] = next[codes[i] >> shift]++ - start;
  for (std::uint32_t i = 0; i < all.size(); ++i) sources[targets[i]] = i;
  const auto put = [&](std::uint32_t to, std::int32_t code, Id id, Point2 point) {
    blocks_[to / GridBlock::kSize].codes[to % GridBlock::kSize] = code;
    blocks_[to / GridBlock::kSize].ids[to % GridBlock::kSize] = id;
    for (std::size_t axis = 0; axis < 2; ++axis) exact_[axis][to] = point[axis];
  };
  std::uint32_t to = start;
  for (const std::uint32_t source : sources) {
    const std::uint32_t from = all.begin + source;
    put(to++, static_cast<std::int32_t>(codes[source]), points.ids[from], {points.xs[from], points.ys[from]});
  }
  constexpr double kNowhere = std::numeric_limits<double>::quiet_NaN();
  while (to % GridBlock::kSize != 0) put(to++, GridBlock::kMissing, 0, {kNowhere, kNowhere});
  ops.add(3 * all.size() + rows_);
}

std::size_t PointGrid::select(const Box2& box, const GridWindow& window, Id* out) const {
  return simd::window_selector()(blocks_.data(), exact_[0].data(), exact_[1].data(), box, window, out);
}

}  // namespace geobound::detail
#endif
