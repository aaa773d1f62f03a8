#include "geobound/algorithms/location/detail/line_quarters.hpp"

#include <numeric>

#include "geobound/algorithms/base/arrays/select.hpp"

namespace geobound::detail {
namespace {

/// The shallow and the steep half of the lines, and the search for their pivot.
class Halves {
 public:
  Halves(std::span<Outline> outlines, std::size_t quarter, std::size_t side, const Box2& box)
      : halves_{outlines.first(2 * quarter), outlines.subspan(2 * quarter)},
        quarter_(quarter),
        side_(side),
        range_{std::clamp(box.lo[0], -kLargestTame, kLargestTame), std::clamp(box.hi[0], -kLargestTame, kLargestTame)},
        tolerance_(16 * kOutward * std::max(std::abs(box.lo[1]), std::abs(box.hi[1]))) {}

  /// How far the steep half's median is above the shallow half's at x, which grows with x. It is 0 if x is a pivot for
  /// the present quarters. At an end of the range it is enough that they serve the points on one side.
  double excess_at(double x, OperationCounter& ops) const {
    const Interval shallow = gap_at(halves_[0], x, ops);
    const Interval steep = gap_at(halves_[1], x, ops);
    if (x < range_.hi && steep.hi + tolerance_ < shallow.lo) return steep.hi - shallow.lo;
    if (x > range_.lo && shallow.hi + tolerance_ < steep.lo) return steep.lo - shallow.hi;
    return 0;
  }

  /// Splits both halves at their median heights at x, and returns the excess there.
  double split_at(double x, OperationCounter& ops) {
    const auto height = [x, side = side_](const Outline& outline) { return outline.height_at(side, x); };
    for (const std::span<Outline> half : halves_) select_smallest(half, quarter_, height, ops);
    return excess_at(x, ops);
  }

  /// Finds the zero of the excess by the secant method. Every third step bisects, which bounds the number of steps.
  double find_pivot(double guess, OperationCounter& ops) {
    constexpr int kMostSteps = 192;
    Point2 previous{std::midpoint(range_.lo, range_.hi), 0};
    previous[1] = split_at(previous[0], ops);
    if (previous[1] == 0) return previous[0];
    // The present quarters may serve elsewhere too: where all lines meet, or at an end of the range if none do.
    const double end = previous[1] < 0 ? range_.hi : range_.lo;
    double x = std::clamp(guess, range_.lo, range_.hi);
    if (excess_at(x, ops) == 0) return x;
    if (excess_at(end, ops) == 0) return end;
    Interval bracket{std::min(previous[0], end), std::max(previous[0], end)};
    if (x <= bracket.lo || x >= bracket.hi) x = end;
    for (int step = 1; step < kMostSteps; ++step) {
      const double excess = split_at(x, ops);
      (excess < 0 ? bracket.lo : bracket.hi) = x;
      if (excess == 0 || next_above(bracket.lo) >= bracket.hi) break;
      const double secant = x - excess * (x - previous[0]) / (excess - previous[1]);
      previous = {x, excess};
      const bool bisects = step % 3 == 0 || std::isnan(secant);
      x = bisects ? std::midpoint(bracket.lo, bracket.hi) : std::clamp(secant, bracket.lo, bracket.hi);
    }
    return x;
  }

 private:
  /// From the highest line of a half's lower quarter to the lowest line of its upper quarter.
  Interval gap_at(std::span<const Outline> half, double x, OperationCounter& ops) const {
    Interval gap{-kInfinity, kInfinity};
    for (const Outline& outline : half.first(quarter_)) gap.lo = std::max(gap.lo, outline.height_at(side_, x));
    for (const Outline& outline : half.subspan(quarter_)) gap.hi = std::min(gap.hi, outline.height_at(side_, x));
    ops.add(half.size());
    return gap;
  }

  std::array<std::span<Outline>, 2> halves_;
  std::size_t quarter_;
  std::size_t side_;
  Interval range_;
  double tolerance_;  // Heights that differ by less are equal but for rounding.
};

}  // namespace

double quarter_by_lines(std::span<Outline> outlines, std::size_t quarter, std::size_t side, const Box2& box,
                        OperationCounter& ops) {
  const auto slope = [side](const Outline& outline) {
    return std::pair(outline.lines[side].slope, outline.lines[side].height);
  };
  select_smallest(outlines, 2 * quarter, slope, ops);
  return Halves(outlines, quarter, side, box).find_pivot(likely_pivot(outlines, side, ops), ops);
}

double likely_pivot(std::span<const Outline> outlines, std::size_t side, OperationCounter& ops) {
  const std::size_t stride = ceil_div(outlines.size(), kChildren);
  const Outline* shallow = outlines.data();
  const Outline* steep = shallow;
  Interval range{kInfinity, -kInfinity};
  for (std::size_t i = 0; i < outlines.size(); i += stride, ops.add()) {
    const Outline* outline = &outlines[i];
    shallow = outline->lines[side].slope < shallow->lines[side].slope ? outline : shallow;
    steep = outline->lines[side].slope > steep->lines[side].slope ? outline : steep;
    range = {std::min(range.lo, outline->box.lo[0]), std::max(range.hi, outline->box.hi[0])};
  }
  const double x = steep->box.lo[0];
  const double lead = shallow->height_at(side, x) - steep->height_at(side, x);
  const double meeting = x + lead / (steep->lines[side].slope - shallow->lines[side].slope);
  return std::isfinite(meeting) ? std::clamp(meeting, range.lo, range.hi) : range.lo / 2 + range.hi / 2;
}

}  // namespace geobound::detail
