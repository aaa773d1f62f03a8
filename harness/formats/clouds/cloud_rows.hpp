/// The rows of a point cloud whose header says how many there are.
#pragma once

#include "geobound/harness/formats/records.hpp"
#include "geobound/harness/formats/text/fields.hpp"

namespace geobound {

struct CloudRows {
  std::size_t count = 0;
  char separator = kBlanks;
  std::size_t width = 0;                 // The number of fields in a row.
  std::vector<std::size_t> positions{};  // For each coordinate, the index of its field.
  bool has_scans = false;                // Whether another count line may follow the rows, with rows of its own.
};

/// Reads the rest of the file on all threads. A row with NaN for a coordinate is a record with no location. Throws
/// InputError if a count is wrong, and RecordError for a fault in the current line.
///
/// Requires: the current line is the last one of the header.
void read_cloud_rows(const RowSink& sink, LineReader& lines, CloudRows rows);

/// Throws InputError unless the numbers of points agree. `line` is where the count stands.
void check_point_count(const LineReader& lines, std::size_t line, std::size_t announced, std::size_t found);

/// Appends whole points, given by their coordinates one after another.
void append_points(const RowSink& sink, std::span<const double> coordinates);

/// Returns whether the point has a location, and notes it otherwise: scanners write NaN where a ray met nothing. Throws
/// RecordError for an infinite coordinate.
bool is_located(const LineReader& lines, std::span<const double> point, std::size_t id);

/// The positions of the coordinates among the `names` of a header. `chosen` holds names or positions from 1, or is
/// empty for x, y and z. Throws RecordError if a column is missing.
std::vector<std::size_t> find_axes(const std::vector<std::string>& names, const RowSink& sink,
                                   const std::vector<std::string>& chosen);

}  // namespace geobound
