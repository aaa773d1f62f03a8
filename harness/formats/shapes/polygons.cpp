#include "geobound/harness/formats/shapes/polygons.hpp"

#include <fmt/format.h>

#include "geobound/algorithms/base/arrays/id_sets.hpp"
#include "geobound/algorithms/base/geometry/clean_sweep.hpp"
#include "geobound/harness/formats/maps/geo_paths.hpp"
#include "geobound/harness/formats/shapes/map_rings.hpp"
#include "geobound/harness/formats/shapes/vertex_table.hpp"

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
    throw RecordError(
        fmt::format("a polygon is pairs of coordinates, but this line has {} fields{}", fields.size(),
                    fields.size() == 3 ? "; a table of the vertices of rings needs a header such as id,x,y" : ""));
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

std::variant<Buffer<SimplePolygon>, RingFile> read_polygon_queries(LineReader& lines,
                                                                   const std::vector<std::string>& chosen) {
  if (looks_like_map(lines, {}, chosen)) return read_map_rings(lines, chosen);
  Buffer<SimplePolygon> polygons;
  std::vector<std::string_view> fields;
  RaggedRows rows(lines, chosen.empty() ? 6 : 3);
  try {
    if (!rows.next(fields)) return polygons;
    if (is_vertex_table(rows, lines, chosen))
      return read_vertex_table(lines, rows.header(), chosen, Numbering::kPositions);
    std::size_t widest = 0;
    std::size_t unlocated = 0;
    for (bool more = true; more; more = rows.next(fields)) {
      if (rows.has_header() && fields.size() > widest) rows.header().check_pairs(0, widest = fields.size());
      if (rows.are_missing(fields)) {
        note_unlocated(lines.options(), polygons.size() + unlocated++, lines.line_number(),
                       "the coordinates are missing");
      } else {
        polygons.push_back(parse_polygon(fields, rows));
      }
    }
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
  checked_object_count(polygons.size());
  return polygons;
}

Buffer<SimplePolygon> read_polygons(LineReader& lines) {
  auto queries = read_polygon_queries(lines, {});
  if (auto* polygons = std::get_if<Buffer<SimplePolygon>>(&queries)) return std::move(*polygons);
  throw lines.error("expected a simple polygon on each line, but this is a map or a table of the vertices of rings");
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
