/// The formats of point clouds. Each reader returns false, and consumes nothing, if the file is not in its format. It
/// throws InputError, or a RecordError that concerns the current line. `chosen` is the user's choice of columns.
#pragma once

#include "geobound/harness/formats/clouds/file_head.hpp"
#include "geobound/harness/formats/records.hpp"

namespace geobound {

/// The Point Cloud Library's PCD, as text, binary or compressed.
bool read_if_pcd(const RowSink& sink, LineReader& lines, const FileHead& head, const std::vector<std::string>& chosen);

/// Qhull's input, as rbox writes it: the dimension, the count, and the coordinates.
bool read_if_qhull(const RowSink& sink, LineReader& lines, const FileHead& head,
                   const std::vector<std::string>& chosen);

/// PTS, XYZ and their relatives: a row for each point, with further columns or a count that a plain table cannot have.
bool read_if_scan(const RowSink& sink, LineReader& lines, const FileHead& head, const std::vector<std::string>& chosen);

}  // namespace geobound
