#include "harness/problems/simplex.hpp"

namespace geobound {

Instance<Point2, SimplePolygon> PolygonSearch::read(const InputFiles& files) {
  Instance<Point2, SimplePolygon> instance{read_optional_file<Point2>(files.input, files.columns), {}};
  if (files.queries.empty()) return instance;
  LineReader lines(files.queries);
  if (!files.query_columns.empty()) throw InputError(lines.name() + ": polygons have no columns to choose");
  instance.queries = read_polygons(lines);
  return instance;
}

}  // namespace geobound
