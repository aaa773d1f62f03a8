#include "geobound/harness/formats/rings.hpp"

#include <charconv>
#include <cmath>

#include "geobound/harness/formats/fields.hpp"
#include "geobound/harness/formats/geo_paths.hpp"
#include "geobound/harness/formats/ragged_rows.hpp"
#include "geobound/harness/formats/records.hpp"

namespace geobound {
namespace {

using TakeRing = FunctionRef<std::int64_t, std::span<const Point2>, std::size_t>;

/// A label is a whole number. 7.0 and 7e+00 are accepted too, since some programs write every column as a double.
std::int64_t parse_label(std::string_view field) {
  std::int64_t label = 0;
  const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), label);
  if (error == std::errc() && end == field.data() + field.size()) return label;
  std::string with_point(field);
  if (field.ends_with(",0") || field.ends_with(",00")) std::ranges::replace(with_point, ',', '.');
  const std::optional<double> number = parse_number(with_point);
  if (number && std::abs(*number) < 0x1p53 && *number == std::floor(*number)) return static_cast<std::int64_t>(*number);
  throw RecordError("the label " + excerpt(field) + " is not a whole number of at most 64 bits");
}

void read_ring_lines(LineReader& lines, TakeRing take) {
  std::vector<std::string_view> fields;
  std::vector<Point2> corners;
  RaggedRows rows(lines, 3);
  try {
    while (rows.next(fields)) {
      const std::int64_t label = parse_label(fields[0]);
      if (fields.size() < 3 || fields.size() % 2 == 0) {
        throw RecordError("a ring is a label and one or more pairs of coordinates, but this line has " +
                          std::to_string(fields.size() - 1) + " after its label");
      }
      corners.clear();
      for (std::size_t i = 1; i < fields.size(); i += 2) {
        corners.push_back({rows.coordinate(fields[i]), rows.coordinate(fields[i + 1])});
      }
      take(label, corners, lines.line_number());
    }
  } catch (const RecordError& error) {
    throw lines.error(error.what());
  }
}

void read_map_rings(LineReader& lines, TakeRing take) {
  std::optional<std::size_t> first_other;
  bool has_rings = false;
  read_map(lines, [&](const GeoPath& path) {
    if (path.is_ring) take(static_cast<std::int64_t>(path.feature), path.vertices, path.line);
    if (!path.is_ring && !first_other) first_other = path.line;
    has_rings |= path.is_ring;
  });
  if (first_other && !has_rings)
    throw InputError(lines.name(), *first_other, "there are points or lines, but no polygon");
}

}  // namespace

RingFile read_rings(LineReader& lines) {
  RingFile file;
  Buffer<std::int64_t> labels;
  std::size_t total = 0;
  const auto take = [&](std::int64_t label, std::span<const Point2> corners, std::size_t line) {
    if (corners.size() > 1 && corners.front() == corners.back()) corners = corners.first(corners.size() - 1);
    checked_object_count(total += corners.size());
    file.rings.push_back({0, {corners.begin(), corners.end()}});
    file.lines.push_back(line);
    labels.push_back(label);
  };
  looks_like_map(lines) ? read_map_rings(lines, take) : read_ring_lines(lines, take);
  file.labels = labels;
  std::ranges::sort(file.labels);
  file.labels.erase(std::unique(file.labels.begin(), file.labels.end()), file.labels.end());
  for (std::size_t i = 0; i < labels.size(); ++i) {
    file.rings[i].label = static_cast<Id>(std::ranges::lower_bound(file.labels, labels[i]) - file.labels.begin());
  }
  return file;
}

void write_rings(const std::filesystem::path& path, std::span<const Ring> rings, std::span<const std::int64_t> labels) {
  std::vector<double> numbers;
  write_lines(path, rings.size(), [&](std::size_t i, std::string& text) {
    text += std::to_string(labels.empty() ? std::int64_t{rings[i].label} : labels[rings[i].label]) + ' ';
    numbers.clear();
    for (const Point2& corner : rings[i].corners) numbers.insert(numbers.end(), corner.begin(), corner.end());
    append_record(numbers, text);
  });
}

}  // namespace geobound
