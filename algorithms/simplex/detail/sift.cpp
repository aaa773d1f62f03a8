#include "geobound/algorithms/simplex/detail/sift.hpp"

#include <bit>

#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/simplex/detail/coded_block.hpp"

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "geobound/algorithms/simplex/detail/sift.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "geobound/algorithms/base/simd/simd_lanes.hpp"

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

/// The elements that are certainly left of a line, and certainly right of it.
struct Sides {
  std::uint32_t left = 0;
  std::uint32_t right = 0;
};

/// Computes a x + b y. It avoids the fused multiply-add, so that all instruction sets round alike and a query counts
/// the same operations on each.
HWY_INLINE auto dot(const LineFilter& line, const double* x, const double* y) {
  const Doubles tag;
  return hn::Add(hn::Mul(hn::Set(tag, line.a), hn::Load(tag, x)), hn::Mul(hn::Set(tag, line.b), hn::Load(tag, y)));
}

HWY_INLINE Sides sides_of(const PointBlock& block, const LineFilter& line, double error) {
  const Doubles tag;
  Sides sides;
  for (std::size_t i = 0; i < PointBlock::kSize; i += hn::Lanes(tag)) {
    const auto value = dot(line, &block.x[i], &block.y[i]);
    sides.left |= bits_of(tag, hn::Gt(value, hn::Set(tag, error - line.c))) << i;
    sides.right |= bits_of(tag, hn::Lt(value, hn::Set(tag, -error - line.c))) << i;
  }
  return sides;
}

HWY_INLINE Sides sides_of(const CodedBlock& block, const LineFilter& line, double error) {
  const hn::CappedTag<float, CodedBlock::kSize> tag;
  const double at_origin = line.a * block.origin[0] + line.b * block.origin[1] + line.c;
  const auto in_codes = [&](double margin) {
    return static_cast<float>((margin * block.steps_per_unit + CodedBlock::kError) * 65536);
  };
  const auto left_from = hn::Set(tag, in_codes(error - at_origin));
  const auto right_from = hn::Set(tag, -in_codes(error + at_origin));
  const auto a = hn::Set(tag, static_cast<float>(line.a));
  const auto b = hn::Set(tag, static_cast<float>(line.b));
  Sides sides;
  for (std::size_t i = 0; i < CodedBlock::kSize; i += hn::Lanes(tag)) {
    const auto codes = hn::LoadU(hn::RebindToSigned<decltype(tag)>(), &block.codes[i]);
    const auto value =
        hn::Add(hn::Mul(a, hn::ConvertTo(tag, codes)), hn::Mul(b, hn::ConvertTo(tag, hn::ShiftLeft<16>(codes))));
    sides.left |= bits_of(tag, hn::Gt(value, left_from)) << i;
    sides.right |= bits_of(tag, hn::Lt(value, right_from)) << i;
  }
  return sides;
}

HWY_INLINE Sides sides_of(const CellBlock& block, const LineFilter& line, double error) {
  const Doubles tag;
  Sides sides;
  for (std::size_t i = 0; i < CellBlock::kSize; i += hn::Lanes(tag)) {
    const auto centre = dot(line, &block.centre[0][i], &block.centre[1][i]);
    const auto radius = hn::Add(hn::Abs(dot(line, &block.along[0][i], &block.along[1][i])),
                                hn::Abs(dot(line, &block.across[0][i], &block.across[1][i])));
    sides.left |= bits_of(tag, hn::Gt(hn::Sub(centre, radius), hn::Set(tag, error - line.c))) << i;
    sides.right |= bits_of(tag, hn::Lt(hn::Add(centre, radius), hn::Set(tag, -error - line.c))) << i;
  }
  return sides;
}

/// Tests one block against the lines in visit.lines. For objects with one end, it also sets settled[i] to the elements
/// that are certainly left of line i, so that their children need no test against that line.
template <class Block>
HWY_INLINE Sifted sift_block(const BlockArray<Block>& array, BlockVisit visit, double magnitude, const SiftQuery& query,
                             std::uint32_t* settled) {
  const double error = LineFilter::kRelativeError * magnitude;
  const std::size_t remaining = array.elements - visit.block * Block::kSize;
  auto inside = static_cast<std::uint32_t>((1ULL << HWY_MIN(remaining, Block::kSize)) - 1);
  std::uint32_t possible = inside;
  if (query.ends == 2) {
    const Sides first = sides_of(array.blocks[2 * visit.block], query.lines[0], error + query.lines[0].own_error);
    const Sides second = sides_of(array.blocks[2 * visit.block + 1], query.lines[0], error + query.lines[0].own_error);
    inside &= (first.left & second.right) | (first.right & second.left);
    possible &= ~((first.left & second.left) | (first.right & second.right));
    return {inside, possible & ~inside};
  }
  for (std::uint32_t lines = visit.lines; lines != 0; lines &= lines - 1) {
    const int i = std::countr_zero(lines);
    const Sides sides = sides_of(array.blocks[visit.block], query.lines[i], error + query.lines[i].own_error);
    inside &= settled[i] = sides.left;
    possible &= ~sides.right;
  }
  return {inside, possible & ~inside};
}

