#include "geobound/harness/fit/points.hpp"

#include <algorithm>
#include <cmath>

#include "geobound/harness/judge/statistics.hpp"

namespace geobound {
namespace {

/// Sizes that lie close together share their deviations from any formula. Thousands of them would feign certainty.
constexpr std::size_t kMostPoints = 64;

double middle_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values[(values.size() - 1) / 2];
}

/// Also appends the variance of the point's logarithm, if there are repetitions.
CostPoint point_of(double size, std::vector<double> costs, std::vector<double>& variances) {
  std::ranges::sort(costs);
  const std::size_t count = costs.size();
  CostPoint point{{size, costs.front()}, costs.front(), costs.back(), count};
  if (count == 1) return point;
  for (double& cost : costs) cost = std::log(cost);
  const std::size_t cut = (count + 1) / 4;
  const double centre = mean_of(std::span(costs).subspan(cut, count - 2 * cut));
  point.sample.cost = std::exp(centre);
  // Half of all normal deviations lie within 0.6745 standard deviations, however wild the others are.
  for (double& cost : costs) cost = std::abs(cost - centre);
  std::ranges::sort(costs);
  variances.push_back(std::pow(costs[count / 2] / 0.6745, 2) / static_cast<double>(count));
  return point;
}

/// Joins the points in each of kMostPoints equal steps of log x into their geometric mean.
std::vector<CostPoint> joined_points(const std::vector<CostPoint>& points) {
  const double first = std::log(points.front().sample.x);
  const double step = std::max((std::log(points.back().sample.x) - first) / (kMostPoints - 1), 1e-9);
  std::map<long, std::vector<CostPoint>> groups;
  for (const CostPoint& point : points) groups[std::lround((std::log(point.sample.x) - first) / step)].push_back(point);
  std::vector<CostPoint> joined;
  for (const auto& [number, group] : groups) {
    CostPoint sum{{1, 1}, group.front().least, group.front().most, 0};
    const double weight = 1 / static_cast<double>(group.size());
    for (const CostPoint& point : group) {
      sum.sample = {sum.sample.x * std::pow(point.sample.x, weight),
                    sum.sample.cost * std::pow(point.sample.cost, weight)};
      sum.least = std::min(sum.least, point.least);
      sum.most = std::max(sum.most, point.most);
      sum.repetitions += point.repetitions;
    }
    joined.push_back(sum);
  }
  return joined;
}

/// A spike lies above the line through its neighbours by a factor of 1.5, and by ten times what is usual in the series.
/// A step, as at the end of a cache, is no spike: the cost stays up, so the next point is not below its own line.
void mark_spikes(std::vector<CostPoint>& points) {
  if (points.size() < 8) return;
  std::vector<double> heights(points.size());
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Sample before = points[i - 1].sample;
    const Sample after = points[i + 1].sample;
    const double way = std::log(points[i].sample.x / before.x) / std::log(after.x / before.x);
    heights[i] = std::log(points[i].sample.cost) - std::lerp(std::log(before.cost), std::log(after.cost), way);
  }
  std::vector<double> sizes(heights.begin() + 1, heights.end() - 1);
  for (double& size : sizes) size = std::abs(size);
  const double limit = std::max(std::log(1.5), 10 * middle_of(sizes));
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    points[i].is_spike = heights[i] > limit && std::max(heights[i - 1], heights[i + 1]) <= 0 &&
                         (i + 2 == points.size() || heights[i + 1] < -heights[i] / 4);
  }
}

}  // namespace

std::vector<Sample> CostPoints::samples() const {
  std::vector<Sample> kept;
  for (const CostPoint& point : points) {
    if (!point.is_spike) kept.push_back(point.sample);
  }
  return kept;
}

CostPoints points_of(const CostSeries& series) {
  CostPoints result;
  std::vector<double> variances;
  for (const auto& [size, costs] : series.costs) result.points.push_back(point_of(size, costs, variances));
  if (result.points.size() > kMostPoints) {
    result.points = joined_points(result.points);
  } else if (2 * variances.size() > result.points.size()) {
    result.standard_error = std::sqrt(middle_of(variances));
  }
  mark_spikes(result.points);
  return result;
}

}  // namespace geobound
