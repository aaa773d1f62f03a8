#include "geobound/harness/formats/polygons.hpp"

#include <fmt/format.h>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/harness/formats/ragged_rows.hpp"

namespace geobound {
namespace {

std::string corner_text(const Point2& corner) { return fmt::format("({}, {})", corner[0], corner[1]); }

void check_simple(const std::vector<Point2>& corners) {
  if (corners.size() < 3) throw RecordError("a polygon needs three different corners");
  std::vector<Point2> sorted = corners;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    throw RecordError("the polygon is not simple: it passes through " + corner_text(*twice) + " twice");
  }
  NoCounter ops;
  const auto side = [&](Id i) { return Segment{corners[i], corners[(i + 1) % corners.size()]}; };
  if (const auto conflict = sweep_segments(all_ids(corners.size(), ops), side, ops).example) {
    throw RecordError(fmt::format("the polygon is not simple: its sides from {} and from {} cross, touch or overlap",
                                  corner_text(corners[conflict->first]), corner_text(corners[conflict->second])));
  }
}

SimplePolygon parse_polygon(std::span<const std::string_view> fields, RaggedRows& rows) {
  if (fields.size() % 2 == 1) {
    throw RecordError(fmt::format("a polygon is pairs of coordinates, but this line has {} fields", fields.size()));
  }
  std::vector<Point2> corners;
  for (std::size_t i = 0; i < fields.size(); i += 2) {
    const Point2 corner{rows.coordinate(fields[i]), rows.coordinate(fields[i + 1])};
    if (corners.empty() || corner != corners.back()) corners.push_back(corner);
  }
  if (corners.front() == corners.back()) corners.pop_back();
  check_simple(corners);
  return {std::move(corners)};
}

}  // namespace

std::vector<ColumnNames> corner_columns(std::size_t corners) {
  std::vector<ColumnNames> columns(2 * corners);
  for (std::size_t i = 0; i < columns.size(); ++i) columns[i] = {fmt::format("{}{}", "xy"[i % 2], i / 2 + 1)};
  return columns;
}

void check_line(const Point2& from, const Point2& to) {
  if (from == to) throw RecordError("a line needs two different points, but both are " + corner_text(from));
}

void RecordFormat<SimplePolygon>::check(const SimplePolygon& polygon) { check_simple(polygon.corners); }

Buffer<SimplePolygon> read_polygons(LineReader& lines) {
  Buffer<SimplePolygon> polygons;
  std::vector<std::string_view> fields;
  RaggedRows rows(lines, 6);
  try {
    while (rows.next(fields)) polygons.push_back(parse_polygon(fields, rows));
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
  checked_object_count(polygons.size());
  return polygons;
}

void write_polygons(const std::filesystem::path& path, std::span<const SimplePolygon> polygons) {
  std::vector<double> numbers;
  write_lines(path, polygons.size(), [&](std::size_t i, std::string& text) {
    numbers.clear();
    for (const Point2& corner : polygons[i].corners) numbers.insert(numbers.end(), corner.begin(), corner.end());
    append_record(numbers, text);
  });
}

}  // namespace geobound
