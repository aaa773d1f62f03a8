/// The first steps of dividing a node of an oriented tree. The wall, a line along a coordinate axis, halves the node's
/// points. The cut, a rough ham-sandwich cut of a sample, gives the slope of the rows into which each half is divided.
/// The comments take the wall to be vertical; if the points are higher than wide, x and y change places.
#pragma once

#include <atomic>

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/simplex/detail/rough_cut.hpp"
#include "geobound/algorithms/simplex/detail/sheared_build.hpp"

namespace geobound::detail {

template <std::size_t Ends>
struct GridItem {
  EndsOf<Ends> ends;
  Id id;
  std::int32_t height;  // Orders the items by their height above the cut, and has the sign of that height.
};

/// The cut for one end of a node's items.
template <std::size_t Ends>
class NodeSplit {
 public:
  using Item = GridItem<Ends>;

  NodeSplit() = default;

  /// Chooses the axis and the cut from a sample of up to `samples` items.
  NodeSplit(std::span<Item> items, std::size_t end, std::size_t samples, OperationCounter& ops)
      : items_(items), end_(end) {
    std::vector<Point2> sample = sample_of(items, std::min(samples, items.size()), ops);
    Box2 box = empty_box<2>();
    for (const Point2& point : sample) box = enclosing(box, {point, point});
    axis_ = box.hi[1] - box.lo[1] > box.hi[0] - box.lo[0] ? 1 : 0;
    for (Point2& point : sample) point = upright(point);
    use(level_cut(sample[0]));
    const std::size_t half = sample.size() / 2;
    if (half < 4) return;
    select_smallest(std::span(sample), half, [](const Point2& point) { return point[0]; }, ops);
    use(rough_cut(std::span(sample).first(half), std::span(sample).last(half), {}, ops));
  }

  /// The cut, pointing right.
  [[nodiscard]] Segment cut() const { return cut_.from[axis_] < cut_.to[axis_] ? cut_ : Segment{cut_.to, cut_.from}; }

  /// Measures points from the cut. Its slope is rounded, and is replaced by 0 if it is extreme.
  [[nodiscard]] Shear shear() const {
    const double slope = (cut_.to[1 - axis_] - cut_.from[1 - axis_]) / (cut_.to[axis_] - cut_.from[axis_]);
    return {cut_.from, std::abs(slope) < 0x1p100 ? slope : 0, axis_};
  }

  /// Moves the `count` leftmost of some items to their front.
  void split_by_run(std::span<Item> items, std::size_t count, OperationCounter& ops) const {
    select_smallest(items, count, [end = end_, axis = axis_](const Item& item) { return item.ends[end][axis]; }, ops);
  }

  /// Sets the height of every item, in floating point.
  void measure(OperationCounter& ops) {
    const auto measure_block = [&, own = shear()](std::size_t begin, std::size_t end, OperationCounter& branch) {
      for (Item& item : items_.subspan(begin, end - begin)) item.height = key_of(own.height(item.ends[end_]));
      branch.add(end - begin);
    };
    if (items_.size() <= kGrain) return measure_block(0, items_.size(), ops);
    parallel_blocks(items_.size(), kGrain, ops, measure_block);
  }

  /// Like measure(), for items that split_by_run() has halved, but makes sure that a quarter of each half lies on or
  /// above the cut, and a quarter on or below it. If the sample was misleading, it tries ever larger ones. The number
  /// of items must be a multiple of 8.
  void measure_and_certify(OperationCounter& ops) {
    const std::size_t half = items_.size() / 2;
    std::size_t samples = 64;
    for (std::uint64_t attempt = 0; !is_balanced(ops); ++attempt) {
      if (attempt == 0 && is_mostly_on_wall(ops)) {
        share_out_wall(ops);
        continue;
      }
      samples = std::min(4 * samples, half);
      std::vector<Point2> left = sample_of(items_.first(half), samples, ops);
      std::vector<Point2> right = sample_of(items_.last(half), samples, ops);
      use(rough_cut(left, right, {attempt}, ops));
    }
  }

 private:
  /// Makes `axis_` the first coordinate. A second call undoes the first.
  [[nodiscard]] Point2 upright(const Point2& point) const { return {point[axis_], point[1 - axis_]}; }

  void use(const std::optional<Segment>& cut) {
    if (cut) cut_ = {upright(cut->from), upright(cut->to)};
  }

