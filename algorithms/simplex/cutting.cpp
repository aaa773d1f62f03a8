#include "geobound/algorithms/simplex/cutting.hpp"

#include <bit>
#include <numeric>
#include <tuple>
#include <vector>

#include "geobound/algorithms/base/arrays/random_order.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"

namespace geobound {
namespace {

using detail::DualTrapezoid;
using detail::Height;
using detail::kNoSite;
using detail::Slope;

class CuttingBuilder {
 public:
  CuttingBuilder(const DualPlane& plane, const CuttingTask& task, OperationCounter& ops)
      : plane_(plane), task_(task), ops_(&ops), waiting_(task.lines.size()) {
    sample_lines();
    Region whole{task.within, new_leaf(), 0, Ranks(order_.size())};
    std::iota(whole.crossing.begin(), whole.crossing.end(), 0);
    file(std::move(whole));
  }

  Cutting run() {
    for (std::size_t rank = 0; rank < order_.size(); ++rank) {
      if (!waiting_[rank].empty()) refine(std::exchange(waiting_[rank], {}), order_[rank]);
    }
    cutting_.history = history_without_leaves();
    return std::move(cutting_);
  }

 private:
  using Step = CuttingHistory::Step;
  using Ranks = std::vector<std::uint32_t>;  // Positions in order_, ascending.

  /// A trapezoid of the cutting so far. `leaf` is its place in the history, `above` counts the lines above it, and
  /// `crossing` lists the lines that cross it.
  struct Region {
    DualTrapezoid shape;
    std::uint32_t leaf;
    std::uint32_t above;
    Ranks crossing;
  };

  enum Part : std::uint8_t { kLower, kUpper, kLeft, kRight };

  /// One of the up to four parts into which a line splits the region with the index `parent`.
  struct Piece {
    DualTrapezoid shape;
    std::uint32_t parent;
    Part part;
  };

  /// How a line splits a region: the walls at which the line enters and leaves, and the history leaf of each Part.
  struct Split {
    Slope left;
    Slope right;
    std::array<std::uint32_t, 4> leaves;
  };

  /// Chooses the order of insertion. Each line is sorted by a random number divided by its weight, so heavy lines tend
  /// to come early. Without weights, a Fisher-Yates shuffle is enough.
  void sample_lines() {
    RandomFractions random(task_.seed);
    if (task_.weights.empty()) {
      order_.assign(task_.lines.begin(), task_.lines.end());
      for (std::size_t size = order_.size(); size > 1; --size) std::swap(order_[size - 1], order_[random.below(size)]);
      return ops_->add(order_.size());
    }
    std::vector<std::pair<double, Id>> priorities;
    priorities.reserve(task_.lines.size());
    for (const Id line : task_.lines) priorities.emplace_back(random.next() / task_.weight_of(line), line);
    std::ranges::sort(priorities, counted(std::less<>(), *ops_));
    for (const auto& [priority, line] : priorities) order_.push_back(line);
  }

  /// Adds a leaf to the history: a step that has no test yet. It gets one when its region is split.
  std::uint32_t new_leaf() {
    if (steps_.size() == CuttingHistory::kCell) throw LimitExceeded("a cutting needs more than 2^31 steps");
    steps_.push_back({kNoSite, kNoSite, {}});
    return static_cast<std::uint32_t>(steps_.size() - 1);
  }

  /// A region that is too heavy is queued, to be split by the earliest line that crosses it. Any other region is final,
  /// and becomes a cell.
  void file(Region region) {
    double weight = 0;
    for (const std::uint32_t rank : region.crossing) weight += task_.weight_of(order_[rank]);
    if (weight > task_.most_weight) return waiting_[region.crossing.front()].push_back(std::move(region));
    const auto begin = static_cast<std::uint32_t>(cutting_.crossings.size());
    if (begin + region.crossing.size() > UINT32_MAX) throw LimitExceeded("a cutting has more than 2^32 crossings");
    for (const std::uint32_t rank : region.crossing) cutting_.crossings.push_back(order_[rank]);
    steps_[region.leaf].next[0] = CuttingHistory::kCell + static_cast<std::uint32_t>(cutting_.cells.size());
    cutting_.cells.push_back(
        {region.shape, {begin, static_cast<std::uint32_t>(cutting_.crossings.size())}, region.above});
  }

