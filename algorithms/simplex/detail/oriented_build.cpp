#include "geobound/algorithms/simplex/detail/oriented_build.hpp"

#include <optional>

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/simplex/detail/flat_hull.hpp"
#include "geobound/algorithms/simplex/detail/frame.hpp"

namespace geobound::detail {
namespace {

/// Looks for a line with more than a quarter of the sample so close to it that the floating-point filter can hardly
/// tell their side. Tries up to eight lines through two sample points, and returns the direction of the best, if any.
/// The principal axes would miss this direction, because the other points pull them away from it.
std::optional<Frame> crowded_line(std::span<const Point2> sample) {
  constexpr std::size_t kTries = 8;
  std::optional<Frame> best;
  std::size_t most = std::max<std::size_t>(2, sample.size() / 4);
  for (std::size_t i = 0; i < std::min(kTries, sample.size() / 2); ++i) {
    const Point2& from = sample[i * (sample.size() / 2) / kTries];
    const Point2& to = sample[sample.size() / 2 + i * (sample.size() / 2) / kTries];
    const Frame frame = principal_frame(std::array{from, to});
    const auto is_near = [&](const Point2& point) {
      const double reach = std::max({std::abs(from[0]), std::abs(from[1]), std::abs(point[0]), std::abs(point[1])});
      return !(std::abs(frame.across(point) - frame.across(from)) >
               16 * simd::LineFilter::kRelativeError * simd::magnitude_of(reach));
    };
    std::array<Point2, PointSample::kMost> near;
    const std::span found(near.begin(), std::ranges::copy_if(sample, near.begin(), is_near).out);
    if (found.size() <= most) continue;
    best = principal_frame(found);
    most = found.size();
  }
  return best;
}

template <std::size_t Ends>
class OrientedBuilder {
 public:
  OrientedLayout<Ends> run(std::span<const ObjectWith<Ends>> objects, OperationCounter& ops) {
    layout_.blocks = ObjectBlocks<Ends>(objects.size());
    layout_.codes.resize(layout_.blocks.block_count() * Ends);
    layout_.ids.resize(objects.size());
    if (objects.empty()) return std::move(layout_);
    items_ = tabulate(objects.size(), ops,
                      [&](std::size_t i) { return Item{std::bit_cast<EndsOf<Ends>>(objects[i]), static_cast<Id>(i)}; });
    for (std::size_t each = simd::PointBlock::kSize; layout_.levels.empty() || each < objects.size(); each *= kFanOut) {
      const std::size_t children = ceil_div(objects.size(), each);
      const std::size_t nodes = ceil_div(children, kFanOut);
      layout_.levels.push_back({Buffer<simd::CellBlock>(nodes * Ends), Buffer<double>(nodes),
                                Buffer<ConvexCell>(nodes * Ends), children, each, 0});
    }
    build(layout_.levels.size() - 1, 0, frames_for(items_, {}), ops);
    for (auto& level : layout_.levels) {
      for (const ConvexCell& hull : level.hulls) level.hull_corners += hull.size();
    }
    return std::move(layout_);
  }

 private:
  static constexpr std::size_t kFanOut = simd::CellBlock::kSize;

  struct Item {
    EndsOf<Ends> ends;
    Id id;
  };

  struct Frames : std::array<Frame, Ends> {
    bool is_thin = false;  // Whether crowded_line() found a line for one of the ends.
  };

  static auto end_of(std::size_t end) {
    return [end](const Item& item) -> const Point2& { return item.ends[end]; };
  }

  /// Chooses a node's axes, given those of its parent. The principal axes of a round set of points are arbitrary, so
  /// they are used only if they shrink the area of the bounding box by more than a quarter.
  static Frames frames_for(std::span<const Item> items, Frames frames) {
    frames.is_thin = false;
    for (std::size_t end = 0; end < Ends; ++end) {
      const PointSample sample(items, end_of(end));
      const Frame principal = principal_frame(sample.points());
      const Box2 own = principal.bounds(sample.points(), std::identity());
      const Box2 inherited = frames[end].bounds(sample.points(), std::identity());
      const auto ratio = [&](std::size_t axis) {
        return (own.hi[axis] - own.lo[axis]) / (inherited.hi[axis] - inherited.lo[axis]);
      };
      if (ratio(0) * ratio(1) < 0.75) frames[end] = principal;
      if (const std::optional<Frame> line = crowded_line(sample.points())) {
        frames[end] = *line;
        frames.is_thin = true;
      }
    }
    return frames;
  }

  [[nodiscard]] std::span<Item> items_of(std::size_t level, IndexRange children) {
    const std::size_t each = layout_.levels[level].objects_per_child;
    const std::size_t begin = children.begin * each;
    return std::span(items_).subspan(begin, std::min(children.end * each, items_.size()) - begin);
  }