/// Calls sift(visits[i], i) for each i, and prefetches the blocks six visits ahead.
template <class Block, class Sift>
HWY_INLINE void for_each_visit(const Block* blocks, std::span<const BlockVisit> visits, std::size_t ends, Sift sift) {
  constexpr std::size_t kAhead = 6;
  const auto fetch = [&](std::size_t i) HWY_ATTR {
    for (std::size_t end = 0; end < ends; ++end) {
      const auto* bytes = reinterpret_cast<const char*>(blocks + visits[i].block * ends + end);
      for (std::size_t offset = 0; offset < sizeof(Block); offset += kCacheLine) prefetch_line(bytes + offset);
    }
  };
  for (std::size_t i = 0; i < HWY_MIN(kAhead, visits.size()); ++i) fetch(i);
  for (std::size_t i = 0; i < visits.size(); ++i) {
    if (i + kAhead < visits.size()) fetch(i + kAhead);
    sift(visits[i], i);
  }
}

SiftTotals sift_cells(const BlockArray<CellBlock>& cells, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results, BlockVisit* next) {
  SiftTotals totals{};
  for_each_visit(cells.blocks, visits, query.ends, [&](BlockVisit visit, std::size_t i) HWY_ATTR {
    std::array<std::uint32_t, detail::ConvexRange::kMostBorders> settled{};
    const Sifted sifted = results[i] = sift_block(cells, visit, cells.magnitudes[visit.block], query, settled.data());
    totals.inside += hwy::PopCount(sifted.inside);
    for (std::uint32_t unsure = sifted.unsure; unsure != 0; unsure &= unsure - 1) {
      const auto cell = static_cast<std::uint32_t>(std::countr_zero(unsure));
      const std::uint32_t done =
          (settled[0] >> cell & 1) | (settled[1] >> cell & 1) << 1 | (settled[2] >> cell & 1) << 2;
      next[totals.unsure++] = {static_cast<std::uint32_t>(visit.block * CellBlock::kSize + cell), visit.lines & ~done};
    }
  });
  return totals;
}

template <class Block>
HWY_INLINE Sifted sift_leaf(const BlockArray<Block>& points, BlockVisit visit, double magnitude, const SiftQuery& query,
                            SiftTotals& totals) {
  std::array<std::uint32_t, detail::ConvexRange::kMostBorders> settled;
  const Sifted sifted = sift_block(points, visit, magnitude, query, settled.data());
  totals.inside += hwy::PopCount(sifted.inside);
  totals.unsure += hwy::PopCount(sifted.unsure);
  return sifted;
}

SiftTotals sift_points(const BlockArray<PointBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                       Sifted* results) {
  SiftTotals totals{};
  for_each_visit(points.blocks, visits, query.ends, [&](BlockVisit visit, std::size_t i) HWY_ATTR {
    results[i] = sift_leaf(points, visit, points.magnitudes[visit.block / CellBlock::kSize], query, totals);
  });
  return totals;
}

SiftTotals sift_codes(const BlockArray<CodedBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results) {
  SiftTotals totals{};
  for_each_visit(points.blocks, visits, query.ends, [&](BlockVisit visit, std::size_t i) HWY_ATTR {
    const CodedBlock* ends = points.blocks + visit.block * query.ends;
    results[i] = sift_leaf(points, visit, HWY_MAX(ends[0].magnitude, ends[query.ends - 1].magnitude), query, totals);
  });
  return totals;
}

SiftTotals sift_run(const BlockArray<PointBlock>& points, std::size_t first, std::size_t count, const SiftQuery& query,
                    Sifted* results) {
  SiftTotals totals{};
  for (std::size_t i = 0; i < count; ++i) {
    const BlockVisit visit{static_cast<std::uint32_t>(first + i), query.all_lines};
    results[i] = sift_leaf(points, visit, points.magnitudes[visit.block / CellBlock::kSize], query, totals);
  }
  return totals;
}

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(sift_cells);
HWY_EXPORT(sift_points);
HWY_EXPORT(sift_codes);
HWY_EXPORT(sift_run);

SiftTotals sift_cells(const BlockArray<CellBlock>& cells, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results, BlockVisit* next) {
  return HWY_DYNAMIC_DISPATCH(sift_cells)(cells, visits, query, results, next);
}

SiftTotals sift_points(const BlockArray<PointBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                       Sifted* results) {
  return HWY_DYNAMIC_DISPATCH(sift_points)(points, visits, query, results);
}

SiftTotals sift_codes(const BlockArray<CodedBlock>& points, std::span<const BlockVisit> visits, const SiftQuery& query,
                      Sifted* results) {
  return HWY_DYNAMIC_DISPATCH(sift_codes)(points, visits, query, results);
}

SiftTotals sift_run(const BlockArray<PointBlock>& points, std::size_t first, std::size_t count, const SiftQuery& query,
                    Sifted* results) {
  return HWY_DYNAMIC_DISPATCH(sift_run)(points, first, count, query, results);
}

}  // namespace geobound::simd
#endif
