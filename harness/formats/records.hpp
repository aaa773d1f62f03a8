/// The text form of objects and queries. A record type is a plain struct of doubles, and its RecordFormat names them.
#pragma once

#include <array>
#include <bit>
#include <filesystem>
#include <functional>
#include <span>

#include "geobound/algorithms/base/geometry/geometry.hpp"
#include "geobound/algorithms/base/memory/buffer.hpp"
#include "geobound/algorithms/base/memory/limits.hpp"
#include "geobound/harness/formats/tables/table.hpp"

namespace geobound {

/// Describes how a record type is read. A specialisation has `columns()`, which gives the header names of each double.
/// If some values are illegal, it also has `check(record)`, which throws RecordError for them.
template <class Record>
struct RecordFormat;

std::vector<ColumnNames> point_columns(std::size_t dimensions);
std::vector<ColumnNames> box_columns(std::size_t dimensions);

/// Throws RecordError if the bounds are reversed.
void check_bounds(double lo, double hi);

template <>
struct RecordFormat<double> {
  static std::vector<ColumnNames> columns() { return point_columns(1); }
};

template <std::size_t D>
struct RecordFormat<Point<D>> {
  static std::vector<ColumnNames> columns() { return point_columns(D); }
};

template <>
struct RecordFormat<Interval> {
  static std::vector<ColumnNames> columns() { return box_columns(1); }
  static void check(const Interval& interval) { check_bounds(interval.lo, interval.hi); }
};

template <std::size_t D>
struct RecordFormat<Box<D>> {
  static std::vector<ColumnNames> columns() { return box_columns(D); }
  static void check(const Box<D>& box) {
    for (std::size_t axis = 0; axis < D; ++axis) check_bounds(box.lo[axis], box.hi[axis]);
  }
};

template <>
struct RecordFormat<Segment> {
  static std::vector<ColumnNames> columns() {
    return {{"x1", "x_from"}, {"y1", "y_from"}, {"x2", "x_to"}, {"y2", "y_to"}};
  }
};

template <>
struct RecordFormat<ThreeSided> {
  static std::vector<ColumnNames> columns() { return {{"x"}, {"y1", "ymin"}, {"y2", "ymax"}}; }
  static void check(const ThreeSided& query) { check_bounds(query.y1, query.y2); }
};

template <class Record>
using NumbersOf = std::array<double, sizeof(Record) / sizeof(double)>;

/// Calls take(numbers) for each row of a table, or for each vertex if the file is a map. `point_dimensions` is 2 or 3
/// if the records are points. It is 0 for other records, and a map is then refused.
void read_rows(LineReader& lines, const std::vector<ColumnNames>& columns, const std::vector<std::string>& chosen,
               std::size_t point_dimensions, FunctionRef<std::span<const double>> take);

/// A list of records as a reader sees it: rows of doubles. With it, the readers need not be templates.
struct RowSink {
  std::vector<ColumnNames> columns;
  std::size_t point_dimensions;  // As for read_rows().

  /// Throws RecordError for an illegal row. It is null if all rows are legal, and may be called from any thread.
  void (*check)(std::span<const double> row);

  /// Adds so many records to the end of the list, and returns their bytes for the reader to fill.
  std::function<std::span<std::byte>(std::size_t count)> extend;

  /// Makes room for so many records beyond those in the list, so that extend() need not move it. It may be empty.
  std::function<void(std::size_t count)> reserve{};
};

template <class Record>
Record record_of(std::span<const double> row) {
  NumbersOf<Record> numbers{};
  std::copy_n(row.begin(), numbers.size(), numbers.begin());
  return std::bit_cast<Record>(numbers);
}

/// The sink refers to `records`, which must outlive it.
template <class Record>
RowSink sink_into(Buffer<Record>& records) {
  constexpr bool kIsPoint = std::same_as<Record, Point2> || std::same_as<Record, Point3>;
  RowSink sink{RecordFormat<Record>::columns(), kIsPoint ? NumbersOf<Record>().size() : 0, nullptr,
               [&records](std::size_t count) {
                 records.resize(checked_object_count(records.size() + count));
                 return std::as_writable_bytes(std::span(records).last(count));
               }};
  sink.reserve = [&records](std::size_t count) { records.reserve(records.size() + count); };
  if constexpr (requires { RecordFormat<Record>::check; })
    sink.check = [](std::span<const double> row) { RecordFormat<Record>::check(record_of<Record>(row)); };
  return sink;
}

/// These two read all records of a table or a map into the sink, or throw InputError.
void read_into(const RowSink& sink, LineReader& lines, const std::vector<std::string>& chosen);
void read_into(const RowSink& sink, const std::string& path, const std::vector<std::string>& chosen,
               const ReadOptions& options);

/// Reads all records of a file, or throws InputError. inspect(record) is called while `lines` is still at the record's
/// line, so a RecordError that `inspect` throws is reported with the right line number.
template <class Record, class Inspect = std::identity>
Buffer<Record> read_records(LineReader& lines, const std::vector<std::string>& chosen_columns = {},
                            const Inspect& inspect = {}) {
  Buffer<Record> records;
  const RowSink sink = sink_into(records);
  if constexpr (std::same_as<Inspect, std::identity>) {
    read_into(sink, lines, chosen_columns);
  } else {
    read_rows(lines, sink.columns, chosen_columns, sink.point_dimensions, [&](std::span<const double> row) {
      if (sink.check != nullptr) sink.check(row);
      records.push_back(record_of<Record>(row));
      inspect(records.back());
    });
    checked_object_count(records.size());
  }
  return records;
}

/// Appends one line, with the shortest digits that read back to the same doubles.
void append_record(std::span<const double> numbers, std::string& text);

/// Writes the lines that append_line(i, text) appends, for i < count. The file appears whole or not at all.
void write_lines(const std::filesystem::path& path, std::size_t count,
                 FunctionRef<std::size_t, std::string&> append_line);

template <class Record>
void write_records(const std::filesystem::path& path, const Buffer<Record>& records) {
  write_lines(path, records.size(), [&](std::size_t i, std::string& text) {
    append_record(std::bit_cast<NumbersOf<Record>>(records[i]), text);
  });
}

}  // namespace geobound
