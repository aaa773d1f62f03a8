#include "geobound/harness/formats/shapes/map_rings.hpp"

#include <fmt/format.h>

#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/maps/geo_paths.hpp"

namespace geobound {
namespace {

void add_polygons(const GeoFeature& feature, RingFile& file) {
  const std::size_t first = file.labels.size();
  for (const GeoPath& path : feature.paths) {
    if (!path.is_ring) continue;
    while (file.labels.size() <= first + path.polygon)
      file.labels.push_back(static_cast<std::int64_t>(feature.position));
    const auto corners = path.vertices.first(std::max<std::size_t>(path.vertices.size() - 1, 1));
    file.rings.push_back({static_cast<Id>(first + path.polygon), {corners.begin(), corners.end()}});
    file.lines.push_back(path.line);
  }
}

/// The features that have points or lines, but no polygon.
struct PassedOver {
  std::size_t count = 0;
  std::size_t first_line = 0;

  void report(const LineReader& lines, bool has_polygons) const {
    if (count == 0) return;
    if (!has_polygons) throw InputError(lines.name(), first_line, "there are points or lines, but no polygon");
    const std::string finding = count == 1 ? "1 feature has points or lines, but no polygon"
                                           : fmt::format("{} features have points or lines, but no polygon", count);
    if (lines.options().strict) throw InputError(lines.name(), first_line, finding + "; --strict refuses that");
    warn(lines.name(), first_line, finding + "; such a feature keeps its place and contains nothing");
  }
};

/// Whether no two boxes meet. Testing all pairs is cheap only for a few, so for many the answer is no.
bool are_few_and_apart(std::span<const Box2> boxes) {
  constexpr std::size_t kMostBoxes = 16;
  if (boxes.size() > kMostBoxes) return false;
  for (std::size_t i = 1; i < boxes.size(); ++i) {
    if (std::ranges::any_of(boxes.first(i), [&](const Box2& box) { return intersects(box, boxes[i]); })) return false;
  }
  return true;
}

}  // namespace

void join_separate_polygons(RingFile& file) {
  if (std::ranges::adjacent_find(file.labels) == file.labels.end()) return;
  std::vector<Box2> boxes(file.labels.size(), empty_box<2>());
  for (const Ring& ring : file.rings) boxes[ring.label] = enclosing(boxes[ring.label], bounds_of(ring.corners));
  Buffer<std::int64_t> labels;
  std::vector<Id> new_label;
  while (new_label.size() < boxes.size()) {
    const std::size_t first = new_label.size();
    const std::size_t count = std::ranges::equal_range(file.labels, file.labels[first]).size();
    const bool joins = are_few_and_apart(std::span(boxes).subspan(first, count));
    for (std::size_t i = 0; i < count; ++i) {
      if (i == 0 || !joins) labels.push_back(file.labels[first]);
      new_label.push_back(static_cast<Id>(labels.size() - 1));
    }
  }
  for (Ring& ring : file.rings) ring.label = new_label[ring.label];
  file.labels = std::move(labels);
}

RingFile read_map_rings(LineReader& lines, const std::vector<std::string>& chosen) {
  const ReadOptions& options = lines.options();
  RingFile file;
  PassedOver passed_over;
  std::size_t vertices = 0;
  const auto take = [&](const GeoFeature& feature) {
    file.features = checked_object_count(feature.position + 1);
    if (options.notes != nullptr && !options.label.empty()) options.notes->names.emplace_back(feature.name);
    if (feature.paths.empty()) {
      // Labels are positions already, so a caller that takes no notes still gets them right.
      if (options.notes != nullptr || options.strict)
        note_unlocated(options, feature.position, feature.line, "the geometry is null or empty");
    } else if (std::ranges::none_of(feature.paths, &GeoPath::is_ring) && passed_over.count++ == 0) {
      passed_over.first_line = feature.paths.front().line;
    }
    for (const GeoPath& path : feature.paths) checked_object_count(vertices += path.vertices.size());
    add_polygons(feature, file);
  };
  read_features(lines, take, chosen);
  passed_over.report(lines, !file.rings.empty());
  return file;
}

}  // namespace geobound
