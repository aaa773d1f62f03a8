#include "geobound/algorithms/simplex/simplicial_partition.hpp"

#include <numeric>
#include <queue>

#include "geobound/algorithms/base/arrays/select.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"
#include "geobound/algorithms/simplex/detail/test_lines.hpp"

namespace geobound {
namespace {

/// A 1/t-cutting has about kCellsPerSquare * t² cells. The builder chooses t so that there are no more cells than
/// classes still to be made. By the pigeonhole principle, some cell then holds enough points for a class.
constexpr double kCellsPerSquare = 10;

class PartitionBuilder {
 public:
  PartitionBuilder(std::span<NumberedPoint> points, std::size_t r, Seed seed, OperationCounter& ops)
      : output_(points),
        least_(ceil_div(points.size(), r)),
        most_(std::max<std::size_t>(1, std::min(2 * points.size() / r, points.size() - 1))),
        seed_(seed),
        ops_(&ops),
        spread_(points),
        tests_(points, spread_, r, seed),
        all_lines_(tests_.duals.size()),
        weights_(tests_.duals.size(), 1.0),
        total_weight_(static_cast<double>(weights_.size())) {
    std::iota(all_lines_.begin(), all_lines_.end(), 0);
    remaining_.reserve(points.size());
    taken_.reserve(points.size());
    for (const NumberedPoint& point : points) remaining_.push_back({point, spread_(point.point), 0});
  }

  ClassSizes run() {
    for (double coarsening = 1; !remaining_.empty();) {
      const double classes = static_cast<double>(remaining_.size()) / static_cast<double>(least_);
      const double t = std::sqrt(classes / kCellsPerSquare) / coarsening;
      if (t <= 1 || all_lines_.empty()) {
        divide(remaining_, [&](std::span<Item> items) { take(items); });
        break;
      }
      coarsening = take_light_classes(t) ? 1 : 1.5 * coarsening;
    }
    arrange(classes_);
    ClassSizes sizes;
    auto next = output_.begin();
    for (const Class& each : classes_) {
      next = std::copy_n(taken_.data() + each.points.begin, each.points.size(), next);
      sizes.push_back(each.points.size());
    }
    ops_->add(output_.size());
    return sizes;
  }

 private:
  struct Item {
    NumberedPoint source;
    Point2 even;         // The point after EvenSpread.
    std::uint32_t face;  // See group_by_face(). kTaken once the point is in a class.
  };

  /// Points that could form a class, and the test lines that cross their hull.
  struct Candidate {
    std::span<Item> items;
    std::vector<Id> crossing;
  };

  struct Class {
    IndexRange points;  // In `taken_`.
    Point2 centre;
  };

  static constexpr std::uint32_t kTaken = ~0U;

  /// Splits the items again and again across their principal axis, until each part has the size of a class (n/r to 2n/r
  /// points). Calls found(part) for each part.
  void divide(std::span<Item> items, const auto& found) {
    const std::size_t classes = std::max(items.size() / least_, ceil_div(items.size(), most_));
    if (classes == 1) return found(items);
    const detail::Frame frame =
        detail::principal_frame(detail::PointSample(items, [](const Item& item) { return item.even; }).points());
    const std::size_t half = items.size() * (classes / 2) / classes;
    select_smallest(items, half, [&](const Item& item) { return frame.along(item.even); }, *ops_);
    divide(items.first(half), found);
    divide(items.subspan(half), found);
  }

  /// Makes a class of the items.
  void take(std::span<Item> items) {
    const auto begin = static_cast<std::uint32_t>(taken_.size());
    Point2 centre{};
    for (Item& item : items) {
      taken_.push_back(item.source);
      for (std::size_t axis = 0; axis < 2; ++axis) centre[axis] += item.even[axis] / static_cast<double>(items.size());
      item.face = kTaken;
    }
    classes_.push_back({{begin, static_cast<std::uint32_t>(taken_.size())}, centre});
  }

  /// Orders the classes by median splits of their centres, so that each half of the list lies close together.
  void arrange(std::span<Class> classes) {
    if (classes.size() <= 2) return;
    const detail::Frame frame =
        detail::principal_frame(detail::PointSample(classes, [](const Class& each) { return each.centre; }).points());
    select_smallest(classes, classes.size() / 2, [&](const Class& each) { return frame.along(each.centre); }, *ops_);
    arrange(classes.first(classes.size() / 2));
    arrange(classes.subspan(classes.size() / 2));
  }

