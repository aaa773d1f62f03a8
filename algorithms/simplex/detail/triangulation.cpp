#include "geobound/algorithms/simplex/detail/triangulation.hpp"

#include <memory_resource>
#include <stdexcept>

namespace geobound::detail {
namespace {

class EarClipper {
 public:
  EarClipper(std::span<const Point2> corners, std::pmr::memory_resource* memory)
      : corners_(corners), links_(corners.size(), memory), obstacles_(memory) {
    const auto size = static_cast<Id>(corners.size());
    for (Id i = 0; i < size; ++i) links_[i] = {(i + size - 1) % size, (i + 1) % size, false};
    if (turn_at(static_cast<Id>(std::ranges::min_element(corners) - corners.begin())) < 0) {
      for (Links& links : links_) std::swap(links.before, links.after);
    }
    obstacles_.reserve(size);
    for (Id i = 0; i < size; ++i) {
      links_[i].is_convex = turn_at(i) > 0;
      if (!links_[i].is_convex) obstacles_.push_back(i);
    }
    std::ranges::sort(obstacles_, {}, [&](Id i) { return corners_[i]; });
  }

  std::size_t run(FunctionRef<const ConvexRange&> take) {
    Id tip = 0;
    for (std::size_t left = corners_.size(), tried = 0; left > 3;) {
      const Links links = links_[tip];
      if (!is_ear(tip)) {
        if (++tried > left) throw std::invalid_argument("the polygon is not simple");
        tip = links.after;
        continue;
      }
      take(triangle_at(tip, Border::Rim::kOpen));
      links_[links.before].after = links.after;
      links_[links.after].before = links.before;
      for (const Id end : {links.before, links.after}) links_[end].is_convex = turn_at(end) > 0;
      // Skip one corner, so that each trip round the polygon halves it and most diagonals stay short.
      tip = links_[links.after].after;
      tried = 0;
      --left;
    }
    take(triangle_at(tip, Border::Rim::kClosed));
    return operations_;
  }

 private:
  struct Links {
    Id before;
    Id after;
    bool is_convex;
  };

  int turn_at(Id i) {
    ++operations_;
    return orientation(corners_[links_[i].before], corners_[i], corners_[links_[i].after]);
  }

  [[nodiscard]] ConvexRange triangle_at(Id tip, Border::Rim diagonal) const {
    const Point2& before = corners_[links_[tip].before];
    const Point2& after = corners_[links_[tip].after];
    return ConvexRange(Border{before, corners_[tip]}, Border{corners_[tip], after}, Border{after, before, diagonal});
  }

  bool is_ear(Id tip) {
    const Links links = links_[tip];
    if (!links.is_convex) return false;
    const ConvexRange ear = triangle_at(tip, Border::Rim::kClosed);
    const auto [first, last] = std::minmax({corners_[links.before], corners_[tip], corners_[links.after]});
    for (auto other = std::ranges::lower_bound(obstacles_, first, {}, [&](Id i) { return corners_[i]; });
         other != obstacles_.end() && corners_[*other] <= last; ++other) {
      ++operations_;
      const bool may_block = !links_[*other].is_convex && *other != links.before && *other != links.after;
      if (may_block && within(ear.borders(), corners_[*other])) return false;
    }
    return true;
  }

  std::span<const Point2> corners_;
  std::pmr::vector<Links> links_;
  std::pmr::vector<Id> obstacles_;  // The corners that were not convex at the start, sorted by x.
  std::size_t operations_ = 0;
};

}  // namespace

std::size_t triangulate(std::span<const Point2> corners, FunctionRef<const ConvexRange&> take) {
  if (corners.size() < 3) throw std::invalid_argument("a polygon needs three corners");
  std::array<std::byte, 2048> stack;
  std::pmr::monotonic_buffer_resource memory(stack.data(), stack.size());
  return EarClipper(corners, &memory).run(take);
}

}  // namespace geobound::detail
