#include "geobound/generators/ranges.hpp"

#include "geobound/generators/instances.hpp"
#include "geobound/generators/shapes.hpp"
#include "geobound/generators/warps.hpp"

namespace geobound {
namespace {

template <std::size_t D>
using Points = Instance<Point<D>, Box<D>>;

template <std::size_t D>
Points<D> squares(const WorkloadSpec& spec) {
  const Point<D> sides = filled<D>(side_for<D>(spec.selectivity()));
  return drawn(spec, draw_point<D>, [&](Random& random) { return draw_box(random, sides); });
}

/// Queries that span the whole cube on all axes but one. This is the worst case of a kd-tree: in the plane, a strip
/// cuts through about sqrt(n) cells, however few points it holds.
template <std::size_t D, std::size_t ThinAxis>
Points<D> strips(const WorkloadSpec& spec) {
  Point<D> sides = filled<D>(1);
  sides[ThinAxis] = spec.selectivity();
  return drawn(spec, draw_point<D>, [&](Random& random) { return draw_box(random, sides); });
}

template <std::size_t D>
Points<D> boxes(const WorkloadSpec& spec) {
  return drawn(spec, draw_point<D>, draw_spanned_box<D>);
}

/// The worst case of a range tree. On all axes but the last, a query is long and has random ends, so it splits into
/// about log n canonical nodes, each of which must be searched. It is thin on the last axis, to keep the output small.
template <std::size_t D>
Points<D> flat(const WorkloadSpec& spec) {
  return drawn(spec, draw_point<D>, [&](Random& random) {
    Point<D> sides{};
    double base = 1;
    for (std::size_t axis = 0; axis + 1 < D; ++axis) base *= sides[axis] = random.uniform(0.5, 1);
    sides[D - 1] = std::min(1.0, spec.selectivity() / base);
    return draw_box(random, sides);
  });
}

/// The clusters' radii differ by a factor of up to 512, so no one cell size suits them all. This breaks uniform grids.
template <std::size_t D>
Points<D> clustered(const WorkloadSpec& spec) {
  constexpr std::size_t kClusters = 32;
  struct Cluster {
    Point<D> centre;
    double radius;
  };
  const auto clusters = draw_many(kClusters, spec.seed, Stream::kLayout, [](std::size_t i, Random& random) {
    return Cluster{draw_point<D>(random), std::ldexp(1.0, -5 - static_cast<int>(i % 10))};
  });
  const auto near = [](const Cluster& cluster, Random& random) {
    Point<D> point = cluster.centre;
    for (double& coordinate : point) coordinate += cluster.radius * random.bell();
    return point;
  };
  constexpr double kMeanDensity = 0.96;  // The density of bell(), averaged over points drawn from it.
  const double side = side_for<D>(std::min(1.0, spec.selectivity() * kClusters)) / kMeanDensity;
  return drawn(
      spec, [&](Random& random) { return near(clusters[random.below(kClusters)], random); },
      [&](Random& random) {
        const Cluster& cluster = clusters[random.below(kClusters)];
        return cube_around(near(cluster, random), side * cluster.radius);
      });
}

/// Sorted input breaks unbalanced search trees, and partitions that take the first element as their pivot.
template <std::size_t D>
Points<D> sorted(const WorkloadSpec& spec) {
  Points<D> instance = squares<D>(spec);
  std::ranges::sort(instance.objects);
  return instance;
}

/// Many equal points on a lattice. A query spans two lattice values on each axis, so every point that it finds lies on
/// its boundary. This breaks splits that assume distinct coordinates, and code that confuses < with <=.
template <std::size_t D>
Points<D> duplicated(const WorkloadSpec& spec) {
  const double steps = std::round(2 / side_for<D>(std::max(spec.selectivity(), 1e-9)));
  const auto lattice_point = [](Random& random, double values) {
    Point<D> point = draw_point<D>(random);
    for (double& coordinate : point) coordinate = std::floor(coordinate * values);
    return point;
  };
  return drawn(
      spec, [&](Random& random) { return lattice_point(random, steps); },
      [&](Random& random) {
        Box<D> box{lattice_point(random, steps - 1), {}};
        for (std::size_t axis = 0; axis < D; ++axis) box.hi[axis] = box.lo[axis] + 1;
        return box;
      });
}

/// Points on the diagonal, and large boxes that graze it with one corner. A box holds few points, although its range on
/// any one axis typically holds a large share of them. This breaks methods that search one axis and filter the rest.
template <std::size_t D>
Points<D> diagonal(const WorkloadSpec& spec) {
  return drawn(
      spec, [](Random& random) { return filled<D>(random.uniform()); },
      [&](Random& random) {
        const Box<1> hit = draw_box<1>(random, {spec.selectivity()});
        Box<D> box{filled<D>(0), filled<D>(1)};
        box.lo[0] = hit.lo[0];
        box.hi[D - 1] = hit.hi[0];
        return box;
      });
}

/// Breaks grids and interpolation search (see warps.hpp).
template <std::size_t D>
Points<D> geometric(const WorkloadSpec& spec) {
  return warped(squares<D>(spec), spread_geometrically);
}

/// 32 cubes along the diagonal, each half as wide as the last and nearer to the origin, with equally many points in
/// each. This breaks grids, and trees that split a cell in the middle: each such split cuts off only one cube.
template <std::size_t D>
Points<D> nested(const WorkloadSpec& spec) {
  constexpr std::size_t kScales = 32;
  const auto shrink = [](Point<D> point, std::size_t scale) {
    for (double& coordinate : point) coordinate = std::ldexp(1 + coordinate, -1 - static_cast<int>(scale));
    return point;
  };
  const Point<D> sides = filled<D>(side_for<D>(std::min(1.0, spec.selectivity() * kScales)));
  return drawn(
      spec,
      [&](Random& random) {
        const std::size_t scale = random.below(kScales);
        return shrink(draw_point<D>(random), scale);
      },
      [&](Random& random) {
        const std::size_t scale = random.below(kScales);
        const Box<D> box = draw_box(random, sides);
        return Box<D>{shrink(box.lo, scale), shrink(box.hi, scale)};
      });
}

/// The last coordinate is cut into stripes. Points with x in [left, left + 0.5] lie in the even stripes, apart from a
/// few strays, and the others in the odd ones. A query takes that half of an odd stripe, so it finds only strays.
/// It cuts a whole layer of a kd-tree's cells, and its range on every axis holds about n^(1 - 1/D) points or more.
template <std::size_t D>
Points<D> stripes_with_gaps(const WorkloadSpec& spec, double left) {
  const auto pairs = static_cast<std::size_t>(std::ceil(0.5 / side_for<D>(1 / spec.size())));
  const double strays = 2 * spec.selectivity() * static_cast<double>(pairs);
  const auto stripe = [&](Random& random, bool odd) {
    return static_cast<double>(2 * random.below(pairs) + (odd ? 1 : 0));
  };
  const auto stripes = static_cast<double>(2 * pairs);
  return drawn(
      spec,
      [&](Random& random) {
        Point<D> point = draw_point<D>(random);
        const bool odd = point[0] < left || point[0] > left + 0.5 || random.uniform() < strays;
        point[D - 1] = (stripe(random, odd) + point[D - 1]) / stripes;
        return point;
      },
      [&](Random& random) {
        Box<D> box{filled<D>(0), filled<D>(1)};
        box.lo[0] = left;
        box.hi[0] = left + 0.5;
        const double odd = stripe(random, true);
        box.lo[D - 1] = odd / stripes;
        box.hi[D - 1] = (odd + 1) / stripes;
        return box;
      });
}

template <std::size_t D>
Points<D> gaps(const WorkloadSpec& spec) {
  return stripes_with_gaps<D>(spec, 0);
}

/// A stripe has points on both sides of its gap, so the bounding box of a few that are close in height spans the gap.
template <std::size_t D>
Points<D> slots(const WorkloadSpec& spec) {
  return stripes_with_gaps<D>(spec, 0.25);
}

/// The stretch changes no rank. But a tree that splits its widest side then cuts between the stripes, and so is fast.
template <std::size_t D>
Points<D> stretched(const WorkloadSpec& spec) {
  constexpr double kStretch = 4096;
  Points<D> instance = gaps<D>(spec);
  for (Point<D>& point : instance.objects) point[D - 1] *= kStretch;
  for (Box<D>& box : instance.queries) {
    box.lo[D - 1] *= kStretch;
    box.hi[D - 1] *= kStretch;
  }
  return instance;
}

}  // namespace

template <std::size_t D>
Workloads<Point<D>, Box<D>> range_workloads() {
  Workloads<Point<D>, Box<D>> workloads{
      {{"squares", "uniform points, queries with equal sides", 10}, squares<D>},
      {{"large-squares", "the same with a large output", 1000}, squares<D>},
      {{"boxes", "uniform points, queries between two uniform corners; k = n/3^d", std::nullopt}, boxes<D>},
      {{"clustered", "32 bell-shaped clusters of very different sizes, queries inside them", 10}, clustered<D>},
      {{"sorted", "as squares, with the points in order of x", 10}, sorted<D>},
      {{"duplicated", "points repeated on an integer lattice, query boundaries through them", 100}, duplicated<D>},
      {{"nested", "32 uniform squares, each half the size of the last", 10}, nested<D>},
      {{"geometric", "as squares, stretched from 1e-300 to 1e300, against interpolation", 10}, geometric<D>},
  };
  if constexpr (D > 1) {
    workloads.insert(
        workloads.begin() + 2,
        {{{"thin", "uniform points, strips of full width; the worst case of a kd-tree", 10}, strips<D, D - 1>},
         {{"tall", "uniform points, strips of full height", 10}, strips<D, 0>},
         {{"flat", "uniform points, wide flat boxes with random ends; the worst case of a range tree", 10}, flat<D>},
         {{"diagonal", "points on the diagonal, large boxes that graze it with a corner", 10}, diagonal<D>}});
  }
  if constexpr (D == 3) {
    workloads.push_back(
        {{"gaps", "points in stripes, queries along the gaps; the worst case of a kd-tree", 10}, gaps<D>});
    workloads.push_back({{"slots", "as gaps, with each gap in the middle of its stripe", 10}, slots<D>});
    workloads.push_back({{"stretched", "as gaps, stretched along z; the best case of an R-tree", 10}, stretched<D>});
  }
  return workloads;
}

template Workloads<Point<1>, Box<1>> range_workloads<1>();
template Workloads<Point<2>, Box<2>> range_workloads<2>();
template Workloads<Point<3>, Box<3>> range_workloads<3>();

}  // namespace geobound