  /// Sorts the remaining points by face, and returns where each face ends. A face is a cell of the cutting, or a test
  /// line; the lines are numbered after the cells. A point exactly on its cell's floor or ceiling goes to the face of
  /// that line, so that collinear points form flat classes which the line does not cross.
  std::vector<std::uint32_t> group_by_face(const Cutting& cutting) {
    std::vector<std::uint32_t> ends(cutting.cells.size() + all_lines_.size());
    parallel_blocks(
        remaining_.size(), kGrain, *ops_, [&](std::size_t begin, std::size_t end, OperationCounter& branch) {
          for (Item& item : std::span(remaining_).subspan(begin, end - begin)) {
            item.face = cutting.history.locate(DualPlane(tests_.duals), detail::TestLines::probe(item.even), branch);
            const detail::DualTrapezoid& shape = cutting.cells[item.face].shape;
            for (const Id line : {shape.floor, shape.ceiling}) {
              if (line == detail::kNoSite ||
                  orientation(tests_.lines[line].from, tests_.lines[line].to, item.source.point) != 0)
                continue;
              item.face = static_cast<std::uint32_t>(cutting.cells.size() + line);
            }
          }
        });
    for (const Item& item : remaining_) ++ends[item.face];
    std::exclusive_scan(ends.begin(), ends.end(), ends.begin(), 0U);
    Buffer<Item> grouped(remaining_.size());
    for (const Item& item : remaining_) grouped[ends[item.face]++] = item;
    remaining_.swap(grouped);
    ops_->add(2 * remaining_.size() + ends.size());
    return ends;
  }

  Candidate candidate_of(std::span<Item> items, std::span<const Id> lines) {
    std::vector<Point2> points(items.size());
    std::ranges::transform(items, points.begin(), &Item::even);
    const detail::ConvexCell hull = detail::planar_hull(std::move(points), *ops_);
    Candidate candidate{items, {}};
    for (const Id line : lines) {
      const auto is_above = [&](const Point2& corner) {
        return detail::TestLines::probe(corner).passes_above(tests_.duals[line]);
      };
      const auto above = std::ranges::count_if(hull, is_above);
      if (above > 0 && above < std::ssize(hull)) candidate.crossing.push_back(line);
    }
    ops_->add(lines.size() * hull.size());
    return candidate;
  }

  double weight_of(const Candidate& candidate) {
    double weight = 0;
    for (const Id line : candidate.crossing) weight += weights_[line];
    ops_->add(candidate.crossing.size());
    return weight;
  }

  /// Keeps the weights within the range of a double, however often they are doubled.
  void rescale_weights() {
    const double before = std::exchange(total_weight_, 0);
    for (double& weight : weights_) total_weight_ += weight = std::max(weight / before, 0x1p-500);
    ops_->add(weights_.size());
  }

  /// Builds a 1/t-cutting and takes classes from it, starting with the one whose crossing lines weigh least. Returns
  /// false if no face has enough points for a class.
  bool take_light_classes(double t) {
    rescale_weights();
    seed_ = child_seed(seed_, 0);
    const Cutting cutting =
        make_cutting(DualPlane(tests_.duals), {all_lines_, weights_, total_weight_ / t, {}, seed_}, *ops_);
    const std::vector<std::uint32_t> ends = group_by_face(cutting);
    std::vector<Candidate> candidates;
    for (std::size_t face = 0, begin = 0; face < ends.size(); begin = ends[face++]) {
      if (ends[face] - begin < least_) continue;
      const std::span<const Id> lines = face < cutting.cells.size() ? cutting.lines_crossing(face) : all_lines_;
      divide(std::span(remaining_).subspan(begin, ends[face] - begin),
             [&](std::span<Item> items) { candidates.push_back(candidate_of(items, lines)); });
    }

    // The weights in the queue may be out of date, but weights only grow. So if the top entry's weight has not changed,
    // that candidate is the lightest. Otherwise it goes back into the queue with its present weight.
    std::priority_queue<std::pair<double, std::size_t>, std::vector<std::pair<double, std::size_t>>, std::greater<>>
        queue;
    for (std::size_t i = 0; i < candidates.size(); ++i) queue.emplace(weight_of(candidates[i]), i);
    for (bool is_first = true; !queue.empty();) {
      const auto [before, i] = queue.top();
      queue.pop();
      const double weight = weight_of(candidates[i]);
      if (weight > before) {
        queue.emplace(weight, i);
        continue;
      }
      if (!std::exchange(is_first, false) && weight > total_weight_ / t) break;
      take(candidates[i].items);
      for (const Id line : candidates[i].crossing) weights_[line] *= 2;
      total_weight_ += weight;
    }
    std::erase_if(remaining_, [](const Item& item) { return item.face == kTaken; });
    return !candidates.empty();
  }

  std::span<NumberedPoint> output_;
  std::size_t least_;
  std::size_t most_;
  Seed seed_;
  OperationCounter* ops_;
  detail::EvenSpread spread_;
  detail::TestLines tests_;
  std::vector<Id> all_lines_;
  std::vector<double> weights_;
  double total_weight_;
  Buffer<Item> remaining_;
  Buffer<NumberedPoint> taken_;
  std::vector<Class> classes_;
};

}  // namespace

ClassSizes simplicial_partition(std::span<NumberedPoint> points, std::size_t r, Seed seed, OperationCounter& ops) {
  return PartitionBuilder(points, r, seed, ops).run();
}

}  // namespace geobound
