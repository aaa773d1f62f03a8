/// The text form of the queries of simplex range searching.
#pragma once

#include <variant>

#include "geobound/algorithms/base/geometry/shapes.hpp"
#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/shapes/rings.hpp"

namespace geobound {

/// The column names x1, y1, x2, y2 and so on, for this many corners.
std::vector<ColumnNames> corner_columns(std::size_t corners);

/// Throws RecordError if the points are equal.
void check_line(const Point2& from, const Point2& to);

template <class Query>
  requires std::same_as<Query, Halfplane> || std::same_as<Query, Line>
struct RecordFormat<Query> {
  static std::vector<ColumnNames> columns() { return RecordFormat<Segment>::columns(); }
  static void check(const Query& line) { check_line(line.from, line.to); }
};

template <>
struct RecordFormat<Wedge> {
  static std::vector<ColumnNames> columns() { return corner_columns(4); }
  static void check(const Wedge& wedge) {
    for (const Halfplane& side : {wedge.first, wedge.second}) check_line(side.from, side.to);
  }
};

template <>
struct RecordFormat<Triangle> {
  static std::vector<ColumnNames> columns() { return corner_columns(3); }
};

/// Polygons differ in their number of corners, so this format has no columns(). read_polygons() reads them.
template <>
struct RecordFormat<SimplePolygon> {
  static void check(const SimplePolygon& polygon);
};

/// Reads one polygon from each line, of the form `x1 y1 x2 y2 ...`. A corner that repeats the one before, or closes the
/// ring, is dropped. Throws InputError if a polygon is not simple, or if the file has another form.
Buffer<SimplePolygon> read_polygons(LineReader& lines);

/// Like read_polygons(), but also reads a map or a table of vertices. Those may have holes and several parts, so they
/// come back as rings, whose labels are the positions of their regions. `chosen` is the user's choice of columns.
std::variant<Buffer<SimplePolygon>, RingFile> read_polygon_queries(LineReader& lines,
                                                                   const std::vector<std::string>& chosen);

void write_polygons(const std::filesystem::path& path, std::span<const SimplePolygon> polygons);

}  // namespace geobound