  void build(std::size_t level, std::size_t node, const Frames& frames, OperationCounter& ops) {
    auto& own = layout_.levels[level];
    const IndexRange children{static_cast<std::uint32_t>(node * kFanOut),
                              static_cast<std::uint32_t>(std::min((node + 1) * kFanOut, own.children))};
    for (std::size_t end = 0; end < Ends; ++end) {
      if (children.size() < kFanOut) own.cells[node * Ends + end] = {};
    }
    split(level, children, 0, frames, ops);
    for (std::size_t end = 0; end < Ends && frames.is_thin; ++end) {
      own.hulls[node * Ends + end] = hull_of(level, children, end, ops);
    }
    if (level > 0) {
      own.magnitudes[node] = std::ranges::max(slice(layout_.levels[level - 1].magnitudes, children));
      return;
    }
    layout_.blocks.fill_group(node, [&](std::size_t i) { return items_[i].ends; });
    for (std::size_t block = children.begin * Ends; block < children.end * Ends; ++block)
      layout_.codes[block] = simd::CodedBlock::of(layout_.blocks.array().blocks[block]);
    own.magnitudes[node] = layout_.blocks.magnitudes()[node];
    std::ranges::transform(items_of(0, children), &layout_.ids[children.begin * own.objects_per_child], &Item::id);
    ops.add(items_of(0, children).size());
  }

  /// Returns the convex hull of one end of the children's objects. Where a child has a hull already, its corners are
  /// used in place of its objects.
  ConvexCell hull_of(std::size_t level, IndexRange children, std::size_t end, OperationCounter& ops) {
    std::vector<Point2> points;
    for (std::uint32_t child = children.begin; child < children.end; ++child) {
      const std::span<const Item> items = items_of(level, {child, child + 1});
      if (level > 0 && !layout_.levels[level - 1].hulls[child * Ends + end].empty()) {
        std::ranges::copy(layout_.levels[level - 1].hulls[child * Ends + end], std::back_inserter(points));
      } else if (const std::optional<Segment> flat = flat_hull_of(items, end_of(end))) {
        points.insert(points.end(), {flat->from, flat->to});
      } else {
        std::ranges::transform(items, std::back_inserter(points), end_of(end));
      }
    }
    return planar_hull(std::move(points), ops);
  }

  /// Divides a node's objects among its 16 children by four rounds of median splits. Points are split twice along the
  /// frame and then twice across it. That gives a grid of four by four however thin the set is, so no line crosses all
  /// the parts. Segments are split along the frame by their first end and by their second, and then likewise across it.
  void split(std::size_t level, IndexRange children, std::size_t step, const Frames& frames, OperationCounter& ops) {
    if (children.size() == 1) return describe(level, children.begin, frames, ops);
    if (step == 1 && children.size() <= 2) ++step;  // Up to four children form a grid of two by two.
    const std::size_t end = step % 2 * (Ends - 1);
    const Point2 axis = step < 2 ? frames[end].axis : Point2{-frames[end].axis[1], frames[end].axis[0]};
    const std::span<Item> items = items_of(level, children);
    const std::uint32_t middle = children.begin + (children.size() + 1) / 2;
    const Frame direction{axis};
    const auto select_by = [&](const auto& key) {
      select_smallest(items, items_of(level, {children.begin, middle}).size(), key, ops);
    };
    if (frames.is_thin) {
      const double base = direction.along(items[0].ends[end]);
      select_by([=](const Item& item) { return direction.along_beyond(item.ends[end], base); });
    } else {
      select_by([=](const Item& item) { return direction.along(item.ends[end]); });
    }
    fork_join(
        items.size(), ops,
        [&](OperationCounter& branch) { split(level, {children.begin, middle}, step + 1, frames, branch); },
        [&](OperationCounter& branch) { split(level, {middle, children.end}, step + 1, frames, branch); });
  }

  /// Stores a child's boxes in its parent, and builds the child. A leaf (a block of objects) uses its parent's axes.
  void describe(std::size_t level, std::uint32_t child, Frames frames, OperationCounter& ops) {
    const std::span<const Item> items = items_of(level, {child, child + 1});
    if (level > 0) frames = frames_for(items, frames);
    auto& parent = layout_.levels[level];
    for (std::size_t end = 0; end < Ends; ++end) {
      const auto [lo, hi] = frames[end].bounds(items, end_of(end));
      const auto [x, y] = frames[end].axis;
      const Point2 middle{(lo[0] + hi[0]) / 2, (lo[1] + hi[1]) / 2};
      // The last child may have fewer objects than the others. A box of size NaN is never taken whole, so a count may
      // assume that every child it takes whole is full.
      const double scale = items.size() < parent.objects_per_child ? std::numeric_limits<double>::quiet_NaN() : 0.5;
      const Point2 half{(hi[0] - lo[0]) * scale, (hi[1] - lo[1]) * scale};
      const auto store = [slot = child % kFanOut](auto& columns, double first, double second) {
        columns[0][slot] = first;
        columns[1][slot] = second;
      };
      simd::CellBlock& cells = parent.cells[child / kFanOut * Ends + end];
      store(cells.centre, x * middle[0] - y * middle[1], y * middle[0] + x * middle[1]);
      store(cells.along, x * half[0], y * half[0]);
      store(cells.across, -y * half[1], x * half[1]);
    }
    ops.add(items.size());
    if (level > 0) build(level - 1, child, frames, ops);
  }

  Buffer<Item> items_;
  OrientedLayout<Ends> layout_;
};

}  // namespace

OrientedLayout<1> oriented_layout(std::span<const Point2> points, OperationCounter& ops) {
  return OrientedBuilder<1>().run(points, ops);
}

OrientedLayout<2> oriented_layout(std::span<const Segment> segments, OperationCounter& ops) {
  return OrientedBuilder<2>().run(segments, ops);
}

}  // namespace geobound::detail