  std::vector<Point2> sample_of(std::span<const Item> items, std::size_t size, OperationCounter& ops) const {
    std::vector<Point2> sample(size);
    for (std::size_t i = 0; i < size; ++i)
      sample[i] = upright(items[sample_position(i, size, items.size())].ends[end_]);
    ops.add(size);
    return sample;
  }

  /// The leading 32 bits of a double, as an integer with the same order and the same sign.
  static std::int32_t key_of(double height) {
    const auto bits = std::bit_cast<std::int64_t>(height);
    const auto size = static_cast<std::int32_t>(bits >> 32 & 0x7fffffff) | (height != 0 ? 1 : 0);
    const auto sign = static_cast<std::int32_t>(bits >> 63);
    return (size ^ sign) - sign;
  }

  /// Whether a height is too large for the rounding of the cut's slope, or any overflow or underflow, to change its
  /// sign.
  static bool has_certain_sign(double height, const Shear& shear, const Point2& point) {
    return std::abs(height) > 0x1p-48 * std::abs(shear.slope * shear.run(point)) + 0x1p-1000 &&
           std::abs(height) < 0x1p1000 && std::abs(shear.slope) > 0x1p-100;
  }

  /// Measures the items, gives each height its exact sign, and counts the signs. A difference of two doubles always has
  /// the right sign, so a level cut needs no exact test.
  bool is_balanced(OperationCounter& ops) {
    const std::size_t half = items_.size() / 2;
    std::array<std::atomic<std::size_t>, 4> strict{};  // For each half, the items below the cut and those above it.
    const Segment line{upright(cut().from), upright(cut().to)};
    const bool is_level = line.from[1] == line.to[1];
    parallel_blocks(items_.size(), std::min(half, kGrain), ops, [&](std::size_t begin, std::size_t end, auto& branch) {
      const Shear own = shear();
      std::array<std::size_t, 2> counts{};
      for (Item& item : items_.subspan(begin, end - begin)) {
        const Point2& point = item.ends[end_];
        const double height = is_level ? point[1 - own.axis] - line.from[1] : own.height(point);
        std::int32_t key = key_of(height);
        if (!is_level && !has_certain_sign(height, own, point)) {
          const int side = orientation(line.from, line.to, upright(point));
          key = key * side > 0 ? key : side;
        }
        item.height = key;
        counts[0] += key < 0 ? 1 : 0;
        counts[1] += key > 0 ? 1 : 0;
      }
      for (std::size_t side = 0; side < 2; ++side) strict[2 * (begin / half) + side] += counts[side];
      branch.add(end - begin);
    });
    return std::ranges::all_of(strict, [&](std::size_t count) { return count <= half - half / 4; });
  }

  /// Whether over half of each half lies on the wall. This is the one case in which there may be no cut.
  bool is_mostly_on_wall(OperationCounter& ops) const {
    const std::size_t half = items_.size() / 2;
    const auto x_of = [&](const Item& item) { return item.ends[end_][axis_]; };
    const double wall = x_of(std::ranges::max(items_.first(half), {}, x_of));
    const auto is_on_wall = [&](std::span<const Item> items) {
      return 2 * static_cast<std::size_t>(std::ranges::count(items, wall, x_of)) > half;
    };
    ops.add(3 * half);
    return is_on_wall(items_.first(half)) && is_on_wall(items_.last(half));
  }

  /// Points on the wall may belong to either half. So this halves the items by a level cut, and then halves the lower
  /// and the upper ones by x. Too few points are off the wall for either of those splits to be anywhere else.
  void share_out_wall(OperationCounter& ops) {
    const std::size_t half = items_.size() / 2;
    const auto y_of = [&](const Item& item) { return item.ends[end_][1 - axis_]; };
    select_smallest(items_, half, y_of, ops);
    use(level_cut(upright(std::ranges::max(items_.first(half), {}, y_of).ends[end_])));
    split_by_run(items_.first(half), half / 2, ops);
    split_by_run(items_.last(half), half / 2, ops);
    std::ranges::swap_ranges(items_.subspan(half / 2, half / 2), items_.subspan(half, half / 2));
    ops.add(items_.size());
  }

  std::span<Item> items_;
  std::size_t end_ = 0;
  std::size_t axis_ = 0;
  Segment cut_{};  // Its `from` is an end of one of the items.
};

}  // namespace geobound::detail
