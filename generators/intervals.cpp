#include "geobound/generators/intervals.hpp"

#include "geobound/generators/instances.hpp"
#include "geobound/generators/warps.hpp"

namespace geobound {
namespace {

using Intervals = Instance<Interval, Interval>;

/// Stabbing and overlap share their recipes. `spec.k` is the output that comes from the length of the objects, and
/// `query_length` the mean length of a query, in the unit interval that holds the lower ends.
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

constexpr double kHeavyTailK = 13;

Intervals heavy_tail(const WorkloadSpec& spec, double query_length) {
  return with_uniform_queries(spec, query_length, [&](Random& random) {
    const double lo = random.uniform();
    return Interval{lo, lo + std::min(0.5, spec.k / kHeavyTailK / (spec.size() * (1 - random.uniform())))};
  });
}

Intervals long_intervals(const WorkloadSpec& spec, double query_length) {
  return with_uniform_queries(spec, query_length, [](Random& random) {
    const double a = random.uniform();
    const double b = random.uniform();
    return Interval{std::min(a, b), std::max(a, b)};
  });
}

/// Interval i is [i/n, 2 - i/n]; queries lie near either end, where few of them reach.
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

Intervals clustered(const WorkloadSpec& spec, double query_length) {
  return warped(short_intervals(spec, query_length), squeeze_into_clusters);
}

Intervals geometric(const WorkloadSpec& spec, double query_length) {
  return warped(short_intervals(spec, query_length), spread_geometrically);
}

Intervals sorted(const WorkloadSpec& spec, double query_length) {
  Intervals instance = short_intervals(spec, query_length);
  std::ranges::stable_sort(instance.objects, {}, &Interval::lo);
  return instance;
}

/// Rounding down to a lattice adds the objects of one step to every answer, so the lengths supply only half of k.
Intervals duplicated(const WorkloadSpec& spec, double query_length) {
  WorkloadSpec half = spec;
  half.k /= 2;
  const double steps = std::ceil(spec.size() / std::max(half.k, 0.5));
  return warped(short_intervals(half, query_length), [steps](double x) { return std::floor(x * steps); });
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
