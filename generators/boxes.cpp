#include "geobound/generators/boxes.hpp"

#include "geobound/generators/instances.hpp"
#include "geobound/generators/shapes.hpp"
#include "geobound/generators/warps.hpp"

namespace geobound {
namespace {

template <std::size_t D>
using Enclosures = Instance<Box<D>, Point<D>>;

/// As spread_geometrically, but only from 1e-150 to 1e150, so that an area neither overflows nor underflows.
double spread_for_areas(double x) { return std::sqrt(spread_geometrically(x)); }

template <std::size_t D>
Box<D> draw_small_box(Random& random, double longest_side) {
  Box<D> box{draw_point<D>(random), {}};
  for (std::size_t axis = 0; axis < D; ++axis) box.hi[axis] = box.lo[axis] + random.uniform(0, longest_side);
  return box;
}

/// A box with this thickness on one axis. On each other axis, it runs between two uniform values.
template <std::size_t D>
Box<D> draw_slab(Random& random, std::size_t thin_axis, double thickness) {
  Box<D> box = draw_spanned_box<D>(random);
  box.lo[thin_axis] = random.uniform();
  box.hi[thin_axis] = box.lo[thin_axis] + thickness;
  return box;
}

/// The i-th of `count` cubes around (1, ..., 1), from the outside in.
template <std::size_t D>
Box<D> concentric_cube(std::size_t i, double count) {
  const double inset = (static_cast<double>(i) + 0.5) / count;
  return {filled<D>(inset), filled<D>(2 - inset)};
}

template <std::size_t D>
Enclosures<D> small_boxes(const WorkloadSpec& spec) {
  const double longest = 2 * side_for<D>(spec.selectivity());
  return drawn(spec, [&](Random& random) { return draw_small_box<D>(random, longest); }, draw_point<D>);
}

/// Long thin boxes in every direction. They break grids, where each lies in many cells, and trees of bounding boxes,
/// where a flat box and a tall one together have a huge bound. A long side covers a coordinate with probability 1/3, so
/// the thickness is scaled by 3 for each long side.
template <std::size_t D>
Enclosures<D> slabs(const WorkloadSpec& spec) {
  const double thickness = spec.selectivity() * (D == 2 ? 3 : 9);
  return drawn(
      spec, [&](std::size_t i, Random& random) { return draw_slab<D>(random, i % D, thickness); }, draw_point<D>);
}

/// All cubes have the same centre, which breaks trees that group boxes by their centres. The points lie near the
/// outermost faces, to keep the output small.
template <std::size_t D>
Enclosures<D> nested_cubes(const WorkloadSpec& spec) {
  const auto near_a_face = [&](Random& random) {
    Point<D> point = draw_point<D>(random);
    for (double& coordinate : point) coordinate += 0.5;
    const double depth = random.uniform(0, 2 * spec.selectivity());
    const std::size_t face = random.below(2 * D);
    point[face / 2] = face % 2 == 0 ? depth : 2 - depth;
    return point;
  };
  return shuffled(
      drawn(
          spec, [&](std::size_t i, Random& /*random*/) { return concentric_cube<D>(i, spec.size()); }, near_a_face),
      spec);
}

/// A box with its lower corner on the integers in [0, steps), and sides of 0, 1 or 2. Such boxes touch, repeat and
/// shrink to segments or points. They break code that assumes distinct coordinates, or confuses < with <=.
template <std::size_t D>
Box<D> draw_lattice_box(Random& random, double steps) {
  Box<D> box{draw_point<D>(random), {}};
  for (std::size_t axis = 0; axis < D; ++axis) {
    box.lo[axis] = std::floor(box.lo[axis] * steps);
    box.hi[axis] = box.lo[axis] + static_cast<double>(random.below(3));
  }
  return box;
}

template <std::size_t D>
Enclosures<D> lattice_boxes(const WorkloadSpec& spec) {
  const double steps = std::round(2 / side_for<D>(std::max(spec.selectivity(), 1e-9)));
  const auto box = [&](Random& random) { return draw_lattice_box<D>(random, steps); };
  return drawn(spec, box, [&](Random& random) { return box(random).lo; });
}

/// The first two coordinates of the lower corners lie on a falling line, and the points lie just above that line. All
/// other sides are random and far away, so a split on any of them is wasted. A tree of bounding boxes that splits on
/// every side in turn visits n^(1 - 1/D) nodes.
template <std::size_t D>
Enclosures<D> staircase(const WorkloadSpec& spec) {
  const auto box = [](Random& random) {
    Box<D> result{draw_point<D>(random), draw_point<D>(random)};
    result.lo[1] = 1 - result.lo[0];
    for (double& side : result.hi) side += 2;
    return result;
  };
  const auto above_the_line = [&](Random& random) {
    Point<D> point = filled<D>(1.5);
    point[0] = random.uniform();
    point[1] = 1 - point[0] + spec.selectivity();
    return point;
  };
  return drawn(spec, box, above_the_line);
}

template <class Object>
using Alone = Instance<Object, NoQuery>;

Alone<Box2> small_rectangles(const WorkloadSpec& spec) {
  const double longest = std::sqrt(2 * spec.selectivity());
  return drawn_alone(spec, [&](Random& random) { return draw_small_box<2>(random, longest); });
}

/// Flat rectangles on the left, and tall ones on the right. Few pairs meet, but a sweep line in either direction
/// crosses a constant share of all rectangles at once. This breaks a sweep that tests each new one against all of
/// those.
Alone<Box2> fenced_rectangles(const WorkloadSpec& spec) {
  return drawn_alone(spec, [&](std::size_t i, Random& random) {
    Box2 box = draw_slab<2>(random, i % 2, 3 * spec.selectivity());
    for (double* x : {box.lo.data(), box.hi.data()}) *x += i % 2 == 0 ? 2 : 0;
    return box;
  });
}

/// Flat rectangles across tall ones. The union has about n^2/36 holes, which breaks methods that build its outline.
Alone<Box2> woven_rectangles(const WorkloadSpec& spec) {
  return drawn_alone(spec, [&](std::size_t i, Random& random) { return draw_slab<2>(random, i % 2, 1 / spec.size()); });
}

/// Every two squares meet, but no sides cross. This breaks methods that look for crossing sides and forget containment.
Alone<Box2> nested_rectangles(const WorkloadSpec& spec) {
  return shuffled(
      drawn_alone(spec, [&](std::size_t i, Random& /*random*/) { return concentric_cube<2>(i, spec.size()); }), spec);
}

Alone<Box2> lattice_rectangles(const WorkloadSpec& spec) {
  const double steps = std::round(3 / std::sqrt(2 * std::max(spec.selectivity(), 1e-12)));
  return drawn_alone(spec, [&](Random& random) { return draw_lattice_box<2>(random, steps); });
}

/// The bottom or the left side of a box, pointing either way.
Segment side_of_box(const Box2& box, std::size_t axis, Random& random) {
  Point2 end = box.lo;
  end[axis] = box.hi[axis];
  return random.below(2) == 0 ? Segment{box.lo, end} : Segment{end, box.lo};
}

Alone<Segment> sides_of_boxes(const WorkloadSpec& spec, const auto& draw_box) {
  return drawn_alone(spec, [&](Random& random) {
    const Box2 box = draw_box(random);
    const std::size_t axis = random.below(2);
    return side_of_box(box, axis, random);
  });
}

Alone<Segment> sparse_segments(const WorkloadSpec& spec) {
  return sides_of_boxes(spec,
                        [&](Random& random) { return draw_small_box<2>(random, 4 * std::sqrt(spec.selectivity())); });
}

/// On the left, long horizontal segments with short vertical ones across them; on the right, long vertical ones with
/// short horizontal ones. As in fenced_rectangles, a sweep line in either direction crosses many segments at once.
Alone<Segment> combed_segments(const WorkloadSpec& spec) {
  return drawn_alone(spec, [&](std::size_t i, Random& random) {
    const std::size_t thin_axis = i / 2 % 2;
    Box2 box = draw_slab<2>(random, thin_axis, 20 * spec.selectivity());
    for (double* x : {box.lo.data(), box.hi.data()}) *x += thin_axis == 0 ? 2 : 0;
    return side_of_box(box, i % 2, random);
  });
}

/// The sides of concentric squares. They are long and close together, but meet only at the corners. This breaks grids,
/// whose cells hold many segments that do not meet, and code that misses a contact between endpoints.
Alone<Segment> nested_segments(const WorkloadSpec& spec) {
  const auto side = [&](std::size_t i, Random& random) {
    Box2 square = concentric_cube<2>(i / 4, spec.size());
    if (i % 4 >= 2) std::swap(square.lo, square.hi);
    return side_of_box(square, i % 2, random);
  };
  return shuffled(drawn_alone(spec, side), spec);
}

Alone<Segment> lattice_segments(const WorkloadSpec& spec) {
  const double steps = std::round(std::sqrt(1.75 / std::max(spec.selectivity(), 1e-12)));
  return sides_of_boxes(spec, [&](Random& random) { return draw_lattice_box<2>(random, steps); });
}

/// Appends "clustered" and "geometric": the first workload under each of two warps, to break grids and interpolation.
template <class Object, class Query>
Workloads<Object, Query> with_warps(Workloads<Object, Query> workloads) {
  const Workload<Object, Query> first = workloads.front();
  const auto add = [&](const char* name, const char* how, double (*warp)(double)) {
    workloads.push_back({{name, "as " + first.info.name + ", " + how, first.info.default_k},
                         [=](const WorkloadSpec& spec) { return warped(first.generate(spec), warp); }});
  };
  add("clustered", "in 32 narrow clusters on each axis", squeeze_into_clusters);
  add("geometric", "stretched from 1e-150 to 1e150, against interpolation", spread_for_areas);
  return workloads;
}

}  // namespace

template <std::size_t D>
Workloads<Box<D>, Point<D>> enclosure_workloads() {
  auto workloads = with_warps<Box<D>, Point<D>>({
      {{"small", "uniform lower corners and sides, uniform points", 10}, small_boxes<D>},
      {{"sparse", "the same, so small that most points are in no box", 0.25}, small_boxes<D>},
      {{"dense", "two uniform corners, so k = n/3^d; the most space for a multi-level tree", std::nullopt},
       [](const WorkloadSpec& spec) { return drawn(spec, draw_spanned_box<D>, draw_point<D>); }},
      {{"long-thin", "thin on one axis, a different one in turn, and long on the others", 10}, slabs<D>},
      {{"nested", "each cube inside the last, shuffled; points near the outer faces", 10}, nested_cubes<D>},
      {{"lattice", "corners and points on an integer lattice, sides of 0, 1 or 2", 100}, lattice_boxes<D>},
  });
  workloads.push_back(
      {{"staircase", "large boxes with lower corners on a falling line; points just above it", 10}, staircase<D>});
  return workloads;
}

template Workloads<Box<2>, Point<2>> enclosure_workloads<2>();
template Workloads<Box<3>, Point<3>> enclosure_workloads<3>();

Workloads<Box2, NoQuery> rectangle_workloads() {
  return with_warps<Box2, NoQuery>({
      {{"small", "uniform lower corners, sides uniform in [0, sqrt(2k/n)]; k n pairs", 2}, small_rectangles},
      {{"sparse", "the same, so small that most meet no other", 0.1}, small_rectangles},
      {{"dense", "two uniform corners; 2n^2/9 pairs", std::nullopt},
       [](const WorkloadSpec& spec) { return drawn_alone(spec, draw_spanned_box<2>); }},
      {{"long-thin", "flat ones beside tall ones, against either direction of a sweep", 2}, fenced_rectangles},
      {{"weave", "flat ones across tall ones; n^2/36 pairs, and a union with as many holes", std::nullopt},
       woven_rectangles},
      {{"nested", "each square inside the last, shuffled; all pairs meet, and no edges", std::nullopt},
       nested_rectangles},
      {{"lattice", "corners on an integer lattice, sides of 0, 1 or 2", 8}, lattice_rectangles},
  });
}

Workloads<Segment, NoQuery> segment_pair_workloads() {
  return with_warps<Segment, NoQuery>({
      {{"sparse", "uniform short segments in both directions; k n pairs", 2}, sparse_segments},
      {{"dense", "two uniform ends; about n^2/25 pairs", std::nullopt},
       [](const WorkloadSpec& spec) { return sides_of_boxes(spec, draw_spanned_box<2>); }},
      {{"long-thin", "long segments with short ones across, flat on the left and tall on the right", 2},
       combed_segments},
      {{"nested", "the sides of squares inside each other, shuffled; n pairs, at the corners", std::nullopt},
       nested_segments},
      {{"lattice", "ends on an integer lattice, lengths of 0, 1 or 2; many collinear pairs", 8}, lattice_segments},
  });
}

}  // namespace geobound
