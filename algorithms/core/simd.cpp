#include "algorithms/core/simd.hpp"

#include <bit>

// Highway includes this file once more for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algorithms/core/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace geobound::simd::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Elements are tested eight at a time into a bit mask, which lets 64-bit keys select 32-bit ids on every target.
constexpr std::size_t kStep = 8;
using Doubles = hn::CappedTag<double, kStep>;
using Words = hn::CappedTag<std::uint32_t, kStep>;

/// Bit i is set if values[i] passes, for i < Count.
template <std::size_t Count = kStep, class Tag, class Test>
HWY_INLINE std::uint64_t passing(Tag tag, const hn::TFromD<Tag>* values, Test test) {
  std::uint64_t all = 0;
  for (std::size_t lane = 0; lane < Count; lane += hn::Lanes(tag)) {
    std::uint64_t bits = 0;
    hn::StoreMaskBits(tag, test(hn::LoadU(tag, values + lane)), reinterpret_cast<std::uint8_t*>(&bits));
    all |= bits << lane;
  }
  return all;
}

HWY_INLINE std::uint64_t at_least(const double* values, double least) {
  return passing(Doubles(), values, [least](auto v) HWY_ATTR { return hn::Ge(v, hn::Set(Doubles(), least)); });
}

HWY_INLINE std::uint64_t at_most(const double* values, double most) {
  return passing(Doubles(), values, [most](auto v) HWY_ATTR { return hn::Le(v, hn::Set(Doubles(), most)); });
}

HWY_INLINE std::uint64_t within(const std::uint32_t* ranks, std::uint32_t begin, std::uint32_t end) {
  return passing(Words(), ranks, [begin, end](auto v) HWY_ATTR {
    return hn::Lt(hn::Sub(v, hn::Set(Words(), begin)), hn::Set(Words(), end - begin));
  });
}

HWY_INLINE std::uint64_t passing_all(std::span<const ColumnTest> tests, std::size_t row) {
  std::uint64_t bits = ~0ULL;
  for (const ColumnTest& test : tests)
    bits &= at_least(test.column + row, test.lo) & at_most(test.column + row, test.hi);
  return bits;
}

HWY_INLINE std::uint64_t first_bits(std::size_t remaining) { return (1ULL << HWY_MIN(remaining, kStep)) - 1; }

template <class Test, class IdsAt>
HWY_INLINE std::size_t select_if(std::size_t count, Id* out, Test test, IdsAt ids_at) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; i += kStep) {
    const std::uint64_t bits = test(i) & first_bits(count - i);
    for (std::size_t lane = 0; lane < kStep; lane += hn::Lanes(Words())) {
      const std::uint64_t part = (bits >> lane) & first_bits(hn::Lanes(Words()));
      kept +=
          hn::CompressBitsStore(ids_at(i + lane), reinterpret_cast<const std::uint8_t*>(&part), Words(), out + kept);
    }
  }
  return kept;
}

template <class Test>
HWY_INLINE std::size_t select_ids(const Id* ids, std::size_t count, Id* out, Test test) {
  return select_if(count, out, test, [ids](std::size_t i) HWY_ATTR { return hn::LoadU(Words(), ids + i); });
}

template <class Test>
HWY_INLINE std::size_t count_if(std::size_t count, Test test) {
  std::size_t total = 0;
  for (std::size_t i = 0; i < count; i += kStep) total += hwy::PopCount(test(i) & first_bits(count - i));
  return total;
}

std::size_t select_rows(std::span<const ColumnTest> tests, std::size_t first, std::size_t count, Id* out) {
  return select_if(
      count, out, [=](std::size_t i) HWY_ATTR { return passing_all(tests, first + i); },
      [=](std::size_t i)
          HWY_ATTR { return hn::Add(hn::Iota(Words(), 0), hn::Set(Words(), static_cast<Id>(first + i))); });
}

std::size_t count_rows(std::span<const ColumnTest> tests, std::size_t count) {
  return count_if(count, [=](std::size_t i) HWY_ATTR { return passing_all(tests, i); });
}

std::size_t select_at_least(const double* keys, const Id* ids, std::size_t count, double least, Id* out) {
  return select_ids(ids, count, out, [=](std::size_t i) HWY_ATTR { return at_least(keys + i, least); });
}