  /// Splits the regions by `line`, and merges neighbouring pieces that have the same floor and ceiling.
  void refine(const std::vector<Region>& regions, Id line) {
    splits_.clear();
    pieces_.clear();
    for (std::uint32_t i = 0; i < regions.size(); ++i) {
      const DualTrapezoid& shape = regions[i].shape;
      const Slope left = plane_.exit_toward(shape.left, shape, line);
      const Slope right = plane_.exit_toward(shape.right, shape, line);
      splits_.push_back({left, right, {}});
      pieces_.push_back({{left, right, shape.floor, line}, i, kLower});
      pieces_.push_back({{left, right, line, shape.ceiling}, i, kUpper});
      if (left != shape.left) pieces_.push_back({{shape.left, left, shape.floor, shape.ceiling}, i, kLeft});
      if (right != shape.right) pieces_.push_back({{right, shape.right, shape.floor, shape.ceiling}, i, kRight});
    }
    const auto lines_of = [](const Piece& piece) { return std::pair(piece.shape.floor, piece.shape.ceiling); };
    std::ranges::sort(pieces_, [&](const Piece& a, const Piece& b) {
      return lines_of(a) != lines_of(b) ? lines_of(a) < lines_of(b) : plane_.is_less(a.shape.left, b.shape.left);
    });
    ops_->add(pieces_.size() * std::bit_width(pieces_.size()));
    for (auto first = pieces_.begin(), end = first; first != pieces_.end(); first = end) {
      const auto continues = [&](const Piece& piece) {
        return lines_of(piece) == lines_of(*first) && !plane_.is_less(end[-1].shape.right, piece.shape.left);
      };
      for (++end; end != pieces_.end() && continues(*end);) ++end;
      merge({first, end}, regions);
    }
    for (std::size_t i = 0; i < regions.size(); ++i) record(regions[i], splits_[i], line);
  }

  /// Makes one region out of neighbouring pieces. Only the lines that cross one of their parents need a new test, since
  /// any other line is above all the pieces or below them all.
  void merge(std::span<const Piece> pieces, const std::vector<Region>& regions) {
    const Region& first = regions[pieces.front().parent];
    Region merged{pieces.front().shape, new_leaf(), first.above, {}};
    merged.shape.right = pieces.back().shape.right;
    candidates_ = first.crossing;
    for (const Piece& piece : pieces.subspan(1)) {
      scratch_.clear();
      std::ranges::set_union(candidates_, regions[piece.parent].crossing, std::back_inserter(scratch_));
      candidates_.swap(scratch_);
      ops_->add(candidates_.size());
    }
    scratch_.clear();
    auto known = first.crossing.begin();
    for (const std::uint32_t rank : candidates_) {
      const Height height = plane_.height_of(order_[rank], merged.shape);
      if (height == Height::kCrossing) scratch_.push_back(rank);
      if (height == Height::kAbove) ++merged.above;
      if (known != first.crossing.end() && *known == rank) {
        ++known;
      } else if (plane_.height_of(order_[rank], first.shape) == Height::kAbove) {
        --merged.above;
      }
    }
    ops_->add(candidates_.size());
    merged.crossing = scratch_;
    for (const Piece& piece : pieces) splits_[piece.parent].leaves[piece.part] = merged.leaf;
    file(std::move(merged));
  }

  /// Replaces the region's leaf in the history by up to three tests: the left wall, the right wall and the line.
  void record(const Region& region, const Split& split, Id line) {
    Step step{line, kNoSite, {split.leaves[kLower], split.leaves[kUpper]}};
    const auto stored = [&] {
      const std::uint32_t place = new_leaf();
      steps_[place] = step;
      return place;
    };
    if (split.right != region.shape.right) step = {split.right.from, split.right.to, {stored(), split.leaves[kRight]}};
    if (split.left != region.shape.left) step = {split.left.from, split.left.to, {split.leaves[kLeft], stored()}};
    steps_[region.leaf] = step;
  }

  /// Drops the leaves from the history, so that the steps link directly to the cells.
  CuttingHistory history_without_leaves() {
    Buffer<std::uint32_t> targets(steps_.size());
    std::uint32_t kept = 0;
    for (std::size_t i = 0; i < steps_.size(); ++i) targets[i] = steps_[i].a == kNoSite ? steps_[i].next[0] : kept++;
    Buffer<Step> steps(kept);
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const auto [a, b, next] = steps_[i];
      if (a != kNoSite) steps[targets[i]] = {a, b, {targets[next[0]], targets[next[1]]}};
    }
    return CuttingHistory(std::move(steps));
  }

  DualPlane plane_;
  CuttingTask task_;
  OperationCounter* ops_;
  std::vector<Id> order_;
  std::vector<std::vector<Region>> waiting_;
  Buffer<Step> steps_;
  Cutting cutting_;
  std::vector<Split> splits_;
  std::vector<Piece> pieces_;
  Ranks candidates_;
  Ranks scratch_;
};

}  // namespace

Cutting make_cutting(const DualPlane& plane, const CuttingTask& task, OperationCounter& ops) {
  Cutting cutting = CuttingBuilder(plane, task, ops).run();
  cutting.heaviest = check_cutting(cutting, plane, task, ops);
  return cutting;
}

}  // namespace geobound
