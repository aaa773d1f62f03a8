/// Reads the files of the two simplex problems that take more than tables of numbers. The queries of `polygon` have any
/// number of corners, and the segments of `line-cross` may come from a map. region_queries.cpp has maps as queries.
#include "geobound/harness/families/simplex/problems.hpp"
#include "geobound/harness/formats/shapes/segment_file.hpp"

namespace geobound {

Instance<Point2, SimplePolygon> PolygonSearch::read(const InputFiles& files) {
  Instance<Point2, SimplePolygon> instance{read_input_file<Point2>(files), {}};
  if (files.queries.empty()) return instance;
  LineReader lines(files.queries, files.query_options());
  if (!files.query_columns.empty()) throw InputError(lines.name() + ": polygons have no columns to choose");
  instance.queries = read_polygons(lines);
  return instance;
}

Instance<Segment, Line> LineCross::read(const InputFiles& files) {
  LineReader input(files.input, files.input_options());
  return {read_segments(input, files.columns, [](const Segment& /*segment*/, std::size_t /*line*/) {}),
          read_query_file<Line>(files)};
}

}  // namespace geobound
