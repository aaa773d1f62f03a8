#include "geobound/harness/formats/maps/feature_builder.hpp"

#include <algorithm>
#include <cmath>

#include "geobound/harness/formats/maps/ring_nesting.hpp"

namespace geobound {

void FeatureBuilder::add(const Point2& vertex, double height) {
  if (!std::isfinite(vertex[0]) || !std::isfinite(vertex[1])) throw RecordError("a coordinate is not a finite number");
  vertices_.push_back(vertex);
  heights_.push_back(height);
}

void FeatureBuilder::end_path(Path kind, std::size_t line) {
  const std::size_t begin = ends_.empty() ? 0 : ends_.back();
  const bool is_empty = begin == vertices_.size();
  if (kind == Path::kOuterRing) has_outer_ring_ = !is_empty;
  if (is_empty) return;
  if (kind == Path::kHole && !has_outer_ring_) throw RecordError("a polygon has a hole, but no outer ring");
  if (kind == Path::kOuterRing) ++polygons_;
  const bool is_ring = kind != Path::kOpen;
  if (is_ring && vertices_[begin] != vertices_.back()) add(Point2(vertices_[begin]), heights_[begin]);
  paths_.push_back({position_, line, is_ring, {}, {}, is_ring ? polygons_ - 1 : 0, kind == Path::kHole});
  ends_.push_back(vertices_.size());
}

void FeatureBuilder::find_holes() {
  if (paths_.size() < 2 || polygons_ < paths_.size()) return;
  std::vector<LooseRing> rings;
  for (std::size_t i = 0, begin = 0; i < paths_.size(); begin = ends_[i++])
    rings.push_back({std::span(vertices_).subspan(begin, ends_[i] - begin)});
  set_roles_by_direction(rings);
  find_polygons(rings);
  for (std::size_t i = 0; i < paths_.size(); ++i) {
    paths_[i].polygon = rings[i].polygon;
    paths_[i].is_hole = rings[i].role == RingRole::kHole;
  }
}

void FeatureBuilder::deliver(std::size_t line, std::string_view name, FunctionRef<const GeoFeature&> take) {
  std::size_t begin = 0;
  for (std::size_t i = 0; i < paths_.size(); begin = ends_[i++]) {
    paths_[i].vertices = std::span(vertices_).subspan(begin, ends_[i] - begin);
    const auto heights = std::span(heights_).subspan(begin, ends_[i] - begin);
    if (std::ranges::all_of(heights, [](double height) { return std::isfinite(height); })) paths_[i].heights = heights;
  }
  take({position_, line, name, paths_});
  ++position_;
  polygons_ = 0;
  vertices_.clear();
  heights_.clear();
  paths_.clear();
  ends_.clear();
}

}  // namespace geobound
