#include "geobound/algorithms/simplex/crossing_number.hpp"

#include "geobound/algorithms/base/geometry/predicates.hpp"
#include "geobound/algorithms/base/parallel/parallel.hpp"

namespace geobound {
namespace {

/// Rotates a line about a pivot, from pointing down, through pointing right, to pointing up. The pivot is itself a
/// corner, so the crossed cells are counted twice: for the line shifted a little to its left, and a little to its
/// right. Of each cell, only the two corners that are outermost as seen from the pivot matter.
class Rotation {
 public:
  Rotation(const Point2& pivot, std::span<const std::span<const Point2>> cells) : pivot_(pivot) {
    for (const std::span<const Point2> cell : cells) {
      if (cell.size() > 1) add(cell);
    }
  }

  std::size_t most_crossed() {
    std::ranges::sort(events_, [](const Event& a, const Event& b) { return turn(a, b) > 0; });
    int most = std::ranges::max(crossed_);
    for (std::size_t i = 0; i < events_.size(); ++i) {
      Seen& cell = seen_[events_[i].cell];
      tally(cell, -1);
      cell.on_left += events_[i].from == pivot_ ? -1 : 1;
      tally(cell, 1);
      if (i + 1 == events_.size() || turn(events_[i], events_[i + 1]) != 0)
        most = std::max({most, crossed_[0], crossed_[1]});
    }
    return static_cast<std::size_t>(most);
  }

 private:
  /// The moment at which the line passes a corner. `from` and `to` are the pivot and that corner, in lexicographic
  /// order.
  struct Event {
    Point2 from;
    Point2 to;
    std::size_t cell;
  };

  struct Seen {
    int on_left;  // How many of the cell's two outermost corners are left of the line.
    bool has_pivot;
  };

  static int turn(const Event& a, const Event& b) { return cross_sign(a.from, a.to, b.from, b.to); }

  void add(std::span<const Point2> cell) {
    const bool has_pivot = std::ranges::find(cell, pivot_) != cell.end();
    if (!has_pivot && detail::encloses(cell, pivot_)) return tally({1, false}, 1);
    std::array<Point2, 2> outermost;
    outermost.fill(cell[cell[0] == pivot_ ? 1 : 0]);
    for (const Point2& corner : cell) {
      if (corner == pivot_ || corner == outermost[0]) continue;
      if (orientation(pivot_, outermost[0], corner) < 0) {
        outermost[0] = corner;
      } else if (orientation(pivot_, outermost[1], corner) > 0) {
        outermost[1] = corner;
      }
    }
    Seen seen{0, has_pivot};
    for (const Point2& corner : outermost) {
      seen.on_left += pivot_ < corner ? 1 : 0;
      events_.push_back({std::min(pivot_, corner), std::max(pivot_, corner), seen_.size()});
    }
    seen_.push_back(seen);
    tally(seen, 1);
  }

  void tally(const Seen& cell, int change) {
    if (cell.on_left == 1 || (cell.has_pivot && cell.on_left == 2)) crossed_[0] += change;
    if (cell.on_left == 1 || (cell.has_pivot && cell.on_left == 0)) crossed_[1] += change;
  }

  Point2 pivot_;
  std::vector<Seen> seen_;
  std::vector<Event> events_;
  std::array<int, 2> crossed_{};
};

}  // namespace

std::size_t crossing_number(std::span<const std::span<const Point2>> cells) {
  std::vector<std::size_t> most(cells.size() + 1);
  NoCounter ops;
  parallel_tasks(cells.size(), ops, [&](std::size_t i, NoCounter& /*branch*/) {
    for (const Point2& pivot : cells[i]) most[i] = std::max(most[i], Rotation(pivot, cells).most_crossed());
  });
  return std::ranges::max(most);
}

}  // namespace geobound