std::size_t select_overlapping(const double* los, const double* his, const Id* ids, std::size_t count, Interval query,
                               Id* out) {
  return select_ids(ids, count, out,
                    [=](std::size_t i) HWY_ATTR { return at_most(los + i, query.hi) & at_least(his + i, query.lo); });
}

std::size_t select_ranks(const std::uint32_t* ranks, const Id* ids, std::size_t count, std::uint32_t begin,
                         std::uint32_t end, Id* out) {
  return select_ids(ids, count, out, [=](std::size_t i) HWY_ATTR { return within(ranks + i, begin, end); });
}

std::size_t count_ranks(const std::uint32_t* ranks, std::size_t count, std::uint32_t begin, std::uint32_t end) {
  return count_if(count, [=](std::size_t i) HWY_ATTR { return within(ranks + i, begin, end); });
}

DigitTally tally_digits(const std::int8_t* digits, std::size_t count, std::int8_t digit) {
  const hn::CappedTag<std::int8_t, 64> tag;
  const std::uint64_t below = passing<64>(tag, digits, [=](auto v) HWY_ATTR { return hn::Lt(v, hn::Set(tag, digit)); });
  const std::uint64_t equal = passing<64>(tag, digits, [=](auto v) HWY_ATTR { return hn::Eq(v, hn::Set(tag, digit)); });
  const std::uint64_t wanted = (1ULL << count) - 1;
  return {static_cast<std::uint32_t>(hwy::PopCount(below & wanted)),
          static_cast<std::uint32_t>(hwy::PopCount(equal & wanted))};
}

std::int64_t this_target() { return HWY_TARGET; }

}  // namespace geobound::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace geobound::simd {

HWY_EXPORT(select_rows);
HWY_EXPORT(count_rows);
HWY_EXPORT(select_at_least);
HWY_EXPORT(select_overlapping);
HWY_EXPORT(select_ranks);
HWY_EXPORT(count_ranks);
HWY_EXPORT(tally_digits);
HWY_EXPORT(this_target);

std::size_t select_rows(std::span<const ColumnTest> tests, std::size_t first, std::size_t count, Id* out) {
  return HWY_DYNAMIC_DISPATCH(select_rows)(tests, first, count, out);
}

std::size_t count_rows(std::span<const ColumnTest> tests, std::size_t count) {
  return HWY_DYNAMIC_DISPATCH(count_rows)(tests, count);
}

std::size_t select_at_least(const double* keys, const Id* ids, std::size_t count, double least, Id* out) {
  return HWY_DYNAMIC_DISPATCH(select_at_least)(keys, ids, count, least, out);
}

std::size_t select_overlapping(const double* los, const double* his, const Id* ids, std::size_t count, Interval query,
                               Id* out) {
  return HWY_DYNAMIC_DISPATCH(select_overlapping)(los, his, ids, count, query, out);
}

std::size_t select_ranks(const std::uint32_t* ranks, const Id* ids, std::size_t count, std::uint32_t begin,
                         std::uint32_t end, Id* out) {
  return HWY_DYNAMIC_DISPATCH(select_ranks)(ranks, ids, count, begin, end, out);
}

std::size_t count_ranks(const std::uint32_t* ranks, std::size_t count, std::uint32_t begin, std::uint32_t end) {
  return HWY_DYNAMIC_DISPATCH(count_ranks)(ranks, count, begin, end);
}

DigitTally tally_digits(const std::int8_t* digits, std::size_t count, std::int8_t digit) {
  return HWY_DYNAMIC_DISPATCH(tally_digits)(digits, count, digit);
}

namespace {

/// Remembered from the first call, because choosing a target hides the others from Highway.
const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> available_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) names.emplace_back(hwy::TargetName(target));
  return names;
}

std::string active_target() { return hwy::TargetName(HWY_DYNAMIC_DISPATCH(this_target)()); }

bool use_target(const std::string& name) {
  for (const std::int64_t target : usable_targets()) {
    if (name != hwy::TargetName(target)) continue;
    hwy::DisableTargets(target - 1);  // Lower bits are better targets.
    return true;
  }
  return false;
}

}  // namespace geobound::simd
#endif
