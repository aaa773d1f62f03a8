#include "geobound/harness/formats/clouds/cloud_rows.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstring>

#include "geobound/harness/formats/clouds/file_head.hpp"
#include "geobound/harness/formats/clouds/mesh_text.hpp"
#include "geobound/harness/formats/tables/number_reader.hpp"
#include "geobound/harness/formats/text/parallel_lines.hpp"

namespace geobound {
namespace {

struct CloudPiece : LinePiece {
  std::vector<double> coordinates;
  std::vector<std::size_t> unlocated;  // Indices among the piece's lines, each of which is a record.
  Words fields;

  void clear() {
    coordinates.clear();
    unlocated.clear();
  }
};

bool has_nan(std::span<const double> point) {
  return std::ranges::any_of(point, [](double value) { return std::isnan(value); });
}

class CloudRowReader {
 public:
  CloudRowReader(const RowSink& sink, LineReader& lines, CloudRows rows)
      : sink_(&sink), lines_(&lines), rows_(std::move(rows)), read_number_(lines, rows_.separator) {}

  void read() {
    parse_lines<CloudPiece>(
        *lines_, [&](std::string_view line, CloudPiece& piece) { return add_if_ordinary(line, piece); },
        [&](std::span<CloudPiece> pieces) { std::ranges::for_each(pieces, [&](auto& piece) { join(piece); }); },
        [&] {
          add_carefully(trimmed(lines_->line()));
          return true;
        });
    end_scan();
    read_number_.finish();
  }

 private:
  bool add_if_ordinary(std::string_view line, CloudPiece& piece) const {
    if (line.find('"') != std::string_view::npos || line.find('#') != std::string_view::npos) return false;
    split_fields(line, rows_.separator, piece.fields);
    if (filled_width(piece.fields) != rows_.width) return false;
    Point3 room{};
    const std::span<double> point = std::span(room).first(rows_.positions.size());
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      const std::optional<double> value = parse_number(piece.fields[rows_.positions[axis]]);
      if (!value || std::isinf(*value)) return false;
      point[axis] = *value;
    }
    if (has_nan(point)) {
      piece.unlocated.push_back(piece.line_count);
    } else {
      piece.coordinates.insert(piece.coordinates.end(), point.begin(), point.end());
    }
    return true;
  }

  void join(const CloudPiece& piece) {
    for (const std::size_t i : piece.unlocated) {
      try {
        note_unlocated(lines_->options(), records_ + i, piece.first_line + i, "a coordinate is NaN");
      } catch (const RecordError& error) {
        throw InputError(lines_->name(), piece.first_line + i, error.what());
      }
    }
    append_points(*sink_, piece.coordinates);
    records_ += piece.line_count;
  }

  void add_carefully(std::string_view line) {
    line = line.substr(0, line.find('#'));
    if (line.empty() || line.starts_with("//")) return;
    if (const std::optional<std::size_t> count = count_line(line); count && rows_.has_scans) {
      end_scan();
      rows_.count = *count;
      count_line_number_ = lines_->line_number();
      scan_start_ = records_;
      return;
    }
    if (!split_fields(line, rows_.separator, fields_)) throw RecordError("a quote is not closed");
    const std::size_t width = filled_width(fields_);
    if (width == 0) return;  // A spreadsheet's blank row.
    if (width != rows_.width) throw RecordError(fmt::format("expected {} values, found {}", rows_.width, width));
    Point3 room{};
    const std::span<double> point = std::span(room).first(rows_.positions.size());
    for (std::size_t axis = 0; axis < point.size(); ++axis) {
      const std::string_view field = fields_[rows_.positions[axis]];
      const double value = parse_number(field).value_or(0);
      point[axis] = std::isnan(value) ? value : read_number_(field);
    }
    if (is_located(*lines_, point, records_++)) append_points(*sink_, point);
  }

  void end_scan() const { check_point_count(*lines_, count_line_number_, rows_.count, records_ - scan_start_); }

  const RowSink* sink_;
  LineReader* lines_;
  CloudRows rows_;
  NumberReader read_number_;
  Words fields_;
  std::size_t records_ = 0;
  std::size_t scan_start_ = 0;
  std::size_t count_line_number_ = lines_->line_number();
};

std::size_t find_axis(const std::vector<std::string>& names, const ColumnNames& wanted) {
  for (const std::string& name : wanted) {
    const auto is_it = [&](const std::string& other) { return lower_case(other) == lower_case(name); };
    const auto found = std::ranges::count_if(names, is_it);
    if (found > 1) throw RecordError("two columns are named " + excerpt(name));
    if (found == 1) return static_cast<std::size_t>(std::ranges::find_if(names, is_it) - names.begin());
  }
  throw RecordError("there is no column " + excerpt(wanted.front()) + "; --columns or --query-columns chooses others");
}

}  // namespace

void read_cloud_rows(const RowSink& sink, LineReader& lines, CloudRows rows) {
  CloudRowReader(sink, lines, std::move(rows)).read();
}

void check_point_count(const LineReader& lines, std::size_t line, std::size_t announced, std::size_t found) {
  if (found == announced) return;
  throw InputError(lines.name(), line, fmt::format("the count of points is {}, but {} follow", announced, found));
}

void append_points(const RowSink& sink, std::span<const double> coordinates) {
  if (coordinates.empty()) return;
  const std::span<std::byte> room = sink.extend(coordinates.size() / sink.point_dimensions);
  std::memcpy(room.data(), coordinates.data(), room.size());
}

bool is_located(const LineReader& lines, std::span<const double> point, std::size_t id) {
  if (std::ranges::any_of(point, [](double value) { return std::isinf(value); }))
    throw RecordError("a coordinate is not a finite number");
  if (!has_nan(point)) return true;
  note_unlocated(lines.options(), id, lines.line_number(), "a coordinate is NaN");
  return false;
}

std::vector<std::size_t> find_axes(const std::vector<std::string>& names, const RowSink& sink,
                                   const std::vector<std::string>& chosen) {
  if (!chosen.empty() && chosen.size() != sink.point_dimensions) {
    throw RecordError(
        fmt::format("{} columns were chosen, but a point has {} coordinates", chosen.size(), sink.point_dimensions));
  }
  std::vector<std::size_t> positions;
  for (std::size_t axis = 0; axis < sink.point_dimensions; ++axis) {
    const std::size_t position = chosen.empty() ? 0 : count_line(chosen[axis]).value_or(0);
    const bool is_by_position = position >= 1 && position <= names.size();
    positions.push_back(is_by_position
                            ? position - 1
                            : find_axis(names, chosen.empty() ? sink.columns[axis] : ColumnNames{chosen[axis]}));
  }
  return positions;
}

}  // namespace geobound
