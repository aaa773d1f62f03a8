#include "geobound/generators/intervals.hpp"

#include "geobound/generators/instances.hpp"
#include "geobound/generators/warps.hpp"

namespace geobound {
namespace {

using Intervals = Instance<Interval, Interval>;

/// Stabbing and overlap share their recipes; a stabbing query is an interval of length 0. `spec.k` is the part of the
/// output that is due to the length of the objects. `query_length` is the mean length of a query, on the scale on which
/// the lower ends lie in [0, 1].
struct Recipe {
  WorkloadInfo info;
  Intervals (*generate)(const WorkloadSpec& spec, double query_length);
};

Interval draw_short(Random& random, double mean_length) {
  const double lo = random.uniform();
  return {lo, lo + random.uniform(0, 2 * mean_length)};
}

Intervals with_uniform_queries(const WorkloadSpec& spec, double query_length, const auto& draw_object) {
  return drawn(spec, draw_object, [&](Random& random) { return draw_short(random, query_length); });
}

Intervals short_intervals(const WorkloadSpec& spec, double query_length) {
  return with_uniform_queries(spec, query_length,
                              [&](Random& random) { return draw_short(random, spec.selectivity()); });
}

/// With lengths of 1 / (n u) for uniform u, a point lies in roughly ln n intervals, or about 13 if n is a million.
constexpr double kHeavyTailK = 13;

/// Lengths with a Pareto distribution: most are tiny, and a few are huge. This breaks methods that sort by the lower
/// end and scan back from the query as far as the longest interval could reach.
Intervals heavy_tail(const WorkloadSpec& spec, double query_length) {
  return with_uniform_queries(spec, query_length, [&](Random& random) {
    const double lo = random.uniform();
    return Interval{lo, lo + std::min(0.5, spec.k / kHeavyTailK / (spec.size() * (1 - random.uniform())))};
  });
}

/// Each interval has about log n canonical nodes, so a segment tree needs its full n log n space.
Intervals long_intervals(const WorkloadSpec& spec, double query_length) {
  return with_uniform_queries(spec, query_length, [](Random& random) {
    const double a = random.uniform();
    const double b = random.uniform();
    return Interval{std::min(a, b), std::max(a, b)};
  });
}

/// Interval i is about [i/n, 2 - i/n], so all contain the point 1. A full list for each elementary interval then takes
/// n^2 space, and an interval tree has everything in one node. Queries lie near either end, to keep the output small.
Intervals nested(const WorkloadSpec& spec, double query_length) {
  const auto interval = [&](std::size_t i, Random& /*random*/) {
    const double inset = (static_cast<double>(i) + 0.5) / spec.size();
    return Interval{inset, 2 - inset};
  };
  const auto query = [&](Random& random) {
    const double outer = random.uniform(0, 2 * spec.selectivity());
    const double inner = outer + random.uniform(0, 2 * query_length);
    return random.below(2) == 0 ? Interval{outer, inner} : Interval{2 - inner, 2 - outer};
  };
  return shuffled(drawn(spec, interval, query), spec);
}

/// This workload and the next break grids and interpolation search (see warps.hpp).
Intervals clustered(const WorkloadSpec& spec, double query_length) {
  return warped(short_intervals(spec, query_length), squeeze_into_clusters);
}

Intervals geometric(const WorkloadSpec& spec, double query_length) {
  return warped(short_intervals(spec, query_length), spread_geometrically);
}

/// Sorted input breaks search trees that do not rebalance.
Intervals sorted(const WorkloadSpec& spec, double query_length) {
  Intervals instance = short_intervals(spec, query_length);
  std::ranges::stable_sort(instance.objects, {}, &Interval::lo);
  return instance;
}

/// Ends and queries on a lattice, to break code that assumes distinct ends or confuses < with <=. Rounding down makes
/// about k/2 intervals start at the very value of a query, so the lengths need supply only the other half of k.
Intervals duplicated(const WorkloadSpec& spec, double query_length) {
  WorkloadSpec half = spec;
  half.k /= 2;
  const double steps = std::ceil(spec.size() / std::max(half.k, 0.5));
  return warped(short_intervals(half, query_length), [steps](double x) { return std::floor(x * steps); });
}

/// Most intervals lie just above 1, and every 16th lies far out, at any distance up to 2^980. Equal cells then have
/// all the others in one cell, on a logarithmic scale too, and so do the cells that are cut from that cell. Only a
/// search by comparisons is left.
Intervals outliers(const WorkloadSpec& spec, double query_length) {
  const Intervals even = short_intervals(spec, query_length);
  Intervals instance = warped(even, [](double x) { return 1 + std::ldexp(x, -20); });
  const auto far_out = [](double x) { return 1 + std::ldexp(spread_geometrically(0.5 + x / 2), -19); };
  for (std::size_t i = 0; i < even.objects.size(); i += 16)
    instance.objects[i] = {far_out(even.objects[i].lo), far_out(even.objects[i].hi)};
  return instance;
}

std::vector<Recipe> recipes() {
  return {
      {{"short", "uniform lower ends, lengths uniform in [0, 2k/n]", 10}, short_intervals},
      {{"heavy-tail", "length min(1/2, (k/13) / (n u)) for uniform u; k is met near n = 1e6", kHeavyTailK}, heavy_tail},
      {{"long", "two uniform ends, so k = n/3; a segment tree needs n log n space", std::nullopt}, long_intervals},
      {{"nested", "each interval inside the last, shuffled; leaf lists need n^2 space", 10}, nested},
      {{"clustered", "short intervals in 32 narrow clusters", 10}, clustered},
      {{"sorted", "short intervals in order of their lower ends", 10}, sorted},
      {{"duplicated", "ends and queries on an integer lattice, about k/2 lower ends on each value", 100}, duplicated},
      {{"geometric", "short intervals stretched from 1e-300 to 1e300, against interpolation", 10}, geometric},
      {{"outliers", "short intervals just above 1, but one in 16 lies far out, at any scale", 10}, outliers},
  };
}

}  // namespace

Workloads<Interval, double> stab_workloads() {
  Workloads<Interval, double> workloads;
  for (const Recipe& recipe : recipes()) {
    workloads.push_back({recipe.info, [generate = recipe.generate](const WorkloadSpec& spec) {
                           Intervals made = generate(spec, 0);
                           Buffer<double> points(made.queries.size());
                           std::ranges::transform(made.queries, points.begin(), &Interval::lo);
                           return Instance<Interval, double>{std::move(made.objects), std::move(points)};
                         }});
  }
  return workloads;
}

Workloads<Interval, Interval> overlap_workloads() {
  Workloads<Interval, Interval> workloads;
  for (const Recipe& recipe : recipes()) {
    workloads.push_back({recipe.info, [generate = recipe.generate](WorkloadSpec spec) {
                           spec.k /= 2;  // The other half of the output comes from the length of the query.
                           return generate(spec, spec.selectivity());
                         }});
  }
  return workloads;
}

}  // namespace geobound
