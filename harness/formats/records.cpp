#include "geobound/harness/formats/records.hpp"

#include <fmt/format.h>

#include <cstring>

#include "geobound/harness/formats/clouds/point_cloud.hpp"
#include "geobound/harness/formats/maps/geo_paths.hpp"
#include "geobound/harness/formats/output/atomic_file.hpp"
#include "geobound/harness/formats/tables/other_columns.hpp"

namespace geobound {

std::vector<ColumnNames> point_columns(std::size_t dimensions) {
  if (dimensions == 1) return {{"x", "position", "pos", "value"}};
  std::vector<ColumnNames> columns{{"x", "longitude", "lon", "lng", "long"},
                                   {"y", "latitude", "lat"},
                                   {"z", "altitude", "alt", "elevation", "elev", "height"}};
  columns.resize(dimensions);
  return columns;
}

std::vector<ColumnNames> box_columns(std::size_t dimensions) {
  if (dimensions == 1) {
    return {{"lo", "low", "start", "begin", "from", "min", "x1", "xmin"},
            {"hi", "high", "end", "stop", "to", "max", "x2", "xmax"}};
  }
  struct Side {
    std::string number;
    std::string extreme;
    std::string end;
    std::array<std::string, 2> compass;
    std::array<std::string, 2> edge;  // As in the grids of QGIS.
  };
  std::vector<ColumnNames> columns;
  for (const Side& side : {Side{"1", "min", "lo", {"west", "south"}, {"left", "bottom"}},
                           Side{"2", "max", "hi", {"east", "north"}, {"right", "top"}}}) {
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
      const std::string name(1, "xyz"[axis]);
      columns.push_back({name + side.number, name + side.extreme, side.extreme + name, name + side.end});
      if (axis < side.compass.size()) columns.back().push_back(side.compass[axis]);
      if (dimensions == 2) columns.back().push_back(side.edge[axis]);
    }
  }
  return columns;
}

void check_bounds(double lo, double hi) {
  if (lo > hi) throw RecordError(fmt::format("reversed bounds: the lower one, {}, is above the upper one, {}", lo, hi));
}

void read_rows(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen,
               std::size_t point_dimensions, FunctionRef<std::span<const double>> take) {
  if (!starts_like_map(lines, columns, chosen)) return read_table(lines, columns, chosen, take);
  refuse_chosen_chromosomes(lines);
  if (point_dimensions == 0)
    throw lines.error("a map gives points, segments or regions, but these records need a table");
  read_map_points(lines, point_dimensions, take, chosen);
}

void read_into(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen) {
  if (sink.point_dimensions > 0) refuse_chosen_chromosomes(lines);
  if (read_if_cloud(sink, lines, chosen)) return;
  if (!starts_like_map(lines, sink.columns, chosen)) return read_table_into(sink, lines, chosen);
  read_rows(lines, sink.columns, chosen, sink.point_dimensions, [&](std::span<const double> row) {
    if (sink.check != nullptr) sink.check(row);
    std::memcpy(sink.extend(1).data(), row.data(), row.size_bytes());
  });
}

void read_into(const RowSink& sink, const std::string& path, const std::vector<std::string>& chosen,
               const ReadOptions& options) {
  LineReader lines(path, options);
  read_into(sink, lines, chosen);
}

void append_record(std::span<const double> numbers, std::string& text) {
  fmt::format_to(std::back_inserter(text), "{}\n", fmt::join(numbers, " "));
}

void write_lines(const std::filesystem::path& path, std::size_t count,
                 FunctionRef<std::size_t, std::string&> append_line) {
  AtomicFile file(path);
  std::string text;
  for (std::size_t i = 0; i < count; ++i) {
    text.clear();
    append_line(i, text);
    file.write(text);
  }
  file.commit();
}

}  // namespace geobound
